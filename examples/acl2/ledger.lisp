; A ledger that takes one operation at a time.  ledger.lsp is from
;
;   cargo acl2 export examples/acl2/ledger.lisp empty-ledger apply-op apply-ops balance \
;     --type ledger -o examples/acl2/ledger.lsp

(in-package "ACL2")

(include-book "centaur/fty/top" :dir :system)

(fty::defprod entry ((account natp) (balance natp)) :layout :list)
(fty::deflist entries :elt-type entry :true-listp t)

(fty::deftagsum op
  :short "An operation on a ledger."
  (:deposit ((account natp) (amount natp)))
  (:transfer ((from natp) (to natp) (amount natp))))
(fty::deflist ops :elt-type op :true-listp t)

(fty::defprod ledger
  ((entries entries)
   (history ops "The operations that were carried out, the last one first.")
   (refused natp "How many were refused."))
  :layout :list)

(define empty-ledger ()
  :returns (ledger ledger-p)
  (ledger nil nil 0))

(define find-balance ((account natp) (entries entries-p))
  :returns (balance natp :rule-classes :type-prescription)
  (cond ((endp entries) 0)
        ((eql account (entry->account (car entries))) (entry->balance (car entries)))
        (t (find-balance account (cdr entries)))))

(define add-to-balance ((account natp) (change integerp) (entries entries-p))
  :returns (changed entries-p :hyp (entries-p entries))
  (cond ((endp entries) (list (entry account (nfix change))))
        ((eql account (entry->account (car entries)))
         (cons (entry account (nfix (+ change (entry->balance (car entries))))) (cdr entries)))
        (t (cons (car entries) (add-to-balance account change (cdr entries))))))

(define balance ((account natp) (ledger ledger-p))
  :returns (balance natp :rule-classes :type-prescription)
  (find-balance account (ledger->entries ledger)))

(define apply-op ((op op-p) (ledger ledger-p))
  :short "Carries out an operation, or refuses a transfer that would overdraw an account."
  :returns (next ledger-p)
  (b* (((ledger ledger))
       (history (cons op ledger.history)))
    (op-case op
      :deposit (ledger (add-to-balance op.account op.amount ledger.entries) history ledger.refused)
      :transfer (if (< (find-balance op.from ledger.entries) op.amount)
                    (change-ledger ledger :refused (1+ ledger.refused))
                  (ledger (add-to-balance op.to op.amount
                                          (add-to-balance op.from (- op.amount) ledger.entries))
                          history
                          ledger.refused)))))

(define apply-ops ((ops ops-p) (ledger ledger-p))
  :returns (last ledger-p :hyp (ledger-p ledger))
  (if (endp ops) ledger (apply-ops (cdr ops) (apply-op (car ops) ledger))))
