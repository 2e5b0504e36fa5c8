; Tameness: whether each function that a term hands to apply$ is known before the term is run.
; A badge is (apply$-badge arity results . ilks).

(defun tamep (x)
  (cond ((atom x) (symbolp x))
        ((quotep x) (equal x (kwote (cadr x))))
        ((consp (car x)) (and (tamep-lambdap (car x)) (suitably-tamep-listp (len (cadar x)) nil (cdr x))))
        (t (and (symbolp (car x))
                (let ((badge (badge (car x))))
                  (suitably-tamep-listp (cadr badge) (true-list-fix (cdddr badge)) (cdr x)))))))

(defun %%tame-lambdap (x)
  (and (eq (car x) 'lambda)
       (true-listp x)
       (member-equal (len x) '(3 4))
       (symbol-listp (cadr x))
       (tamep (car (last x)))))
(defmacro tamep-lambdap (x) `(%%tame-lambdap ,x))

(defun tamep-functionp (fn)
  (if (symbolp fn) (eq (cdddr (badge fn)) t) (tamep-lambdap fn)))

(defun suitably-tamep-listp (n ilks arguments)
  (declare (xargs :guard (and (natp n) (true-listp ilks))))
  (let* ((argument (car arguments))
         (quotedp (equal argument (kwote (cadr argument)))))
    (if (zp n)
        (null arguments)
      (and (consp arguments)
           (cond ((eq (car ilks) :fn) (and quotedp (tamep-functionp (cadr argument))))
                 ((eq (car ilks) :expr) (and quotedp (tamep (cadr argument))))
                 (t (tamep argument)))
           (suitably-tamep-listp (1- n) (cdr ilks) (cdr arguments))))))
