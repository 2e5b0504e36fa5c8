; Breaks a stream of tokens into indented lines, in time linear in their number.
;
; A token is a string, :close, :break (a forced new line), or (style . text), which opens a
; list with a text that ends in "(".  A list too wide for its line is laid out by its style:
; :fill packs the lines, and :call gives most elements a line of their own.

(in-package "ACL2")

(include-book "loops")

(program)

(defconst *a2rs-line-width* 100)

; Without a limit the output would be quadratic in the depth of a term.
(defconst *a2rs-deepest-indent* 60)

(defconst *a2rs-spaces* (coerce (make-list *a2rs-deepest-indent* :initial-element #\Space) 'string))

; Puts reversed tokens in order, turning each opener into (width style . text), where WIDTH is
; that of its whole list on one line.
(a2rs-defloop a2rs-measure (reversed offset ends tokens)
  :until (endp reversed)
  :step
  (let ((token (car reversed))
        (reversed (cdr reversed)))
    (cond ((stringp token)
           (a2rs-measure reversed (+ offset 1 (length token)) ends (cons token tokens)))
          ((eq token :close)
           (a2rs-measure reversed offset (cons offset ends) (cons token tokens)))
          ((eq token :break)
           (a2rs-measure reversed (+ offset *a2rs-line-width*) ends (cons token tokens)))
          (t (let ((offset (+ offset (length (cdr token)))))
               (a2rs-measure reversed (1+ offset) (cdr ends)
                             (cons (cons (- offset (car ends)) token) tokens))))))
  :result tokens)

; What to put before an element: nil, :space or :newline.  PREVIOUS says what came last:
; :open, :head (an atom that began the list), :atom, :flat (a list on one line) or :broken.
(defun a2rs-separator (style previous atomp width column indent)
  (let ((fitsp (< (+ column width) *a2rs-line-width*)))
    (cond ((eq previous :open) (and (<= *a2rs-line-width* column) :newline))
          ((eq style :flat) :space)
          ((eq previous :broken) :newline)
          ((and (eq previous :head) (eq style :call))
           (if (or fitsp (<= column (+ indent 3))) :space :newline))
          ((not fitsp) :newline)
          ((or (eq style :fill) (and atomp (eq previous :atom))) :space)
          (t :newline))))

(defun a2rs-new-line (indent text)
  (list* (subseq *a2rs-spaces* 0 indent) *a2rs-newline* text))

; The (style . indent) of the list that TOKEN opens at COLUMN, inside a list of OUTER-STYLE.
(defun a2rs-open-frame (token column outer-style)
  (let ((style (cadr token)))
    (cons (if (or (eq outer-style :flat) (<= (+ column (car token)) *a2rs-line-width*))
              :flat
            style)
          (min *a2rs-deepest-indent*
               (+ column (length (cddr token)) (if (or (eq style :call) (eql column 0)) 1 0))))))

(a2rs-defloop a2rs-lay-out (tokens frames previous column text)
  :until (endp tokens)
  :step
  (let ((token (car tokens))
        (tokens (cdr tokens))
        (style (caar frames))
        (indent (cdar frames)))
    (cond
     ((eq token :break) (a2rs-lay-out tokens frames :broken column text))
     ((eq token :close)
      (let ((wrapp (and (not (eq style :flat)) (< (+ *a2rs-line-width* 10) column))))
        (a2rs-lay-out tokens (cdr frames) (if (eq style :flat) :flat :broken)
                      (1+ (if wrapp indent column))
                      (cons ")" (if wrapp (a2rs-new-line indent text) text)))))
     (t (let* ((atomp (stringp token))
               (string (if atomp token (cddr token)))
               (width (if atomp (length token) (car token)))
               (separator (a2rs-separator style previous atomp width column indent))
               (column (cond ((eq separator :space) (1+ column)) (separator indent) (t column))))
          (a2rs-lay-out tokens
                        (if atomp frames (cons (a2rs-open-frame token column style) frames))
                        (cond ((not atomp) :open) ((eq previous :open) :head) (t :atom))
                        (+ column (length string))
                        (cons string
                              (cond ((eq separator :space) (cons " " text))
                                    (separator (a2rs-new-line indent text))
                                    (t text))))))))
  :result (cons *a2rs-newline* text))

(defun a2rs-add-tokens (reversed text)
  (a2rs-lay-out (a2rs-measure reversed 0 nil nil) '((:fill . 0)) :open 0 text))
