; Stobjs.  The compiler carries out
;
;   (%%stobj name recognizer creator congruent-to ((field type initial name...) ...))
;
; which is also what an export has.  The names are those of the field's functions:
;
;   scalar  recognizer accessor updater
;   array   recognizer accessor updater length resize resizablep
;   table   recognizer get put boundp get? rem count clear init, and in some versions keys

(defun %%key (key options default)
  (let ((tail (assoc-keyword key options))) (if tail (cadr tail) default)))

(defun %%affixed (prefix name suffix renaming)
  (let ((symbol (packn-pos (list prefix name suffix)
                           (if (equal (symbol-package-name name) "COMMON-LISP") 'packn name))))
    (if (assoc-equal symbol renaming) (cadr (assoc-equal symbol renaming)) symbol)))

(defun %%field-names (name affixes renaming)
  (and affixes
       (cons (%%affixed (car affixes) name (cadr affixes) renaming)
             (%%field-names name (cddr affixes) renaming))))

(defun %%fields (forms renaming)
  (and (consp forms)
       (not (keywordp (car forms)))
       (let* ((name (if (consp (car forms)) (caar forms) (car forms)))
              (options (cdar forms))
              (type (%%key :type options t)))
         (cons `(,name ,type ,(%%key :initially options nil)
                 ,@(%%field-names
                    name
                    (case (car type)
                      (array '("" "P" "" "I" "UPDATE-" "I" "" "-LENGTH" "RESIZE-" ""))
                      ((hash-table stobj-table)
                       `("" "P" "" "-GET" "" "-PUT" "" "-BOUNDP" "" "-GET?" "" "-REM" "" "-COUNT"
                         "" "-CLEAR" "" "-INIT" ,@(and *%%tables-list-keys* '("" "-KEYS"))))
                      (t '("" "P" "" "" "UPDATE-" "")))
                    renaming)
                 ,@(and (eq (car type) 'array) (list (%%key :resizable options nil))))
               (%%fields (cdr forms) renaming)))))

(defun %%options (forms)
  (if (or (atom forms) (keywordp (car forms))) forms (%%options (cdr forms))))

(defmacro defstobj (name &rest forms)
  (let ((renaming (%%key :renaming (%%options forms) nil)))
    `(%%stobj ,name ,(%%affixed "" name "P" renaming) ,(%%affixed "CREATE-" name "" renaming)
              ,(%%key :congruent-to (%%options forms) nil) ,(%%fields forms renaming))))

; The least and the greatest value of a type, if it has them.
(defun %%extremes (type)
  (let ((size (cadr type)))
    (case (if (consp type) (car type) type)
      (double-float :df)
      (bit '(0 1))
      ((character standard-char) '(#\a #\a))
      (unsigned-byte (and (integer-range-p 0 65 size) (list 0 (1- (expt 2 size)))))
      (signed-byte (and (integer-range-p 1 65 size) (list (- (expt 2 (1- size))) (1- (expt 2 (1- size))))))
      (mod (and (posp size) (list 0 (1- size))))
      (integer (cdr type)))))

(defun %%element-type (type)
  (case (car type)
    (array (cadr type))
    (hash-table (or (cadddr type) t))
    (stobj-table t)
    (t type)))

; STOBJS has a list (name recognizer creator) for each earlier stobj.
(defun %%layouts (fields stobjs)
  (and fields
       (let* ((type (cadar fields))
              (element (%%element-type type)))
         (cons `(,(caar fields)
                 ,(case (car type) (array (caaddr type)) ((hash-table stobj-table) :table) (t :scalar))
                 ,@(cond ((eq (car type) 'stobj-table) '(:keyed-stobj))
                         ((assoc-equal element stobjs) `(:stobj ,element))
                         (t `(:value ,(caddar fields) ,(%%extremes element)))))
               (%%layouts (cdr fields) stobjs)))))

(defun %%as-float (floatp form) (if floatp `(to-df ,form) form))

; Each function is (name formals inputs outputs guard body).
(defun %%scalar-functions (st n v child test floatp names)
  `((,(first names) (%%x) (nil) (nil) t (let ((,v %%x)) ,test))
    (,(second names) (,st) (,st) (,child) t ,(%%as-float floatp `(%%get ,st ,n)))
    (,(third names) (,v ,st) (,child ,st) (,st) ,test (prog2$ (%%set ,st ,n ,v) ,st))))

(defun %%array-functions (st n v child test floatp i names)
  (let ((in-range `(and (natp ,i) (< ,i (,(fourth names) ,st)))))
    `((,(first names) (%%x) (nil) (nil) t
       (if (consp %%x) (and (let ((,v (car %%x))) ,test) (,(first names) (cdr %%x))) (null %%x)))
      (,(second names) (,i ,st) (nil ,st) (,child) ,in-range
       ,(cond (floatp `(%%float ,st ,n ,i))
              (child `(or (%%element ,st ,n ,i) (%%first-child ,st ,n ,i)))
              (t `(%%element ,st ,n ,i))))
      (,(third names) (,i ,v ,st) (nil ,child ,st) (,st) (and ,in-range ,test)
       (prog2$ (,(if floatp '%%set-float '%%set-element) ,st ,n ,i ,v) ,st))
      (,(fourth names) (,st) (,st) (nil) t (%%length ,st ,n))
      (,(fifth names) (,i ,st) (nil ,st) (,st) t
       (prog2$ ,(if (sixth names)
                    `(%%resize ,st ,n ,i)
                  `(er hard? ',(fifth names) "The array was not declared :resizable."))
               ,st)))))

(defun %%table-functions (st n v child test floatp k type default names)
  (let ((key (case (cadr type) (eq `(symbolp ,k)) (eql `(eqlablep ,k)) (t t)))
        (keyedp (eq (car type) 'stobj-table))
        (get (second names)))
    `((,(first names) (%%x) (nil) (nil) t
       (or (atom %%x)
           (and (or (atom (car %%x)) (let ((,v (cdar %%x))) ,test)) (,(first names) (cdr %%x)))))
      ,@(if keyedp
            `((,get (,k ,st ,v) (nil ,st nil) (nil) t (%%lookup ,st ,n ,k ,v)))
          `((,get (,k ,st) (nil ,st) (,child) ,key
             ,(%%as-float floatp `(if (%%has-key ,st ,n ,k) (%%lookup ,st ,n ,k nil) ,default)))
            (,(fifth names) (,k ,st) (nil ,st) (,child nil) ,key (mv (,get ,k ,st) (%%has-key ,st ,n ,k)))))
      (,(third names) (,k ,v ,st) (nil ,child ,st) (,st) (and ,key ,test) (prog2$ (%%put ,st ,n ,k ,v) ,st))
      (,(fourth names) (,k ,st) (nil ,st) (nil) ,key (%%has-key ,st ,n ,k))
      (,(sixth names) (,k ,st) (nil ,st) (,st) ,key (prog2$ (%%remove ,st ,n ,k) ,st))
      ,@(and (tenth names) `((,(tenth names) (,st) (,st) (nil) t (%%keys ,st ,n))))
      (,(seventh names) (,st) (,st) (nil) t (%%key-count ,st ,n))
      (,(eighth names) (,st) (,st) (,st) t (prog2$ (%%clear ,st ,n) ,st))
      (,(ninth names) (size growth threshold ,st) (nil nil nil ,st) (,st)
       (and (%%typep size (or null unsigned-byte))
            (%%typep growth (or null (rational 1)))
            (%%typep threshold (or null (rational 0 1))))
       (prog2$ (%%clear ,st ,n) ,st)))))

(defun %%field-functions (st n fields stobjs)
  (and fields
       (let* ((type (cadar fields))
              (names (cdddar fields))
              (child (assoc-equal (%%element-type type) stobjs))
              (v (or (car child) (if (eq st 'v) 'x 'v)))
              (test (if child `(,(cadr child) ,v) `(%%typep ,v ,(%%element-type type))))
              (floatp (eq (%%element-type type) 'double-float))
              (index (if (eq st 'i) 'j 'i)))
         (append (case (car type)
                   (array (%%array-functions st n v (car child) test floatp index names))
                   ((hash-table stobj-table)
                    (%%table-functions st n v (car child) test floatp index type
                                       (if child (cddr child) (kwote (caddar fields))) names))
                   (t (%%scalar-functions st n v (car child) test floatp names)))
                 (%%field-functions st (1+ n) (cdr fields) stobjs)))))

(defun %%field-tests (n fields)
  (and fields
       (let ((field (car fields)))
         `((,(fourth field) (nth ,n %%x))
           ,@(and (eq (caadr field) 'array) (not (ninth field))
                  `((equal (len (nth ,n %%x)) ,(caaddr (cadr field)))))
           ,@(%%field-tests (1+ n) (cdr fields))))))

; The layout, and then the functions.
(defun %%stobj-parts (st recognizer creator fields stobjs)
  `((,st ,recognizer ,@(%%layouts fields stobjs))
    (,recognizer (%%x) (nil) (nil) t
     (or (%%live-stobjp %%x) (and (true-listp %%x) (equal (len %%x) ,(len fields)) ,@(%%field-tests 0 fields) t)))
    (,creator () () (,st) t (%%create ',st))
    ,@(%%field-functions st 0 fields stobjs)))

; The compiler carries out
;
;   (%%abstract-stobj name foundation congruent-to attachablep (name logic exec protectp updater) ...)
;
; in which the recognizer and the creator come first.

(defun %%export (spec stem suffix protectp)
  (let ((name (if (consp spec) (car spec) spec)))
    (list name
          (%%key :logic (cdr spec) (%%affixed "" (or stem name) (string-append "$A" suffix) nil))
          (%%key :exec (cdr spec) (%%affixed "" (or stem name) (string-append "$C" suffix) nil))
          (%%key :protect (cdr spec) protectp)
          (%%key :updater (cdr spec) nil))))

(defun %%exports (specs protectp)
  (and (consp specs) (cons (%%export (car specs) nil "" protectp) (%%exports (cdr specs) protectp))))

(defmacro defabsstobj (name &key foundation concrete recognizer creator exports congruent-to attachable
                            protect-default &allow-other-keys)
  `(%%abstract-stobj ,name ,(or foundation concrete (%%affixed "" name "$C" nil)) ,congruent-to ,attachable
                     ,(%%export (or recognizer (%%affixed "" name "P" nil)) name "P" nil)
                     ,(%%export (or creator (%%affixed "CREATE-" name "" nil)) nil "" nil)
                     ,@(%%exports exports protect-default)))

(defmacro attach-stobj (name implementation) `(%%attach-stobj ,name ,implementation))
