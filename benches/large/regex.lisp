; The library of regular expressions parses a pattern and finds it in a line, N times.

(in-package "ACL2")

(include-book "projects/regex/regex-ui" :dir :system)

(program)

(defun regex-runs (n acc)
  (if (zp n)
      acc
    (b* ((line (concatenate 'string "Write to some one at user"
                            (coerce (explode-atom n 10) 'string)
                            "@mail.example.org, or call."))
         ((mv & whole groups)
          (do-regex-match line "([a-z]+[0-9]*)@([a-z]+\\.)+(com|net|org)"
                          (parse-options 'ere nil nil nil t))))
      (regex-runs (- n 1) (+ acc (length whole) (len groups))))))

(defun bench-regex (n)
  (regex-runs n 0))
