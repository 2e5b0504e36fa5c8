; Defrec.  Each record gets a macro that knows its shape, and the others go through that.

(defun %%record-macro (name) (%%affixed "%%RECORD-" name "" nil))

(defun %%field-key (field) (intern (symbol-name field) "KEYWORD"))
(defun %%fieldp (shape) (and shape (atom shape) (not (keywordp shape))))

; The form that gets the field with this NAME out of FORM, or nil.
(defun %%field-path (name shape form)
  (if (consp shape)
      (or (%%field-path name (car shape) `(car ,form)) (%%field-path name (cdr shape) `(cdr ,form)))
    (and (%%fieldp shape) (equal (symbol-name shape) name) form)))

; A fast alist that has the keyword of each field.
(defun %%field-keys (shape keys)
  (cond ((consp shape) (%%field-keys (cdr shape) (%%field-keys (car shape) keys)))
        ((%%fieldp shape) (hons-acons (%%field-key shape) t keys))
        (t keys)))

(defun %%given-fields (values)
  (and (consp values) (hons-acons (car values) (cadr values) (%%given-fields (cddr values)))))

; A record with the fields that are GIVEN, and nil in the others.
(defun %%build (shape given name)
  (cond ((consp shape) `(cons ,(%%build (car shape) given name) ,(%%build (cdr shape) given name)))
        ((keywordp shape) (kwote name))
        (t (and shape (cdr (hons-get (%%field-key shape) given))))))

; A path this long gets a variable, so that the forms for a wide record are not of quadratic size.
(defconst *%%longest-path* 32)

; A list of the form for OLD with the fields that are GIVEN, or nil if it has none of them.
(defun %%rebuild (shape given old depth)
  (cond ((atom shape)
         (let ((pair (and (%%fieldp shape) (hons-get (%%field-key shape) given))))
           (and pair (list (cdr pair)))))
        ((equal depth *%%longest-path*)
         (let ((new (%%rebuild shape given '%%part 0)))
           (and new `((let ((%%part ,old)) ,@new)))))
        (t (let ((left (%%rebuild (car shape) given `(car ,old) (1+ depth)))
                 (right (%%rebuild (cdr shape) given `(cdr ,old) (1+ depth))))
             (and (or left right)
                  `((cons ,@(or left `((car ,old))) ,@(or right `((cdr ,old))))))))))

; The tests that FORM has the shape, before the others in TESTS.
(defun %%shape-tests (shape form depth name tests)
  (cond ((keywordp shape) (cons `(eq ,form ',name) tests))
        ((atom shape) tests)
        ((equal depth *%%longest-path*)
         (cons `(let ((%%part ,form)) (and ,@(%%shape-tests shape '%%part 0 name nil))) tests))
        (t (cons `(consp ,form)
                 (%%shape-tests (car shape) `(car ,form) (1+ depth) name
                                (%%shape-tests (cdr shape) `(cdr ,form) (1+ depth) name tests))))))

(defun %%unknown-field (shape values)
  (let ((keys (%%field-keys shape nil)))
    (loop$ for key in (evens values) thereis (and (not (hons-get key keys)) key))))

(defun %%record (name shape operation form values)
  (let* ((path (and (eq operation 'access)
                    (keywordp (car values))
                    (%%field-path (symbol-name (car values)) shape '%%record)))
         (unknown (and (not path) (%%unknown-field shape values))))
    (cond (unknown (%%complain "the record has no field ~x0" unknown))
          ((eq operation 'make) (%%build shape (%%given-fields values) name))
          (t `(let ((%%record ,form))
                (prog2$ ,(and (keywordp (car shape))
                              (not (eq operation 'test))
                              `(or (and (consp %%record) (eq (car %%record) ',name))
                                   (er hard? ',name "~x0 is not a record of this type." %%record)))
                        ,(case operation
                           (access path)
                           (change (car (or (%%rebuild shape (%%given-fields values) '%%record 0)
                                            '(%%record))))
                           (t `(and ,@(%%shape-tests shape '%%record 0 name nil))))))))))

; Unless it is cheap, a record starts with its name.
(defmacro defrec (name shape cheap &optional recognizer)
  `(progn (defmacro ,(%%record-macro name) (%%operation %%form &rest %%values)
            (%%record ',name ',(if cheap shape (cons :name shape)) %%operation %%form %%values))
          (defmacro ,(or recognizer (%%affixed "WEAK-" name "-P" nil)) (%%form)
            (list ',(%%record-macro name) 'test %%form))))

(defmacro access (name record field) `(,(%%record-macro name) access ,record ,field))
(defmacro change (name record &rest values) `(,(%%record-macro name) change ,record ,@values))
(defmacro make (name &rest values) `(,(%%record-macro name) make nil ,@values))
