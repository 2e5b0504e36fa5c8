; Lists the types that the loaded books define.  It is written apart from the exporter, to check it.

(program)

(defun types-field (name record)
  (cond ((atom record) nil)
        ((and (consp (car record)) (equal (symbol-name (caar record)) name)) (cdar record))
        (t (types-field name (cdr record)))))

(defun types-each (name records)
  (and records (cons (types-field name (car records)) (types-each name (cdr records)))))

(defun types-accessors (products)
  (and products
       (cons (types-each "ACC-NAME" (types-field "FIELDS" (car products)))
             (types-accessors (cdr products)))))

; For each: its recognizer, and for each of its cases the accessors.
(defun types-entries (records wrld)
  (and records
       (cons (cons (deref-macro-name (types-field "PRED" (car records)) (macro-aliases wrld))
                   (types-accessors (types-field "PRODS" (car records))))
             (types-entries (cdr records) wrld))))

(defun types-of-cliques (cliques)
  (and cliques (append (types-field "TYPES" (cdar cliques)) (types-of-cliques (cdr cliques)))))

(defun types-aggregate-accessors (name fields)
  (and fields
       (cons (packn-pos (list name '-> (car fields)) name) (types-aggregate-accessors name (cdr fields)))))

(defun types-aggregates (aggregates)
  (and aggregates
       (cons (list (or (types-field "PRED" (cdar aggregates)) (add-suffix (caar aggregates) "-P"))
                   (types-aggregate-accessors (caar aggregates) (types-field "FIELDS" (cdar aggregates))))
             (types-aggregates (cdr aggregates)))))

(defun types-spelled (x)
  (cond ((null x) nil)
        ((atom x) (concatenate 'string (symbol-package-name x) "::" (symbol-name x)))
        (t (cons (types-spelled (car x)) (types-spelled (cdr x))))))

(defun types-in-package (entries package)
  (cond ((endp entries) nil)
        ((equal (symbol-package-name (caar entries)) package)
         (cons (car entries) (types-in-package (cdr entries) package)))
        (t (types-in-package (cdr entries) package))))

; The names are strings, so that they can be read before the packages are known.
(defun types-catalogue (package wrld)
  (types-spelled
   (types-in-package
    (append (types-entries (types-of-cliques (table-alist 'fty::flextypes-table wrld)) wrld)
            (types-aggregates (types-field "AGGREGATES" (table-alist 'std::defaggregate wrld))))
    package)))

(defun types-fixer (recognizer fixtypes aliases)
  (cond ((endp fixtypes) 'identity)
        ((eq (deref-macro-name (types-field "PRED" (cdar fixtypes)) aliases) recognizer)
         (deref-macro-name (types-field "FIX" (cdar fixtypes)) aliases))
        (t (types-fixer recognizer (cdr fixtypes) aliases))))

; What the fixing function of a type makes of nil, which is some value of that type.
(defmacro types-example (recognizer)
  `(mv-let (erp value)
     (magic-ev-fncall (types-fixer ',recognizer (fty::get-fixtypes-alist (w state)) (macro-aliases (w state)))
                      '(nil) state nil t)
     (and (not erp) value)))
