;! export 8.7
; In ACL2's logic, MV-SETQ overwrites a local variable named MV0.  An export has that meaning.
(in-package "ACL2")
(defun captured (l)
  (loop$ with b = 0 with l = l
         do :measure (len l)
         (if (consp l)
             (let ((mv0 3))
               (progn (mv-setq (b l) (mv (+ b (car l)) (cdr l))) (setq b (list b l mv0)) (setq l nil)))
           (return b))))
;? (captured '(1 2 3)) => (1 (2 3) (1 (2 3)))
