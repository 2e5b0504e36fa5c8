; Loads the user's book.  If it has a valid certificate, include-book does all.  Otherwise this reads
; it form by form, after the portcullis that it would be certified with.

(in-package "ACL2")

(include-book "replay")

(program)

(set-state-ok t)

; Finding files

(defun a2rs-directory-of (file)
  (subseq file 0 (1+ (search "/" file :from-end t))))

; Where FORM, an include-book or an ld, looks for its file.  It is nil if FORM is malformed.
(defun a2rs-directory-for (form state)
  (and (stringp (cadr form))
       (keyword-value-listp (cddr form))
       (let ((key (cadr (assoc-keyword :dir (cddr form)))))
         (if key (and (keywordp key) (include-book-dir key state)) (cbd)))))

(defun a2rs-existing (file state)
  (and (canonical-pathname file nil state) file))

; The file of the book that FORM includes, or nil.  Versions differ in whether they follow a link to
; it, so ACL2 is asked.  They also differ in how many values they give with the answer.
(make-event
 `(defun a2rs-book-file (form state)
    (let ((directory (a2rs-directory-for form state)))
      (and directory
           (a2rs-existing (car (mv-list ,(len (stobjs-out 'parse-book-name (w state)))
                                        (parse-book-name directory (cadr form) ".lisp" 'export state)))
                          state)))))

; The file that is named as the book SOURCE is, but with EXTENSION.  It is nil if there is none.
(defun a2rs-beside (source extension state)
  (a2rs-existing (a2rs-concat (subseq source 0 (search "." source :from-end t)) extension) state))

(defun a2rs-portcullis-file (source state)
  (or (a2rs-beside source ".acl2" state)
      (a2rs-existing (a2rs-concat (a2rs-directory-of source) "cert.acl2") state)
      (a2rs-beside source ".cert" state)
      (a2rs-beside source ".port" state)))

; Reading commands

(defun a2rs-read-arguments (count channel state)
  (if (zp count)
      (value nil)
    (mv-let (eofp argument state)
      (read-object channel state)
      (if eofp
          (er soft 'export "The file ends within a keyword command.")
        (er-let* ((others (a2rs-read-arguments (1- count) channel state)))
          (value (cons (kwote argument) others)))))))

(defun a2rs-required-count (formals)
  (cond ((endp formals) 0)
        ((eq (car formals) '&whole) (a2rs-required-count (cddr formals)))
        ((lambda-keywordp (car formals)) 0)
        (t (1+ (a2rs-required-count (cdr formals))))))

; The call that a command such as ":set-state-ok t" stands for.
(defun a2rs-read-keyword-command (keyword channel state)
  (let* ((name (intern (symbol-name keyword) "ACL2"))
         (formals (or (getpropc name 'formals) (getpropc name 'macro-args))))
    (er-let* ((arguments (a2rs-read-arguments (a2rs-required-count formals) channel state)))
      (value (cons name arguments)))))

; What a .acl2 file does in raw Lisp is no part of a portcullis.
(defun a2rs-skip-raw-lisp (channel state)
  (mv-let (eofp form state)
    (read-object channel state)
    (if (or eofp (equal form '(lp))) state (a2rs-skip-raw-lisp channel state))))

; The next form to run, or :end.  ROLE is :book or :portcullis, which stops short of certifying.
(defun a2rs-read-command (channel role state)
  (mv-let (eofp form state)
    (read-object channel state)
    (cond ((or eofp (eq form :end-portcullis-cmds)) (value :end))
          ((member-equal form '(:q (value :q)))
           (if (eq role :book)
               (value :end)
             (pprogn (a2rs-skip-raw-lisp channel state) (a2rs-read-command channel role state))))
          ; A certificate starts with these.
          ((or (stringp form) (and (consp form) (stringp (car form))) (eq form :begin-portcullis-cmds)
               (equal form '(lp)))
           (a2rs-read-command channel role state))
          ((keywordp form) (a2rs-read-keyword-command form channel state))
          (t (value form)))))

(defun a2rs-endp (form role)
  (or (eq form :end)
      (and (eq role :portcullis)
           (consp form)
           (member-eq (car form) '(certify-book certify-book! exit good-bye quit)))))

; The file that FORM loads, if it is an ld with no option but :dir.
(defun a2rs-loaded-file (form state)
  (and (true-listp form)
       (eq (car form) 'ld)
       (subsetp-eq (evens (cddr form)) '(:dir))
       (a2rs-directory-for form state)
       (canonical-pathname (extend-pathname (a2rs-directory-for form state) (cadr form) state) nil state)))

(defun a2rs-open-files (state)
  (and (boundp-global 'a2rs-open-files state) (@ a2rs-open-files)))

(mutual-recursion
 ; Takes up to 2^DEPTH forms, by halves to keep the recursion shallow.  The value is (endedp . pass).
 (defun a2rs-take-forms (depth channel role pass state)
   (if (zp depth)
       (er-let* ((form (a2rs-read-command channel role state)))
         (if (a2rs-endp form role)
             (value (cons t pass))
           (er-let* ((pass (let ((file (a2rs-loaded-file form state)))
                             (if file
                                 (a2rs-take-file file (a2rs-directory-of file) role pass state)
                               (a2rs-take-events (list form) pass state)))))
             (value (cons nil pass)))))
     (er-let* ((half (a2rs-take-forms (1- depth) channel role pass state)))
       (if (car half) (value half) (a2rs-take-forms (1- depth) channel role (cdr half) state)))))

 ; A cert.acl2 may include a book of its own directory, and is then not read again for that book.
 (defun a2rs-take-file (file directory role pass state)
   (if (member-equal file (a2rs-open-files state))
       (value pass)
     (state-global-let* ((a2rs-open-files (cons file (a2rs-open-files state))))
                        (a2rs-take-new-file file directory role pass state))))

 ; Include-book would read the whole file first, and so fail on the packages of the books that this
 ; one includes.
 (defun a2rs-take-new-file (file directory role pass state)
   (let ((outer-directory (cbd))
         (outer-package (current-package state)))
     (mv-let (channel state)
       (open-input-channel file :object state)
       (er-let* ((result (if channel
                             (er-progn (set-cbd-fn directory state)
                                       (a2rs-take-forms 32 channel role pass state))
                           (er soft 'export "Cannot read ~x0." file))))
         (pprogn (close-input-channel channel state)
                 (er-progn (a2rs-go-to outer-directory outer-package state) (value (cdr result)))))))))

; A book with no valid certificate

(defun a2rs-set-defaults (table state)
  (a2rs-ld `(maybe-install-acl2-defaults-table ',table state) 'include-book state))

