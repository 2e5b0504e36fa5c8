; Endless loops for stopping.rs, of what its loops of single built-ins leave out: native code, the
; way back from a recursion, stobjs and state.  X and Y are equal lists, S a string, N an integer.
(in-package "ACL2")
(program)
(set-ignore-ok t)

(defstobj store
  (bytes :type (array (unsigned-byte 8) (0)) :initially 7 :resizable t)
  (pairs :type (hash-table equal)))

; No test gives S, but the optimiser cannot tell, and so keeps it.
(defmacro defloop (name test)
  `(defun ,name (x y s n) (if (equal ,test s) nil (,name x y s n))))

(defloop loop-equal (equal x y))
(defloop loop-lexorder (lexorder x y))
(defloop loop-true-listp (true-listp x))
(defloop loop-len (len x))
(defloop loop-sum (+ n 1))
(defloop loop-product (* n n))
(defloop loop-append (car (append x y)))
(defloop loop-to-string (mv-let (column text) (fmt-to-string "~x0" (list (cons #\0 x))) text))

(defun on-return (depth x y)
  (if (zp depth) 0 (+ (on-return (1- depth) x y) (if (equal x y) 1 0))))
(defloop loop-on-return (on-return 1000 x y))

(defun resized (n)
  (with-local-stobj store
    (mv-let (length store)
      (let ((store (resize-bytes n store))) (mv (bytes-length store) store))
      length)))
(defloop loop-resize (resized 2000000000))

(defun put-all (x store)
  (declare (xargs :stobjs store))
  (if (atom x) store (let ((store (pairs-put (car x) t store))) (put-all (cdr x) store))))
(defun tabled (x y)
  (with-local-stobj store
    (mv-let (answer store)
      (let* ((store (pairs-put x t store))
             (store (pairs-put y t store))
             (store (put-all x store)))
        (mv (pairs-keys store) store))
      answer)))
(defloop loop-table (tabled x y))

(defun read-one (state)
  (declare (xargs :stobjs state))
  (mv-let (channel state) (open-input-channel "in" :object state)
    (mv-let (eofp object state) (read-object channel state)
      (mv object state))))
