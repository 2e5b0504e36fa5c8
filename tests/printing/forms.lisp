; Forms whose output is in forms.printed.

; Filling
(cw "A line of text is broken at the first space that comes after the soft margin,    and the blanks there are lost.")
(cw "~t0a hyphen is as good-looking a place as a space" 48)
(cw "~t0unbreakable_words_get_a_backslash" 60)
(cw! "~t0unbreakable_words_get_no_backslash" 60)
(cw+ "~t0soft~-hyphens~-show~-only~-late, a~ hard~ space" 55)
(cw!+ "one ~
       line~%~|two~|~~")
(fmt-to-comment-window "from a late column on" nil 62 nil nil)
(cw "~t0~s1" 60 "snake_case_names and-others")
(cw! "~t0~s1" 60 "snake_case_names and-others")
(cw "~t0~s1 ~S2 ~s3 ~s4" 60 'acl2-pc::name :key '|a b| -1/2)

; Columns and numbers
(cw "~t0a~t0b~_1c~_2d" 0 3 80)
(cw "~c0~c1~c2" '(12 . 5) '(-3 . 1) '(7 . 75))
(cw "~n0 ~N1 ~n2 ~n3 ~n4 ~n5" 3 '(2) 14 '(22) '(111) '(-12))
(cw-print-base-radix 16 "~x0 ~c1" '(255 -1/10 #c(17 1/2) face faces) '(255 . 6))
(cw-print-base-radix '(10 . t) "~x0" '(3 1/2))
(cw-print-base-radix! '(2) "~t0~s1 and_more_text" 70 5)
(cw "~x0" '(#\a #\Space "a\"b" || |1E5| 1+ |a| acl2-pc::x))

; Lists, cases and messages
(cw "~&0; ~v1. [~&0] ~&2." '(a b c) '(d e) nil)
(cw "~*0" '("none" "~x*~s1" "~x* or " "~x*, " (1 2 3) (#\1 . "!")))
(cw "~#0~[one~/many~] ~#1~[a~/b~#0~[x~/y~]~/c~] ~#2~[one~/many~]" '(a) 1 nil)
(cw "~@0~@1. Next" (msg "~y0" 'punctuation-comes-in) "")
(cw "~#0~[~y1~/~], next" 0 'so-it-does-here)

; Objects
(cw "~x0 ~x1 ~x2" ''a '(quote a b) '(a quote b))
(cw "An object that has no room on this line, ~x0, goes to the next." '(one two three four five six seven eight))
(cw "See ~x0.  Then more." (make-list 30 :initial-element 'item))
(cw "~y0" '(defun total (items sum) (declare (xargs :guard (nat-listp items) :verify-guards nil))
             (if (endp items) sum (let ((next (+ sum (car items)))) (total (cdr items) next)))))
(cw "~y0" '(defthm total-is-natural (implies (natp sum) (natp (total items sum))) :rule-classes :type-prescription))
(cw "~y0" '(if a-test-with-quite-a-long-name and-only-one-branch-after-it))
(cw "~y0" '((first-key . first-value) (second-key . second-value) '(a quoted list that is longer than forty columns) . tail))
(cw "~t0~y1" 50 '(a-rather-long-function-name (its first argument) second))
(cw "~t0~y1" 74 '(f (g (h (i (j a b) c)))))
(cw "~t0~f1 ~F1" 55 '(one two three (four five) 'six . seven))

; Evisceration
(cw "~X01" '(1 (2 (3 4)) 5 6 7) (evisc-tuple 2 3 nil nil))
(cw "~X01 ~X02" '(a b) (evisc-tuple 0 nil nil nil) (evisc-tuple nil 0 nil nil))
(cw "~Y01" '(f (hide x) secret (a b c) :evisceration-mark)
    (evisc-tuple nil nil '((secret . "<s>") ((b c) . "<tail>") (f . g)) '(hide)))
(fmt-to-comment-window "~x0 ~&0 ~f0 ~X01" '((#\0 (a b c) d e) (#\1)) 0 (evisc-tuple 3 2 '((d . "dee")) nil) nil)

; Errors
(cw "~#0~[a~/b~]" 2)
(cw "~#0~[a~/b" 0)
(cw "ends in ~")
(cw "~t0" 78)
(cw "~&0" '(a . b))
(cw "~n0" 'a)
(cw "~c0" 5)
(cw "~X01" 'a '(1 2))
(cw "~@0" '("a" b))
(cw "~*0" '("" "" "" ""))
(cw-print-base-radix 7 "")
(fmt-to-comment-window "a" '((b . c)) 0 nil nil)
