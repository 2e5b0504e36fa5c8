; The text of one form of an export, with labels for what it shares.
;
; A form is given as a list of items.  An item is a string or :break, which go to the layout as
; they are, or (kind prefix . object), where PREFIX is text to attach in front and KIND is one of
;   :term, :value   a term or a constant, which may be labelled
;   :lambda         the function of a lambda call
;   :terms, :tail   the rest of a call or of a constant list, up to its closing parenthesis
;   :symbols        a list of symbols, never labelled

(in-package "ACL2")

(include-book "layout")
(include-book "spelling")
(include-book "walk")

(program)

(defun a2rs-item (kind prefix object)
  (list* kind prefix object))

(defun a2rs-attach (prefix text)
  (if (equal prefix "") text (string-append prefix text)))

; LABELS maps a cons to an alist from kind to label, or to t before it has one.  The kinds are
; kept apart because a term and a constant that happen to be equal are printed differently.
(defun a2rs-label (x kind labels)
  (cdr (assoc-eq kind (a2rs-get x labels))))

(defun a2rs-set-label (x kind label labels)
  (hons-acons x (acons kind label (a2rs-get x labels)) labels))

(a2rs-defloop a2rs-reserve-labels (repeats kind labels)
  :until (endp repeats)
  :step (a2rs-reserve-labels
         (cdr repeats) kind
         (if (and (not (a2rs-label (car repeats) kind labels)) (a2rs-fingerprint (car repeats)))
             (a2rs-set-label (car repeats) kind t labels)
           labels))
  :result labels)

(a2rs-defloop a2rs-spell-onto (symbols spellings tokens)
  :until (endp symbols)
  :step (a2rs-spell-onto (cdr symbols) spellings
                         (cons (a2rs-spell (car symbols) spellings) tokens))
  :result tokens)

; Starts on the cons X.  Returns the items still to do and the reversed tokens so far.
(defun a2rs-open (kind prefix x items tokens)
  (let ((text (a2rs-attach prefix "(")))
    (if (eq kind :value)
        (mv (list* (a2rs-item :value "" (car x)) (a2rs-item :tail "" (cdr x)) items)
            (cons (cons :fill text) tokens))
      (mv (list* (a2rs-item (if (consp (car x)) :lambda :term) "" (car x))
                 (a2rs-item :terms "" (cdr x))
                 items)
          (cons (cons :call text) tokens)))))

; One step on an item that neither defines nor uses a label.
(defun a2rs-expand (kind prefix x items tokens labels constants spellings)
  (case kind
    (:terms (if (endp x)
                (mv items (cons :close tokens))
              (mv (list* (a2rs-item :term "" (car x)) (a2rs-item :terms "" (cdr x)) items)
                  tokens)))
    (:tail (cond ((null x) (mv items (cons :close tokens)))
                 ((or (atom x) (a2rs-label x :value labels) (hons-get x constants))
                  (mv (list* (a2rs-item :value ". " x) :close items) tokens))
                 (t (mv (list* (a2rs-item :value "" (car x)) (a2rs-item :tail "" (cdr x)) items)
                        tokens))))
    (:lambda (mv (list* (a2rs-item :symbols "lambda " (cadr x))
                        (a2rs-item :term "" (caddr x))
                        :close items)
                 (cons '(:call . "(") tokens)))
    (:symbols (mv items
                  (cons :close (a2rs-spell-onto x spellings
                                                (acons :fill (a2rs-attach prefix "(") tokens)))))
    (otherwise
     (cond ((and (eq kind :value) (or (consp x) (stringp x)) (hons-get x constants))
            (mv items
                (cons (a2rs-concat prefix "#." (a2rs-spell (a2rs-get x constants) spellings))
                      tokens)))
           ((atom x) (mv items (cons (a2rs-attach prefix (a2rs-spell x spellings)) tokens)))
           ((and (eq kind :term) (eq (car x) 'quote))
            (mv (cons (a2rs-item :value (a2rs-attach prefix "'") (cadr x)) items) tokens))
           (t (a2rs-open kind prefix x items tokens))))))

(a2rs-defloop a2rs-tokenize (items tokens labels next-label constants spellings)
  :until (endp items)
  :step
  (if (atom (car items))
      (a2rs-tokenize (cdr items) (cons (car items) tokens) labels next-label constants spellings)
    (let* ((kind (caar items))
           (prefix (cadar items))
           (x (cddar items))
           (items (cdr items))
           (label (and (consp x) (member-eq kind '(:term :value)) (a2rs-label x kind labels))))
      (cond ((null label)
             (mv-let (items tokens)
               (a2rs-expand kind prefix x items tokens labels constants spellings)
               (a2rs-tokenize items tokens labels next-label constants spellings)))
            ((eq label t)
             (let ((label (a2rs-concat "#" (a2rs-spell-number next-label))))
               (mv-let (items tokens)
                 (a2rs-open kind (a2rs-concat prefix label "=") x items tokens)
                 (a2rs-tokenize items tokens (a2rs-set-label x kind label labels) (1+ next-label)
                                constants spellings))))
            (t (a2rs-tokenize items (cons (a2rs-concat prefix label "#") tokens)
                              labels next-label constants spellings)))))
  :result (prog2$ (fast-alist-free labels) tokens))

; SUMMARY covers the terms and values in ITEMS.  CONSTANTS maps the values that earlier forms
; have named to their names.
(defun a2rs-add-form (items summary constants spellings text)
  (mv-let (names repeats)
    (a2rs-walk-values (access a2rs-summary summary :quoted) constants nil nil nil)
    (declare (ignore names))
    (let* ((labels (a2rs-reserve-labels (access a2rs-summary summary :repeats) :term nil))
           (labels (a2rs-reserve-labels repeats :value labels))
           (tokens (a2rs-tokenize items '((:fill . "(")) labels 1 constants spellings)))
      (a2rs-add-tokens (cons :close tokens) text))))
