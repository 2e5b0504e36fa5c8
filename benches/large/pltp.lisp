; Moore's reconstruction of the Pure Lisp Theorem Prover: each round admits some list functions and attacks conjectures about them by induction.
; (bench-pltp 90) is 409618626 in ACL2 8.7.

(in-package "ACL2")

(include-book "projects/pltpa/pltpa" :dir :system)

(program)

; The prover's own top level keeps its world in STATE and prints every step, so this driver builds a world
; itself and alternates the two stages that are silent: simplification and induction.

(defun pltp-primitives (rows)
  (if (endp rows)
      nil
    (let ((name (caar rows)) (test (eq (caar rows) 'equal)))
      (pltp::putprop* (cons (list name 'arity (cdar rows))
                            (and (not (eq name 'if))
                                 (cons (list name 'pltp::boolean test)
                                       (and (not (eq name 'cons))
                                            (list (list name 'pltp::numeric test))))))
                      (pltp-primitives (cdr rows))))))

; A number is a list of NILs.

(defconst *pltp-functions*
  '((not (p) (if p nil t))
    (and (p q) (if p (not (not q)) nil))
    (implies (p q) (not (and p (not q))))
    (numberp (k) (if k (and (not (car k)) (numberp (cdr k))) t))
    (glue (u v) (if u (cons (car u) (glue (cdr u) v)) v))
    (tally (u) (if u (cons nil (tally (cdr u))) 0))
    (fits (u v) (if u (if v (fits (cdr u) (cdr v)) nil) t))
    (holds (e u) (if u (if (equal e (car u)) t (holds e (cdr u))) nil))
    (purge (e u) (if u (if (equal e (car u)) (purge e (cdr u)) (cons (car u) (purge e (cdr u)))) nil))
    (trade (e f u) (if u (cons (if (equal e (car u)) f (car u)) (trade e f (cdr u))) nil))
    (stutter (u) (if u (cons (car u) (cons (car u) (stutter (cdr u)))) nil))
    (leads (u v) (if u (if v (if (equal (car u) (car v)) (leads (cdr u) (cdr v)) nil) nil) t))
    (front (k u) (if k (if u (cons (car u) (front (cdr k) (cdr u))) nil) nil))))

; Each round puts a small number for PAD.  The last two conjectures are false.

(defconst *pltp-conjectures*
  '((leads (glue pad u) (glue pad (glue u v)))
    (not (holds e (purge e (glue pad u))))
    (equal (holds e (stutter u)) (holds e u))
    (fits u (glue u pad))
    (leads (front k u) u)
    (fits (front k u) k)
    (implies (leads u v) (fits u v))
    (implies (and (leads u v) (holds e u)) (holds e v))
    (implies (and (leads u v) (leads v w)) (leads u w))
    (implies (holds e u) (holds f (trade e f u)))
    (implies (holds e (purge f u)) (holds e (glue u pad)))
    (equal (tally (trade e f u)) (tally u))
    (equal (purge e (stutter u)) (stutter (purge e u)))
    (equal (trade e f (glue u v)) (glue (trade e f u) (trade e f v)))
    (fits (stutter u) (glue pad u))
    (leads (purge e u) u)))

(defun pltp-admit (functions world)
  (if (endp functions)
      world
    (let ((f (car functions)))
      (pltp-admit (cdr functions)
                  (pltp::define-simplified (car f) (cadr f) (pltp::translate (caddr f)) world)))))

(defun pltp-digest (x sum)
  (if (consp x)
      (pltp-digest (cdr x) (pltp-digest (car x) (+ sum 1)))
    (mod (+ (* 31 sum) (if (symbolp x) (char-code (char (symbol-name x) 0)) 0)) 1000000007)))

; Every goal on the way goes into the sum.

(defun pltp-attack (goal inductions used world sum)
  (let* ((goal (pltp::simplify1 goal world))
         (sum (pltp-digest goal sum)))
    (if (or (zp inductions) (pltp::finished goal))
        (mv goal sum)
      (mv-let (how variables next)
        (pltp::induct1 goal used world)
        (declare (ignore how))
        (if variables
            (pltp-attack next (- inductions 1) (append variables used) world sum)
          (mv goal sum))))))

(defun pltp-attack-all (conjectures pad world sum)
  (if (endp conjectures)
      sum
    (mv-let (goal sum)
      (pltp-attack (pltp::translate (subst pad 'pad (car conjectures))) 2 nil world sum)
      (pltp-attack-all (cdr conjectures) pad world (if (equal goal pltp::*t*) (+ sum 1) sum)))))

(defun pltp-world ()
  (pltp-admit *pltp-functions* (pltp-primitives '((if . 3) (equal . 2) (cons . 2) (cdr . 1) (car . 1)))))

(defun pltp-rounds (n sum)
  (if (zp n)
      sum
    (pltp-rounds (- n 1) (pltp-attack-all *pltp-conjectures* (+ 1 (mod n 3)) (pltp-world) sum))))

(defun bench-pltp (n)
  (pltp-rounds n 1))
