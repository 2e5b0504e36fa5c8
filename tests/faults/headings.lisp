;! both 8.7
; A book tells ACL2 how to lay out the calls of its macro.
(in-package "ACL2")
(table ppr-special-syms 'with-all 0)
(defun show (head) (cw "~x0" (list head '(a-rather-long-name-for-a-function x) '(and-another-name-as-long-as-it y))))
;? (show 'with-all) => (WITH-ALL\n (A-RATHER-LONG-NAME-FOR-A-FUNCTION X)\n (AND-ANOTHER-NAME-AS-LONG-AS-IT Y))\nNIL
;? (show 'with-any) => (WITH-ANY (A-RATHER-LONG-NAME-FOR-A-FUNCTION X)\n (AND-ANOTHER-NAME-AS-LONG-AS-IT Y))\nNIL
