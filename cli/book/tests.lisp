; The forms of `cargo acl2 export --test', with ACL2's answers.

(in-package "ACL2")

(include-book "closure")
(include-book "spelling")

(program)
(set-state-ok t)

; Tells the command how far ACL2 has got.
(defun a2rs-announce (stage state)
  (pprogn (newline *standard-co* state)
          (princ$ (a2rs-concat "a2rs-stage: " stage) *standard-co* state)
          (newline *standard-co* state)))

(defun a2rs-announce-test (number state)
  (a2rs-announce (a2rs-concat "test " (a2rs-spell-number number)) state))

(defun a2rs-read-form (file state)
  (mv-let (channel state)
    (open-input-channel file :object state)
    (mv-let (eofp form state)
      (read-object channel state)
      (pprogn (close-input-channel channel state)
              (if eofp (er soft 'test "A test has no form.") (value form))))))

; Gives the form in FILE, and its translation.
(defun a2rs-translate-test (file state)
  (er-let* ((form (a2rs-read-form file state)))
    (mv-let (erp term bindings state)
      (translate1 form :stobjs-out '((:stobjs-out . :stobjs-out)) t 'test (w state) state)
      (declare (ignore bindings))
      (cond (erp (mv t nil state))
            ((all-vars term)
             (er soft 'test "The test ~x0 may have no variable or stobj, but has ~&1."
                 form (all-vars term)))
            (t (value (cons form term)))))))

; Returns the form's value quoted, or nil after an error.  Several values come as a list.
(defun a2rs-answer (form guard-checking state)
  (mv-let (erp result state)
    (with-guard-checking-error-triple guard-checking (trans-eval-no-warning form 'test state t))
    (mv (and (not erp) (a2rs-copy-term (kwote (cdr result)))) state)))

; A test is a definition of class :test, whose guard is the answer and whose flags are the text
; and whether a guard was violated.  The names sort in the order given.
(defun a2rs-run-test (text form term number state)
  (mv-let (strict state)
    (a2rs-answer form t state)
    (mv-let (answer state)
      (if strict (mv strict state) (a2rs-answer form nil state))
      (mv (make a2rs-definition
                :name (packn (list '~test- (+ 100001 number)))
                :class :test
                :guard answer
                :flags (list text (and answer (not strict)))
                :body term
                :summary (a2rs-summarize (if answer (list term answer) (list term))))
          state))))

; Each of TESTS is (text . file).  One that is ill-formed is announced and left out, so that a single
; run shows all that is wrong.
(defun a2rs-make-tests (tests number state)
  (if (endp tests)
      (mv nil state)
    (mv-let (erp translated state)
      (pprogn (a2rs-announce-test number state) (a2rs-translate-test (cdar tests) state))
      (mv-let (test state)
        (if erp
            (pprogn (a2rs-announce "failed" state) (mv nil state))
          (a2rs-run-test (caar tests) (car translated) (a2rs-copy-term (cdr translated)) number state))
        (mv-let (rest state)
          (a2rs-make-tests (cdr tests) (1+ number) state)
          (mv (if test (cons test rest) rest) state))))))

; Returns the names of TESTS, and GRAPH with them and all that they call.
(a2rs-defloop a2rs-add-tests (tests special wrld names graph)
  :until (endp tests)
  :step (let ((name (access a2rs-definition (car tests) :name)))
          (a2rs-add-tests (cdr tests) special wrld (cons name names)
                          (a2rs-build-graph (a2rs-callees (car tests)) special wrld
                                            (hons-acons name (car tests) graph))))
  :result (mv names graph))
