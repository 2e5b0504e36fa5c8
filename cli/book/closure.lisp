; The call graph: what the roots reach, and what stands in the way of exporting them.

(in-package "ACL2")

(include-book "copy")
(include-book "support")
(include-book "tables")
(include-book "walk")

(program)

; BODY is nil when the function is not executable.  SUMMARY covers the guard and the body.  The
; CLASS of a function that a defstobj introduced is nil, since it is not written out.  LACK
; says why a function that ACL2 can run has no body here.
(defrec a2rs-definition (name formals class guard inputs outputs flags body summary lack) t)

(defun a2rs-badgedp (fn wrld)
  (and (symbolp fn) (function-symbolp fn wrld) (executable-badge fn wrld)))

(defun a2rs-memoize-option (key fn wrld)
  (cdr (assoc-eq key (cdr (assoc-eq fn (table-alist 'memoize-table wrld))))))

; The ilks if it has a badge, the condition if it is memoized, and whether it has invariant risk.
(defun a2rs-flags (name fn wrld)
  (let ((badge (and (eq name fn) (a2rs-badgedp fn wrld)))
        (condition (and (eq name fn) (a2rs-memoize-option :condition-fn fn wrld))))
    (list (and badge (access apply$-badge badge :ilks))
          (if (booleanp condition) condition (a2rs-copy-term (cons condition (formals fn wrld))))
          (and (getpropc fn 'invariant-risk nil wrld) t))))

(defun a2rs-also-needs (functions quoted summary)
  (change a2rs-summary summary
          :functions (union-eq functions (access a2rs-summary summary :functions))
          :quoted (append quoted (access a2rs-summary summary :quoted))))

; A stobj is declared if its creator is reached, so whatever mentions one needs its creator.
(defun a2rs-define-stobj-part (fn stobj wrld)
  (let ((form (a2rs-copy-value (a2rs-stobj-form stobj wrld))))
    (make a2rs-definition
          :name fn
          :summary (if (eq fn (get-stobj-creator stobj wrld))
                       (a2rs-also-needs (a2rs-stobj-needs form wrld) (list form) (a2rs-summarize nil))
                     (a2rs-also-needs (a2rs-creators (list stobj) wrld) nil (a2rs-summarize nil))))))

; A macro alias is defined as a call of the function that it stands for.
(defun a2rs-define (name wrld)
  (let* ((fn (a2rs-function-of name wrld))
         (formals (formals fn wrld))
         (owner (and (eq fn name) (getpropc fn 'stobj-function nil wrld)))
         (guard (a2rs-copy-term (guard fn nil wrld)))
         (invoked (a2rs-memoize-option :invoke fn wrld))
         (body (a2rs-copy-term (cond ((not (eq fn name)) (cons fn formals))
                                     ((not (a2rs-executablep fn wrld)) nil)
                                     (invoked `(return-last '%%compiled (,invoked ,@formals)
                                                            ,(a2rs-body fn wrld)))
                                     (t (a2rs-body fn wrld)))))
         (flags (a2rs-flags name fn wrld))
         (stobjs (if owner (cons owner (a2rs-stobjs fn wrld)) (a2rs-stobjs fn wrld))))
    (make a2rs-definition
          :name name
          :formals formals
          :class (cond (owner :primitive)
                       ; What is attached checks its own guard.
                       ((a2rs-attachment fn wrld) :logic)
                       (t (case (symbol-class fn wrld)
                            (:program :program)
                            (:common-lisp-compliant :verified)
                            (otherwise :logic))))
          :guard guard
          :inputs (getpropc fn 'stobjs-in nil wrld)
          :outputs (getpropc fn 'stobjs-out '(nil) wrld)
          :flags flags
          :body body
          :summary (a2rs-also-needs (a2rs-creators stobjs wrld)
                                    (and owner (list (a2rs-copy-value (a2rs-stobj-form owner wrld))))
                                    (a2rs-summarize (set-difference-eq (list guard body (cadr flags))
                                                                       '(t nil)))))))

(defun a2rs-define-lacking (fn lack wrld)
  (make a2rs-definition
        :name fn
        :formals (formals fn wrld)
        :class (if (programp fn wrld) :program :logic)
        :guard *t*
        :inputs (getpropc fn 'stobjs-in nil wrld)
        :outputs (getpropc fn 'stobjs-out '(nil) wrld)
        :summary (a2rs-also-needs (a2rs-creators (a2rs-stobjs fn wrld) wrld) nil (a2rs-summarize nil))
        :lack lack))

(defun a2rs-with-body (definition body)
  (let* ((body (a2rs-copy-term body))
         (old (access a2rs-definition definition :summary))
         (new (a2rs-summarize (list (access a2rs-definition definition :guard) body))))
    (change a2rs-definition definition
            :body body
            :summary (a2rs-also-needs (access a2rs-summary old :functions)
                                      (access a2rs-summary old :quoted)
                                      new))))

; The graph is a table from name to node.  A node is :built-in, a string that says why the
; function is refused, or a definition.
(defun a2rs-node (name special wrld)
  (cond ((a2rs-built-inp name special wrld) :built-in)
        ((not (function-symbolp name wrld)) (a2rs-define name wrld))
        ((a2rs-objection name wrld))
        ((a2rs-concrete-owner name wrld)
         (a2rs-define-stobj-part name (a2rs-concrete-owner name wrld) wrld))
        (t (let ((lack (a2rs-lack name special wrld)))
             (if lack (a2rs-define-lacking name lack wrld) (a2rs-define name wrld))))))

; Why the function of NODE is refused or has no body, or nil.
(defun a2rs-obstacle (node)
  (cond ((stringp node) node)
        ((consp node) (access a2rs-definition node :lack))
        (t nil)))

(defun a2rs-callees (node)
  (and (consp node)
       (access a2rs-summary (access a2rs-definition node :summary) :functions)))

(a2rs-defloop a2rs-build-graph (stack special wrld graph)
  :until (endp stack)
  :step (if (hons-get (car stack) graph)
            (a2rs-build-graph (cdr stack) special wrld graph)
          (let ((node (a2rs-node (car stack) special wrld)))
            (a2rs-build-graph (revappend (a2rs-callees node) (cdr stack))
                              special wrld (hons-acons (car stack) node graph))))
  :result graph)

; Edges are tables from a name to its neighbours.
(a2rs-defloop a2rs-callee-edges (nodes edges)
  :until (endp nodes)
  :step (a2rs-callee-edges (cdr nodes) (hons-acons (caar nodes) (a2rs-callees (cdar nodes)) edges))
  :result edges)

(a2rs-defloop a2rs-add-caller (caller callees edges)
  :until (endp callees)
  :step (a2rs-add-caller caller (cdr callees)
                         (hons-acons (car callees) (cons caller (a2rs-get (car callees) edges))
                                     edges))
  :result edges)

(a2rs-defloop a2rs-caller-edges (nodes edges)
  :until (endp nodes)
  :step (a2rs-caller-edges (cdr nodes)
                           (a2rs-add-caller (caar nodes) (a2rs-callees (cdar nodes)) edges))
  :result edges)

(a2rs-defloop a2rs-breadth-first (level next edges paths)
  :until (and (endp level) (endp next))
  :step (let ((path (car level)))
          (cond ((endp level) (a2rs-breadth-first (reverse next) nil edges paths))
                ((hons-get (car path) paths) (a2rs-breadth-first (cdr level) next edges paths))
                (t (a2rs-breadth-first (cdr level)
                                       (revappend (pairlis-x2 (a2rs-get (car path) edges) path)
                                                  next)
                                       edges
                                       (hons-acons (car path) path paths)))))
  :result (prog2$ (fast-alist-free edges) paths))

; A table from each name that STARTS lead to, farthest first, to a shortest path back from it.
(defun a2rs-paths (starts edges)
  (a2rs-breadth-first (pairlis$ starts nil) nil edges nil))

; Those NAMES that are refused, and if LACKINGP, also those that lack a body.
(a2rs-defloop a2rs-refused (names lackingp graph refused)
  :until (endp names)
  :step (let ((node (a2rs-get (car names) graph)))
          (a2rs-refused (cdr names) lackingp graph
                        (if (if lackingp (a2rs-obstacle node) (stringp node))
                            (cons (car names) refused)
                          refused)))
  :result refused)

(a2rs-defloop a2rs-definitions (names graph definitions)
  :until (endp names)
  :step (let ((node (a2rs-get (car names) graph)))
          (a2rs-definitions (cdr names) graph
                            (if (consp node) (cons node definitions) definitions)))
  :result (reverse definitions))

(defun a2rs-spell-chain (chain)
  (if (endp (cdr chain))
      (a2rs-spell-symbol (car chain) nil)
    (a2rs-concat (a2rs-spell-symbol (car chain) nil) " -> " (a2rs-spell-chain (cdr chain)))))

; CHAIN runs from a caller down to a refused function.
(defun a2rs-explain (chain graph)
  (let* ((culprit (car (last chain)))
         (omitted (- (length chain) 20)))
    (a2rs-concat (if (< 1 omitted)
                     (a2rs-concat (a2rs-spell-chain (take 10 chain))
                                  " -> (" (a2rs-spell-number omitted) " more) -> "
                                  (a2rs-spell-chain (nthcdr (+ 10 omitted) chain)))
                   (a2rs-spell-chain chain))
                 (if (cdr chain) ", which " " ")
                 (a2rs-obstacle (a2rs-get culprit graph)))))

(a2rs-defloop a2rs-explain-refused (refused paths graph lines)
  :until (endp refused)
  :step (a2rs-explain-refused
         (cdr refused) paths graph
         (cons (a2rs-explain (reverse (a2rs-get (car refused) paths)) graph) lines))
  :result (reverse lines))

; Returns a line for each function that ROOTS reach and that is refused or lacks a body, nearest
; first; whether any is refused; and the sorted names of all that they reach.  A root must have a body.
(defun a2rs-close (roots graph)
  (let* ((paths (a2rs-paths roots (a2rs-callee-edges graph nil)))
         (names (strip-cars paths))
         (lines (a2rs-explain-refused (a2rs-refused names t graph nil) paths graph nil)))
    (prog2$ (fast-alist-free paths)
            (mv lines
                (or (a2rs-refused names nil graph nil) (a2rs-refused roots t graph nil))
                (sort-symbol-listp names)))))

(a2rs-defloop a2rs-sift-candidates (names blocked graph wrld roots lines)
  :until (endp names)
  :step (let* ((name (car names))
               (line (cond ((not (a2rs-executablep name wrld))
                            (a2rs-concat (a2rs-spell-symbol name nil) " is not executable"))
                           ((hons-get name blocked) (a2rs-explain (a2rs-get name blocked) graph))
                           (t nil))))
          (a2rs-sift-candidates (cdr names) blocked graph wrld
                                (if line roots (cons name roots))
                                (if line (cons line lines) lines)))
  :result (prog2$ (fast-alist-free blocked) (mv (reverse roots) (reverse lines))))

; Returns the NAMES that can be exported, and a line for each of the others.  One search
; upwards from the refused functions decides them all.
(defun a2rs-sift (names graph wrld)
  (let ((blocked (a2rs-paths (a2rs-refused (strip-cars graph) t graph nil)
                             (a2rs-caller-edges graph nil))))
    (a2rs-sift-candidates names blocked graph wrld nil nil)))
