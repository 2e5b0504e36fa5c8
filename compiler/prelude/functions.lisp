; ACL2's functions that are not worth writing in Rust.  Each gives ACL2's value outside its guard too.

(defconst *main-lisp-package-name* "COMMON-LISP")
(defconst *maximum-positive-32-bit-integer* 2147483647)
(defconst *fixnum-bits* 61)
(defconst *fixnum-type* (list 'signed-byte *fixnum-bits*))

; The operations of boole$.
(defconst *boole-1* 0)
(defconst *boole-2* 1)
(defconst *boole-and* 2)
(defconst *boole-andc1* 3)
(defconst *boole-andc2* 4)
(defconst *boole-c1* 5)
(defconst *boole-c2* 6)
(defconst *boole-clr* 7)
(defconst *boole-eqv* 8)
(defconst *boole-ior* 9)
(defconst *boole-nand* 10)
(defconst *boole-nor* 11)
(defconst *boole-orc1* 12)
(defconst *boole-orc2* 13)
(defconst *boole-set* 14)
(defconst *boole-xor* 15)

(defconst *base-10-chars* (coerce "0123456789" 'list))

(defun %%characters (from to)
  (and (< from to) (cons (code-char from) (%%characters (1+ from) to))))
(defconst *standard-chars* (cons #\Newline (%%characters 32 127)))

; Ordinals

(defun o-finp (x) (atom x))

(defun o-first-expt (x)
  (declare (xargs :guard (or (atom x) (consp (car x)))))
  (if (consp x) (caar x) 0))

(defun o-first-coeff (x)
  (declare (xargs :guard (or (atom x) (consp (car x)))))
  (if (consp x) (cdar x) x))

(defun o-rst (x)
  (declare (xargs :guard (consp x)))
  (cdr x))

(defun make-ord (exponent coefficient rest)
  (declare (xargs :guard (and (posp coefficient) (o-p exponent) (o-p rest))))
  (acons exponent coefficient rest))

(defun o<g (x)
  (or (rationalp x)
      (and (consp (car x)) (rationalp (cdar x)) (o<g (caar x)) (o<g (cdr x)))))

(defun o< (x y)
  (declare (xargs :guard (and (o<g x) (o<g y))))
  (if (and (consp x) (consp y))
      (if (equal (caar x) (caar y))
          (if (equal (cdar x) (cdar y)) (o< (cdr x) (cdr y)) (< (cdar x) (cdar y)))
        (o< (caar x) (caar y)))
    (and (atom x) (or (consp y) (< x y)))))

(defun o-p (x)
  (or (natp x)
      (and (posp (cdar x))
           (o-p (caar x))
           (not (equal (caar x) 0))
           (o-p (cdr x))
           (o< (o-first-expt (cdr x)) (caar x)))))

; Lists

(defun pairlis-x1 (key values)
  (declare (xargs :guard (true-listp values)))
  (pairlis$ (make-list (len values) :initial-element key) values))

(defun pairlis-x2 (keys value)
  (declare (xargs :guard (true-listp keys)))
  (pairlis$ keys (make-list (len keys) :initial-element value)))

(defun alist-to-doublets (alist)
  (declare (xargs :guard (alistp alist)))
  (pairlis$ (strip-cars alist) (pairlis$ (strip-cdrs alist) nil)))

(defun alist-keys-subsetp (alist keys)
  (declare (xargs :guard (and (alistp alist) (symbol-listp keys))))
  (subsetp-equal (strip-cars alist) keys))

(defun last-cdr (x) (if (consp x) (cdr (last x)) x))

(defun the-number (x)
  (declare (xargs :guard (acl2-numberp x)))
  (fix x))

(defun the-true-list (x)
  (declare (xargs :guard (true-listp x)))
  (if (true-listp x) x (true-list-fix x)))

; Whether the functions that ignore case may be given it.
(defun %%foldablep (x) (and (stringp x) (or *%%latin-1-letters* (standard-string-p x))))

(defun string-alistp (x) (and (alistp x) (string-listp (strip-cars x))))

(defun assoc-string-equal (key alist)
  (declare (xargs :guard (and (%%foldablep key)
                              (alistp alist)
                              (loop$ for pair in alist always (%%foldablep (car pair))))))
  (cond ((atom alist) nil)
        ((string-equal key (caar alist)) (car alist))
        (t (assoc-string-equal key (cdr alist)))))

(defun update-nth-array (field index value fields)
  (declare (xargs :guard (and (natp field) (natp index) (true-listp fields)
                              (true-listp (nth field fields)))))
  (let ((array (nth field fields)))
    (update-nth field (update-nth index value array) fields)))

(defun %%count (x l left count)
  (if (and (consp l) (posp left))
      (%%count x (cdr l) (1- left) (if (equal x (car l)) (1+ count) count))
    count))

(defun %%count-characters (x string start end count)
  (if (< start end)
      (%%count-characters x string (1+ start) end (if (equal x (char string start)) (1+ count) count))
    count))

(defun count-fn (x sequence start end)
  (declare (xargs :guard (and (or (true-listp sequence) (stringp sequence))
                              (natp start)
                              (or (null end) (and (natp end) (<= end (length sequence)))))))
  (let ((end (or end (length sequence))))
    (cond ((not (stringp sequence)) (%%count x (nthcdr start sequence) (- end start) 0))
          ((and (integerp start) (integerp end)) (%%count-characters x sequence start end 0))
          (t 0))))

; Whether PART, which has no capitals if FOLDP, is in WHOLE at START.
(defun %%occurs-at (part whole start foldp)
  (let ((piece (subseq whole start (+ start (length part)))))
    (equal part (if foldp (string-downcase piece) piece))))

; Tries COUNT more places after START, a STEP apart.
(defun %%search (part whole start step count foldp)
  (cond ((%%occurs-at part whole start foldp) start)
        ((<= count 0) nil)
        (t (%%search part whole (+ start step) step (1- count) foldp))))

(defun search-fn (part whole from-end test start1 start2 end1 end2 end1p end2p)
  (declare (xargs :guard (let ((end1 (if end1p end1 (length part)))
                               (end2 (if end2p end2 (length whole))))
                           (and (nat-listp (list start1 start2 end1 end2))
                                (<= start1 end1) (<= end1 (length part))
                                (<= start2 end2) (<= end2 (length whole))))))
  (let* ((end1 (if end1p end1 (length part)))
         (end2 (if end2p end2 (length whole)))
         (foldp (eq test 'char-equal))
         (searchable (if (and (stringp part) (stringp whole))
                         (if foldp
                             (and (%%foldablep part) (%%foldablep whole))
                           (eq test 'equal))
                       (and (eq test 'equal) (true-listp part) (true-listp whole))))
         (part (subseq part start1 end1)))
    (and (or searchable
             (er hard? 'search "It takes two lists or two strings, and :test 'equal; or two ~
                                strings of standard characters, and :test 'char-equal."))
         (integerp start2)
         (integerp end2)
         (<= (- end1 start1) (- end2 start2))
         (let ((count (nfix (- (- end2 start2) (length part)))))
           (%%search (if foldp (string-downcase part) part) whole
                     (if from-end (+ start2 count) start2) (if from-end -1 1) count foldp)))))

; Symbols

(defun %%constant-namep (x)
  (let ((name (symbol-name x)))
    (and (equal (char name 0) #\*) (equal (char name (1- (length name))) #\*))))

(defun symbol-name-lst (symbols)
  (declare (xargs :guard (symbol-listp symbols)))
  (and (consp symbols) (cons (symbol-name (car symbols)) (symbol-name-lst (cdr symbols)))))

(defun symbol-name-equal (x name)
  (declare (xargs :guard (stringp name)))
  (and (symbolp x) (equal (symbol-name x) name)))

(defun add-suffix (symbol suffix)
  (declare (xargs :guard (and (symbolp symbol) (stringp suffix))))
  (intern-in-package-of-symbol (string-append (symbol-name symbol) suffix) symbol))

(defun packn1 (atoms)
  (declare (xargs :guard (atom-listp atoms)))
  (if (consp atoms) (append (explode-atom (car atoms) 10) (packn1 (cdr atoms))) nil))

(defun packn-pos (atoms witness)
  (declare (xargs :guard (and (atom-listp atoms) (symbolp witness))))
  (let ((name (coerce (packn1 atoms) 'string)))
    (intern-in-package-of-symbol name witness)))

(defun %%witness (atoms)
  (cond ((atom atoms) 'packn)
        ((member-equal (symbol-package-name (car atoms)) '("" "COMMON-LISP")) (%%witness (cdr atoms)))
        (t (car atoms))))

(defun packn (atoms)
  (declare (xargs :guard (atom-listp atoms)))
  (packn-pos atoms (%%witness atoms)))

(defun msgp (x)
  (if (consp x) (and (stringp (car x)) (character-alistp (cdr x))) (stringp x)))

; What only the prover looks at

(defun force (x) x)
(defun case-split (x) x)
(defun double-rewrite (x) x)

; Arrays and tables.  The lowering has the last two clear the tables of memoize.

(defun flush-compress (name) nil)
(defun hons-clear (gc) nil)
(defun hons-clear! (gc) nil)
(defun hons-wash () nil)
(defun hons-wash! () nil)
(defun clear-memoize-table (function) function)
(defun clear-memoize-tables () nil)

(defun maybe-flush-and-compress1 (name l)
  (declare (xargs :guard (array1p name l)))
  (compress1 name l))

(defun %%belowp (index bound)
  (and (or (%%differs bounded-integer-alistp *%%bounds-are-guarded*) (integerp bound))
       (integer-range-p 0 bound index)))

(defun bounded-integer-alistp (l n)
  (declare (xargs :guard (or (not *%%bounds-are-guarded*) (posp n))))
  (and (alistp l)
       (loop$ for key in (strip-cars l)
              always (or (eq key :header) (%%belowp key n)))))

(defun bounded-integer-alistp2 (l rows columns)
  (declare (xargs :guard (or (not *%%bounds-are-guarded*) (and (posp rows) (posp columns)))))
  (and (alistp l)
       (loop$ for key in (strip-cars l)
              always (or (eq key :header)
                         (and (%%belowp (car key) rows) (%%belowp (cdr key) columns))))))

(defun assoc2 (i j l)
  (declare (xargs :guard (and (integerp i) (integerp j))))
  (hons-assoc-equal (cons i j) l))

(defun hons-remove-assoc (key alist)
  (loop$ for pair in (true-list-fix alist)
         when (and (consp pair) (not (equal (car pair) key)))
         collect pair))

(defun count-keys (alist) (fast-alist-len alist))

(defun %%subtrees (x seen)
  (if (or (atom x) (hons-get x seen))
      seen
    (%%subtrees (car x) (%%subtrees (cdr x) (hons-acons x t seen)))))
(defun number-subtrees (x) (len (%%subtrees x nil)))

(defun symbol-list-listp (x)
  (and (true-listp x) (loop$ for l in x always (symbol-listp l))))

(defun doublet-listp (x)
  (and (true-listp x) (loop$ for l in x always (and (true-listp l) (equal (len l) 2)))))

(defun %%sort-symbols (l)
  (if (atom (cdr l))
      l
    (loop$ with left = (%%sort-symbols (evens l)) with right = (%%sort-symbols (odds l)) with done = nil
           do (cond ((atom left) (return (revappend done right)))
                    ((atom right) (return (revappend done left)))
                    ((symbol< (car left) (car right))
                     (mv-setq (done left) (mv (cons (car left) done) (cdr left))))
                    (t (mv-setq (done right) (mv (cons (car right) done) (cdr right))))))))
(defun merge-sort-symbol< (l)
  (declare (xargs :guard (symbol-listp l)))
  (%%sort-symbols l))

(defun pairlis2 (keys values)
  (declare (xargs :guard (and (true-listp keys) (true-listp values))))
  (pairlis$ (take (len values) keys) values))
