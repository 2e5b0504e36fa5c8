(:acl2-export 5 :acl2-version "8.7")
(:source "varint"
  :functions ("varint-decode" "varint-decode-list" "varint-encode" "varint-encode-list")
  :theorems ("varint-decode-list-of-varint-encode-list" "varint-decode-of-varint-encode"))

(:function varint-bytes-p (bytes)
  :class :verified
  :body
  (if (atom bytes)
    (null bytes)
    (if (unsigned-byte-p '8 (car bytes)) (varint-bytes-p (cdr bytes)) 'nil)))

(:function varint-decode (bytes)
  :class :verified
  :guard (varint-bytes-p bytes)
  :outputs (nil nil nil)
  :body
  (if (endp bytes)
    #1=(cons 'nil (cons '0 (cons 'nil 'nil)))
    (if (< (car bytes) '128)
      (cons 't (cons (car bytes) (cons (cdr bytes) 'nil)))
      ((lambda (mv bytes)
         ((lambda (okp high rest bytes)
            (if (if okp (< '0 high) 'nil)
              (cons 't
                (cons (binary-+ (binary-+ '-128 (car bytes)) (binary-* '128 high)) (cons rest 'nil)))
              #1#))
           (mv-nth '0 mv)
           (mv-nth '1 mv)
           (mv-nth '2 mv)
           bytes))
        (varint-decode (cdr bytes))
        bytes))))

(:function varint-decode-list (bytes)
  :class :verified
  :guard (varint-bytes-p bytes)
  :outputs (nil nil)
  :body
  (if (endp bytes)
    (cons 't (cons 'nil 'nil))
    ((lambda (mv)
       ((lambda (okp n rest)
          (if okp
            ((lambda (mv n)
               ((lambda (okp ns n)
                  (if okp (cons 't (cons (cons n ns) 'nil)) (cons 'nil (cons 'nil 'nil))))
                 (mv-nth '0 mv)
                 (mv-nth '1 mv)
                 n))
              (varint-decode-list rest)
              n)
            (cons 'nil (cons 'nil 'nil))))
         (mv-nth '0 mv)
         (mv-nth '1 mv)
         (mv-nth '2 mv)))
      (varint-decode bytes))))

(:function varint-encode (n)
  :class :verified
  :guard (natp n)
  :body
  (if (if (zp n) (zp n) (< n '128))
    (cons (nfix n) 'nil)
    (cons (binary-+ '128 (mod n '128)) (varint-encode (floor n '128)))))

(:function varint-encode-list (ns)
  :class :verified
  :guard (nat-listp ns)
  :body (if (endp ns) 'nil (binary-append (varint-encode (car ns)) (varint-encode-list (cdr ns)))))

(:test "(varint-encode 300)"
  :term (varint-encode '300)
  :value '(172 2))

(:test "(varint-decode '(172 2 9))"
  :term (varint-decode '(172 2 9))
  :value '(t 300 (9)))

(:theorem varint-decode-list-of-varint-encode-list
  :variables (ns)
  :hypothesis (nat-listp ns)
  :conclusion (equal (varint-decode-list (varint-encode-list ns))
               (cons (quote t) (cons ns (quote nil)))))

(:theorem varint-decode-of-varint-encode
  :variables (n rest)
  :hypothesis (natp n)
  :conclusion (equal (varint-decode (binary-append (varint-encode n) rest))
               (cons (quote t) (cons n (cons rest (quote nil))))))

(:roots varint-decode varint-decode-list varint-encode varint-encode-list)
(:end 12)
