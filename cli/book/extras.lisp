; What an export has beside functions and tests: types, constants, and what the book says of its roots.

(in-package "ACL2")

(include-book "closure")
(include-book "types")

(program)

; A table from each function of `define', by both its names, to the record of it.
(a2rs-defloop a2rs-defines (records defines)
  :until (endp records)
  :step (let ((record (cdar records)))
          (a2rs-defines (cdr records)
                        (hons-acons (caar records) record
                                    (hons-acons (a2rs-named "NAME-FN" record) record defines))))
  :result defines)

; For each result, its name and what is proved of it wherever the GUARD holds.
(defun a2rs-returns (specs guard wrld)
  (and specs
       (let* ((hypothesis (a2rs-named "HYP" (car specs)))
              (holdsp (or (member-eq hypothesis '(t :guard :fguard))
                          (subsetp-equal (flatten-ands-in-lit (a2rs-condition hypothesis wrld))
                                         (flatten-ands-in-lit guard)))))
         (cons (list (a2rs-named "NAME" (car specs))
                     (if holdsp (a2rs-condition (a2rs-named "RETURN-TYPE" (car specs)) wrld) *t*))
               (a2rs-returns (cdr specs) guard wrld)))))

; Returns an (:about ...) form for each of ROOTS that has a description or a :returns, and the
; functions that those call.
(a2rs-defloop a2rs-about-forms (roots defines texts wrld forms calls)
  :until (endp roots)
  :step (let* ((name (car roots))
               (record (a2rs-get name defines))
               (returns (a2rs-returns (a2rs-named "RETURNSPECS" record)
                                      (guard (a2rs-function-of name wrld) nil wrld) wrld))
               (keys (append (a2rs-doc-key (a2rs-get (or (a2rs-named "NAME" record) name) texts))
                             (and returns (list :returns returns)))))
          (a2rs-about-forms (cdr roots) defines texts wrld
                            (if keys (cons (list* :about name keys) forms) forms)
                            (append (all-fnnames-lst (strip-cadrs returns)) calls)))
  :result (mv (reverse forms) (a2rs-distinct calls)))

; A (:macro ...) form for each of ROOTS that is a macro with optional arguments, and that only puts
; its arguments into a call.
(a2rs-defloop a2rs-macro-forms (roots wrld forms)
  :until (endp roots)
  :step (let* ((name (car roots))
               (arguments (getpropc name 'macro-args nil wrld))
               (body (getpropc name 'macro-body nil wrld)))
          (a2rs-macro-forms (cdr roots) wrld
                            (if (and (intersectp-eq '(&key &optional) arguments)
                                     (subsetp-eq (all-fnnames body) '(cons)))
                                (cons (list :macro name :arguments arguments :body body) forms)
                              forms)))
  :result (reverse forms))

(defun a2rs-constant-forms (names texts wrld)
  (and names
       (cons `(:root-constant ,(car names) :value ,(cadr (getpropc (car names) 'const nil wrld))
               ,@(a2rs-doc-key (a2rs-get (car names) texts)))
             (a2rs-constant-forms (cdr names) texts wrld))))

(defun a2rs-unknown-constants (names wrld)
  (cond ((endp names) nil)
        ((getpropc (car names) 'const nil wrld) (a2rs-unknown-constants (cdr names) wrld))
        (t (cons (a2rs-concat (a2rs-spell-symbol (car names) nil) " is not a known constant")
                 (a2rs-unknown-constants (cdr names) wrld)))))

; Returns an alist from recognizer to entry, and a line for each of NAMES that is no type's.
(a2rs-defloop a2rs-find-types (names index wrld asked lines)
  :until (endp names)
  :step (let ((entry (a2rs-find-type (car names) index wrld)))
          (if entry
              (a2rs-find-types (cdr names) index wrld (put-assoc-eq (cadr entry) entry asked) lines)
            (a2rs-find-types (cdr names) index wrld asked
                             (cons (a2rs-concat (a2rs-spell-symbol (car names) nil)
                                                " is not a known type or recognizer")
                                   lines))))
  :result (mv asked (reverse lines)))

; Returns the forms for TYPES and all that they mention, their recognizers, a line for each unknown
; one, and GRAPH with those recognizers.
(defun a2rs-add-types (types tables texts special wrld graph)
  (let ((index (and types (a2rs-type-index tables wrld))))
    (mv-let (asked unknown)
      (a2rs-find-types types index wrld nil nil)
      (let ((graph (a2rs-build-graph (strip-cars asked) special wrld graph)))
        (mv-let (lines refusedp names)
          (a2rs-close (strip-cars asked) graph)
          (declare (ignore lines refusedp))
          (let ((forms (a2rs-type-forms names asked index texts wrld nil)))
            (prog2$ (fast-alist-free index)
                    (mv (and asked (append forms `((:types ,@(strip-cars (strip-cdrs asked))))))
                        (strip-cars asked) unknown graph))))))))

; Returns the forms, the functions that must come with them, a line for each name that is unknown,
; and GRAPH with those functions.
(defun a2rs-add-extras (roots types constants special wrld graph)
  (let* ((tables (a2rs-symbols-with 'table-alist wrld))
         (texts (a2rs-descriptions tables wrld))
         (defines (a2rs-defines (a2rs-named "GUTS-ALIST" (a2rs-table "DEFINE" tables wrld)) nil)))
    (mv-let (type-forms recognizers unknown graph)
      (a2rs-add-types types tables texts special wrld graph)
      (mv-let (about calls)
        (a2rs-about-forms roots defines texts wrld nil nil)
        (let ((graph (a2rs-build-graph calls special wrld graph))
              (forms (append type-forms (a2rs-constant-forms constants texts wrld) about
                             (a2rs-macro-forms roots wrld nil))))
          ; A :returns may speak of what cannot be run, which is then left out.
          (mv-let (runnable skipped)
            (a2rs-sift calls graph wrld)
            (declare (ignore skipped))
            (progn$ (fast-alist-free texts)
                    (fast-alist-free defines)
                    (mv forms (append recognizers runnable)
                        (append unknown (a2rs-unknown-constants constants wrld))
                        graph))))))))
