; This file is in Latin-1: ©
(defun accent () "é")
