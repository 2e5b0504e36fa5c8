; The Poseidon sponge over a 253-bit prime field: each round hashes eight records into a Merkle tree, whose root seeds the next round.
; (bench-poseidon 15) is 501556238 in ACL2 8.7.

(in-package "ACL2")

(include-book "projects/poseidon/rate-2-alpha-17" :dir :system)
(include-book "projects/poseidon/rate-4-alpha-17" :dir :system)

(program)

; Records have from one to eight fields, so some take more than one block of the wider sponge.

(defun poseidon-record (fields seed)
  (if (zp fields)
      nil
    (cons (floor seed (+ fields 1)) (poseidon-record (- fields 1) seed))))

(defun poseidon-tree (from count seed)
  (if (= count 1)
      (poseidon::hash4 (poseidon-record from seed))
    (let ((half (floor count 2)))
      (poseidon::hash2 (list (poseidon-tree from half seed)
                             (poseidon-tree (+ from half) (- count half) seed))))))

(defun poseidon-rounds (n root)
  (if (zp n)
      root
    (poseidon-rounds (- n 1) (poseidon-tree 1 8 root))))

(defun bench-poseidon (n)
  (mod (poseidon-rounds n (expt 7 85)) 1000000007))