; The steps of each book that has been read, since undoing can make it necessary to load one again.
(defun a2rs-known-steps (state)
  (and (boundp-global 'a2rs-steps state) (@ a2rs-steps)))

(defun a2rs-read-book (source state)
  (let ((portcullis (a2rs-portcullis-file source state))
        (directory (a2rs-directory-of source)))
    (er-let* ((pass (pprogn (a2rs-announce (a2rs-concat "uncertified " source) state)
                            (a2rs-take-form '(in-package "ACL2") *a2rs-new-pass* state)))
              (pass (if portcullis
                        (a2rs-take-file portcullis directory :portcullis pass state)
                      (value pass)))
              ; A book starts in logic mode, but with the other settings of its portcullis.
              (pass (a2rs-take-form '(table acl2-defaults-table :defun-mode :logic) pass state))
              (pass (a2rs-take-file source directory :book pass state))
              (steps (a2rs-finish-pass pass state)))
      (assign a2rs-steps (acons source steps (a2rs-known-steps state))))))

; Of the settings of the book that includes it, it gets only the directories.  Its own end with it.
(defun a2rs-load-uncertified (source state)
  (let* ((outer (table-alist 'acl2-defaults-table (w state)))
         (directories (cdr (assoc-eq :include-book-dir-alist outer)))
         (known (assoc-equal source (a2rs-known-steps state))))
    (er-progn (a2rs-ld `(table a2rs-books ,source t) 'include-book state)
              (a2rs-set-defaults (put-assoc-eq :include-book-dir-alist directories *initial-acl2-defaults-table*)
                                 state)
              (if known (a2rs-replay (cdr known) :without-locals state) (a2rs-read-book source state))
              (a2rs-set-defaults outer state))))

; Any book

(defun a2rs-loadedp (source wrld)
  (or (assoc-equal source (table-alist 'a2rs-books wrld))
      (assoc-equal source (global-val 'include-book-alist wrld))))

; A community book with no certificate often lacks the files that its .acl2 file loads.
(defun a2rs-communityp (source state)
  (let ((books (canonical-pathname (include-book-dir :system state) t state)))
    (and books (eql (search books source) 0))))

; Carries out FORM, which is an include-book.
(defun a2rs-include (form state)
  (let ((source (a2rs-book-file form state)))
    (cond ((or (not source) (a2rs-communityp source state) (member-eq :uncertified-okp form))
           (a2rs-ld form 'include-book state))
          ((a2rs-loadedp source (w state)) (value nil))
          ((and (a2rs-beside source ".cert" state) (not (assoc-equal source (a2rs-known-steps state))))
           (mv-let (erp value state)
             (a2rs-ld (append form '(:uncertified-okp nil)) 'include-book state)
             (if erp
                 (pprogn (a2rs-announce "loading" state) (a2rs-load-uncertified source state))
               (value value))))
          (t (a2rs-load-uncertified source state)))))

; BOOK has no extension.  It is absolute, or relative to the community books if SYSTEMP.
(defun a2rs-load-book (book systemp state)
  (let* ((form `(include-book ,book ,@(and systemp '(:dir :system))))
         (source (a2rs-book-file form state)))
    (cond ((search "(r)" (@ acl2-version))
           (er soft 'export "This is ACL2(r), whose numbers include the irrationals.  Only plain ACL2 is supported."))
          ((and (not source) (intersectp '(#\[ #\* #\?) (coerce book 'list)))
           (er soft 'export "Cannot open ~x0.  Some Lisps take [, * and ? in a path for wildcards." book))
          ((not source) (er soft 'export "There is no book ~x0~@1." book (if systemp " among the community books" "")))
          (t (er-progn (set-cbd-fn (a2rs-directory-of source) state)
                       (a2rs-ld (if (a2rs-beside source ".cert" state)
                                    `(a2rs-include ',form state)
                                  `(a2rs-load-uncertified ,source state))
                                'include-book state))))))
