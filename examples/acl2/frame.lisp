; Frames that start with the CRC-32 of their payload.

(in-package "ACL2")

(defun bytesp (x)
  (declare (xargs :guard t))
  (if (atom x)
      (null x)
    (and (unsigned-byte-p 8 (car x)) (bytesp (cdr x)))))

(defun shift-out (bits register)
  (if (zp bits)
      register
    (shift-out (1- bits)
               (logxor (ash register -1) (if (oddp register) #xEDB88320 0)))))

(defun absorb (bytes register)
  (if (endp bytes)
      register
    (absorb (cdr bytes) (shift-out 8 (logxor register (car bytes))))))

(defun crc-32 (bytes)
  (declare (xargs :guard (bytesp bytes) :verify-guards nil))
  (logxor (absorb bytes #xFFFFFFFF) #xFFFFFFFF))

(defun frame (payload)
  (let ((crc (crc-32 payload)))
    (list* (logand (ash crc -24) 255) (logand (ash crc -16) 255) (logand (ash crc -8) 255)
           (logand crc 255) payload)))

(defun intactp (bytes)
  (equal (frame (nthcdr 4 bytes)) bytes))

(defthm a-frame-is-intact
  (intactp (frame payload))
  :hints (("Goal" :in-theory (disable crc-32 ash logand))))
