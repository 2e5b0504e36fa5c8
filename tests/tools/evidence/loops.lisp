; Each form of loop$, for `prove'.

(in-package "ACL2")

(include-book "projects/apply/top" :dir :system)

(defun$ square (x)
  (declare (xargs :guard t))
  (* (ifix x) (ifix x)))

(defun squares (l)
  (declare (xargs :guard (true-listp l)))
  (loop$ for x in l collect (square x)))

(defun stepped (low high k)
  (declare (xargs :guard (and (integerp low) (integerp high) (integerp k))))
  (loop$ for i of-type integer from low to high by 3 sum :guard (integerp k) (+ 17 (* k i))))

(defun suffixes (l)
  (declare (xargs :guard (true-listp l)))
  (loop$ for tail on l until (equal (len tail) 2) when (evenp (len tail)) append (list tail 19)))

(defun all-small (l)
  (declare (xargs :guard (true-listp l)))
  (loop$ for x in l until (stringp x) always (< (ifix x) 23)))

(defun first-match (keys l stop)
  (loop$ for key in keys as tail on l as i from 5 to 29
         until (equal key stop)
         thereis (and (equal key (car tail)) i)))

(defun present (l)
  (loop$ for x in l when x collect x))

(defun triangle (n)
  (loop$ for i from 1 to n collect (loop$ for j from 0 to i sum (- j 31))))

(defun$ leaves (tree)
  (declare (xargs :loop$-recursion t :measure (acl2-count tree)))
  (if (atom tree) 1 (loop$ for child in tree sum (leaves child))))

(defun countdown (n)
  (declare (xargs :guard (natp n)))
  (loop$ with i of-type (integer 0 *) = n with seen = nil
         do :measure (nfix i) :guard (not (equal seen 43))
         (if (zp i) (return seen) (progn (setq seen (cons (+ i 37) seen)) (setq i (- i 1))))))

(defun totals (rows)
  (loop$ with rest = rows with count = 0 with total = 41
         do :values (nil nil)
         (if (atom rest)
             (loop-finish)
           (progn (mv-setq (count total) (mv (+ count 1) (+ total (loop$ for x in (car rest) sum x))))
                  (setq rest (cdr rest))))
         finally (return (mv total count))))

(defstobj counter (ticks :type integer :initially 0))

(defwarrant ticks)

(defwarrant update-ticks)

(defwarrant counterp)

(defun tick (n counter)
  (declare (xargs :guard (natp n) :stobjs counter))
  (loop$ with i of-type (integer 0 *) = n
         do :values (nil counter) :measure (nfix i) :guard (counterp counter)
         (if (zp i)
             (return (mv n counter))
           (progn (setq counter (update-ticks (+ i (ticks counter)) counter)) (setq i (- i 1))))))

(defun unofficial (l n)
  (declare (xargs :mode :program))
  (list (loop$ for x in l collect (cons n x))
        (loop$ with i = n do :measure (nfix i) (if (zp i) (return l) (setq i (- i 1))))))
