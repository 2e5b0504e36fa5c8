; The order in which compiled code evaluates the arguments of > and <=.
;
; ACL2 translates (> a b) to (< b a), but Common Lisp still evaluates A first.  That shows if they
; print, so there the export marks the call.  Only the source tells which calls of < these are.

(in-package "ACL2")

(include-book "closure")

(program)

(defun a2rs-printsp (tree printing)
  (if (atom tree)
      (and (symbolp tree) (hons-get tree printing))
    (or (a2rs-printsp (car tree) printing) (a2rs-printsp (cdr tree) printing))))

; The call of < that FORM, which is (> a b) or (<= a b), comes to, if its order can show.
(defun a2rs-swapped-call (form printing wrld)
  (mv-let (erp term)
    (translate-cmp (list '< (caddr form) (cadr form)) t nil t 'export wrld (default-state-vars nil))
    (and (not erp) (fn-symb (fargn term 1)) (fn-symb (fargn term 2)) (a2rs-printsp term printing)
         (list term))))

(defun a2rs-bound-forms (bindings)
  (and (consp bindings)
       (cons (and (true-listp (car bindings)) (car (last (car bindings))))
             (a2rs-bound-forms (cdr bindings)))))

; The forms inside FORM, or else its expansion.  A list of variables must not be taken for a form,
; as the first may also name a macro.
(defun a2rs-subforms (form wrld)
  (let ((head (and (true-listp form) (car form))))
    (case head
      ((nil quote declare) nil)
      ((let let* flet macrolet) (append (a2rs-bound-forms (cadr form)) (cddr form)))
      (stobj-let (append (a2rs-bound-forms (cadr form)) (cdddr form)))
      ((mv-let lambda lambda$) (cddr form))
      ((mv loop$ with-local-stobj with-global-stobj) (cdr form))
      (otherwise (mv-let (erp expansion)
                   (if (and (symbolp head) (getpropc head 'macro-body nil wrld))
                       (macroexpand1-cmp form 'export wrld (default-state-vars nil))
                     (mv t nil))
                   (if erp form (list expansion)))))))

(defun a2rs-swapped-calls (forms printing wrld calls)
  (if (atom forms)
      calls
    (let* ((form (car forms))
           (calls (if (and (eql (len form) 3) (member-eq (car form) '(> <=)))
                      (append (a2rs-swapped-call form printing wrld) calls)
                    calls)))
      (a2rs-swapped-calls (cdr forms) printing wrld
                          (a2rs-swapped-calls (a2rs-subforms form wrld) printing wrld calls)))))

; It goes into constants too, since the body of a loop$ is one.
(defun a2rs-mark-calls (tree calls)
  (if (atom tree)
      tree
    (let ((marked (cons (a2rs-mark-calls (car tree) calls) (a2rs-mark-calls (cdr tree) calls))))
      (if (member-equal tree calls) `(return-last '%%right-first 'nil ,marked) marked))))

(a2rs-defloop a2rs-has-loopp (constants)
  :until (or (endp constants) (and (consp (car constants)) (eq (caar constants) 'loop$)))
  :step (a2rs-has-loopp (cdr constants))
  :result (consp constants))

(defun a2rs-with-order (definition printing wrld)
  (let* ((name (access a2rs-definition definition :name))
         (summary (access a2rs-definition definition :summary))
         (functions (access a2rs-summary summary :functions))
         (calls (and (access a2rs-definition definition :body)
                     (function-symbolp name wrld)
                     (or (and (member-eq '< functions) (hons-get name printing))
                         (a2rs-has-loopp (access a2rs-summary summary :quoted)))
                     (a2rs-swapped-calls (last (cltl-def-from-name name wrld)) printing wrld nil))))
    (if calls
        (a2rs-with-body definition (a2rs-mark-calls (access a2rs-definition definition :body) calls))
      definition)))

(a2rs-defloop a2rs-order-all (definitions printing wrld graph)
  :until (endp definitions)
  :step (a2rs-order-all (cdr definitions) printing wrld
                        (hons-acons (access a2rs-definition (car definitions) :name)
                                    (a2rs-with-order (car definitions) printing wrld)
                                    graph))
  :result (prog2$ (fast-alist-free printing) graph))

; GRAPH, with those calls marked in the functions NAMES.
(defun a2rs-mark-order (names graph wrld)
  (if (intersectp-eq *a2rs-printers* names)
      (a2rs-order-all (a2rs-definitions names graph nil)
                      (a2rs-paths *a2rs-printers* (a2rs-caller-edges graph nil))
                      wrld graph)
    graph))
