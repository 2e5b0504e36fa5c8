; Channels and files.  A unit is :character, :byte or :object.

(defconst *file-types* '(:character :byte :object))

(defconst *standard-ci* 'acl2-input-channel::standard-character-input-0)
(defconst *standard-oi* 'acl2-input-channel::standard-object-input-0)
(defconst *standard-co* 'acl2-output-channel::standard-character-output-0)

(defun standard-oi (state) (%%global 'standard-oi))
(defun standard-co (state) (%%global 'standard-co))
(defun proofs-co (state) (%%global 'proofs-co))

; Opening and closing

(defun open-input-channel (file unit state) (mv (%%open-input file unit) state))
(defun open-output-channel (file unit state) (mv (%%open-output file unit) state))
(defun open-output-channel! (file unit state) (mv (%%open-output file unit) state))
(defun close-input-channel (channel state) (prog2$ (%%close-input channel) state))
(defun close-output-channel (channel state) (prog2$ (%%close-output channel) state))

; CHANNELS is a field of a state that is only a list.
(defun %%listed-channelp (channel unit channels)
  (let ((entry (assoc-equal channel channels)))
    (and entry (equal (cadr (cadr entry)) unit))))
(defun %%inputp (channel unit x)
  (if (%%live-statep x)
      (and unit (equal (%%input-unit channel) unit))
    (%%listed-channelp channel unit (nth 0 x))))
(defun %%outputp (channel unit x)
  (if (%%live-statep x)
      (and unit (equal (%%output-unit channel) unit))
    (%%listed-channelp channel unit (nth 1 x))))

(defun open-input-channel-p1 (channel unit x) (%%inputp channel unit x))
(defun open-output-channel-p1 (channel unit x) (%%outputp channel unit x))
(defun open-input-channel-p (channel unit state) (and unit (equal (%%input-unit channel) unit)))
(defun open-output-channel-p (channel unit state) (and unit (equal (%%output-unit channel) unit)))
(defun open-input-channel-any-p (channel state) (and (%%input-unit channel) t))
(defun open-output-channel-any-p (channel state) (and (%%output-unit channel) t))

; Reading

(defun read-byte$ (channel state) (mv (%%read-byte channel) state))
(defun read-char$ (channel state) (mv (%%read-character channel) state))
(defun peek-char$ (channel state) (%%peek-character channel))

(defun %%next-object (channel manner state)
  (let ((found (%%read-object channel manner)))
    (mv (null found) (car found) state)))
(defun read-object (channel state) (%%next-object channel :usual state))
(defun read-object-suppress (channel state) (mv (null (%%read-object channel :skipping)) state))
; ACL2 takes every mode but :upcase for :preserve.
(defun read-object-with-case (channel mode state)
  (%%next-object channel (if (eq mode :upcase) :usual :keeping-case) state))

(defun %%all-objects (channel objects)
  (let ((found (%%read-object channel :usual)))
    (if found
        (%%all-objects channel (cons (car found) objects))
      (prog2$ (%%close-input channel) (reverse objects)))))
(defun read-file (file state)
  (let ((channel (%%open-input file :object)))
    (if channel
        (mv nil (%%all-objects channel nil) state)
      (%%soft-error 'read-file nil "No file found ~x0." (list (cons #\0 file)) state))))

; Writing

(defun write-byte$ (byte channel state) (prog2$ (%%write-byte byte channel) state))
(defun princ$ (x channel state) (prog2$ (%%print-atom x channel nil) state))
(defun prin1$ (x channel state) (prog2$ (%%print-atom x channel t) state))
(defun newline (channel state) (prog2$ (%%print-atom #\Newline channel nil) state))
(defun maybe-finish-output$ (channel state) (%%flush channel))

(defconst *%%newline* (coerce '(#\Newline) 'string))

; SETTINGS is an alist from print controls to their values.
(defun %%write-object (x header settings serializep channel state)
  (prog2$ (if serializep
              (%%lacking 'print-object$ "the serialized format on a channel; only serialize-write has it")
            (%%print-object x channel
                            (if (or (null header) (equal (char header (1- (length header))) #\Newline))
                                header
                              (string-append header *%%newline*))
                            settings))
          state))
(defun print-object$ (x channel state)
  (%%write-object x *%%newline* nil (%%global 'serialize-character) channel state))
(defun print-object$-preserving-case (x channel state)
  (%%write-object x *%%newline* '((:keep-case . t)) nil channel state))

; Lisp has stars around the names of the controls.
(defun %%without-stars (alist)
  (loop$ for pair in alist
         collect (cons (intern (coerce (remove #\* (coerce (symbol-name (car pair)) 'list)) 'string) "ACL2")
                       (cdr pair))))

; CONTROL is nil, a character that asks for the serialized format, or (print-control header . alist).
(defun print-object$-fn (x control channel state)
  (if (consp control)
      (%%write-object x (cadr control) (%%without-stars (cddr control)) nil channel state)
    (%%write-object x *%%newline* nil control channel state)))

(defun %%print-settings (options)
  (and options
       (case (car options)
         ((:header :serialize-character) (%%print-settings (cddr options)))
         ((:print-base :print-case :print-circle :print-escape :print-length :print-level :print-lines
                       :print-pretty :print-radix :print-readably :print-right-margin)
          `(acons ',(intern (symbol-name (car options)) "ACL2") ,(cadr options)
                  ,(%%print-settings (cddr options))))
         (otherwise (%%complain "~x0 is not a print control" (car options))))))
(defmacro print-object$+ (x channel &rest options)
  (declare (xargs :guard (keyword-value-listp options)))
  `(%%write-object ,x ,(%%key :header options *%%newline*) ,(%%print-settings options)
                   ,(%%key :serialize-character options nil) ,channel state))

(defun get-output-stream-string$-fn (channel state)
  (let ((text (%%take-text channel)))
    (mv (null text) text state)))
(defun %%text-so-far (channel closep context state)
  (let ((text (%%take-text channel)))
    (if text
        (prog2$ (and closep (%%close-output channel)) (mv nil text state))
      (%%soft-error context nil "Symbol ~x0 is not associated with a string output channel."
                    (list (cons #\0 channel)) state))))
(defmacro get-output-stream-string$ (channel state &optional (closep 't) (context ''get-output-stream-string$))
  `(%%text-so-far ,channel ,(and closep t) ,context ,state))

; Whole files

(defun %%file-as-string (file start count close state) (%%read-file file start count))
(defmacro read-file-into-string (file &key (start '0) bytes close)
  `(%%file-as-string ,file ,start ,bytes ,close state))
(defun increment-file-clock (state) (prog2$ (%%tick) state))

(defun serialize-read-fn (file hons-mode verbosep state) (mv (%%read-serialized file) state))
(defmacro serialize-read (file &key (hons-mode ':smart) verbosep)
  `(serialize-read-fn ,file ,hons-mode ,verbosep state))
(defun serialize-write-fn (file x verbosep state) (prog2$ (%%write-serialized file x) state))
(defmacro serialize-write (file x &key verbosep) `(serialize-write-fn ,file ,x ,verbosep state))

(defun file-length$ (file state) (mv (%%file-length file) state))
(defun file-write-date$ (file state) (mv (%%file-date file) state))
(defun delete-file$ (file state) (mv (%%delete-file file) state))
(defun canonical-pathname (file directoryp state) (%%canonical-name file directoryp))
