; Uses what format 4 has added.

(in-package "ACL2")

(program)

(table evisc-table '(1 2 3) "<few>")

(defun show (name state)
  (declare (xargs :stobjs state))
  (let ((text (read-file-into-string name)))
    (fmt1 "~x0~%" (list (cons #\0 (list (length text) '(1 2 3)))) 0 *standard-co* state nil)))

(defun creator (name) (get-stobj-creator name nil))
