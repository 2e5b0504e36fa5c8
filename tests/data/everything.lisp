; A little of all that the macros write code for.

(in-package "ACL2")

(defstub ask (x) t)

(defstobj till
  (cash :type integer :initially 0)
  (coins :type (array (unsigned-byte 8) (4)) :initially 0)
  (notes :type (hash-table equal)))

(defun fill-coins (n till)
  (declare (xargs :stobjs till :guard (and (natp n) (<= n 4))))
  (if (zp n) till (let ((till (update-coinsi (1- n) n till))) (fill-coins (1- n) till))))

(defun asks (data)
  (if (endp data) nil (cons (ask (car data)) (asks (cdr data)))))

(defun classify (x n)
  (mv (if (member x '(1 2 #\a)) :known :other) (+ x n)))

(defun never--called (a--b) a--b)
