(:acl2-export 5 :acl2-version "8.7")
(:source "ledger" :functions ("apply-op" "apply-ops" "balance" "empty-ledger") :types ("ledger"))

(:function add-to-balance (account change entries)
  :class :verified
  :guard (if (natp account) (if (integerp change) (entries-p entries) 'nil) 'nil)
  :body
  ((lambda (__function__ change account entries)
     (if (endp entries)
       (cons (entry account (nfix change)) 'nil)
       (if (eql account (entry->account$inline (car entries)))
         (cons (entry account (nfix (binary-+ change (entry->balance$inline (car entries)))))
           (cdr entries))
         (cons (car entries) (add-to-balance account change (cdr entries))))))
    'add-to-balance change account entries))

(:function apply-op (op ledger)
  :class :verified
  :guard (if (op-p op) (ledger-p ledger) 'nil)
  :body
  ((lambda (__function__ op ledger)
     ((lambda (ledger.history op ledger)
        ((lambda (ledger.entries op ledger.history ledger)
           ((lambda (ledger.refused ledger ledger.entries ledger.history op)
              ((lambda (history ledger.entries ledger.refused ledger op)
                 ((lambda (op.kind ledger ledger.refused history ledger.entries op)
                    (if (eql op.kind ':deposit)
                      ((lambda (op.account ledger.entries history ledger.refused op)
                         ((lambda (op.amount ledger.refused history ledger.entries op.account)
                            (ledger (add-to-balance op.account op.amount ledger.entries)
                              history ledger.refused))
                           (op-deposit->amount$inline op)
                           ledger.refused history ledger.entries op.account))
                        (op-deposit->account$inline op)
                        ledger.entries history ledger.refused op)
                      ((lambda (op.to history ledger.refused ledger ledger.entries op)
                         ((lambda (op.from ledger.entries ledger ledger.refused op.to history op)
                            ((lambda (op.amount history op.to ledger.refused ledger ledger.entries
                                      op.from)
                               (if (< (find-balance op.from ledger.entries) op.amount)
                                 ((lambda (change-ledger ledger->refused)
                                    (ledger (ledger->entries$inline change-ledger)
                                      (ledger->history$inline change-ledger)
                                      ledger->refused))
                                   ledger
                                   (binary-+ '1 ledger.refused))
                                 (ledger
                                   (add-to-balance op.to op.amount
                                     (add-to-balance op.from (unary-- op.amount) ledger.entries))
                                   history ledger.refused)))
                              (op-transfer->amount$inline op)
                              history op.to ledger.refused ledger ledger.entries op.from))
                           (op-transfer->from$inline op)
                           ledger.entries ledger ledger.refused op.to history op))
                        (op-transfer->to$inline op)
                        history ledger.refused ledger ledger.entries op)))
                   (op-kind$inline op)
                   ledger ledger.refused history ledger.entries op))
                (cons op ledger.history)
                ledger.entries ledger.refused ledger op))
             (ledger->refused$inline ledger)
             ledger ledger.entries ledger.history op))
          (ledger->entries$inline ledger)
          op ledger.history ledger))
       (ledger->history$inline ledger)
       op ledger))
    'apply-op op ledger))

(:function apply-ops (ops ledger)
  :class :verified
  :guard (if (ops-p ops) (ledger-p ledger) 'nil)
  :body
  ((lambda (__function__ ledger ops)
     (if (endp ops) ledger (apply-ops (cdr ops) (apply-op (car ops) ledger))))
    'apply-ops ledger ops))

(:function balance (account ledger)
  :class :verified
  :guard (if (natp account) (ledger-p ledger) 'nil)
  :body
  ((lambda (__function__ ledger account) (find-balance account (ledger->entries$inline ledger)))
    'balance ledger account))

(:function empty-ledger ()
  :class :verified
  :body ((lambda (__function__) (ledger 'nil 'nil '0)) 'empty-ledger))

(:function entries-fix$inline (x)
  :class :verified
  :guard (entries-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw x
       (if (atom x) 'nil (cons (entry-fix$inline (car x)) (entries-fix$inline (cdr x))))))
    'entries-fix x))

(:function entries-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (atom x) (eq x 'nil) (if (entry-p (car x)) (entries-p (cdr x)) 'nil)))
    'entries-p x))

(:function entry (account balance)
  :class :verified
  :guard (if (natp account) (natp balance) 'nil)
  :body
  ((lambda (__function__ balance account)
     ((lambda (account balance)
        ((lambda (balance account) (cons account (cons balance 'nil)))
          (return-last 'mbe1-raw balance (nfix balance))
          account))
       (return-last 'mbe1-raw account (nfix account))
       balance))
    'entry balance account))

(:function entry->account$inline (x)
  :class :verified
  :guard (entry-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw (car x) ((lambda (x) (nfix (car x))) (if 't x 'nil))))
    'entry->account x))

(:function entry->balance$inline (x)
  :class :verified
  :guard (entry-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw (car (cdr x)) ((lambda (x) (nfix (car (cdr x)))) (if 't x 'nil))))
    'entry->balance x))

(:function entry-fix$inline (x)
  :class :verified
  :guard (entry-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw x
       ((lambda (account x)
          ((lambda (balance account) (cons account (cons balance 'nil)))
            (nfix (car (cdr x)))
            account))
         (nfix (car x))
         x)))
    'entry-fix x))

(:function entry-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (true-listp x)
       (if (eql (len x) '2)
         ((lambda (account x)
            ((lambda (balance account) (if (natp account) (natp balance) 'nil))
              (car (cdr x))
              account))
           (car x)
           x)
         'nil)
       'nil))
    'entry-p x))

(:function find-balance (account entries)
  :class :verified
  :guard (if (natp account) (entries-p entries) 'nil)
  :body
  ((lambda (__function__ account entries)
     (if (endp entries)
       '0
       (if (eql account (entry->account$inline (car entries)))
         (entry->balance$inline (car entries))
         (find-balance account (cdr entries)))))
    'find-balance account entries))

(:function ledger (entries history refused)
  :class :verified
  :guard (if (entries-p entries) (if (ops-p history) (natp refused) 'nil) 'nil)
  :body
  ((lambda (__function__ history refused entries)
     ((lambda (entries refused history)
        ((lambda (history entries refused)
           ((lambda (refused history entries) (cons entries (cons history (cons refused 'nil))))
             (return-last 'mbe1-raw refused (nfix refused))
             history entries))
          (return-last 'mbe1-raw history (ops-fix$inline history))
          entries refused))
       (return-last 'mbe1-raw entries (entries-fix$inline entries))
       refused history))
    'ledger history refused entries))

(:function ledger->entries$inline (x)
  :class :verified
  :guard (ledger-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw (car x) ((lambda (x) (entries-fix$inline (car x))) (if 't x 'nil))))
    'ledger->entries x))

(:function ledger->history$inline (x)
  :class :verified
  :guard (ledger-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr x))
       ((lambda (x) (ops-fix$inline (car (cdr x)))) (if 't x 'nil))))
    'ledger->history x))

(:function ledger->refused$inline (x)
  :class :verified
  :guard (ledger-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr (cdr x)))
       ((lambda (x) (nfix (car (cdr (cdr x))))) (if 't x 'nil))))
    'ledger->refused x))

(:function ledger-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (true-listp x)
       (if (eql (len x) '3)
         ((lambda (entries x)
            ((lambda (history entries x)
               ((lambda (refused history entries)
                  (if (entries-p entries) (if (ops-p history) (natp refused) 'nil) 'nil))
                 (car (cdr (cdr x)))
                 history entries))
              (car (cdr x))
              entries x))
           (car x)
           x)
         'nil)
       'nil))
    'ledger-p x))

(:function op-deposit->account$inline (x)
  :class :verified
  :guard (if (op-p x) (equal (op-kind$inline x) ':deposit) 'nil)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr x))
       ((lambda (x) (nfix (car (cdr x)))) (if (equal (op-kind$inline x) ':deposit) x 'nil))))
    'op-deposit->account x))

(:function op-deposit->amount$inline (x)
  :class :verified
  :guard (if (op-p x) (equal (op-kind$inline x) ':deposit) 'nil)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr (cdr x)))
       ((lambda (x) (nfix (car (cdr (cdr x))))) (if (equal (op-kind$inline x) ':deposit) x 'nil))))
    'op-deposit->amount x))

(:function op-fix$inline (x)
  :class :verified
  :guard (op-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw x
       ((lambda (case-do-not-use-elsewhere x)
          (if (eql case-do-not-use-elsewhere ':deposit)
            ((lambda (account x)
               ((lambda (amount account) (cons ':deposit (cons account (cons amount 'nil))))
                 (nfix (car (cdr (cdr x))))
                 account))
              (nfix (car (cdr x)))
              x)
            (if (eql case-do-not-use-elsewhere ':transfer)
              ((lambda (from x)
                 ((lambda (to from x)
                    ((lambda (amount to from)
                       (cons ':transfer (cons from (cons to (cons amount 'nil)))))
                      (nfix (car (cdr (cdr (cdr x)))))
                      to from))
                   (nfix (car (cdr (cdr x))))
                   from x))
                (nfix (car (cdr x)))
                x)
              'nil)))
         (op-kind$inline x)
         x)))
    'op-fix x))

(:function op-kind$inline (x)
  :class :verified
  :guard (op-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car x)
       (if (if (atom x) (atom x) (eq (car x) ':deposit)) ':deposit ':transfer)))
    'op-kind x))

(:function op-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (consp x)
       (if (if (atom x) (atom x) (eq (car x) ':deposit))
         (if (true-listp (cdr x))
           (if (eql (len (cdr x)) '2)
             ((lambda (account x)
                ((lambda (amount account) (if (natp account) (natp amount) 'nil))
                  (car (cdr (cdr x)))
                  account))
               (car (cdr x))
               x)
             'nil)
           'nil)
         (if (eq (car x) ':transfer)
           (if (if (true-listp (cdr x)) (eql (len (cdr x)) '3) 'nil)
             ((lambda (from x)
                ((lambda (to from x)
                   ((lambda (amount to from)
                      (if (natp from) (if (natp to) (natp amount) 'nil) 'nil))
                     (car (cdr (cdr (cdr x))))
                     to from))
                  (car (cdr (cdr x)))
                  from x))
               (car (cdr x))
               x)
             'nil)
           'nil))
       'nil))
    'op-p x))

(:function op-transfer->amount$inline (x)
  :class :verified
  :guard (if (op-p x) (equal (op-kind$inline x) ':transfer) 'nil)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr (cdr (cdr x))))
       ((lambda (x) (nfix (car (cdr (cdr (cdr x))))))
         (if (equal (op-kind$inline x) ':transfer) x 'nil))))
    'op-transfer->amount x))

(:function op-transfer->from$inline (x)
  :class :verified
  :guard (if (op-p x) (equal (op-kind$inline x) ':transfer) 'nil)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr x))
       ((lambda (x) (nfix (car (cdr x)))) (if (equal (op-kind$inline x) ':transfer) x 'nil))))
    'op-transfer->from x))

(:function op-transfer->to$inline (x)
  :class :verified
  :guard (if (op-p x) (equal (op-kind$inline x) ':transfer) 'nil)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr (cdr x)))
       ((lambda (x) (nfix (car (cdr (cdr x))))) (if (equal (op-kind$inline x) ':transfer) x 'nil))))
    'op-transfer->to x))

(:function ops-fix$inline (x)
  :class :verified
  :guard (ops-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw x
       (if (atom x) 'nil (cons (op-fix$inline (car x)) (ops-fix$inline (cdr x))))))
    'ops-fix x))

(:function ops-p (x)
  :class :verified
  :body
  ((lambda (__function__ x) (if (atom x) (eq x 'nil) (if (op-p (car x)) (ops-p (cdr x)) 'nil)))
    'ops-p x))

(:type entries
  :recognizer entries-p
  :doc "A list of @(see? |ACL2|::|ENTRY-P|) objects."
  :list entry-p)

(:type entry
  :recognizer entry-p
  :product (:entry (:cons account (:cons balance (quote nil)))
            ((account (natp account)) (balance (natp balance)))))

(:type ledger
  :recognizer ledger-p
  :product (:ledger (:cons entries (:cons history (:cons refused (quote nil))))
            ((entries (entries-p entries))
             (history (ops-p history) :doc
              "The operations that were carried out, the last one first.")
             (refused (natp refused) :doc "How many were refused."))))

(:type op
  :recognizer op-p
  :doc "An operation on a ledger."
  :sum ((:deposit (:cons (quote :deposit) (:cons account (:cons amount (quote nil))))
         ((account (natp account)) (amount (natp amount))))
        (:transfer (:cons (quote :transfer) (:cons from (:cons to (:cons amount (quote nil)))))
         ((from (natp from)) (to (natp to)) (amount (natp amount))))))

(:type ops
  :recognizer ops-p
  :doc "A list of @(see? |ACL2|::|OP-P|) objects."
  :list op-p)

(:types ledger)

(:about apply-op
  :doc "Carries out an operation, or refuses a transfer that would overdraw an account."
  :returns ((next (ledger-p next))))

(:about apply-ops
  :returns ((last (ledger-p last))))

(:about balance
  :returns ((balance (natp balance))))

(:about empty-ledger
  :returns ((ledger (ledger-p ledger))))

(:roots apply-op apply-ops balance empty-ledger)
(:end 41)
