; One write to the memory that the x86 model uses.
(in-package "ACL2")

(include-book "centaur/bigmems/bigmem/bigmem" :dir :system)

(defun poke (address)
  (declare (xargs :mode :program))
  (with-local-stobj bigmem::mem
    (mv-let (byte bigmem::mem)
      (let ((bigmem::mem (bigmem::write-mem address 7 bigmem::mem)))
        (mv (bigmem::read-mem address bigmem::mem) bigmem::mem))
      byte)))
