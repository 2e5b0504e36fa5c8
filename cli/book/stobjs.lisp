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
    (and (not (getpropc stobj 'absstobj-info nil wrld)) stobj)))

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
                   (t call)))))))

(defun a2rs-fields (forms templates)
  (and templates
       (let ((field (car templates)))
         (cons `(,(if (consp (car forms)) (caar forms) (car forms))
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
                     ((hash-table stobj-table) (access defstobj-field-template field :other))))
               (a2rs-fields (cdr forms) (cdr templates))))))

; The form of an export that declares STOBJ.
(defun a2rs-stobj-form (stobj wrld)
  (let ((info (getpropc stobj 'absstobj-info nil wrld))
        (names (list (get-stobj-recognizer stobj wrld) (get-stobj-creator stobj wrld))))
    (if info
        `(:abstract-stobj ,stobj ,(access absstobj-info info :st$c) ,@names)
      (let* ((forms (cddr (get-event stobj wrld)))
             (template (defstobj-template stobj forms wrld)))
        `(:stobj ,stobj ,@names ,(access defstobj-template template :congruent-to)
                 ,(a2rs-fields forms (access defstobj-template template :field-templates)))))))

; The predicates, and the creators of the stobjs, that a type mentions.
(defun a2rs-type-needs (type wrld)
  (cond ((atom type) (a2rs-creators (list type) wrld))
        ((eq (car type) 'satisfies) (list (deref-macro-name (cadr type) (macro-aliases wrld))))
        (t (append (a2rs-type-needs (car type) wrld) (a2rs-type-needs (cdr type) wrld)))))

; The functions that must come with the declaration FORM.
(defun a2rs-stobj-needs (form wrld)
  (a2rs-type-needs (cons (fifth form) (strip-cadrs (sixth form))) wrld))
