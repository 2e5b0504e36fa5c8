; The stobjs of the generated programs, as an export has them. TWIN is congruent to ST.
(:stobj kid kidp create-kid nil ((age t 0 agep age update-age)))
(:stobj st stp create-st nil
  ((any t nil anyp any update-any)
   (child kid nil childp child update-child)
   (bytes (array (unsigned-byte 8) (4)) 0 bytesp bytesi update-bytesi bytes-length resize-bytes t)
   (words (array (signed-byte 64) (4)) 0 wordsp wordsi update-wordsi words-length resize-words t)
   (items (array t (4)) 0 itemsp itemsi update-itemsi items-length resize-items t)
   (pairs (hash-table equal) nil pairsp pairs-get pairs-put pairs-boundp pairs-get? pairs-rem
          pairs-count pairs-clear pairs-init)))
(:stobj twin twinp create-twin st
  ((any2 t nil any2p any2 update-any2)
   (child2 kid nil child2p child2 update-child2)
   (bytes2 (array (unsigned-byte 8) (4)) 0 b2p b2i update-b2i b2-length resize-b2 t)
   (words2 (array (signed-byte 64) (4)) 0 w2p w2i update-w2i w2-length resize-w2 t)
   (items2 (array t (4)) 0 i2p i2i update-i2i i2-length resize-i2 t)
   (pairs2 (hash-table equal) nil p2p p2-get p2-put p2-boundp p2-get? p2-rem p2-count p2-clear
           p2-init)))
