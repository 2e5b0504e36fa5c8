; Fingerprints of ACL2's own definitions.  A built-in of the runtime stands in for a function only
; if that has the fingerprint of the definition that the built-in was compared with.

(in-package "ACL2")

(include-book "loops")

(program)

(defun a2rs-mix (hash number)
  (mod (+ (* hash 1000003) number) 2305843009213693951))

(defun a2rs-hash-characters (characters hash)
  (if (endp characters)
      hash
    (a2rs-hash-characters (cdr characters) (a2rs-mix hash (char-code (car characters))))))

; The same in every Lisp and every version of ACL2, which ACL2's own checksums are not.
(defun a2rs-hash (x hash)
  (cond ((consp x) (a2rs-hash (cdr x) (a2rs-hash (car x) (a2rs-mix hash 256))))
        ((characterp x) (a2rs-mix (a2rs-mix hash 257) (char-code x)))
        (t (a2rs-hash-characters (explode-atom x 10)
                                 (a2rs-mix hash (cond ((stringp x) 258) ((symbolp x) 259) (t 260)))))))

(a2rs-defloop a2rs-hash-all (objects hash)
  :until (endp objects)
  :step (a2rs-hash-all (cdr objects) (a2rs-hash (car objects) hash))
  :result hash)

; From 8.6 on, what these make of the upper half of the characters is up to the Lisp.
(defconst *a2rs-case-functions* '(char-upcase char-downcase alpha-char-p upper-case-p lower-case-p))

; For each character up to CODE, the code of its other case, or whether it passes the test.
(defun a2rs-case-answers (fn code answers)
  (if (< code 0)
      answers
    (let ((c (code-char code)))
      (a2rs-case-answers fn (1- code)
                         (cons (case fn
                                 (char-upcase (char-code (char-upcase c)))
                                 (char-downcase (char-code (char-downcase c)))
                                 (alpha-char-p (and (alpha-char-p c) t))
                                 (upper-case-p (and (upper-case-p c) t))
                                 (otherwise (and (lower-case-p c) t)))
                               answers)))))

(defun a2rs-asks-the-lisp (fn wrld)
  (and (member-eq fn *a2rs-case-functions*)
       (function-symbolp (intern (a2rs-concat (symbol-name fn) "-NON-STANDARD") "ACL2") wrld)))

; What these do is not in their definitions, which lead to much of the prover.
(defconst *a2rs-opaque-functions*
  '(apply$ ev$ badge hard-error fmt-to-comment-window fmt-to-comment-window! fmt-to-comment-window+
    fmt-to-comment-window!+))

; Adds the definitions of FNS and of all that they call to HASH.
(defun a2rs-hash-functions (fns seen wrld hash)
  (cond ((endp fns) hash)
        ((member-eq (car fns) seen) (a2rs-hash-functions (cdr fns) seen wrld hash))
        (t (let* ((fn (car fns))
                  (guard (getpropc fn 'guard *t* wrld))
                  (body (getpropc fn 'unnormalized-body *nil* wrld))
                  (answers (and (a2rs-asks-the-lisp fn wrld) (a2rs-case-answers fn 255 nil))))
             (a2rs-hash-functions (if (member-eq fn *a2rs-opaque-functions*)
                                      (cdr fns)
                                    (all-fnnames1 t (list guard body) (cdr fns)))
                                  (cons fn seen) wrld
                                  (a2rs-hash (list fn (formals fn wrld) guard body answers) hash))))))

; For a function on state, whose callees and constants may differ from one Lisp to another.
(defun a2rs-source-fingerprint (fn wrld)
  (and (function-symbolp fn wrld)
       (getpropc fn 'predefined nil wrld)
       (a2rs-hash (list (formals fn wrld) (stobjs-in fn wrld) (getpropc fn 'stobjs-out nil wrld)
                        (last (cltl-def-from-name fn wrld)))
                  0)))

; NAME is a package's or a function's.  Nil for a function that is not ACL2's own.
(defun a2rs-fingerprint-of (name wrld)
  (cond ((stringp name) (a2rs-hash-all (pkg-imports name) 0))
        ((and (function-symbolp name wrld) (getpropc name 'predefined nil wrld))
         (a2rs-hash-functions (list name) nil wrld 0))
        (t nil)))
