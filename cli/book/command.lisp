; The steps of `cargo acl2 export' that run inside ACL2: loading the user's book and finding
; the functions named on the command line.

(in-package "ACL2")

(include-book "exporter")
(include-book "loader")
(include-book "progress")

(program)

(set-state-ok t)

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
