; The text of atoms: ASCII, on one line, and independent of the host Lisp's printer.

(in-package "ACL2")

(include-book "loops")

(program)

(defconst *a2rs-digits* (coerce "0123456789" 'list))
(defconst *a2rs-letters* (coerce "ABCDEFGHIJKLMNOPQRSTUVWXYZ" 'list))
(defconst *a2rs-number-marks* (coerce "+-./^_" 'list))
(defconst *a2rs-bare-characters*
  (append *a2rs-letters* *a2rs-number-marks* *a2rs-digits* (coerce "*<>=!?$%&~@[]{}" 'list)))

(defun a2rs-printablep (c)
  (and (<= 32 (char-code c)) (<= (char-code c) 126)))

(a2rs-defloop a2rs-all-printablep (characters okp)
  :until (or (endp characters) (not okp))
  :step (a2rs-all-printablep (cdr characters) (a2rs-printablep (car characters)))
  :result okp)

(defun a2rs-printable-stringp (string)
  (a2rs-all-printablep (coerce string 'list) t))

(a2rs-defloop a2rs-escape (characters delimiter hexp reversed)
  :until (endp characters)
  :step
  (let ((c (car characters)))
    (a2rs-escape (cdr characters) delimiter hexp
                 (cond ((and (a2rs-printablep c) (not (eql c delimiter)) (not (eql c #\\)))
                        (cons c reversed))
                       (hexp (list* (digit-to-char (mod (char-code c) 16))
                                    (digit-to-char (floor (char-code c) 16))
                                    #\\ reversed))
                       (t (list* c #\\ reversed)))))
  :result (coerce (cons delimiter (revappend reversed (list delimiter))) 'string))

(defun a2rs-spell-hex-string (string)
  (a2rs-concat "#" (a2rs-escape (coerce string 'list) #\" t nil)))

(defun a2rs-spell-string (string)
  (if (a2rs-printable-stringp string)
      (a2rs-escape (coerce string 'list) #\" nil nil)
    (a2rs-spell-hex-string string)))

(defun a2rs-spell-number (number)
  (string-downcase (coerce (explode-atom number 10) 'string)))

(defun a2rs-spell-character (c)
  (if (and (a2rs-printablep c) (not (eql c #\Space)))
      (coerce (list #\# #\\ c) 'string)
    (a2rs-concat "#%" (a2rs-spell-number (char-code c)))))

(a2rs-defloop a2rs-has-wordp (characters foundp)
  :until (or foundp (endp characters))
  :step (a2rs-has-wordp (cdr characters)
                        (and (member (car characters) *a2rs-letters*)
                             (member (cadr characters) *a2rs-letters*)))
  :result foundp)

; Common Lisp reserves more tokens than it reads as numbers; all of them get bars.
(defun a2rs-number-likep (characters)
  (and (or (member (car characters) *a2rs-digits*)
           (member (car characters) *a2rs-number-marks*))
       (intersectp *a2rs-digits* characters)
       (not (member (car (last characters)) '(#\+ #\-)))
       (not (a2rs-has-wordp characters nil))))

(defun a2rs-spell-name (name)
  (let ((characters (coerce name 'list)))
    (if (and (subsetp characters *a2rs-bare-characters*)
             (not (subsetp characters '(#\.)))
             (not (a2rs-number-likep characters)))
        (string-downcase name)
      (a2rs-escape characters #\| nil nil))))

(defun a2rs-spell-symbol (symbol qualifyp)
  (let ((name (symbol-name symbol))
        (home (symbol-package-name symbol)))
    (cond ((not (and (a2rs-printable-stringp name) (a2rs-printable-stringp home)))
           (a2rs-concat "#$(" (a2rs-spell-string home) " " (a2rs-spell-hex-string name) ")"))
          ((keywordp symbol) (a2rs-concat ":" (a2rs-spell-name name)))
          ((and (not qualifyp) (eq symbol (intern name "ACL2"))) (a2rs-spell-name name))
          (t (a2rs-concat (a2rs-spell-name home) "::" (a2rs-spell-name name))))))

; SPELLINGS is a table of symbols already spelled.
(defun a2rs-spell (x spellings)
  (cond ((symbolp x) (or (a2rs-get x spellings) (a2rs-spell-symbol x nil)))
        ((stringp x) (a2rs-spell-string x))
        ((characterp x) (a2rs-spell-character x))
        (t (a2rs-spell-number x))))

(a2rs-defloop a2rs-add-spellings (atoms spellings)
  :until (endp atoms)
  :step (a2rs-add-spellings
         (cdr atoms)
         (if (and (symbolp (car atoms)) (not (hons-get (car atoms) spellings)))
             (hons-acons (car atoms) (a2rs-spell-symbol (car atoms) nil) spellings)
           spellings))
  :result spellings)
