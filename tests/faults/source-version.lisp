;! source 8.7
; Source text written for 8.7.
(in-package "ACL2")
(defun upper (code) (char-code (char-upcase (code-char code))))
(defun bound () (fixnum-bound))
(defun feature () #+hons :old #-hons :new)
(defun twice (x) (macrolet ((both (a) (list 'cons a a))) (both x)))
;? (upper 233) => 201
;? (bound) => 1152921504606846975
;? (feature) => :NEW
;? (twice 4) => (4 . 4)
