; The text of an export: finds the constants and packages that the definitions need, then puts
; the forms in order.

(in-package "ACL2")

(include-book "closure")
(include-book "printer")

(program)

; Returns the quoted values and the symbols that DEFINITIONS mention.
(a2rs-defloop a2rs-mentions (definitions quoted symbols)
  :until (endp definitions)
  :step (let* ((definition (car definitions))
               (summary (access a2rs-definition definition :summary)))
          (a2rs-mentions (cdr definitions)
                         (revappend (access a2rs-summary summary :quoted) quoted)
                         (append (access a2rs-definition definition :formals)
                                 (revappend (access a2rs-summary summary :variables) symbols))))
  :result (mv (a2rs-distinct quoted) symbols))

; Constants

(a2rs-defloop a2rs-index-large (values fingerprints large)
  :until (endp values)
  :step (let ((fingerprint (a2rs-fingerprint (car values))))
          (if fingerprint
              (a2rs-index-large (cdr values) (hons-acons fingerprint t fingerprints)
                                (hons-acons (car values) t large))
            (a2rs-index-large (cdr values) fingerprints large)))
  :result (mv fingerprints large))

; The fingerprints spare a copy of every constant in the world, some of which are huge.
(a2rs-defloop a2rs-match-constants (names fingerprints unnamed wrld constants)
  :until (endp names)
  :step (let* ((value (cadr (getpropc (car names) 'const nil wrld)))
               (value (and (hons-get (a2rs-fingerprint value) fingerprints)
                           (a2rs-copy-value value))))
          (if (a2rs-get value unnamed)
              (a2rs-match-constants (cdr names) fingerprints (hons-acons value nil unnamed) wrld
                                    (acons (car names) value constants))
            (a2rs-match-constants (cdr names) fingerprints unnamed wrld constants)))
  :result (progn$ (fast-alist-free fingerprints) (fast-alist-free unnamed) (reverse constants)))

; An alist from name to value, in order of definition.  A value takes its oldest name.
(defun a2rs-named-constants (quoted wrld)
  (mv-let (fingerprints large)
    (a2rs-index-large quoted nil nil)
    (and large
         (a2rs-match-constants (a2rs-symbols-with 'const wrld) fingerprints large wrld nil))))

; Packages

(defconst *a2rs-built-in-packages*
  '("ACL2" "ACL2-INPUT-CHANNEL" "ACL2-OUTPUT-CHANNEL" "ACL2-PC" "ACL2-USER" "COMMON-LISP"
    "KEYWORD"))

; WANTED maps a package name to :symbol if a symbol lives there, or else to :string.
(a2rs-defloop a2rs-want-packages (atoms wanted)
  :until (endp atoms)
  :step (let* ((x (car atoms))
               (name (if (symbolp x) (symbol-package-name x) x)))
          (a2rs-want-packages (cdr atoms)
                              (if (eq (a2rs-get name wanted) :symbol)
                                  wanted
                                (hons-acons name (if (symbolp x) :symbol :string) wanted))))
  :result wanted)

; ENTRIES run from newest to oldest, and a package imports only from older ones, so one pass
; closes the set.  The result is an alist from name to imports, oldest first.  Of the built-in
; packages it has those that are CHANGED from what the runtime has.
(a2rs-defloop a2rs-select-packages (entries wanted allp changed packages)
  :until (endp entries)
  :step (let* ((name (package-entry-name (car entries)))
               (imports (package-entry-imports (car entries)))
               (want (a2rs-get name wanted)))
          (if (if (member-equal name *a2rs-built-in-packages*)
                  (member-equal name changed)
                (or (eq want :symbol)
                    (and (or want allp) (not (package-entry-hidden-p (car entries))))))
              (a2rs-select-packages (cdr entries) (a2rs-want-packages imports wanted) allp changed
                                    (acons name imports packages))
            (a2rs-select-packages (cdr entries) wanted allp changed packages)))
  :result (prog2$ (fast-alist-free wanted) packages))

(defun a2rs-changed-packages (names special wrld)
  (cond ((endp names) nil)
        ((a2rs-built-inp (car names) special wrld) (a2rs-changed-packages (cdr names) special wrld))
        (t (cons (car names) (a2rs-changed-packages (cdr names) special wrld)))))

; Forms

(defun a2rs-flag-items (flags)
  `(,@(and (first flags) (list (a2rs-item :value ":badge " (first flags))))
    ,@(and (second flags) (list (a2rs-item :term ":memoized " (second flags))))
    ,@(and (third flags) '(":risk t"))))

(defun a2rs-add-plain (items spellings text)
  (a2rs-add-form items (a2rs-summarize nil) nil spellings text))

(a2rs-defloop a2rs-qualified-spellings (symbols spellings)
  :until (endp symbols)
  :step (a2rs-qualified-spellings
         (cdr symbols) (hons-acons (car symbols) (a2rs-spell-symbol (car symbols) t) spellings))
  :result spellings)

; The imports of "ACL2" are read before that package is known, so each names its home.
(a2rs-defloop a2rs-add-packages (packages spellings text)
  :until (endp packages)
  :step (let* ((name (caar packages))
               (imports (cdar packages))
               (spellings (a2rs-add-spellings imports spellings))
               (qualified (and (equal name "ACL2") (a2rs-qualified-spellings imports nil)))
               (text (a2rs-add-plain
                      (list ":package" (a2rs-spell-string name) (a2rs-item :symbols "" imports))
                      (or qualified spellings)
                      (cons *a2rs-newline* text))))
          (prog2$ (fast-alist-free qualified)
                  (a2rs-add-packages (cdr packages) spellings text)))
  :result (mv spellings text))

; NAMED is the table from value to name.
(a2rs-defloop a2rs-add-constants (constants named spellings text)
  :until (endp constants)
  :step (let* ((name (caar constants))
               (value (cdar constants))
               (text (a2rs-add-form
                      (list ":constant" (a2rs-spell name spellings) (a2rs-item :value "" value))
                      (a2rs-summarize (list (kwote value)))
                      named spellings (cons *a2rs-newline* text))))
          (a2rs-add-constants (cdr constants) (hons-acons value name named) spellings text))
  :result (mv named text))

(defun a2rs-test-items (test)
  (let ((answer (access a2rs-definition test :guard))
        (flags (access a2rs-definition test :flags)))
    `(":test" ,(a2rs-spell-string (car flags))
      :break ":term" ,(a2rs-item :term "" (access a2rs-definition test :body))
      ,@(and answer (list :break ":value" (a2rs-item :term "" answer)))
      ,@(and (cadr flags) '(:break ":violates-guard t")))))

(defun a2rs-function-items (definition spellings)
  (let ((guard (access a2rs-definition definition :guard))
        (outputs (access a2rs-definition definition :outputs))
        (inputs (access a2rs-definition definition :inputs))
        (body (access a2rs-definition definition :body)))
    `(":function"
      ,(a2rs-spell (access a2rs-definition definition :name) spellings)
      ,(a2rs-item :symbols "" (access a2rs-definition definition :formals))
      :break ,(a2rs-item :value ":class " (access a2rs-definition definition :class))
      ,@(and (not (equal guard *t*)) (list :break ":guard" (a2rs-item :term "" guard)))
      ,@(a2rs-flag-items (access a2rs-definition definition :flags))
      ,@(and (remove-eq nil inputs) (list :break (a2rs-item :symbols ":inputs " inputs)))
      ,@(and (not (equal outputs '(nil))) (list :break (a2rs-item :symbols ":outputs " outputs)))
      :break ,@(if body (list ":body" (a2rs-item :term "" body)) '(":non-executable t")))))

(a2rs-defloop a2rs-add-functions (definitions named spellings text)
  :until (endp definitions)
  :step (a2rs-add-functions (cdr definitions) named spellings
                            (a2rs-add-form (if (eq (access a2rs-definition (car definitions) :class) :test)
                                               (a2rs-test-items (car definitions))
                                             (a2rs-function-items (car definitions) spellings))
                                           (access a2rs-definition (car definitions) :summary)
                                           named spellings (cons *a2rs-newline* text)))
  :result text)

(a2rs-defloop a2rs-add-stobjs (forms spellings text)
  :until (endp forms)
  :step (let ((form (car forms)))
          (a2rs-add-stobjs
           (cdr forms) spellings
           (a2rs-add-plain (append (reverse (a2rs-spell-onto (take 5 form) spellings nil))
                                   (and (nthcdr 5 form) (list :break (a2rs-item :value "" (sixth form)))))
                           spellings (cons *a2rs-newline* text))))
  :result text)

; The declarations of those STOBJS whose creators are among NAMES.
(a2rs-defloop a2rs-stobj-forms (stobjs names wrld forms)
  :until (endp stobjs)
  :step (a2rs-stobj-forms (cdr stobjs) names wrld
                          (if (intersectp-eq (a2rs-creators (list (car stobjs)) wrld) names)
                              (cons (a2rs-copy-value (a2rs-stobj-form (car stobjs) wrld)) forms)
                            forms))
  :result (reverse forms))

(a2rs-defloop a2rs-written (definitions written)
  :until (endp definitions)
  :step (a2rs-written (cdr definitions)
                      (if (access a2rs-definition (car definitions) :class)
                          (cons (car definitions) written)
                        written))
  :result (reverse written))

; The items for alternating keywords and values.  With BREAKP, each pair may start a line.
(defun a2rs-key-items (keys breakp)
  (and keys
       `(,@(and breakp '(:break))
         ,(a2rs-item :value (a2rs-concat (a2rs-spell-symbol (car keys) nil) " ") (cadr keys))
         ,@(a2rs-key-items (cddr keys) breakp))))

; SOURCE is nil, or the book's name and then keys, whose values have only strings.
(defun a2rs-add-source (source text)
  (if source
      (a2rs-add-plain (list* ":source" (a2rs-spell-string (car source)) (a2rs-key-items (cdr source) nil))
                      nil text)
    text))

; Each of FORMS is a keyword, a name and keys; or a keyword and names.
(a2rs-defloop a2rs-add-extra-forms (forms named spellings text)
  :until (endp forms)
  :step (let ((form (car forms)))
          (a2rs-add-extra-forms
           (cdr forms) named spellings
           (a2rs-add-form (if (keywordp (caddr form))
                              (append (reverse (a2rs-spell-onto (take 2 form) spellings nil))
                                      (a2rs-key-items (cddr form) t))
                            (reverse (a2rs-spell-onto form spellings nil)))
                          (a2rs-summarize (list (kwote form)))
                          named spellings (cons *a2rs-newline* text))))
  :result text)

; Returns FORMS with their parts copied, and all those parts.
(a2rs-defloop a2rs-copy-forms (forms copies parts)
  :until (endp forms)
  :step (let ((copy (a2rs-copy-nested (car forms) 8)))
          (a2rs-copy-forms (cdr forms) (cons copy copies) (append copy parts)))
  :result (mv (reverse copies) parts))

(a2rs-defloop a2rs-system-functions (definitions wrld names)
  :until (endp definitions)
  :step (let ((name (access a2rs-definition (car definitions) :name)))
          (a2rs-system-functions (cdr definitions) wrld
                                 (if (getpropc name 'predefined nil wrld) (cons name names) names)))
  :result (reverse names))

(defun a2rs-add-names (key names spellings text)
  (if names
      (a2rs-add-plain (cons key (reverse (a2rs-spell-onto names spellings nil)))
                      spellings (cons *a2rs-newline* text))
    text))

; What TABLE has for the keys of ENTRIES.  Symbols are given by strings, so as to need no package.
(defun a2rs-heading-entries (entries table)
  (and entries
       (cons (list (symbol-package-name (caar entries)) (symbol-name (caar entries))
                   (cdr (assoc-eq (caar entries) table)))
             (a2rs-heading-entries (cdr entries) table))))

; What books have changed in the table by which ACL2, from 8.6 on, lays out the forms that it prints.
(defun a2rs-headings (wrld)
  (let ((table (table-alist 'ppr-special-syms wrld))
        (original (cadr (getpropc '*ppr-special-syms* 'const nil wrld))))
    (and original
         (merge-sort-lexorder
          (remove-duplicates-equal
           (a2rs-heading-entries (append (set-difference-equal table original)
                                         (set-difference-equal original table))
                                 table))))))

(defun a2rs-add-headings (headings text)
  (if headings
      (a2rs-add-plain (list ":headings" (a2rs-item :value "" headings)) nil (cons *a2rs-newline* text))
    text))

(defun a2rs-add-abbreviations (abbreviations named spellings text)
  (if abbreviations
      (a2rs-add-form (list ":abbreviations" (a2rs-item :value "" abbreviations))
                     (a2rs-summarize (list (kwote abbreviations)))
                     named spellings (cons *a2rs-newline* text))
    text))

(a2rs-defloop a2rs-lacking (definitions names)
  :until (endp definitions)
  :step (a2rs-lacking (cdr definitions)
                      (if (access a2rs-definition (car definitions) :lack)
                          (cons (access a2rs-definition (car definitions) :name) names)
                        names))
  :result (reverse names))

(defun a2rs-forms-text (version source packages constants stobjs definitions headings abbreviations
                                extras system roots spellings)
  (let* (; A file that needs nothing of format 6 keeps the number that more readers know.
         (header (list (if (assoc-eq :macro extras)
                           ":acl2-export 6 :acl2-version"
                         ":acl2-export 5 :acl2-version")
                       (a2rs-spell-string version)))
         (lacking (a2rs-lacking definitions nil))
         (form-count (+ 1 (len (remove-eq nil (list source headings abbreviations system lacking roots)))
                        (len extras) (len packages) (len constants) (len stobjs) (len definitions))))
    (mv-let (spellings text)
      (a2rs-add-packages packages spellings
                         (a2rs-add-source source (a2rs-add-plain header spellings nil)))
      (mv-let (named text)
        (a2rs-add-constants constants nil spellings text)
        (let* ((text (a2rs-add-stobjs stobjs spellings text))
               (text (a2rs-add-functions definitions named spellings text))
               (text (a2rs-add-extra-forms extras named spellings text))
               (text (a2rs-add-headings headings text))
               (text (a2rs-add-abbreviations abbreviations named spellings text))
               (text (a2rs-add-names ":system-functions" system spellings text))
               (text (a2rs-add-names ":raw-lisp" lacking spellings text))
               (text (a2rs-add-names ":roots" roots spellings text)))
          (progn$ (fast-alist-free named)
                  (fast-alist-free spellings)
                  (a2rs-add-plain (list ":end" (a2rs-spell-number form-count)) nil text)))))))

; These can meet a package that no constant names.
(defconst *a2rs-package-users*
  '(pkg-imports pkg-witness read-object read-object-with-case set-current-package
    set-current-package-state))

; NAMES are all the functions that ROOTS reach in GRAPH, built-ins included.
(defun a2rs-export-text (source roots names extras graph special state)
  (declare (xargs :stobjs state))
  (let* ((definitions (a2rs-definitions names graph nil))
         (formatsp (intersectp-eq *a2rs-formatters* names))
         (abbreviations (and formatsp (a2rs-copy-value (table-alist 'evisc-table (w state)))))
         (copied (mv-list 2 (a2rs-copy-forms extras nil (and abbreviations (list abbreviations))))))
    (mv-let (quoted symbols)
      (a2rs-mentions definitions (cadr copied) names)
      (let ((constants (a2rs-named-constants quoted (w state))))
        (mv-let (atoms repeats)
          (a2rs-walk-values quoted nil nil (revappend (strip-cars constants) symbols) nil)
          (declare (ignore repeats))
          (let* ((atoms (a2rs-distinct atoms))
                 (version (a2rs-acl2-version state))
                 (packages (a2rs-select-packages (known-package-alist state)
                                                 (a2rs-want-packages atoms nil)
                                                 (intersectp-eq *a2rs-package-users* names)
                                                 (a2rs-changed-packages '("ACL2" "ACL2-USER") special (w state))
                                                 nil))
                 (written (a2rs-written definitions nil)))
            (a2rs-forms-text version source packages constants
                             (a2rs-stobj-forms (a2rs-symbols-with 'stobj (w state)) names (w state) nil)
                             written (and formatsp (a2rs-headings (w state))) abbreviations
                             (car copied)
                             (a2rs-system-functions written (w state) nil) roots
                             (a2rs-add-spellings atoms nil))))))))
