; What the libraries fty, std and xdoc keep in ACL2's tables.  Their packages need not exist, so
; all their symbols are found by name.

(in-package "ACL2")

(include-book "loops")

(program)

(a2rs-defloop a2rs-named (name alist)
  :until (or (atom alist)
             (and (consp (car alist)) (symbolp (caar alist)) (equal (symbol-name (caar alist)) name)))
  :step (a2rs-named name (cdr alist))
  :result (and (consp alist) (cdar alist)))

; Each of TABLES is the name of one.
(a2rs-defloop a2rs-table (name tables wrld)
  :until (or (endp tables) (equal (symbol-name (car tables)) name))
  :step (a2rs-table name (cdr tables) wrld)
  :result (and tables (table-alist (car tables) wrld)))

; A table from the :name of each topic to its :short text.  The newest topic comes first.
(a2rs-defloop a2rs-short-texts (topics texts)
  :until (atom topics)
  :step (let ((name (a2rs-named "NAME" (car topics)))
              (short (a2rs-named "SHORT" (car topics))))
          (a2rs-short-texts (cdr topics)
                            (if (and (stringp short) (not (equal short "")) (not (hons-get name texts)))
                                (hons-acons name short texts)
                              texts)))
  :result texts)

(defun a2rs-descriptions (tables wrld)
  (a2rs-short-texts (a2rs-named "DOC" (a2rs-table "XDOC" tables wrld)) nil))

(defun a2rs-doc-key (text)
  (and (stringp text) (not (equal text "")) (list :doc text)))

(defun a2rs-function-of (name wrld)
  (if (function-symbolp name wrld) name (deref-macro-name name (macro-aliases wrld))))

; The translation of a form that a table holds, or 't if it has none.
(defun a2rs-condition (form wrld)
  (mv-let (erp term)
    (translate-cmp form t t t 'export wrld (default-state-vars nil))
    (if erp *t* term)))
