; Raw Lisp.  Without loading a book, finds the commands that loading it would start with, as far as
; they bring in community books and packages.  An image that has run just those, in that order, has
; the world that the loader would come to, and the loader then finds each of them redundant.
;
; This walks the files as loader.lisp does.  At anything that it is not sure of, it stops.

(in-package "ACL2")

; Both are in reverse order.
(defvar *a2rs-commands* nil)
(defvar *a2rs-libraries* nil)

(defvar *a2rs-seen-books* nil)
(defvar *a2rs-open-files* nil)

(defun a2rs-stop ()
  (throw 'a2rs-survey nil))

; Reading

(defun a2rs-make-package (name)
  (or (find-package name) (make-package name :use nil)))

; No package of a book is defined here, so an empty one stands in for each that a form mentions.
; The reader of certificates asks this function first.
(setf (symbol-function 'pkg-witness)
      (lambda (name) (intern "WITNESS" (a2rs-make-package name))))

(defun a2rs-read (in)
  (let ((start (file-position in))
        (*readtable* *acl2-readtable*)
        (*package* (find-package "ACL2")))
    (handler-case (read in nil :end)
      (package-error (condition)
        (when (find-package (package-error-package condition))
          (a2rs-stop))
        (a2rs-make-package (package-error-package condition))
        (file-position in start)
        (a2rs-read in)))))

; Finding files

(defun a2rs-existing (file)
  (and (canonical-pathname file nil *the-live-state*) file))

(defun a2rs-directory-of (file)
  (subseq file 0 (1+ (position #\/ file :from-end t))))

(defun a2rs-stem (source)
  (subseq source 0 (position #\. source :from-end t)))

(defun a2rs-beside (source extension)
  (a2rs-existing (concatenate 'string (a2rs-stem source) extension)))

(defun a2rs-system-books ()
  (canonical-pathname (include-book-dir :system *the-live-state*) t *the-live-state*))

; A book may give any other keyword a directory of its own.
(defun a2rs-directory-for (options directory)
  (case (getf options :dir)
    ((nil) directory)
    (:system (a2rs-system-books))
    (otherwise (a2rs-stop))))

(defun a2rs-allow-only (keys options)
  (unless (subsetp (evens options) keys)
    (a2rs-stop)))

; Certificates

; ENTRY is what a certificate records of a book: its file first, and its hash last.  A file
; may be given as (keyword . path), which is within the directory for that keyword.
(defun a2rs-unchangedp (entry)
  (let* ((name (car entry))
         (file (if (stringp name)
                   name
                 (concatenate 'string (include-book-dir (car name) *the-live-state*) (cdr name))))
         (hash (cddddr entry)))
    ; A checksum is of the forms as the book's own packages have them.
    (when (atom hash)
      (a2rs-stop))
    (and (a2rs-existing file)
         (a2rs-beside file ".cert")
         (eql (cdr (assoc :book-write-date hash)) (file-write-date file))
         (eql (cdr (assoc :book-length hash)) (with-open-file (in file) (file-length in))))))

; Whether include-book will accept the certificate of SOURCE.
(defun a2rs-certifiedp (source)
  (let ((certificate (a2rs-beside source ".cert")))
    (and certificate
         (let* ((forms (with-open-file (in certificate)
                         (loop for form = (a2rs-read in) until (eq form :end) collect form)))
                (version (cadr forms))
                (books (car (last forms 2))))
           (and (equal version (f-get-global 'acl2-version *the-live-state*))
                ; The first is the book itself, which may have been moved with its certificate.
                (a2rs-unchangedp (cons source (cdr (car books))))
                (loop for entry in (cdr books)
                      always (or (eq (car entry) 'local) (a2rs-unchangedp entry))))))))

(defun a2rs-portcullis-file (source)
  (if (a2rs-certifiedp source)
      (a2rs-beside source ".cert")
    (or (a2rs-beside source ".acl2")
        (a2rs-existing (concatenate 'string (a2rs-directory-of source) "cert.acl2"))
        (a2rs-beside source ".cert")
        (a2rs-beside source ".port"))))

; The walk

; These mean the same before an include-book as after it.
(defparameter *a2rs-settings*
  '(add-include-book-dir add-include-book-dir! logic program set-ignore-ok set-inhibit-warnings
    set-irrelevant-formals-ok set-state-ok set-verify-guards-eagerness))

(defun a2rs-add-library (source name options)
  (unless (a2rs-beside source ".cert")
    (a2rs-stop))
  (unless (member source *a2rs-libraries* :test #'equal)
    (push source *a2rs-libraries*)
    (push `(include-book ,name ,@options :uncertified-okp nil) *a2rs-commands*)))

(defun a2rs-walk-book (source)
  (unless (member source *a2rs-seen-books* :test #'equal)
    (push source *a2rs-seen-books*)
    (let ((portcullis (a2rs-portcullis-file source))
          (directory (a2rs-directory-of source)))
      (when portcullis
        (a2rs-walk-file portcullis directory :portcullis "ACL2"))
      (a2rs-walk-file source directory :book "ACL2"))))

(defun a2rs-walk-include (name options directory)
  (a2rs-allow-only '(:dir :ttags) options)
  (let ((source (parse-book-name (a2rs-directory-for options directory) name ".lisp" 'survey *the-live-state*)))
    (cond ((not (a2rs-existing source)) (a2rs-stop))
          ((getf options :dir) (a2rs-add-library source name options))
          ((eql (search (a2rs-system-books) source) 0) (a2rs-add-library source (a2rs-stem source) options))
          ; ACL2 would not hold a redundant book to a limit on trust tags.
          ((eq (getf options :ttags :all) :all) (a2rs-walk-book source))
          (t (a2rs-stop)))))

(defun a2rs-walk-ld (name options directory role package)
  (let* ((path (extend-pathname (a2rs-directory-for options directory) name *the-live-state*))
         (file (canonical-pathname path nil *the-live-state*)))
    (cond (file (a2rs-allow-only '(:dir) options)
                (a2rs-walk-file file (a2rs-directory-of file) role package))
          ((not (getf options :ld-missing-input-ok)) (a2rs-stop)))))

; A book must not find a package that only a later include-book defines.
(defun a2rs-require-package (name)
  (unless (equal name "ACL2")
    (pushnew `(if (find-non-hidden-package-entry ,name (known-package-alist state))
                  (value nil)
                (er soft 'in-package "The package ~x0 is not defined." ,name))
             *a2rs-commands*
             :test #'equal)))

; The value is the current package after FORM.
(defun a2rs-walk-form (form directory role package)
  (let ((head (and (consp form) (car form)))
        (portcullisp (eq role :portcullis)))
    (cond ((eq head 'in-package) (a2rs-require-package (cadr form)))
          ((eq head 'include-book) (a2rs-walk-include (cadr form) (cddr form) directory))
          ((eq head 'ld) (a2rs-walk-ld (cadr form) (cddr form) directory role package))
          ((member head *a2rs-settings*))
          ; A certificate starts with these.
          ((and portcullisp (or (stringp form) (eq form :begin-portcullis-cmds))))
          ((and portcullisp (member head '(defpkg defconst)) (equal package "ACL2"))
           (pushnew form *a2rs-commands* :test #'equal))
          (t (a2rs-stop)))
    (if (eq head 'in-package) (cadr form) package)))

(defun a2rs-endp (form role)
  (or (eq form :end)
      (and (eq role :portcullis)
           (or (eq form :end-portcullis-cmds)
               (and (consp form) (member (car form) '(certify-book certify-book!)))))))

; ROLE is :book or :portcullis.
(defun a2rs-walk-file (file directory role package)
  (unless (member file *a2rs-open-files* :test #'equal)
    (let ((*a2rs-open-files* (cons file *a2rs-open-files*)))
      (with-open-file (in file)
        (loop for form = (a2rs-read in)
              until (a2rs-endp form role)
              do (setq package (a2rs-walk-form form directory role package)))))))

; The report

(defun a2rs-write-forms (file forms)
  (with-open-file (out file :direction :output)
    (let ((*package* (find-package "ACL2"))
          (*print-pretty* nil))
      (format out "~{~S~%~}" forms))))

(defun a2rs-includep (command)
  (eq (car command) 'include-book))

; This asks the Lisp that runs, since the command that started it may be any script.
#+sbcl
(defun a2rs-describe-lisp ()
  (a2rs-write-forms "identity"
                    (list (namestring (truename sb-ext:*core-pathname*))
                          ; A script may have run events of its own.
                          (max-absolute-event-number (w *the-live-state*))
                          (a2rs-system-books)
                          (and (fboundp 'project-dir-alist) (funcall 'project-dir-alist (w *the-live-state*)))
                          *a2rs-libraries*))
  (with-open-file (out "variables" :direction :output)
    (dolist (variable (sort (sb-ext:posix-environ) #'string<))
      (when (or (eql (search "ACL2_" variable) 0) (eql (search "SBCL_HOME=" variable) 0))
        (write-line variable out))))
  (with-open-file (out "runtime" :direction :output)
    (format out "~A~%--dynamic-space-size~%~DKB~%--control-stack-size~%~DKB~%--tls-limit~%~D~%"
            sb-ext:*runtime-pathname*
            (floor (sb-ext:dynamic-space-size) 1024)
            (floor (sb-alien:extern-alien "thread_control_stack_size" sb-alien:unsigned) 1024)
            (floor (sb-alien:extern-alien "dynamic_values_bytes" (sb-alien:unsigned 32)) sb-vm:n-word-bytes))))

; Takes the arguments of an include-book.  It writes the commands up to the last community book
; to "commands.lsp", and those books alone to "includes.lsp".
(defun a2rs-survey (name &rest options)
  ; It is for the loader to say what is wrong with a book.
  (catch 'a2rs-survey
    (handler-case (a2rs-walk-include name options "/")
      (error () nil)))
  (let ((commands (reverse (member-if #'a2rs-includep *a2rs-commands*))))
    (a2rs-write-forms "commands.lsp" commands)
    (a2rs-write-forms "includes.lsp" (remove-if-not #'a2rs-includep commands)))
  #+sbcl (a2rs-describe-lisp)
  (format t "~%a2rs-stage: done~%"))
