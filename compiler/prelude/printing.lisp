; The fmt family, the print controls, and the messages of soft errors and warnings.

; To a channel

; Begins a line first.
(defun %%format-line (text alist channel evisceration readablep)
  (prog2$ (%%print-atom #\Newline channel nil)
          (%%format text alist 0 evisceration channel readablep)))

(defun fmt1 (text alist column channel state evisceration)
  (mv (%%format text alist column evisceration channel nil) state))
(defun fmt1! (text alist column channel state evisceration)
  (mv (%%format text alist column evisceration channel t) state))
(defun fmt (text alist channel state evisceration)
  (mv (%%format-line text alist channel evisceration nil) state))
(defun fmt! (text alist channel state evisceration)
  (mv (%%format-line text alist channel evisceration t) state))
(defun fms (text alist channel state evisceration)
  (prog2$ (%%format-line text alist channel evisceration nil) state))
(defun fms! (text alist channel state evisceration)
  (prog2$ (%%format-line text alist channel evisceration t) state))
(defmacro fmx (text &rest forms) `(fmt1 ,text ,(%%format-alist forms) 0 *standard-co* state nil))
(defmacro fmx-cw (text &rest forms) `(cw ,text ,@forms))
(defmacro fmx!-cw (text &rest forms) `(cw! ,text ,@forms))

(defun ppr (x column channel state notesp) (prog2$ (%%pretty-print x column channel notesp) state))

(defun %%spaces (count column channel)
  (cond ((zp count) nil)
        ((< (%%global 'fmt-hard-right-margin) column)
         (progn$ (or (%%global 'write-for-read) (%%print-atom #\\ channel nil))
                 (%%print-atom #\Newline channel nil)
                 (%%spaces count 0 channel)))
        (t (prog2$ (%%print-atom #\Space channel nil) (%%spaces (1- count) (1+ column) channel)))))
(defun spaces (count column channel state) (prog2$ (%%spaces count column channel) state))

(defun print-timer (name channel state)
  (let* ((seconds (car (%%timer name)))
         (hundredths (round (* 100 (abs seconds)) 1)))
    (progn$ (and (< seconds 0) (%%print-atom #\- channel nil))
            (%%print-atom (floor hundredths 100) channel nil)
            (%%print-atom (if (< (mod hundredths 100) 10) ".0" ".") channel nil)
            (%%print-atom (mod hundredths 100) channel nil)
            state)))

; To a string.  SETTINGS is an alist from print controls to their values.

(defun %%to-string (start text alist column evisceration settings)
  (let ((end (%%format-to-string text alist column evisceration settings)))
    (mv (car end) (string-append start (cdr end)))))
(defun %%readably (settings) (acons 'write-for-read t settings))

(defun fmt1-to-string-fn (text alist column evisceration settings)
  (%%to-string "" text alist column evisceration settings))
(defun fmt1!-to-string-fn (text alist column evisceration settings)
  (%%to-string "" text alist column evisceration (%%readably settings)))
(defun fmt-to-string-fn (text alist evisceration settings)
  (%%to-string *%%newline* text alist 0 evisceration settings))
(defun fmt!-to-string-fn (text alist evisceration settings)
  (%%to-string *%%newline* text alist 0 evisceration (%%readably settings)))
(defun fms-to-string-fn (text alist evisceration settings)
  (string-append *%%newline* (cdr (%%format-to-string text alist 0 evisceration settings))))
(defun fms!-to-string-fn (text alist evisceration settings)
  (string-append *%%newline* (cdr (%%format-to-string text alist 0 evisceration (%%readably settings)))))

(defmacro fmt1-to-string (text alist column &key evisc-tuple fmt-control-alist)
  `(fmt1-to-string-fn ,text ,alist ,column ,evisc-tuple ,fmt-control-alist))
(defmacro fmt1!-to-string (text alist column &key evisc-tuple fmt-control-alist)
  `(fmt1!-to-string-fn ,text ,alist ,column ,evisc-tuple ,fmt-control-alist))
(defmacro fmt-to-string (text alist &key evisc-tuple fmt-control-alist)
  `(fmt-to-string-fn ,text ,alist ,evisc-tuple ,fmt-control-alist))
(defmacro fmt!-to-string (text alist &key evisc-tuple fmt-control-alist)
  `(fmt!-to-string-fn ,text ,alist ,evisc-tuple ,fmt-control-alist))
(defmacro fms-to-string (text alist &key evisc-tuple fmt-control-alist)
  `(fms-to-string-fn ,text ,alist ,evisc-tuple ,fmt-control-alist))
(defmacro fms!-to-string (text alist &key evisc-tuple fmt-control-alist)
  `(fms!-to-string-fn ,text ,alist ,evisc-tuple ,fmt-control-alist))

; Print controls

(defun %%set-control (name x allowedp state)
  (prog2$ (if allowedp (%%set-global name x) (er hard? name "It cannot be ~x0." x)) state))

(defun set-fmt-hard-right-margin (n state) (%%set-control 'fmt-hard-right-margin n (posp n) state))
(defun set-fmt-soft-right-margin (n state) (%%set-control 'fmt-soft-right-margin n (posp n) state))
(defun set-ppr-flat-right-margin (n state) (%%set-control 'ppr-flat-right-margin n (posp n) state))
(defun set-print-base (base state) (%%set-control 'print-base base (print-base-p base) state))
(defun set-print-radix (markp state) (%%set-control 'print-radix markp t state))
(defun set-print-base-radix (base state)
  (let ((state (%%set-control 'print-base base (print-base-p base) state)))
    (%%set-control 'print-radix (not (equal base 10)) t state)))
(defun set-print-case (case state)
  (%%set-control 'print-case case (member-equal case '(:upcase :downcase)) state))
(defun set-inhibit-output-lst-state (kinds state)
  (let ((kinds (if (member-equal 'warning! kinds) (add-to-set-equal 'warning kinds) kinds)))
    (%%set-control 'inhibit-output-lst kinds (symbol-listp kinds) state)))
(defun set-print-escape (escapep state) (%%set-control 'print-escape escapep t state))
(defun set-print-readably (readablep state) (%%set-control 'print-readably readablep t state))
(defun set-print-length (n state) (%%set-control 'print-length n (or (null n) (natp n)) state))
(defun set-print-level (n state) (%%set-control 'print-level n (or (null n) (natp n)) state))

(defmacro print-base (&optional (state 'state)) `(get-global 'print-base ,state))
(defmacro print-radix (&optional (state 'state)) `(get-global 'print-radix ,state))
(defmacro print-case (&optional (state 'state)) `(get-global 'print-case ,state))

(defun symbol-in-current-package-p (x state)
  (equal x (intern$ (symbol-name x) (%%global 'current-package))))

; These are guards of ACL2's printing functions, and hold of any state that can be reached here.
(defun fmt-state-p (state) t)
(defun error1-state-p (state) t)

; Messages

; There is no world to hide, but `~f` shortens only if the tuple has something to replace.
(defun %%hidden-world () '(%%world :evisceration-mark . "<world>"))
(defun %%message-evisceration ()
  (let ((tuple (%%global 'abbrev-evisc-tuple)))
    (if (eq tuple :default) (list (list (%%hidden-world)) 5 7 nil) tuple)))
(defun abbrev-evisc-tuple (state) (%%message-evisceration))
(defun world-evisceration-alist (state alist) (cons (%%hidden-world) alist))

; Prints a message with its objects shortened, says so if they were, and gives the column.
(defun %%shortened (text alist column channel ending)
  (let ((column (prog2$ (%%set-global 'evisc-hitp-without-iprint nil)
                        (%%format text alist column (%%message-evisceration) channel nil))))
    (%%format "~#0~[~/~|(See :DOC set-iprint to be able to see elided values in this message.)~]~@1"
              (list (cons #\0 (if (%%global 'evisc-hitp-without-iprint) 1 0)) (cons #\1 ending))
              column nil channel nil)))

; In a message, these have a space before them, so that an editor does not take it for their event.
(defun %%event-namep (x)
  (member-equal x '(defabsstobj defaxiom defchoose defconst deflabel defmacro defpkg defstobj deftheory
                    defthm defun defuns disable-ubt encapsulate in-arithmetic-theory in-theory
                    include-book mutual-recursion push-untouchable regenerate-tau-database
                    remove-untouchable reset-prehistory set-body table verify-guards verify-termination)))

(defun %%plainly (text x column channel) (%%format text (list (cons #\0 x)) column nil channel nil))

(defun %%context (context column channel)
  (cond ((symbolp context) (%%plainly "~x0" context column channel))
        ((and (consp context) (symbolp (car context)))
         (%%format "(~@0~x1 ~x2 ...)"
                   (pairlis$ '(#\0 #\1 #\2) (list (if (%%event-namep (car context)) " " "") (car context) (cdr context)))
                   column nil channel nil))
        (t (%%shortened "~@0" (list (cons #\0 context)) column channel ""))))

; Prints the likes of "ACL2 Error [summary] in CONTEXT:  ", and gives the column.
(defun %%heading (title summary context channel)
  (let* ((column (%%format "~@0~#1~[~/ [~s2]~]" (pairlis$ '(#\0 #\1 #\2) (list title (if summary 1 0) summary))
                           0 nil channel nil))
         (column (if context (%%context context (%%plainly " in " nil column channel) channel) column)))
    (%%plainly ":  " nil column channel)))

(defun %%inhibitedp (kind) (member-equal kind (%%global 'inhibit-output-lst)))

(defun %%report-error (hardp context summary text alist)
  (let ((channel (%%global 'standard-co)))
    (progn$ (%%plainly "~%~%" nil 0 channel)
            (%%shortened text alist (%%heading (if hardp "HARD ACL2 ERROR" "ACL2 Error") summary context channel)
                         channel "")
            (%%plainly "~%~%" nil 0 channel))))

(defun %%soft-error (context summary text alist state)
  (prog2$ (or (%%inhibitedp 'error) (%%report-error nil context summary text alist))
          (mv t nil state)))

(defun error-fms (hardp context summary text alist state)
  (prog2$ (%%report-error hardp context summary text alist) state))
(defun error1 (context summary text alist state) (%%soft-error context summary text alist state))
(defun %%mild-error (context text alist state)
  (prog2$ (or (%%inhibitedp 'error) (%%report-error nil context nil text alist))
          (mv nil nil state)))
(defun error1-safe (context text alist state) (%%mild-error context text alist state))
(defmacro er-soft (context summary text &rest forms)
  `(%%soft-error ,context ,summary ,text ,(%%format-alist forms) state))

; Begins a line with a heading, and gives the column.
(defun %%announce (title summary context)
  (prog2$ (%%print-atom #\Newline (%%global 'proofs-co) nil)
          (%%heading title summary context (%%global 'proofs-co))))

; The codes of a summary in capitals.  Unlike string-upcase, this is the same in every version.
(defun %%summary-key (summary)
  (loop$ for letter in (coerce summary 'list)
         collect (let ((code (char-code letter))) (if (integer-range-p 97 123 code) (- code 32) code))))
(defun %%same-summaryp (summary other)
  (and (stringp summary) (stringp other) (equal (%%summary-key summary) (%%summary-key other))))

; Warnings of these kinds never become errors, and only WARNING! inhibits them.
(defun %%grave-summaryp (summary)
  (loop$ for grave in '("Compiled file" "Defaxioms" "Provisionally certified" "Skip-proofs" "Ttags"
                        "Uncertified" "User-stobjs-modified")
         thereis (%%same-summaryp summary grave)))

; Nil, t, or anything else for an error even where the warning is inhibited.  The global, which not
; every version has, is nil or (name default . alist).
(defun %%strictness (summary)
  (let* ((setting (and (%%has-global 'warnings-as-errors) (%%global 'warnings-as-errors)))
         (pair (loop$ for pair in (cddr setting) thereis (and (%%same-summaryp summary (car pair)) pair))))
    (if pair (cdr pair) (cadr setting))))

(defun %%print-warning (context summary text alist)
  (let ((channel (%%global 'proofs-co)))
    (cond ((not (%%global 'raw-warning-format))
           (%%shortened (if (consp text) (car text) text) alist
                        (%%announce "ACL2 Warning" summary context) channel "~%~%"))
          ((consp text)
           (%%format-line "~y0" `((#\0 :warning ,summary ((:ctx ,context) ,@(cdr text)))) channel nil nil))
          (t (%%format-line "(:WARNING ~x0~t1~y2)~%"
                            `((#\0 . ,summary) (#\1 . 10)
                              (#\2 (:ctx . ,context) (:fmt-string . ,text) (:fmt-alist . ,alist)))
                            channel nil nil)))))

; A summary in a list says that the caller has seen that the warning is wanted.  The text may come
; with an alist for programs to read.
(defun warning1 (context summary text alist state)
  (let* ((wantedp (or (consp summary) (not (%%inhibitedp 'warning))))
         (summary (if (consp summary) (car summary) summary))
         (gravep (%%grave-summaryp summary))
         (strictness (and (not gravep) (%%strictness summary))))
    (prog2$ (if (if (eq strictness t) wantedp strictness)
                (or (%%inhibitedp 'error) (hard-error context (if (consp text) (car text) text) alist))
              (or (%%inhibitedp (if gravep 'warning! 'warning))
                  (%%print-warning context summary text alist)))
            state)))
(defmacro warning$ (context summary text &rest forms)
  `(warning1 ,context ,(if (consp summary) (kwote summary) summary) ,text ,(%%format-alist forms) state))

(defun observation1 (context text alist shortp state)
  (prog2$ (or (%%inhibitedp 'observation)
              (let ((column (%%announce "ACL2 Observation" nil context))
                    (channel (%%global 'proofs-co)))
                (if shortp
                    (%%shortened text alist column channel "~|")
                  (prog2$ (%%format text alist column nil channel nil) (%%print-atom #\Newline channel nil)))))
          state))
(defmacro observation (context text &rest forms) `(observation1 ,context ,text ,(%%format-alist forms) t state))
