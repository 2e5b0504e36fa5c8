; Guards that few values of the right type meet, and a recognizer that no search satisfies.
(in-package "ACL2")

(mutual-recursion
 (defun tree-p (x)
   (and (consp x)
        (case (car x)
          (:token (natp (cdr x)))
          (:hole (symbolp (cdr x)))
          (:rule (and (consp (cdr x)) (symbolp (cadr x)) (trees-p (cddr x))))
          (otherwise nil))))
 (defun trees-p (x)
   (if (atom x) (null x) (and (tree-p (car x)) (trees-p (cdr x))))))

(mutual-recursion
 (defun whole-p (x)
   (cond ((atom x) nil)
         ((eq (car x) :rule) (all-whole-p (cddr x)))
         (t (eq (car x) :token))))
 (defun all-whole-p (x)
   (or (atom x) (and (whole-p (car x)) (all-whole-p (cdr x))))))

(defconst *rules* '((date year 45 pair 45 pair) (year pair pair) (pair digit digit) (digit 48)))

(defun fits (count items) (equal count (len items)))

(mutual-recursion
 (defun derives-p (x item)
   (cond ((atom x) nil)
         ((natp item) (and (eq (car x) :token) (natp (cdr x)) (<= (cdr x) item)))
         ((eq (car x) :hole) (eq (cdr x) item))
         (t (let ((items (cdr (assoc item *rules*))))
              (and (eq (car x) :rule)
                   (eq (cadr x) item)
                   (fits (len (cddr x)) items)
                   (all-derive-p (cddr x) items))))))
 (defun all-derive-p (x items)
   (or (atom x) (and (derives-p (car x) (car items)) (all-derive-p (cdr x) (cdr items))))))

(defun year-of (x)
  (declare (xargs :guard (and (tree-p x) (whole-p x) (derives-p x 'date)) :verify-guards nil))
  (caddr x))

(defun cell (cells i)
  (declare (xargs :guard (and (array1p 'cells cells)
                              (natp i)
                              (< i (car (dimensions 'cells cells)))
                              (stringp (default 'cells cells)))))
  (aref1 'cells cells i))

; ACL2's raw Lisp gives a longer alist for this than its logic does.
(defun overwrite (x)
  (declare (xargs :guard t))
  (let ((empty (compress1 'one '((:header :dimensions (1) :maximum-length 2 :default nil :name one)))))
    (aset1 'one (aset1 'one empty 0 x) 0 x)))

(defun stamp (n)
  (declare (xargs :guard (posp n)))
  (list :stamp n n (+ 77 (* 100003 n))))

(defun stamp-p (x)
  (and (true-listp x)
       (equal (len x) 4)
       (eq (car x) :stamp)
       (posp (cadr x))
       (equal (floor (cadddr x) 100003) (cadr x))))
