(:acl2-export 4 :acl2-version "8.7")
(:source "stateful" :functions ("creator" "show"))

(:function creator (name)
  :class :program
  :body (get-stobj-creator name 'nil))

(:function get-stobj-creator (stobj wrld)
  :class :program
  :non-executable t)

(:function read-file-into-string2 (filename start bytes close state)
  :class :verified
  :guard
  (if (state-p state)
    (if (stringp filename) (if (natp start) (if (null bytes) (null bytes) (natp bytes)) 'nil) 'nil)
    'nil)
  :inputs (nil nil nil nil state)
  :body (%%read-file filename start bytes))

(:function show (name state)
  :class :program
  :guard (state-p state)
  :inputs (nil state)
  :outputs (nil state)
  :body
  ((lambda (text state)
     (fmt1 '"~x0~%"
       (cons (cons '#\0 (cons (length text) (cons '(1 2 3) 'nil))) 'nil)
       '0 'acl2-output-channel::standard-character-output-0 state 'nil))
    (read-file-into-string2 name '0 'nil ':default state)
    state))

(:function state-p (state-state)
  :class :verified
  :inputs (state)
  :body (state-p1 state-state))

(:abbreviations (((1 2 3) . "<few>")))

(:system-functions get-stobj-creator read-file-into-string2 state-p)

(:raw-lisp get-stobj-creator)

(:roots creator show)
(:end 11)
