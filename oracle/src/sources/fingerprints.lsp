; Fingerprints of all that the acl2 crate implements or assumes of ACL2, taken from a running one.
; It is typed at the prompt after cli/book/support.lisp has been included.

(program)
(set-state-ok t)

; A function in program mode has no translated body, so its source stands for it.
(defun oracle-hash-helpers (fns wrld hash)
  (if (endp fns)
      hash
    (oracle-hash-helpers (cdr fns) wrld
                         (if (programp (car fns) wrld)
                             (a2rs-hash (cltl-def-from-name (car fns) wrld) hash)
                           (a2rs-hash-functions (list (car fns)) nil wrld hash)))))

(defun oracle-fingerprint (name state)
  (let* ((wrld (w state))
         (body (getpropc name 'macro-body nil wrld)))
    ; What a function on state calls leads to all of state-p1, which changes in every version.
    (cond ((and (function-symbolp name wrld)
                (member-eq 'state (append (stobjs-in name wrld) (getpropc name 'stobjs-out nil wrld))))
           (a2rs-source-fingerprint name wrld))
          ((function-symbolp name wrld)
           (a2rs-hash (list (stobjs-in name wrld)
                            (getpropc name 'stobjs-out nil wrld)
                            (and (member-eq name (@ logic-fns-with-raw-code)) t))
                      (oracle-hash-helpers (list name) wrld 0)))
          (body (oracle-hash-helpers (all-fnnames body) wrld
                                     (a2rs-hash (list (macro-args name wrld) body) 0)))
          ((getpropc name 'const nil wrld) (a2rs-hash (getpropc name 'const nil wrld) 0))
          (t nil))))

(defun oracle-definitions (fns wrld)
  (and fns
       (cons (list (car fns) (getpropc (car fns) 'formals nil wrld) (getpropc (car fns) 'guard nil wrld)
                   (getpropc (car fns) 'unnormalized-body nil wrld))
             (oracle-definitions (cdr fns) wrld))))

(defmacro oracle-generated (&rest names)
  `(a2rs-hash (oracle-definitions ',names (w state)) 0))

(defun oracle-stobj (name state)
  (let ((names (merge-sort-lexorder (caddr (getpropc name 'stobj nil (w state))))))
    (a2rs-hash (oracle-definitions names (w state)) 0)))

(logic)

; Samples of what ACL2 generates.

(defstobj child (weight :type integer :initially 0))
(defstobj with-scalars plain (typed :type (unsigned-byte 8) :initially 1) (inner :type child))
(defstobj with-arrays (bytes :type (array (unsigned-byte 8) (2)) :initially 0 :resizable t)
  (children :type (array child (2))))
(defstobj with-hash-table (index :type (hash-table equal nil integer) :initially 0))
(defstobj with-stobj-table (kept :type (stobj-table)))
(defn count$ap (x) (integerp x))
(defn create-count$a () 0)
(defn look$a (x) (ifix x))
(defun-nx same (child x) (equal child (list x)))
(skip-proofs
 (defabsstobj counter :foundation child :corr-fn same
   :recognizer (counterp :logic count$ap :exec childp)
   :creator (create-counter :logic create-count$a :exec create-child)
   :exports ((look :logic look$a :exec weight))))
(defrec record (first-field . second-field) nil)
(defn remembered (x) x)
(memoize 'remembered :condition '(natp x))

(set-verify-guards-eagerness 0)
(defun sample-mv (x) (mv-let (a b) (mv x x) (list a b)))
(defun sample-types (x) (let ((y (the integer x))) (declare (type (integer 0 9) y)) y))
(defun sample-record (x) (change record x :first-field (access record x :second-field)))
(defun sample-local () (with-local-stobj child (mv-let (n child) (mv (weight child) child) n)))
(defun sample-lend (with-scalars)
  (declare (xargs :stobjs with-scalars))
  (stobj-let ((child (inner with-scalars))) (child) (update-weight 1 child) with-scalars))
(defun sample-keyed (with-stobj-table)
  (declare (xargs :stobjs with-stobj-table))
  (stobj-let ((child (kept-get 'child with-stobj-table (create-child)))) (n) (weight child) n))
(defun sample-for (l) (loop$ for x in l when (consp x) collect (car x)))
(defun sample-fancy-for (l k)
  (loop$ for i of-type integer from 0 to k as x on l until (< k i) sum (+ i k (len x))))
(skip-proofs
 (defun sample-do (n)
   (loop$ with i = n with j = 0 do :measure (nfix i) :guard (natp i)
          (if (zp i) (loop-finish) (progn (setq j (+ i j)) (setq i (1- i))))
          finally (return j))))
