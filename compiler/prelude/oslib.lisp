; What stands for the raw Lisp of the community library oslib.  src/export/oslib.rs gives each of these
; to the function whose name it has after %%oslib-.

(defun %%oslib-argv-fn (state) (mv (%%command-line) state))
(defun %%oslib-getpid-fn (state) (mv (%%process-id) state))
(defun %%oslib-lisp-type-fn (state) (mv "acl2 for Rust" state))
(defun %%oslib-lisp-version-fn (state) (mv (%%release) state))

; Time

(defun %%oslib-universal-time-fn (state) (mv (+ 2208988800 (floor (%%date) 1)) state))

(defun %%decimal (n) (coerce (explode-nonnegative-integer n 10 nil) 'string))
(defun %%two-digits (n) (if (< n 10) (string-append "0" (%%decimal n)) (%%decimal n)))

; The second, the minute, the hour, the day of the month, the month, the year and the day of the week.
(defun %%time-now ()
  (let* ((now (floor (%%date) 1))
         (days (floor now 86400))
         (date (%%calendar days 1970 1)))
    (mv (mod now 60) (mod (floor now 60) 60) (mod (floor now 3600) 24)
        (mod date 100) (mod (floor date 100) 100) (+ 1900 (floor date 10000))
        ; 1970 began on a Thursday, and Monday is 0.
        (mod (+ days 3) 7))))

(defun %%oslib-get-decoded-time$ (state)
  (mv-let (second minute hour day month year weekday)
    (%%time-now)
    (mv second minute hour day month year weekday nil 0 state)))

(defun %%oslib-date-fn (state)
  (mv-let (second minute hour day month year weekday)
    (%%time-now)
    (declare (ignore weekday))
    (mv (concatenate 'string
                     (nth (1- month)
                          '("January" "February" "March" "April" "May" "June" "July" "August"
                            "September" "October" "November" "December"))
                     " " (%%decimal day) ", " (%%decimal year)
                     " " (%%two-digits hour) ":" (%%two-digits minute) ":" (%%two-digits second))
        state)))

; Names.  They are taken apart from their ends, so these lists of characters are reversed.

(defun %%without-slashes (characters)
  (if (eql (car characters) #\/) (%%without-slashes (cdr characters)) characters))
(defun %%name-of (characters) (coerce (reverse characters) 'string))

(defun %%oslib-basename-fn (path state)
  (let ((all (%%without-slashes (reverse (coerce path 'list)))))
    (mv nil
        (cond (all (%%name-of (butlast all (len (member #\/ all)))))
              ((equal path "") "")
              (t "/"))
        state)))

(defun %%oslib-dirname-fn (path state)
  (let ((all (%%without-slashes (reverse (coerce path 'list)))))
    (mv nil
        (cond ((member #\/ all) (%%name-of (member #\/ all)))
              ((or all (equal path "")) ".")
              (t "/"))
        state)))

; Files

; The error and the result, from what a built-in gave.
(defun %%with-cause (verb path outcome state)
  (if (stringp outcome)
      (mv (msg "Cannot ~s0 ~s1: ~s2." verb path outcome) nil state)
    (mv nil outcome state)))

(defun %%oslib-file-kind-fn (path followp state)
  (%%with-cause "examine" path (%%file-kind path followp) state))
(defun %%oslib-ls-fn (path state) (%%with-cause "list" path (%%list-directory path) state))
(defun %%oslib-mkdir-fn (path state) (mv (%%make-directories path) state))
(defun %%oslib-rmtree-fn (path state) (mv (%%remove-tree path) state))

(defun %%oslib-copy-file-fn (from to overwritep state)
  (let ((cause (%%copy-file from to overwritep)))
    (mv (and cause (msg "Cannot copy ~s0 to ~s1: ~s2." from to cause)) state)))
