; The book of format-5-properties.lsp.

(in-package "ACL2")

(encapsulate (((weight *) => *))
  (local (defun weight (name) (declare (ignore name)) 1))
  (defthm weight-is-positive (implies (stringp name) (posp (weight name)))))

(defun heavy (name) (< 3 (weight name)))

(defthm length-of-doubled
  (implies (true-listp l) (equal (len (append l l)) (* 2 (len l)))))
