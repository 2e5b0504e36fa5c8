(defun triple (x) (* 3 x))
