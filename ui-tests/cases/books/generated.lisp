(defmacro defgenerated (name) `(make-event '(defun ,name () 1)))
(defgenerated f)
