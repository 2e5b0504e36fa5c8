; Unsigned LEB128, the variable-length integers of WebAssembly, DWARF and Protocol Buffers.
; A number is cut into groups of seven bits, lowest first, and every byte but the last has its
; top bit set.  Numbers may be of any size.

(in-package "ACL2")

(local (include-book "arithmetic-5/top" :dir :system))

(defun varint-bytes-p (bytes)
  (declare (xargs :guard t))
  (if (atom bytes)
      (null bytes)
    (and (unsigned-byte-p 8 (car bytes))
         (varint-bytes-p (cdr bytes)))))

(defun varint-encode (n)
  (declare (xargs :guard (natp n)))
  (if (or (zp n) (< n 128))
      (list (nfix n))
    (cons (+ 128 (mod n 128))
          (varint-encode (floor n 128)))))

; Returns (mv okp n rest).  It fails if the bytes end in the middle of a number, or if the
; number is padded with a zero group, so that every number has just one encoding.
(defun varint-decode (bytes)
  (declare (xargs :guard (varint-bytes-p bytes) :verify-guards nil))
  (cond ((endp bytes) (mv nil 0 nil))
        ((< (car bytes) 128) (mv t (car bytes) (cdr bytes)))
        (t (mv-let (okp high rest)
             (varint-decode (cdr bytes))
             (if (and okp (< 0 high))
                 (mv t (+ (- (car bytes) 128) (* 128 high)) rest)
               (mv nil 0 nil))))))

(defthm natp-of-varint-decode
  (implies (varint-bytes-p bytes)
           (natp (mv-nth 1 (varint-decode bytes))))
  :rule-classes :type-prescription)

(defthm varint-bytes-p-of-varint-decode
  (implies (varint-bytes-p bytes)
           (varint-bytes-p (mv-nth 2 (varint-decode bytes)))))

(defthm varint-decode-consumes-input
  (implies (car (varint-decode bytes))
           (< (len (mv-nth 2 (varint-decode bytes))) (len bytes)))
  :rule-classes :linear)

(verify-guards varint-decode)

(defun varint-encode-list (ns)
  (declare (xargs :guard (nat-listp ns)))
  (if (endp ns)
      nil
    (append (varint-encode (car ns))
            (varint-encode-list (cdr ns)))))

; Returns (mv okp ns).
(defun varint-decode-list (bytes)
  (declare (xargs :guard (varint-bytes-p bytes) :measure (len bytes)))
  (if (endp bytes)
      (mv t nil)
    (mv-let (okp n rest)
      (varint-decode bytes)
      (if okp
          (mv-let (okp ns)
            (varint-decode-list rest)
            (if okp (mv t (cons n ns)) (mv nil nil)))
        (mv nil nil)))))

; The encoders produce bytes.

(defthm varint-bytes-p-of-varint-encode
  (varint-bytes-p (varint-encode n)))

(defthm varint-bytes-p-of-append
  (implies (and (varint-bytes-p front) (varint-bytes-p back))
           (varint-bytes-p (append front back))))

(defthm varint-bytes-p-of-varint-encode-list
  (varint-bytes-p (varint-encode-list ns)))

; Decoding undoes encoding, whatever follows the number.

(defthm varint-decode-of-varint-encode
  (implies (natp n)
           (equal (varint-decode (append (varint-encode n) rest))
                  (mv t n rest))))

(defthm varint-decode-list-of-varint-encode-list
  (implies (nat-listp ns)
           (equal (varint-decode-list (varint-encode-list ns))
                  (mv t ns)))
  :hints (("Goal" :in-theory (disable varint-encode varint-decode))))

; Encoding undoes decoding: the decoders accept only what the encoders produce.

(defthm varint-encode-of-varint-decode
  (implies (and (varint-bytes-p bytes)
                (car (varint-decode bytes)))
           (equal (append (varint-encode (mv-nth 1 (varint-decode bytes)))
                          (mv-nth 2 (varint-decode bytes)))
                  bytes)))

(defthm varint-encode-list-of-varint-decode-list
  (implies (and (varint-bytes-p bytes)
                (car (varint-decode-list bytes)))
           (equal (varint-encode-list (mv-nth 1 (varint-decode-list bytes)))
                  bytes))
  :hints (("Goal" :in-theory (disable varint-encode varint-decode))))
