; The functions that the runtime implements, at which an export stops.
; Generated from runtime/src/builtins/table.rs by cli/tests/generated.rs.

(in-package "ACL2")

(defconst *acl2-rust-built-ins*
  '(/= < = abs acl2-count acl2-number-listp acl2-numberp acons add-to-set-eq-exec
    add-to-set-eql-exec add-to-set-equal alistp alpha-char-p alphorder apply$ aref1 aref2 array1p
    array2p aset1 aset1-trusted aset2 ash assoc-eq-exec assoc-eql-exec assoc-equal assoc-keyword
    atom atom-listp bad-atom<= binary-* binary-+ binary-append binary-logand binary-logeqv
    binary-logior binary-logxor bitp boole$ boolean-listp booleanp butlast car cdr ceiling char
    char-code char-downcase char-equal char-upcase char< char<= char> char>= character-alistp
    character-listp characterp check-dcl-guardian code-char coerce complex complex-rationalp
    compress1 compress2 conjugate cons cons-with-hint consp default denominator digit-to-char
    dimensions endp eq eql eqlable-alistp eqlable-listp eqlablep equal ev$ evenp evens explode-atom
    explode-nonnegative-integer expt fast-alist-clean fast-alist-clean! fast-alist-fork
    fast-alist-fork! fast-alist-free fast-alist-len first-n-ac fix floor fmt-to-comment-window
    fmt-to-comment-window! fmt-to-comment-window!+ fmt-to-comment-window+ good-atom-listp hard-error
    header hide hons hons-acons hons-acons! hons-assoc-equal hons-copy hons-copy-persistent
    hons-equal hons-equal-lite hons-get identity if iff ifix illegal imagpart implies improper-consp
    integer-abs integer-length integer-listp integer-range-p integerp intern-in-package-of-symbol
    intersection-eq-exec intersection-eql-exec intersection-equal intersectp-eq-exec
    intersectp-eql-exec intersectp-equal keyword-listp keyword-value-listp keywordp last len length
    lexorder listp logandc1 logandc2 logbitp logcount lognand lognor lognot logorc1 logorc2 logtest
    lower-case-p make-character-list make-fast-alist make-list-ac max maximum-length member-eq-exec
    member-eql-exec member-equal merge-sort-lexorder min minusp mod mod-expt mv-list mv-nth
    nat-listp natp nfix no-duplicatesp-eq-exec no-duplicatesp-eql-exec no-duplicatesp-equal
    nonnegative-integer-quotient not nth nthcdr null numerator oddp odds our-digit-char-p pairlis$
    pkg-imports pkg-witness plusp pos-listp position-eq-exec position-eql-exec position-equal posp
    print-base-p proper-consp put-assoc-eq-exec put-assoc-eql-exec put-assoc-equal r-eqlable-alistp
    r-symbol-alistp rassoc-eq-exec rassoc-eql-exec rassoc-equal rational-listp rationalp realfix
    realpart rem remove-assoc-eq-exec remove-assoc-eql-exec remove-assoc-equal
    remove-duplicates-eq-exec remove-duplicates-eql-exec remove-duplicates-equal remove-eq-exec
    remove-eql-exec remove-equal remove1-assoc-eq-exec remove1-assoc-eql-exec remove1-assoc-equal
    remove1-eq-exec remove1-eql-exec remove1-equal resize-list return-last revappend reverse rfix
    round set-difference-eq-exec set-difference-eql-exec set-difference-equal signed-byte-p signum
    standard-char-listp standard-char-p standard-char-p+ standard-string-alistp standard-string-p
    string string-append string-append-lst string-downcase string-equal string-listp string-upcase
    string< string<= string> string>= stringp strip-cars strip-cdrs sublis subseq subsetp-eq-exec
    subsetp-eql-exec subsetp-equal subst substitute symbol-alistp symbol-listp symbol-name
    symbol-package-name symbol< symbolp take the-check throw-nonexec-error true-list-fix
    true-list-listp true-listp truncate unary-- unary-/ union-eq-exec union-eql-exec union-equal
    unsigned-byte-p update-nth upper-case-p xor zerop zip zp zpf))
