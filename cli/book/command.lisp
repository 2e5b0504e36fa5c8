; The steps of `cargo acl2 export' that run inside ACL2: loading the user's book and finding
; the functions named on the command line.

(in-package "ACL2")

(include-book "exporter")
(include-book "progress")

(program)

(set-state-ok t)

(defun a2rs-run (form state)
  (er-let* ((result (trans-eval-no-warning form 'export state t)))
    (if (and (equal (car result) *error-triple-sig*)
             (or (cadr result)
                 ; How a nested ld reports an error.
                 (and (consp (caddr result)) (eq (car (caddr result)) :stop-ld))))
        (mv t nil state)
      (value nil))))

; Stops short of certifying, which would write files beside the book.
(defun a2rs-run-portcullis-commands (channel state)
  (mv-let (eofp form state)
    (read-object channel state)
    (if (or eofp
            (eq form :q)
            (and (consp form)
                 (member-eq (car form) '(certify-book certify-book! exit good-bye quit))))
        (value nil)
      (er-progn (a2rs-run form state)
                (a2rs-run-portcullis-commands channel state)))))

; Runs the first of FILES that exists.
(defun a2rs-run-portcullis (files state)
  (if (endp files)
      (value nil)
    (mv-let (channel state)
      (open-input-channel (car files) :object state)
      (if channel
          (er-progn (a2rs-run-portcullis-commands channel state)
                    (pprogn (close-input-channel channel state) (value nil)))
        (a2rs-run-portcullis (cdr files) state)))))

(defun a2rs-ld (input skip-proofsp state)
  (a2rs-run `(ld ',input :ld-skip-proofsp ',skip-proofsp :ld-prompt nil :ld-verbose nil
                 :ld-error-action :return!)
            state))

