; Defrec.  Each record gets a macro that knows its shape, and the others go through that.

(defun %%record-macro (name) (%%affixed "%%RECORD-" name "" nil))

(defun %%field-key (field) (intern (symbol-name field) "KEYWORD"))

; The form that gets the field KEY out of FORM, or nil.
(defun %%field-path (key shape form)
  (if (consp shape)
      (or (%%field-path key (car shape) `(car ,form)) (%%field-path key (cdr shape) `(cdr ,form)))
    (and shape (not (keywordp shape)) (eq (%%field-key shape) key) form)))

; A record with the fields in VALUES, and the others as in the form OLD.
(defun %%build (shape values old name)
  (cond ((consp shape)
         `(cons ,(%%build (car shape) values (and old `(car ,old)) name)
                ,(%%build (cdr shape) values (and old `(cdr ,old)) name)))
        ((keywordp shape) (kwote name))
        (t (and shape (%%key (%%field-key shape) values old)))))

(defun %%shape-tests (shape form name)
  (cond ((consp shape)
         `((consp ,form) ,@(%%shape-tests (car shape) `(car ,form) name)
           ,@(%%shape-tests (cdr shape) `(cdr ,form) name)))
        ((keywordp shape) `((eq ,form ',name)))
        (t nil)))

(defun %%record (name shape operation form values)
  (let ((unknown (loop$ for key in (evens values) thereis (and (not (%%field-path key shape t)) key))))
    (cond (unknown (%%complain "the record has no field ~x0" unknown))
          ((eq operation 'make) (%%build shape values nil name))
          (t `(let ((%%record ,form))
                (prog2$ ,(and (keywordp (car shape))
                              (not (eq operation 'test))
                              `(or (and (consp %%record) (eq (car %%record) ',name))
                                   (er hard? ',name "~x0 is not a record of this type." %%record)))
                        ,(case operation
                           (access (%%field-path (car values) shape '%%record))
                           (change (%%build shape values '%%record name))
                           (t `(and ,@(%%shape-tests shape '%%record name))))))))))

; Unless it is cheap, a record starts with its name.
(defmacro defrec (name shape cheap &optional recognizer)
  `(progn (defmacro ,(%%record-macro name) (%%operation %%form &rest %%values)
            (%%record ',name ',(if cheap shape (cons :name shape)) %%operation %%form %%values))
          (defmacro ,(or recognizer (%%affixed "WEAK-" name "-P" nil)) (%%form)
            (list ',(%%record-macro name) 'test %%form))))

(defmacro access (name record field) `(,(%%record-macro name) access ,record ,field))
(defmacro change (name record &rest values) `(,(%%record-macro name) change ,record ,@values))
(defmacro make (name &rest values) `(,(%%record-macro name) make nil ,@values))
