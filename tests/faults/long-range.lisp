;! export 8.5
; A FOR loop does not build its range first.
(in-package "ACL2")
(include-book "projects/apply/top" :dir :system)
(defun first-root (n)
  (declare (xargs :guard (natp n)))
  (loop$ for i of-type integer from 0 to n thereis (and (> (* i i) 99) i)))
;? (first-root 1000000000000) => 10
