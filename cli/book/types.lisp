; The (:type ...) forms of an export, from what fty and std know of their types.

(in-package "ACL2")

(include-book "tables")

(program)

(mutual-recursion
 ; How the constructor with this BODY lays out its FIELDS.  Anything else in it becomes :unknown.
 (defun a2rs-template (body fields)
   (let ((name (and (consp body) (symbolp (car body)) (symbol-name (car body)))))
     (cond ((member-equal body fields) body)
           ((or (keywordp body) (booleanp body)) (kwote body))
           ((equal name "QUOTE") (if (symbolp (cadr body)) body :unknown))
           ((member-equal name '("LIST" "HONS-LIST")) (a2rs-list-template (cdr body) fields))
           ((member-equal name '("CONS" "HONS"))
            (list :cons (a2rs-template (cadr body) fields) (a2rs-template (caddr body) fields)))
           ((member-equal name '("PROD-CONS" "PROD-HONS" "PROD-CONS$INLINE" "PROD-HONS$INLINE"))
            (list :prod-cons (a2rs-template (cadr body) fields) (a2rs-template (caddr body) fields)))
           (t :unknown))))

 (defun a2rs-list-template (bodies fields)
   (if (endp bodies)
       *nil*
     (list :cons (a2rs-template (car bodies) fields) (a2rs-list-template (cdr bodies) fields)))))

(defun a2rs-predicate (key record wrld)
  (let ((name (a2rs-named key record)))
    (and name (a2rs-function-of name wrld))))

; Fty gives a field a predicate, and std a guard.
(defun a2rs-type-fields (records wrld)
  (and records
       (let ((name (a2rs-named "NAME" (car records)))
             (predicate (a2rs-predicate "TYPE" (car records) wrld)))
         (cons `(,name
                 ,(if predicate
                      (list predicate name)
                    (a2rs-condition (or (a2rs-named "GUARD" (car records)) t) wrld))
                 ,@(a2rs-doc-key (a2rs-named "DOC" (car records))))
               (a2rs-type-fields (cdr records) wrld)))))

(defun a2rs-product (name body records doc wrld)
  (let ((fields (a2rs-type-fields records wrld)))
    `(,name ,(a2rs-template body (strip-cars fields)) ,fields ,@(a2rs-doc-key doc))))

(defun a2rs-products (records wrld)
  (and records
       (let ((record (car records)))
         (cons (a2rs-product (a2rs-named "KIND" record) (a2rs-named "CTOR-BODY" record)
                             (a2rs-named "FIELDS" record) (a2rs-named "SHORT" record) wrld)
               (a2rs-products (cdr records) wrld)))))

(defun a2rs-requiresp (products)
  (and products
       (or (not (booleanp (a2rs-named "REQUIRE" (car products))))
           (a2rs-requiresp (cdr products)))))

(defun a2rs-only-field-type (product wrld)
  (a2rs-predicate "TYPE" (car (a2rs-named "FIELDS" product)) wrld))

; The cases of a defflatsum, or nil.  It is a defflexsum to fty, and is known by its theorems.
(defun a2rs-flat-cases (products recognizer wrld cases)
  (if (endp products)
      (reverse cases)
    (let* ((fields (a2rs-named "FIELDS" (car products)))
           (predicate (a2rs-named "TYPE" (car fields))))
      (and (eql (len fields) 1)
           (eq (a2rs-named "CTOR-BODY" (car products)) (a2rs-named "NAME" (car fields)))
           (getpropc (packn-pos (list recognizer '-when- predicate) recognizer) 'theorem nil wrld)
           (a2rs-flat-cases (cdr products) recognizer wrld
                            (cons (list (a2rs-named "KIND" (car products))
                                        (a2rs-function-of predicate wrld))
                                  cases))))))

(defun a2rs-member-cases (members wrld)
  (and members
       (cons (list (a2rs-named "NAME" (car members)) (a2rs-predicate "PRED" (car members) wrld))
             (a2rs-member-cases (cdr members) wrld))))

(defun a2rs-sum-keys (record wrld)
  (let* ((products (a2rs-named "PRODS" record))
         (macro (symbol-name (a2rs-named "TYPEMACRO" record)))
         (checked (and (a2rs-requiresp products) '(:checked t))))
    (cond ((equal macro "DEFPROD") `(:product ,(car (a2rs-products products wrld)) ,@checked))
          ((equal macro "DEFTAGSUM") `(:sum ,(a2rs-products products wrld) ,@checked))
          ((equal macro "DEFOPTION") `(:option ,(a2rs-only-field-type (cadr products) wrld)))
          (t (let ((cases (a2rs-flat-cases products (a2rs-named "PRED" record) wrld nil)))
               (and cases (list :union cases)))))))

(defun a2rs-fty-keys (record wrld)
  (let ((element (a2rs-predicate "ELT-TYPE" record wrld))
        (pair (list (a2rs-predicate "KEY-TYPE" record wrld) (a2rs-predicate "VAL-TYPE" record wrld)))
        ; A recognizer that fty did not write may ask for more.
        (checked (and (or (a2rs-named "NON-EMPTYP" record)
                          (a2rs-named "UNIQUE-KEYS" record)
                          (and (a2rs-named "ALREADY-DEFINEDP" record) (not (eq (car record) :list))))
                      '(:checked t))))
    (case (car record)
      (:sum (a2rs-sum-keys record wrld))
      (:transsum (list :union (a2rs-member-cases (a2rs-named "MEMBERS" record) wrld)))
      (:list `(:list ,element ,@checked))
      (:set `(:set ,element ,@checked))
      (:alist `(:alist ,pair ,@checked))
      (:omap `(:map ,pair ,@checked)))))

; The table does not say whether an aggregate has requirements beyond those of its fields.
(defun a2rs-aggregate-keys (name record wrld)
  `(:product ,(a2rs-product name (getpropc name 'unnormalized-body nil wrld)
                            (a2rs-named "EFIELDS" record) nil wrld)
    :checked t))

(defun a2rs-without-p (symbol)
  (let ((name (symbol-name symbol)))
    (if (and (< 2 (length name)) (equal (subseq name (- (length name) 2) nil) "-P"))
        (intern-in-package-of-symbol (subseq name 0 (- (length name) 2)) symbol)
      symbol)))

; The index is a table from a type's name, and from a list of its recognizer, to (name recognizer
; kind . record).  What is added later knows more, and takes the place of what was there.
(a2rs-defloop a2rs-index-types (records kind wrld index)
  :until (endp records)
  :step (let* ((record (if (eq kind :fty) (car records) (cdar records)))
               (given (a2rs-named "NAME" record))
               (recognizer (a2rs-function-of (or (a2rs-named "PRED" record) (add-suffix given "-P")) wrld))
               (name (if (eq given recognizer) (a2rs-without-p given) given))
               (entry (list* name recognizer kind record)))
          (a2rs-index-types (cdr records) kind wrld
                            (hons-acons name entry (hons-acons (list recognizer) entry index))))
  :result index)

(a2rs-defloop a2rs-fty-records (cliques records)
  :until (endp cliques)
  :step (a2rs-fty-records (cdr cliques) (append (a2rs-named "TYPES" (cdar cliques)) records))
  :result records)

(defun a2rs-type-index (tables wrld)
  (let* ((index (a2rs-index-types (a2rs-named "FIXTYPE-ALIST" (a2rs-table "FIXTYPES" tables wrld))
                                  :plain wrld nil))
         (index (a2rs-index-types (a2rs-named "AGGREGATES" (a2rs-table "DEFAGGREGATE" tables wrld))
                                  :aggregate wrld index)))
    (a2rs-index-types (a2rs-fty-records (a2rs-table "FLEXTYPES-TABLE" tables wrld) nil) :fty wrld index)))

; The entry for a recognizer, or nil.  Not every version has a table of defenum, but each has its theorem.
(defun a2rs-type-of (fn index wrld)
  (or (a2rs-get (list fn) index)
      (and (getpropc (add-suffix fn "-POSSIBILITIES") 'theorem nil wrld)
           (equal (getpropc fn 'stobjs-in nil wrld) '(nil))
           (list (a2rs-without-p fn) fn :plain))))

; The entry for what the user called NAME: a type, or any function of one argument.  Or nil.
(defun a2rs-find-type (name index wrld)
  (let ((fn (a2rs-function-of name wrld)))
    (or (a2rs-get (list (cadr (a2rs-get name index))) index)
        (a2rs-type-of fn index wrld)
        (a2rs-type-of (add-suffix name "-P") index wrld)
        (and (function-symbolp fn wrld)
             (equal (getpropc fn 'stobjs-in nil wrld) '(nil))
             (list (a2rs-without-p name) fn :plain)))))

(defun a2rs-has-unknownp (x)
  (and (consp x)
       (or (and (member-eq (car x) '(:cons :prod-cons)) (true-listp x) (member-eq :unknown x))
           (a2rs-has-unknownp (car x))
           (a2rs-has-unknownp (cdr x)))))

(defun a2rs-type-form (entry texts wrld)
  (let* ((name (car entry))
         (recognizer (cadr entry))
         (record (cdddr entry))
         (keys (case (caddr entry)
                 (:fty (a2rs-fty-keys record wrld))
                 (:aggregate (a2rs-aggregate-keys name record wrld)))))
    `(:type ,name :recognizer ,recognizer
      ,@(a2rs-doc-key (case (caddr entry)
                        (:fty (a2rs-get name texts))
                        (:aggregate (a2rs-get recognizer texts))
                        (otherwise (or (a2rs-get name texts) (a2rs-get recognizer texts)))))
      ,@(and (not (a2rs-has-unknownp keys)) keys))))

; A form for each of the functions NAMES that recognizes a type of a book, or one that was ASKED for.
(a2rs-defloop a2rs-type-forms (names asked index texts wrld forms)
  :until (endp names)
  :step (let ((entry (or (cdr (assoc-eq (car names) asked))
                         (and (not (getpropc (car names) 'predefined nil wrld))
                              (a2rs-type-of (car names) index wrld)))))
          (a2rs-type-forms (cdr names) asked index texts wrld
                           (if entry (cons (a2rs-type-form entry texts wrld) forms) forms)))
  :result (reverse forms))
