; Stobjs.  An export describes a stobj's fields, and the runtime supplies its functions.

(in-package "ACL2")

(include-book "loops")

(program)

(defun a2rs-stobjs (fn wrld)
  (remove-eq nil (append (getpropc fn 'stobjs-in nil wrld) (getpropc fn 'stobjs-out nil wrld))))

(defun a2rs-creators (names wrld)
  (cond ((endp names) nil)
        ((and (symbolp (car names)) (getpropc (car names) 'stobj nil wrld) (not (eq (car names) 'state)))
         (cons (get-stobj-creator (car names) wrld) (a2rs-creators (cdr names) wrld)))
        (t (a2rs-creators (cdr names) wrld))))

; The stobj whose defstobj introduced FN, or nil.
(defun a2rs-concrete-owner (fn wrld)
  (let ((stobj (getpropc fn 'stobj-function nil wrld)))
    (and (not (eq stobj 'state)) (not (getpropc stobj 'absstobj-info nil wrld)) stobj)))

; The name of each field or export, which is given alone or with options.
(defun a2rs-spec-names (specs)
  (and (consp specs)
       (cons (if (consp (car specs)) (caar specs) (car specs)) (a2rs-spec-names (cdr specs)))))

; Whether FN, which STOBJ exports, has :protect.  That of an attached stobj counts instead.
(defun a2rs-protectedp (fn stobj wrld)
  (let* ((options (cddr (get-event stobj wrld)))
         (exports (cadr (assoc-keyword :exports options)))
         (place (position-eq fn (a2rs-spec-names exports)))
         (attached (and (cadr (assoc-keyword :attachable options))
                        (cdr (assoc-eq stobj (table-alist 'attach-stobj-table wrld))))))
    (cond ((not place) nil)
          (attached (let ((exports (cadr (assoc-keyword :exports (cddr (get-event attached wrld))))))
                      (a2rs-protectedp (nth place (a2rs-spec-names exports)) attached wrld)))
          (t (cadr (or (and (consp (nth place exports)) (assoc-keyword :protect (cdr (nth place exports))))
                       (assoc-keyword :protect-default options)))))))

; If FN belongs to an abstract stobj, a form that runs it.  A live stobj satisfies its recognizer.
(defun a2rs-abstract-body (fn wrld)
  (let* ((stobj (getpropc fn 'stobj-function nil wrld))
         (info (getpropc stobj 'absstobj-info nil wrld))
         (tuple (and info (assoc-eq fn (access absstobj-info info :absstobj-tuples))))
         (formals (formals fn wrld)))
    (and tuple
         (let ((recognizerp (eq fn (get-stobj-recognizer stobj wrld))))
           (mv-let (erp call)
             (translate-cmp (cons (if recognizerp (cadr tuple) (caddr tuple)) formals)
                            t nil t fn wrld (default-state-vars nil))
             (cond (erp nil)
                   (recognizerp `(if (%%live-stobjp ,@formals) 't ,call))
                   ((a2rs-protectedp fn stobj wrld) `(return-last '%%protect 'nil ,call))
                   (t call)))))))

(defun a2rs-with-name (name symbols)
  (cond ((endp symbols) nil)
        ((equal (symbol-name (car symbols)) name) (car symbols))
        (t (a2rs-with-name name (cdr symbols)))))

; ACL2 lists a table's other FUNCTIONS in an order that changes, so each is found by its suffix.
(defun a2rs-table-functions (field suffixes functions renaming)
  (and suffixes
       (let* ((name (a2rs-concat (symbol-name field) (car suffixes)))
              (renamed (assoc-eq (a2rs-with-name name (strip-cars renaming)) renaming)))
         (cons (if renamed
                   (car (member-eq (cadr renamed) functions))
                 (a2rs-with-name name functions))
               (a2rs-table-functions field (cdr suffixes) functions renaming)))))

(defun a2rs-fields (names templates renaming)
  (and templates
       (let ((field (car templates)))
         (cons `(,(car names)
                 ,(access defstobj-field-template field :type)
                 ,(access defstobj-field-template field :init)
                 ,(access defstobj-field-template field :fieldp-name)
                 ,(access defstobj-field-template field :accessor-name)
                 ,(access defstobj-field-template field :updater-name)
                 ,@(case (car (and (consp (access defstobj-field-template field :type))
                                   (access defstobj-field-template field :type)))
                     (array (list (access defstobj-field-template field :length-name)
                                  (access defstobj-field-template field :resize-name)
                                  (access defstobj-field-template field :resizable)))
                     ((hash-table stobj-table)
                      (a2rs-table-functions (car names)
                                            '("-BOUNDP" "-GET?" "-REM" "-COUNT" "-CLEAR" "-INIT" "-KEYS")
                                            (access defstobj-field-template field :other)
                                            renaming))))
               (a2rs-fields (cdr names) (cdr templates) renaming)))))

; The form of an export that declares STOBJ.
(defun a2rs-stobj-form (stobj wrld)
  (let ((info (getpropc stobj 'absstobj-info nil wrld))
        (names (list (get-stobj-recognizer stobj wrld) (get-stobj-creator stobj wrld))))
    (if info
        `(:abstract-stobj ,stobj ,(access absstobj-info info :st$c) ,@names)
      (let* ((forms (cddr (get-event stobj wrld)))
             (template (defstobj-template stobj forms wrld)))
        `(:stobj ,stobj ,@names ,(access defstobj-template template :congruent-to)
                 ,(a2rs-fields (a2rs-spec-names forms)
                               (access defstobj-template template :field-templates)
                               (cadr (member-eq :renaming forms))))))))

; The predicates, and the creators of the stobjs, that a type mentions.
(defun a2rs-type-needs (type wrld)
  (cond ((atom type) (a2rs-creators (list type) wrld))
        ((eq (car type) 'satisfies) (list (deref-macro-name (cadr type) (macro-aliases wrld))))
        (t (append (a2rs-type-needs (car type) wrld) (a2rs-type-needs (cdr type) wrld)))))

; The functions that must come with the declaration FORM.
(defun a2rs-stobj-needs (form wrld)
  (a2rs-type-needs (cons (fifth form) (strip-cadrs (sixth form))) wrld))
