;! source 8.7
; CHANGE keeps the parts of a record that have no changed field, however long their paths are.
(in-package "ACL2")
(defrec pair ((a . b) . c) t)
(defun with-c (x) (change pair x :c 3))
(defrec wide
  (f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12 f13 f14 f15 f16 f17 f18 f19 f20 f21 f22 f23 f24 f25 f26 f27 f28 f29
   f30 f31 f32 f33 (f34 . f35) f36)
  nil)
(defun far (x)
  (let ((r (change wide (make wide :f0 x :f34 2 :f36 3) :f35 4 :f31 (weak-wide-p x))))
    (list (access wide r :f0) (nthcdr 32 r) (weak-wide-p r) (weak-wide-p (butlast r 1)))))
;? (with-c '(7 . 8)) => (7 . 3)
;? (far 1) => (1 (NIL NIL NIL (2 . 4) 3) T NIL)
