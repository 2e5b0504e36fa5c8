;! source 8.7 --max-steps 1000000
; A long key that is equal to a table's, but is another object, is not walked again at each use.
(in-package "ACL2")
(defstobj store (entries :type (hash-table hons-equal)))
(program)
(defun iota (n acc) (if (zp n) acc (iota (1- n) (cons n acc))))
(defun look (env i) (if (or (consp env) (stringp env)) i 0))
(memoize 'look)
(defun looks (env other i sum) (if (zp i) sum (looks other env (1- i) (+ sum (look env (mod i 10))))))
(defun run (n) (+ (looks (iota n nil) nil 10 0) (looks (iota n nil) (iota n nil) n 0)))
(defun text (n) (coerce (make-list n :initial-element #\a) 'string))
(defun run-text (n) (looks (text (* 10 n)) (text (* 10 n)) n 0))
(defun look-along (l sum) (if (consp l) (look-along (cdr l) (+ sum (look l 1))) sum))
(defun run-tails (n) (look-along (iota n nil) (look-along (iota n nil) 0)))

(defun honses (env i sum) (if (zp i) sum (honses env (1- i) (+ sum (car (hons 1 (cons i env)))))))
(defun run-hons (n) (honses (iota n nil) n 0))

(defun pad (n alist) (if (zp n) alist (pad (1- n) (hons-acons n n alist))))
(defun gets (env alist i sum)
  (if (zp i) sum (gets env alist (1- i) (+ sum (cdr (hons-get (cons :key env) alist))))))
(defun run-alist (n padding)
  (gets (iota n nil) (pad padding (hons-acons (cons :key (iota n nil)) 1 nil)) n 0))

(defun bump (key i store)
  (declare (xargs :stobjs store))
  (if (zp i) store (let ((store (entries-put key (1+ (entries-get key store)) store))) (bump key (1- i) store))))
(defun run-table (n)
  (with-local-stobj store
    (mv-let (count store)
      (let* ((store (entries-put (iota n nil) 0 store))
             (store (bump (iota n nil) n store)))
        (mv (entries-get (iota n nil) store) store))
      count)))
;? (run 10000) => 45020
;? (run-text 10000) => 45000
;? (run-tails 10000) => 20000
;? (run-hons 10000) => 10000
;? (run-alist 10000 0) => 10000
;? (run-alist 10000 100) => 10000
;? (run-table 10000) => 10000
