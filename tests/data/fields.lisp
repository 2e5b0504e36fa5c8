; Stobjs with every kind of field: nested, abstract and congruent.  For 8.6 and later, tests add floats.

(in-package "ACL2")

(defstobj twig (weight :type integer :initially 0) (tag))
(defstobj twig-twin (twin-weight :type integer :initially 0) (twin-tag) :congruent-to twig)

(defstobj scalars
  anything
  (octet :type (unsigned-byte 8) :initially 7)
  (ranged :type (integer -5 5) :initially 0)
  (letter :type character :initially #\a)
  (listed :type (satisfies true-listp))
  (chosen :type (or string (member a b)) :initially a))

(defstobj arrays
  (objects :type (array t (3)) :resizable t)
  (bits :type (array bit (9)) :initially 1)
  (words :type (array (signed-byte 64) (2)) :initially -1 :resizable t)
  (wide :type (array (unsigned-byte 80) (2)) :initially 0)
  (letters :type (array character (0)) :initially #\z :resizable t)
  :renaming ((bitsi bit-at) (update-bitsi set-bit-at)))

(defstobj single (only :type (array (unsigned-byte 16) (4)) :initially 3 :resizable t) :inline t)

(defstobj tables
  (by-eq :type (hash-table eq))
  (by-eql :type (hash-table eql 10))
  (by-equal :type (hash-table equal nil integer) :initially 4)
  (by-hons :type (hash-table hons-equal)))

(defun counter$ap (x) (declare (xargs :guard t)) (integerp x))
(defun create-counter$a () (declare (xargs :guard t)) 0)
(defun look$a (x) (declare (xargs :guard (counter$ap x))) x)
(defun bump$a (n x) (declare (xargs :guard (and (integerp n) (counter$ap x)))) (+ n x))
(defun bump$c (n twig)
  (declare (xargs :stobjs twig :guard (integerp n)))
  (let ((twig (update-tag n twig)))
    (prog2$ (and (eql n 3) (er hard? 'bump "halfway")) (update-weight (+ n (weight twig)) twig))))
(defun-nx counts (twig x) (equal (weight twig) x))
(skip-proofs
 (defabsstobj counter :foundation twig :corr-fn counts
   :recognizer (counterp :logic counter$ap :exec twigp)
   :creator (create-counter :logic create-counter$a :exec create-twig)
   :exports ((look :logic look$a :exec weight) (bump :logic bump$a :exec bump$c :protect t))))

(defstobj parent
  (child :type twig)
  (children :type (array twig-twin (2)) :resizable t)
  (named :type (hash-table equal nil twig))
  (hidden :type counter)
  (kept :type (stobj-table)))

(defun add (n twig)
  (declare (xargs :stobjs twig :guard (integerp n)))
  (let ((twig (update-weight (+ n (weight twig)) twig))) (mv (weight twig) twig)))

; Defines NAME, which adds N to the stobj that BINDING lends, and gives the sum.
(defmacro define-adder (name formals guard binding)
  `(defun ,name (n ,@formals parent)
     (declare (xargs :stobjs parent :guard (and (integerp n) ,guard)))
     (stobj-let (,binding) (sum ,(car binding)) (add n ,(car binding)) (mv sum parent))))

(define-adder add-to-child () t (twig (child parent)))
(define-adder add-to-element (i) (and (natp i) (< i (children-length parent))) (twig-twin (childreni i parent)))
(define-adder add-to-named (key) t (twig (named-get key parent)))
(define-adder add-to-kept () t (twig (kept-get 'twig parent (create-twig))))

(defun bump-hidden (n parent)
  (declare (xargs :stobjs parent :guard (natp n)))
  (stobj-let ((counter (hidden parent))) (sum counter)
             (let ((counter (bump (+ 4 n) counter))) (mv (look counter) counter))
             (mv sum parent)))

(defun exchange (twig twig-twin)
  (declare (xargs :stobjs (twig twig-twin)))
  (swap-stobjs twig twig-twin))

(defun report (x twig)
  (declare (xargs :stobjs twig :mode :program))
  (prog2$ (cw "~x0 weighs ~x1.~%" (tag twig) (weight twig)) (update-tag x twig)))
