; Copies terms and values so that equal parts are one object.  Sharing in an export then
; depends only on what is exported, not on the Lisp or on how a book was loaded.
;
; Hons-copy does that in linear time, but it recurs along a list, and a long one overflows the
; stack of GCL.  So it is given the pieces instead.

(in-package "ACL2")

(include-book "loops")

(program)

; Every thousandth tail of a list of COUNT conses, shortest first.
(a2rs-defloop a2rs-tails (x count tails)
  :until (<= count 1000)
  :step (a2rs-tails (nthcdr 1000 x) (- count 1000) (cons x tails))
  :result (cons x tails))

; Hons-copy remembers recent arguments, so each call stops at the tail before.
(a2rs-defloop a2rs-copy-tails (tails copy)
  :until (endp tails)
  :step (a2rs-copy-tails (cdr tails) (hons-copy (car tails)))
  :result copy)

; Looks for long lists down to DEPTH levels of short ones.  It cannot look everywhere: there is
; no telling a cons already visited from a new one before it has been copied.
(defun a2rs-copy-nested (x depth)
  (cond ((atom x) (hons-copy x))
        ((or (eql depth 0) (< 64 (len x))) (a2rs-copy-tails (a2rs-tails x (len x) nil) nil))
        (t (hons (a2rs-copy-nested (car x) (1- depth)) (a2rs-copy-nested (cdr x) depth)))))

(defun a2rs-copy-value (x)
  (a2rs-copy-nested x 2))

; Beside terms, STACK holds two instructions: a number gathers that many copies into a list,
; and :again repeats the last copy, for the test that `or' duplicates.
(a2rs-defloop a2rs-copy-terms (stack copies)
  :until (endp stack)
  :step
  (let ((x (car stack))
        (stack (cdr stack)))
    (cond ((integerp x)
           (a2rs-copy-terms stack (cons (hons-copy (reverse (take x copies))) (nthcdr x copies))))
          ((eq x :again) (a2rs-copy-terms stack (cons (car copies) copies)))
          ((atom x) (a2rs-copy-terms stack (cons x copies)))
          ((eq (car x) 'quote) (a2rs-copy-terms stack (cons (a2rs-copy-nested x 3) copies)))
          ((and (eq (car x) 'if) (cdddr x) (equal (cadr x) (caddr x)))
           (a2rs-copy-terms (list* 'if (cadr x) :again (cadddr x) 4 stack) copies))
          (t (a2rs-copy-terms (append x (cons (length x) stack)) copies))))
  :result copies)

(defun a2rs-copy-term (term)
  (car (a2rs-copy-terms (list term) nil)))
