; Walks over terms and values.  Each visits a shared cons once and keeps its own stack.

(in-package "ACL2")

(include-book "loops")

(program)

(defun a2rs-first-leaves (stack conses leaves)
  (cond ((eql conses 0) (cons t leaves))
        ((endp stack) nil)
        ((consp (car stack))
         (a2rs-first-leaves (list* (caar stack) (cdar stack) (cdr stack)) (1- conses) leaves))
        (t (a2rs-first-leaves (cdr stack) conses (cons (car stack) leaves)))))

; Nil for an object too small to deserve a label or a name.  For any other, a summary that
; equal objects have in common, found in constant time.
(defun a2rs-fingerprint (x)
  (if (stringp x)
      (and (<= 64 (length x)) (length x))
    (a2rs-first-leaves (list x) 16 nil)))

; FUNCTIONS, VARIABLES and QUOTED may hold duplicates; REPEATS are the calls met twice.
(defrec a2rs-summary (functions variables quoted repeats) t)

(a2rs-defloop a2rs-walk-terms (stack seen functions variables quoted repeats)
  :until (endp stack)
  :step
  (let ((term (car stack))
        (stack (cdr stack)))
    (cond ((atom term)
           (a2rs-walk-terms stack seen functions (cons term variables) quoted repeats))
          ((eq (car term) 'quote)
           (a2rs-walk-terms stack seen functions variables (cons (cadr term) quoted) repeats))
          ((hons-get term seen)
           (a2rs-walk-terms stack seen functions variables quoted (cons term repeats)))
          ((consp (car term))
           (a2rs-walk-terms (cons (caddar term) (revappend (cdr term) stack))
                            (hons-acons term t seen)
                            functions (revappend (cadar term) variables) quoted repeats))
          (t (a2rs-walk-terms (revappend (cdr term) stack)
                              (hons-acons term t seen)
                              (cons (car term) functions) variables quoted repeats))))
  :result
  (prog2$ (fast-alist-free seen)
          (make a2rs-summary
                :functions (sort-symbol-listp (a2rs-distinct functions))
                :variables variables
                :quoted quoted
                :repeats repeats)))

(defun a2rs-summarize (terms)
  (a2rs-walk-terms terms nil nil nil nil nil))

; Returns the symbols and strings in the values on STACK, and the conses met twice.  It does
; not enter the keys of the table OPAQUE.
(a2rs-defloop a2rs-walk-values (stack opaque seen names repeats)
  :until (endp stack)
  :step
  (let ((x (car stack))
        (stack (cdr stack)))
    (cond ((or (symbolp x) (stringp x))
           (a2rs-walk-values stack opaque seen (cons x names) repeats))
          ((or (atom x) (hons-get x opaque))
           (a2rs-walk-values stack opaque seen names repeats))
          ((hons-get x seen)
           (a2rs-walk-values stack opaque seen names (cons x repeats)))
          (t (a2rs-walk-values (list* (car x) (cdr x) stack)
                               opaque (hons-acons x t seen) names repeats))))
  :result (prog2$ (fast-alist-free seen) (mv names repeats)))

(a2rs-defloop a2rs-walk-world (triples property symbols)
  :until (endp triples)
  :step (a2rs-walk-world (cdr triples) property
                         (if (eq (cadar triples) property) (cons (caar triples) symbols) symbols))
  :result (a2rs-distinct symbols))

; The symbols that were ever given PROPERTY, oldest first.
(defun a2rs-symbols-with (property wrld)
  (a2rs-walk-world wrld property nil))
