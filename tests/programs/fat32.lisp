; LoFAT, the verified model of FAT32, as a command that prints a file of a disk image: IMAGE PATH
(in-package "ACL2")

(include-book "projects/filesystems/lofat-syscalls" :dir :system)

(program)

(defun file-contents (image name fat32$c state)
  (declare (xargs :stobjs (fat32$c state)))
  (b* (((mv fat32$c status) (disk-image-to-lofat fat32$c image state))
       ((unless (eql status 0)) (mv nil fat32$c))
       (path (path-to-fat32-path (coerce name 'list)))
       ((mv facts status &) (lofat-lstat fat32$c path))
       ((unless (eql status 0)) (mv nil fat32$c))
       ((mv descriptors files descriptor &) (lofat-open path nil nil))
       ((mv text & &) (lofat-pread descriptor (struct-stat->st_size facts) 0 fat32$c descriptors files)))
    (mv text fat32$c)))

(defun main (arguments state)
  (declare (xargs :stobjs state))
  (with-local-stobj fat32$c
    (mv-let (text fat32$c)
      (file-contents (first arguments) (second arguments) fat32$c state)
      (if text
          (pprogn (princ$ text *standard-co* state) (value nil))
        (er soft 'main "There is no file ~x0 in ~x1." (second arguments) (first arguments))))))
