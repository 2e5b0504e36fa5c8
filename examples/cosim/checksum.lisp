; The model of a checksum unit, which keeps two running sums of bytes, each modulo 255.
; checksum.lsp is its export:
;
;   cargo acl2 export checksum.lisp clock -o checksum.lsp
(in-package "ACL2")

(include-book "std/util/define" :dir :system)
(local (include-book "arithmetic-5/top" :dir :system))

(defstobj unit
  (low :type (integer 0 254) :initially 0)
  (high :type (integer 0 254) :initially 0))

(define clock ((clear booleanp) (valid booleanp) (data (unsigned-byte-p 8 data)) unit)
  :short "One cycle. Gives the checksum that the unit shows after it."
  :returns (mv (checksum (unsigned-byte-p 16 checksum)) unit)
  (let* ((low (cond (clear 0)
                    (valid (+ (low unit) data))
                    (t (low unit))))
         (high (cond (clear 0)
                     (valid (+ (high unit) low))
                     (t (high unit))))
         (low (mod (nfix low) 255))
         (high (mod (nfix high) 255))
         (unit (update-low low unit))
         (unit (update-high high unit)))
    (mv (+ (* 256 high) low) unit)))
