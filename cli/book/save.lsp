; Raw Lisp for SBCL.  Saves an image, with a list of the files that went into it.

(in-package "ACL2")

(defvar *a2rs-sources* (list sb-ext:*runtime-pathname* (sb-ext:native-namestring sb-ext:*core-pathname*)))

; Books load raw Lisp and read data, of which ACL2 keeps no record.
(defun a2rs-note-source (original file &rest options)
  (when (and (typep file '(or string pathname)) (eq (getf options :direction :input) :input))
    (push (sb-ext:native-namestring (merge-pathnames file)) *a2rs-sources*))
  (apply original file options))

(sb-int:encapsulate 'open 'a2rs-note-source #'a2rs-note-source)
(sb-int:encapsulate 'load 'a2rs-note-source #'a2rs-note-source)

; Writes the list to "sources", and the image to STEM.core.
(defun a2rs-save (stem)
  (sb-int:unencapsulate 'open 'a2rs-note-source)
  (sb-int:unencapsulate 'load 'a2rs-note-source)
  (with-open-file (out "sources" :direction :output)
    (format out "~{~A~%~}" *a2rs-sources*))
  (save-exec stem nil))
