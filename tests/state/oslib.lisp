; A plain name for each function of oslib that the tests call.

(in-package "ACL2")

(include-book "oslib/top-logic" :dir :system)

(program)
(set-state-ok t)

(defun kind (path followp state) (oslib::file-kind path :follow-symlinks followp))
(defun names (path state) (oslib::ls path))
(defun make-path (path state) (oslib::mkdir path))
(defun remove-path (path state) (oslib::rmtree path))
(defun copy-one (from to overwritep state) (oslib::copy-file from to :overwrite overwritep))
(defun copy-all (from to state) (oslib::copy from to :recursive t))

(defun halves (path state)
  (b* (((mv directory state) (oslib::dirname! path))
       ((mv name state) (oslib::basename! path)))
    (mv directory name state)))

(defun time-now (state)
  (b* (((mv date state) (oslib::date))
       ((mv seconds state) (oslib::universal-time)))
    (mv date seconds state)))

(defun process (state)
  (b* (((mv arguments state) (oslib::argv))
       ((mv id state) (oslib::getpid))
       ((mv lisp state) (oslib::lisp-type))
       ((mv version state) (oslib::lisp-version)))
    (mv (list arguments id lisp version) state)))
