; Tells the command which book ACL2 is loading.  ACL2 prints nothing about the books that another one
; includes, but it lets a function run before each event.

(in-package "ACL2")

; That function must be in logic mode, with its guard verified.
(defun a2rs-show-book (context body state)
  (declare (xargs :stobjs state) (ignore context body))
  (let* ((path (ec-call (global-val 'include-book-path (ec-call (w state)))))
         (book (and (consp path) (car path))))
    (if (and (boundp-global 'a2rs-book state) (equal (get-global 'a2rs-book state) book))
        state
      (prog2$ (and book (cw! "~%a2rs-stage: book ~S0~%" (if (consp book) (cdr book) book)))
              (put-global 'a2rs-book book state)))))

(defmacro a2rs-show-books ()
  '(defattach (initialize-event-user a2rs-show-book) :system-ok t))
