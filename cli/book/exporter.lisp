; Exports ACL2 functions, with all that they call, for the Rust crate acl2.
;
;   (include-book "exporter")
;   (acl2-rust-export "codec.lsp" encode decode)   ; these functions or macro aliases
;   (acl2-rust-export "all.lsp" :all)              ; all that were loaded and can be exported
;
; The file is relative to the connected book directory and is not touched if a function is
; refused.  The result is an error triple.  docs/export-format.md describes the output.

(in-package "ACL2")

(include-book "extras")
(include-book "order")
(include-book "properties")
(include-book "tests")
(include-book "writer")

(program)

(defun a2rs-loaded-functionp (name wrld)
  (and (function-symbolp name wrld)
       (not (getpropc name 'predefined nil wrld))
       (not (search "A2RS-" (symbol-name name)))))

(a2rs-defloop a2rs-loaded-functions (names wrld functions)
  :until (endp names)
  :step (a2rs-loaded-functions
         (cdr names) wrld
         (if (a2rs-loaded-functionp (car names) wrld) (cons (car names) functions) functions))
  :result (sort-symbol-listp functions))

(defun a2rs-exportable-namep (name wrld)
  (or (function-symbolp name wrld)
      (function-symbolp (deref-macro-name name (macro-aliases wrld)) wrld)))

; A function called NAME in one of the packages of ENTRIES, or nil.
(defun a2rs-namesake (name entries wrld)
  (cond ((endp entries) nil)
        ((and (not (package-entry-hidden-p (car entries)))
              (let ((symbol (intern$ name (package-entry-name (car entries)))))
                (and (a2rs-exportable-namep symbol wrld) symbol))))
        (t (a2rs-namesake name (cdr entries) wrld))))

(defun a2rs-explain-unknown (name packages wrld)
  (let ((namesake (a2rs-namesake (symbol-name name) packages wrld)))
    (a2rs-concat (a2rs-spell-symbol name nil)
                 (if (getpropc name 'macro-body nil wrld)
                     " is a macro that is not an alias of a function"
                   " is not a known function")
                 (if namesake
                     (a2rs-concat "; did you mean " (a2rs-spell-symbol namesake nil) "?")
                   ""))))

(a2rs-defloop a2rs-unknown-roots (roots packages wrld lines)
  :until (endp roots)
  :step (a2rs-unknown-roots (cdr roots) packages wrld
                            (if (a2rs-exportable-namep (car roots) wrld)
                                lines
                              (cons (a2rs-explain-unknown (car roots) packages wrld) lines)))
  :result (reverse lines))

(a2rs-defloop a2rs-add-lines (prefix lines text)
  :until (endp lines)
  :step (a2rs-add-lines prefix (cdr lines) (list* *a2rs-newline* (car lines) prefix text))
  :result text)

(defun a2rs-report (prefix lines channel state)
  (declare (xargs :stobjs state))
  (a2rs-print-text (a2rs-add-lines prefix lines nil) channel state))

(defun a2rs-fail (lines report state)
  (declare (xargs :stobjs state))
  (pprogn (a2rs-report "" lines report state)
          (mv t nil state)))

(a2rs-defloop a2rs-badged (atoms known wrld badged)
  :until (endp atoms)
  :step (a2rs-badged (cdr atoms) known wrld
                     (if (and (a2rs-badgedp (car atoms) wrld) (not (member-eq (car atoms) known)))
                         (cons (car atoms) badged)
                       badged))
  :result badged)

; Apply$ may be given any function with a badge that a constant names.  Returns NAMES and GRAPH
; with those added, as far as they can be exported.
(defun a2rs-add-applied (names graph special wrld)
  (mv-let (quoted symbols)
    (a2rs-mentions (a2rs-definitions names graph nil) nil nil)
    (declare (ignore symbols))
    (mv-let (atoms repeats)
      (a2rs-walk-values quoted nil nil nil nil)
      (declare (ignore repeats))
      (let* ((candidates (a2rs-badged (a2rs-distinct atoms) names wrld nil))
             (graph (a2rs-build-graph candidates special wrld graph)))
        (mv-let (added skipped)
          (a2rs-sift candidates graph wrld)
          (declare (ignore skipped))
          (mv-let (obstacles refusedp more)
            (a2rs-close (append added names) graph)
            (declare (ignore obstacles refusedp))
            (if added (a2rs-add-applied more graph special wrld) (mv names graph))))))))

; A line for each of DEFINITIONS that runs its logical definition in the place of raw Lisp.
(a2rs-defloop a2rs-logical-stand-ins (definitions special wrld lines)
  :until (endp definitions)
  :step (let ((name (access a2rs-definition (car definitions) :name)))
          (a2rs-logical-stand-ins
           (cdr definitions) special wrld
           (if (and (access a2rs-definition (car definitions) :body)
                    (a2rs-rawp name special wrld)
                    ; The runtime stands in for these.
                    (not (equal (symbol-package-name name) "OSLIB")))
               (cons (a2rs-concat (a2rs-spell-symbol name nil)
                                  " has raw Lisp, and runs its logical definition instead")
                     lines)
             lines)))
  :result (reverse lines))

(defun a2rs-write-file (text file report state)
  (declare (xargs :stobjs state))
  (mv-let (channel state)
    (open-output-channel (extend-pathname (cbd) file state) :character state)
    (if channel
        (pprogn (a2rs-print-text text channel state)
                (close-output-channel channel state)
                (value file))
      (a2rs-fail (list (a2rs-concat "cannot write " file)) report state))))

; NEEDED are the tests in GRAPH, and the functions that the forms EXTRAS need.  UNKNOWN has a line
; for each name that was not found.
(defun a2rs-export-roots (source roots unknown needed extras graph special file report state)
  (declare (xargs :stobjs state))
  (mv-let (obstacles refusedp names)
    (a2rs-close (append roots needed) graph)
    (cond ((or unknown refusedp) (a2rs-fail (append unknown obstacles) report state))
          ((and (endp roots) (endp extras)) (a2rs-fail '("there is no function to export") report state))
          (t (mv-let (names graph)
               (if (intersectp-eq '(apply$ ev$ badge) names)
                   (a2rs-add-applied names graph special (w state))
                 (mv names graph))
               (let ((logical (a2rs-logical-stand-ins (a2rs-definitions names graph nil) special (w state) nil))
                     (graph (a2rs-mark-order names graph (w state))))
                 (pprogn (a2rs-report "note: " (append logical obstacles) report state)
                         (a2rs-write-file (a2rs-export-text source roots names extras graph special state)
                                          file report state))))))))

(a2rs-defloop a2rs-known-roots (roots wrld known)
  :until (endp roots)
  :step (a2rs-known-roots (cdr roots) wrld
                          (if (a2rs-exportable-namep (car roots) wrld) (cons (car roots) known) known))
  :result (reverse known))

; ROOTS is :all or a list of symbols.  Messages go to the channel REPORT, one to a line.
; The other arguments come from the command.  UNKNOWN has lines about names that could not be read.
(defun a2rs-export (source roots types constants theorems unknown tests file report state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (allp (eq roots :all))
         (asked (if allp
                    (a2rs-loaded-functions (a2rs-symbols-with 'formals wrld) wrld nil)
                  (a2rs-distinct roots)))
         (unknown (append unknown (a2rs-unknown-roots asked (known-package-alist state) wrld nil)))
         (names (a2rs-known-roots asked wrld nil))
         (special (a2rs-special-functions state))
         (graph (a2rs-build-graph names special wrld nil)))
    (mv-let (roots skipped)
      (if allp (a2rs-sift names graph wrld) (mv names nil))
      (let ((state (a2rs-report "skipped: " skipped report state)))
        (mv-let (tests graph)
          (a2rs-add-tests tests special wrld nil graph)
          (mv-let (extras needed more graph)
            (a2rs-add-extras roots types constants special wrld graph)
            (mv-let (properties called untestable graph)
              (a2rs-add-properties roots theorems special wrld graph)
              (mv-let (erp value state)
                (a2rs-export-roots source roots (append unknown more untestable) (append tests needed called)
                                   (append extras properties) graph special file report state)
                (progn$ (fast-alist-free graph) (fast-alist-free special) (mv erp value state))))))))))

(defmacro acl2-rust-export (file &rest roots)
  (declare (xargs :guard (and (stringp file) (symbol-listp roots))))
  `(a2rs-export nil ',(if (equal roots '(:all)) :all roots) nil nil nil nil nil
                ,file (standard-co state) state))
