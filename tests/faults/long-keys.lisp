;! both 8.5
; Comparing or looking up a honsed key takes no time in its length.
(in-package "ACL2")
(defun key (n tail) (declare (xargs :guard (natp n))) (if (zp n) tail (key (1- n) (hons n tail))))
(defun hits (n one other alist count)
  (declare (xargs :guard (and (natp n) (natp count))))
  (if (zp n)
      count
    (hits (1- n) one other alist (if (and (hons-get one alist) (not (hons-equal one other))) (1+ count) count))))
(defun lookups (n)
  (declare (xargs :guard (natp n)))
  (hits n (key n 'a) (key n 'b) (hons-acons (key n 'a) t nil) 0))
;? (lookups 300000) => 300000
