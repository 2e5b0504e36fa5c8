(:acl2-export 5 :acl2-version "8.7")
(:source "alike" :functions ("enqueue") :types ("batch" "message" "queue" "stack"))

(:function batch-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (loose-p x) ((lambda (get) (loose-p get)) x) ((lambda (get) (fault-p get)) x)))
    'batch-p x))

(:function enqueue (n queue)
  :class :verified
  :guard (if (natp n) (queue-p queue) 'nil)
  :body ((lambda (__function__ queue n) (cons n queue)) 'enqueue queue n))

(:function fault-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (consp x)
       (if (eq (car x) ':fault)
         (if (true-listp (cdr x))
           (if (eql (len (cdr x)) '1) ((lambda (code) (natp code)) (car (cdr x))) 'nil)
           'nil)
         'nil)
       'nil))
    'fault-p x))

(:function loose-p (x)
  :class :verified
  :body
  ((lambda (__function__ x) (if (atom x) 't (if (natp (car x)) (loose-p (cdr x)) 'nil))) 'loose-p x))

(:function message-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (stringp x) ((lambda (get) (stringp get)) x) ((lambda (get) (fault-p get)) x)))
    'message-p x))

(:function queue-p (x)
  :class :verified
  :body
  ((lambda (__function__ x) (if (atom x) (eq x 'nil) (if (natp (car x)) (queue-p (cdr x)) 'nil)))
    'queue-p x))

(:function stack-p (x)
  :class :verified
  :body
  ((lambda (__function__ x) (if (atom x) (eq x 'nil) (if (natp (car x)) (stack-p (cdr x)) 'nil)))
    'stack-p x))

(:type batch
  :recognizer batch-p
  :union ((:items loose-p) (:fault fault-p)))

(:type fault
  :recognizer fault-p
  :product (:fault (:cons (quote :fault) (:cons code (quote nil))) ((code (natp code)))))

(:type loose
  :recognizer loose-p
  :doc "A list of @(see? |ACL2|::|NATP|) objects."
  :list natp)

(:type message
  :recognizer message-p
  :union ((:text stringp) (:fault fault-p)))

(:type queue
  :recognizer queue-p
  :doc "A list of @(see? |ACL2|::|NATP|) objects."
  :list natp)

(:type stack
  :recognizer stack-p
  :doc "A list of @(see? |ACL2|::|NATP|) objects."
  :list natp)

(:types batch message queue stack)

(:about enqueue
  :returns ((longer (queue-p longer))))

(:roots enqueue)
(:end 18)
