; Has SBCL take each part of a file's name as it is written.
:q
#+sbcl
(sb-int:encapsulate (intern "MAYBE-MAKE-PATTERN" "SB-IMPL") 'no-wildcards
                    (lambda (original name start end &rest others)
                      (declare (ignore original others))
                      (remove #\\ (subseq name start end))))
(lp)
