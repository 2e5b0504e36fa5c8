; Theorems, and the constraints of functions that have no definition, for Rust to test.

(in-package "ACL2")

(include-book "closure")

(program)

; The keys of a (:theorem ...) or (:constraint ...) form for TERM, given the HYPOTHESES around it.
(defun a2rs-property-keys (hypotheses term)
  (if (eq (fn-symb term) 'implies)
      (a2rs-property-keys (append hypotheses (list (fargn term 1))) (fargn term 2))
    (list :variables (reverse (all-vars1-lst (append hypotheses (list term)) nil))
          :hypothesis (conjoin hypotheses)
          :conclusion term)))

; The first of FUNCTIONS that a test cannot call, or nil.
(defun a2rs-untestable (functions wrld)
  (cond ((endp functions) nil)
        ((or (getpropc (car functions) 'non-executablep nil wrld)
             (getpropc (car functions) 'defchoose-axiom nil wrld)
             (remove-eq :df (a2rs-stobjs (car functions) wrld)))
         (car functions))
        (t (a2rs-untestable (cdr functions) wrld))))

; Returns a form for each of the theorems NAMES, the functions that those call, and a line for each
; that cannot have one.
(a2rs-defloop a2rs-theorem-forms (names wrld forms calls lines)
  :until (endp names)
  :step (let* ((name (car names))
               (term (getpropc name 'theorem nil wrld))
               (culprit (and term (a2rs-untestable (all-fnnames term) wrld)))
               (fault (cond ((not term) " is not a known theorem")
                            (culprit (a2rs-concat " cannot be tested, as " (a2rs-spell-symbol culprit nil)
                                                  " is not executable or works on a stobj")))))
          (if fault
              (a2rs-theorem-forms (cdr names) wrld forms calls
                                  (cons (a2rs-concat (a2rs-spell-symbol name nil) fault) lines))
            (a2rs-theorem-forms (cdr names) wrld
                                (cons (list* :theorem name (a2rs-property-keys nil term)) forms)
                                (append (all-fnnames term) calls) lines)))
  :result (mv (reverse forms) calls (reverse lines)))

; ACL2 keeps the constraints of an encapsulate with one of its functions, and from 8.6 on, beside
; where they came from.
(defun a2rs-constraints (fn wrld)
  (let ((found (or (getpropc fn 'constraint-lst nil wrld) (car (getpropc fn 'constraint-lst-etc nil wrld)))))
    (cond ((and (consp found) (keywordp (car found))) nil)
          ((and found (symbolp found)) (a2rs-constraints found wrld))
          (t found))))

; A form for each of TERMS that calls FN and that a test can run.
(defun a2rs-constraint-forms (fn terms wrld)
  (cond ((endp terms) nil)
        ((and (ffnnamep fn (car terms)) (not (a2rs-untestable (all-fnnames (car terms)) wrld)))
         (cons (list* :constraint fn (a2rs-property-keys nil (car terms)))
               (a2rs-constraint-forms fn (cdr terms) wrld)))
        (t (a2rs-constraint-forms fn (cdr terms) wrld))))

(defun a2rs-property-calls (form)
  (all-fnnames-lst (list (cadr (member-eq :hypothesis form)) (cadr (member-eq :conclusion form)))))

(a2rs-defloop a2rs-all-constraints (names wrld forms)
  :until (endp names)
  :step (let ((fn (car names)))
          (a2rs-all-constraints
           (cdr names) wrld
           (if (and (getpropc fn 'constrainedp nil wrld) (not (a2rs-attachment fn wrld))
                    (not (getpropc fn 'predefined nil wrld)))
               (revappend (a2rs-constraint-forms fn (flatten-ands-in-lit-lst (a2rs-constraints fn wrld)) wrld)
                          forms)
             forms)))
  :result (reverse forms))

; Returns those FORMS whose functions can all be exported, those functions, and GRAPH with them.
(a2rs-defloop a2rs-exportable-properties (forms special wrld kept calls graph)
  :until (endp forms)
  :step (let* ((own (a2rs-property-calls (car forms)))
               (graph (a2rs-build-graph own special wrld graph)))
          (mv-let (lines refusedp names)
            (a2rs-close own graph)
            (declare (ignore lines names))
            (a2rs-exportable-properties (cdr forms) special wrld
                                        (if refusedp kept (cons (car forms) kept))
                                        (if refusedp calls (append own calls))
                                        graph)))
  :result (mv (reverse kept) calls graph))

; Returns the forms for THEOREMS and for the constraints of what ROOTS reach, the functions that they
; call, a line for each theorem that cannot have one, and GRAPH with those functions.
(defun a2rs-add-properties (roots theorems special wrld graph)
  (mv-let (forms calls unknown)
    (a2rs-theorem-forms theorems wrld nil nil nil)
    (mv-let (lines refusedp reached)
      (a2rs-close roots graph)
      (declare (ignore lines refusedp))
      (mv-let (constraints more graph)
        (a2rs-exportable-properties (a2rs-all-constraints reached wrld nil) special wrld nil nil
                                    (a2rs-build-graph calls special wrld graph))
        (mv (append forms constraints) (a2rs-distinct (append calls more)) unknown graph)))))
