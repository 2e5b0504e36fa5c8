;! source 8.7
; The constants that built-ins take are built in too.
(in-package "ACL2")
(defun common-bits (x y) (boole$ *boole-and* x y))
(defun each-operation (x y)
  (loop$ for operation
         in (list *boole-1* *boole-2* *boole-and* *boole-andc1* *boole-andc2* *boole-c1* *boole-c2* *boole-clr*
                  *boole-eqv* *boole-ior* *boole-nand* *boole-nor* *boole-orc1* *boole-orc2* *boole-xor*)
         collect (boole$ operation x y)))
(defun others () (list *boole-set* *file-types* (coerce *base-10-chars* 'string)))
;? (common-bits 12 10) => 8
;? (each-operation 12 10) => (12 10 8 2 4 -13 -11 0 -7 14 -9 -15 -5 -3 6)
;? (others) => (14 (:CHARACTER :BYTE :OBJECT) "0123456789")