; Where proofs are skipped as for include-book, make-event takes its :expansion? on trust, which is
; right only in a certified book, and makes fty fail.  Then FORM gets a second try, with its local events.
(defun a2rs-run-uncertified (form state)
  (mv-let (erp value state)
    ; Ld would undo these as it ends.
    (if (member-eq (car form) '(in-package set-cbd redef redef! set-ld-redefinition-action set-ld-skip-proofsp))
        (a2rs-run form state)
      (a2rs-ld (list form) 'include-book state))
    (if (and erp (not (eq (car form) 'include-book)))
        (pprogn (a2rs-announce "loading" state) (a2rs-ld (list form) t state))
      (mv erp value state))))

; Runs up to 2^DEPTH forms, by halves to keep the recursion shallow.  The value says whether the book
; has ended.  A keyword starts a command that only ld can read, so that takes the rest.
(defun a2rs-run-book (depth channel state)
  (if (zp depth)
      (mv-let (eofp form state)
        (read-object channel state)
        (cond (eofp (value t))
              ((consp form) (a2rs-run-uncertified form state))
              (t (er-progn (a2rs-ld (cons form channel) 'include-book state) (value t)))))
    (er-let* ((endedp (a2rs-run-book (1- depth) channel state)))
      (if endedp (value t) (a2rs-run-book (1- depth) channel state)))))

; Include-book would read the whole file first, and so fail on the packages of the books that this
; one includes.
(defun a2rs-load-uncertified (source state)
  (mv-let (channel state)
    (pprogn (a2rs-announce (a2rs-concat "uncertified " source) state)
            (open-input-channel source :object state))
    (a2rs-ld `((a2rs-run-book 32 ',channel state)) 'include-book state)))

(defun a2rs-file-existsp (file state)
  (mv-let (date state)
    (file-write-date$ file state)
    (value date)))

; BOOK has no extension.  It is absolute, or relative to the community books if SYSTEMP.
; A certificate holds the portcullis, but only a community book's is sure to be current.
(defun a2rs-load-book (book systemp state)
  (let* ((book (if systemp (extend-pathname :system book state) book))
         (source (a2rs-concat book ".lisp"))
         (directory (subseq book 0 (1+ (search "/" book :from-end t)))))
    (er-let* ((sourcep (a2rs-file-existsp source state))
              (certifiedp (a2rs-file-existsp (a2rs-concat book ".cert") state)))
      (er-progn (if sourcep
                    (set-cbd-fn directory state)
                  (er soft 'export "There is no file ~x0." source))
                (a2rs-run-portcullis (and (not (and systemp certifiedp))
                                          (list (a2rs-concat book ".acl2")
                                                (a2rs-concat directory "cert.acl2")))
                                     state)
                (if certifiedp
                    (a2rs-run `(include-book ,book) state)
                  (a2rs-load-uncertified source state))))))

; ENTRIES are from ACL2's list of included books, where one with no certificate has no hash.
(defun a2rs-announce-uncertified (entries state)
  (cond ((endp entries) state)
        ((cddddr (car entries)) (a2rs-announce-uncertified (cdr entries) state))
        (t (pprogn (a2rs-announce (a2rs-concat "uncertified " (cadar entries)) state)
                   (a2rs-announce-uncertified (cdr entries) state)))))

(defun a2rs-included-books (state)
  (global-val 'include-book-alist (w state)))

; Each of NAMES is (package-name symbol-name).  Returns the symbols, and a line for each name
; whose package is unknown.
(a2rs-defloop a2rs-intern-names (names packages symbols lines)
  :until (endp names)
  :step (let ((package (caar names))
              (name (cadar names)))
          (if (find-non-hidden-package-entry package packages)
              (a2rs-intern-names (cdr names) packages (cons (intern$ name package) symbols) lines)
            (a2rs-intern-names (cdr names) packages symbols
                               (cons (a2rs-concat (a2rs-spell-name package) "::"
                                                  (a2rs-spell-name name) " is in the package "
                                                  (a2rs-spell-string package)
                                                  ", which the book does not define")
                                     lines))))
  :result (mv (reverse symbols) (reverse lines)))

(defun a2rs-export-names (job tests file report state)
  (let ((packages (known-package-alist state)))
    (mv-let (roots unknown)
      (if (eq (second job) :all) (mv :all nil) (a2rs-intern-names (second job) packages nil nil))
      (mv-let (types unknown)
        (a2rs-intern-names (fourth job) packages nil (reverse unknown))
        (mv-let (constants unknown)
          (a2rs-intern-names (fifth job) packages nil (reverse unknown))
          (mv-let (theorems unknown)
            (a2rs-intern-names (sixth job) packages nil (reverse unknown))
            (a2rs-export (first job) roots types constants theorems unknown tests file report state)))))))

; Each job is (source functions tests types constants theorems).  Its export, unless that is refused,
; and the messages about it are left in DIRECTORY, in files that have its NUMBER.
(defun a2rs-run-jobs (jobs number directory state)
  (if (endp jobs)
      state
    (let ((stem (a2rs-concat directory (a2rs-spell-number number))))
      (mv-let (tests state)
        (a2rs-make-tests (third (car jobs)) 0 state)
        (mv-let (report state)
          (pprogn (a2rs-announce "exporting" state)
                  (open-output-channel (a2rs-concat stem ".txt") :character state))
          (mv-let (erp value state)
            (a2rs-export-names (car jobs) tests (a2rs-concat stem ".lsp") report state)
            (declare (ignore erp value))
            (pprogn (close-output-channel report state)
                    (a2rs-run-jobs (cdr jobs) (1+ number) directory state))))))))

; ACL2's exit status says little, so the caller goes by the last stage announced.
(defun a2rs-command (book systemp jobs state)
  (let ((directory (cbd))
        (our-books (a2rs-included-books state)))
    (er-progn (pprogn (a2rs-announce "loading" state) (value nil))
              (a2rs-load-book book systemp state)
              (pprogn (a2rs-announce-uncertified
                       (set-difference-equal (a2rs-included-books state) our-books) state)
                      (a2rs-run-jobs jobs 0 directory state)
                      (a2rs-announce "done" state)
                      (value nil)))))
