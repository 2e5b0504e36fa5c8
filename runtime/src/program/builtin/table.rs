//! Every built-in function: its name, formals, guard and value.
//!
//! The table has a section for each [`Kind`](super::Kind), whose rows are
//!
//! ```text
//! Variant "acl2-name" (formals) if guard => expression;
//! ```
//!
//! - The guard is written like a term, in which a built-in is named by its variant: `(and (Natp n)
//!   (Less n 256))`. It must hold exactly when ACL2's does. Without one, the guard is `t`.
//! - The expression is Rust, in which each formal is an `&Obj` and each variant is also a function.
//!   It gives the logic's value, outside the guard too. It may use `?` except under `Test`, and
//!   `cx`, the running call, only under `Effect`.
//! - A row with an empty name is used only by the lowering, and one whose name starts with `%%`
//!   only by our own ACL2 code.
//!
//! The table is expanded twice. This layer reads the declarations and ignores the expressions.
//! `builtins/code.rs` compiles the expressions, so the modules that they name are the ones that it
//! imports.

/// Hands the table to the macro `$expand`.
#[rustfmt::skip]
macro_rules! with_table { ($expand:ident) => { $expand! {
    cx;

    Test {
        // Primitives.
        Acl2Numberp "acl2-numberp" (x) => number::is_number(x);
        BadAtomLe "bad-atom<=" (x y) if (or) => false;
        Characterp "characterp" (x) => x.as_character().is_some();
        ComplexRationalp "complex-rationalp" (x) => number::is_complex(x);
        Consp "consp" (x) => x.is_cons();
        Equal "equal" (x y) => x == y;
        Integerp "integerp" (x) => number::is_integer(x);
        Less "<" (x y) if (and (Rationalp x) (Rationalp y)) => number::less(x, y);
        Rationalp "rationalp" (x) => number::is_rational(x);
        Stringp "stringp" (x) => x.as_string().is_some();
        Symbolp "symbolp" (x) => x.as_symbol().is_some();

        // Logic, equality and order.
        Not "not" (x) => x.is_nil();
        Null "null" (x) => x.is_nil();
        Iff "iff" (p q) => p.is_nil() == q.is_nil();
        Xor "xor" (p q) => p.is_nil() != q.is_nil();
        Implies "implies" (p q) => p.is_nil() || !q.is_nil();
        Booleanp "booleanp" (x) => x.is_nil() || *x == Obj::T;
        Eq "eq" (x y) if (or (Symbolp x) (Symbolp y)) => x == y;
        Eql "eql" (x y) if (or (Eqlablep x) (Eqlablep y)) => x == y;
        HonsEqual "hons-equal" (x y) => x == y;
        HonsEqualLite "hons-equal-lite" (x y) => x == y;
        Eqlablep "eqlablep" (x) => x.is_immediate() || number::is_number(x);
        NumbersEqual "=" (x y) if (and (Acl2Numberp x) (Acl2Numberp y)) => x == y;
        NumbersDiffer "/=" (x y) if (and (Acl2Numberp x) (Acl2Numberp y)) => x != y;
        Alphorder "alphorder" (x y) if (and (Atom x) (Atom y))
            => order::compare_atoms(x, y).is_le() && !x.is_cons();
        Lexorder "lexorder" (x y) => x <= y;

        // Numbers.
        Natp "natp" (x) => number::is_natural(x);
        Posp "posp" (x) => number::is_positive_integer(x);
        Bitp "bitp" (x) => matches!(x.as_fixnum(), Some(0 | 1));
        Zp "zp" (x) if (Natp x) => !Posp(x);
        Zpf "zpf" (x) if (UnsignedBytep 29 x) => !Posp(x);
        WideZpf "zpf" (x) if (UnsignedBytep 60 x) => !Posp(x);
        Zip "zip" (x) if (Integerp x) => !Integerp(x) || Zerop(x);
        Zerop "zerop" (x) if (Acl2Numberp x) => *x == Obj::ZERO;
        Plusp "plusp" (x) if (Rationalp x) => number::less(&Obj::ZERO, x);
        Minusp "minusp" (x) if (Rationalp x) => number::is_negative(x);
        Evenp "evenp" (x) if (Integerp x) => division::is_even(x);
        Oddp "oddp" (x) if (Integerp x) => !division::is_even(x);
        IntegerRangep "integer-range-p" (lower upper x) if (and (Integerp lower) (Integerp upper))
            => Integerp(x) && !Less(x, lower) && Less(x, upper);
        UnsignedBytep "unsigned-byte-p" (width x) => bits::is_unsigned_byte(width, x);
        SignedBytep "signed-byte-p" (width x) => bits::is_signed_byte(width, x);
        Logbitp "logbitp" (index x) if (and (Integerp x) (Natp index)) => bits::is_set(index, x);
        Logtest "logtest" (x y) if (and (Integerp x) (Integerp y)) => bits::have_common_bit(x, y);
        PrintBasep "print-base-p" (x) => text::print_base(x).is_some();

        // Floats.
        IsFloat "" (x) => float::exactly(x).is_some();
        DfLess "df<-fn" (x y) if (and (Dfp x) (Dfp y)) => Less(x, y);
        DfEqual "df=-fn" (x y) if (and (Dfp x) (Dfp y)) => x == y;
        DfDiffer "df/=-fn" (x y) if (and (Dfp x) (Dfp y)) => x != y;

        // Characters, strings and symbols.
        StandardCharp "standard-char-p" (x) if (Characterp x) => StandardCharpPlus(x);
        StandardCharpPlus "standard-char-p+" (x) => x.as_character().is_some_and(text::is_standard);
        AlphaCharp "alpha-char-p" (x) if (StandardCharpPlus x) => text::code(x).is_ascii_alphabetic();
        UpperCasep "upper-case-p" (x) if (StandardCharpPlus x) => text::code(x).is_ascii_uppercase();
        LowerCasep "lower-case-p" (x) if (StandardCharpPlus x) => text::code(x).is_ascii_lowercase();
        CharLt "char<" (x y) if (and (Characterp x) (Characterp y)) => text::code(x) < text::code(y);
        CharLe "char<=" (x y) if (and (Characterp x) (Characterp y)) => text::code(x) <= text::code(y);
        CharGt "char>" (x y) if (and (Characterp x) (Characterp y)) => text::code(x) > text::code(y);
        CharGe "char>=" (x y) if (and (Characterp x) (Characterp y)) => text::code(x) >= text::code(y);
        CharEqual "char-equal" (x y) if (and (StandardCharpPlus x) (StandardCharpPlus y))
            => text::code(x).eq_ignore_ascii_case(&text::code(y));
        StandardStringp "standard-string-p" (x) if (Stringp x) => text::is_standard_string(x);
        StringEqual "string-equal" (x y) if (and (Stringp x) (StandardStringp x) (Stringp y) (StandardStringp y))
            => text::equal_ignoring_case(x, y);
        Keywordp "keywordp" (x) => symbols::is_keyword(x);

        // Stobjs.
        IsLive "%%live-stobjp" (x) => x.as_stobj().is_some();
        IsState "%%live-statep" (x) => state::is_token(x);

        // Lists.
        Atom "atom" (x) => !x.is_cons();
        Endp "endp" (x) if (Listp x) => !x.is_cons();
        Listp "listp" (x) => x.is_cons() || x.is_nil();
        TrueListp "true-listp" (x) => lists::all(x, |_| true);
        ProperConsp "proper-consp" (x) => x.is_cons() && TrueListp(x);
        ImproperConsp "improper-consp" (x) => x.is_cons() && !TrueListp(x);
        Acl2NumberListp "acl2-number-listp" (x) => lists::all(x, Acl2Numberp);
        AtomListp "atom-listp" (x) => lists::all(x, Atom);
        GoodAtomListp "good-atom-listp" (x) => lists::all(x, Atom);
        BooleanListp "boolean-listp" (x) => lists::all(x, Booleanp);
        CharacterListp "character-listp" (x) => lists::all(x, Characterp);
        EqlableListp "eqlable-listp" (x) => lists::all(x, Eqlablep);
        IntegerListp "integer-listp" (x) => lists::all(x, Integerp);
        KeywordListp "keyword-listp" (x) => lists::all(x, Keywordp);
        NatListp "nat-listp" (x) => lists::all(x, Natp);
        PosListp "pos-listp" (x) => lists::all(x, Posp);
        RationalListp "rational-listp" (x) => lists::all(x, Rationalp);
        StandardCharListp "standard-char-listp" (x) => lists::all(x, StandardCharpPlus);
        StringListp "string-listp" (x) => lists::all(x, Stringp);
        SymbolListp "symbol-listp" (x) => lists::all(x, Symbolp);
        KeywordValueListp "keyword-value-listp" (x) => alists::is_keyword_value_list(x);
        Alistp "alistp" (x) => lists::all(x, Consp);
        CharacterAlistp "character-alistp" (x) => alists::all(x, Characterp, |_| true);
        EqlableAlistp "eqlable-alistp" (x) => alists::all(x, Eqlablep, |_| true);
        SymbolAlistp "symbol-alistp" (x) => alists::all(x, Symbolp, |_| true);
        REqlableAlistp "r-eqlable-alistp" (x) => alists::all(x, |_| true, Eqlablep);
        RSymbolAlistp "r-symbol-alistp" (x) => alists::all(x, |_| true, Symbolp);
        IsAmong "" (x words) => words.iter().any(|word| word.bits() == x.bits());
    }

    Pure {
        // Primitives.
        Add "binary-+" (x y) if (and (Acl2Numberp x) (Acl2Numberp y)) => number::add(x, y)?;
        Multiply "binary-*" (x y) if (and (Acl2Numberp x) (Acl2Numberp y)) => number::multiply(x, y)?;
        Negate "unary--" (x) if (Acl2Numberp x) => { cost::pass(x)?; number::negate(x) };
        Reciprocal "unary-/" (x) if (and (Acl2Numberp x) (Not (Equal x 0))) => { cost::reciprocal(x)?; number::reciprocal(x)? };
        Numerator "numerator" (x) if (Rationalp x) => if Integerp(x) { x.clone() } else { cost::pass(x)?; number::numerator(x) };
        Denominator "denominator" (x) if (Rationalp x) => if Integerp(x) { Obj::small(1) } else { cost::pass(x)?; number::denominator(x) };
        Complex "complex" (x y) if (and (Rationalp x) (Rationalp y)) => number::complex(x, y)?;
        Realpart "realpart" (x) if (Acl2Numberp x) => if Rationalp(x) { x.clone() } else { cost::pass(x)?; number::real_part(x) };
        Imagpart "imagpart" (x) if (Acl2Numberp x) => if Rationalp(x) { Obj::ZERO } else { cost::pass(x)?; number::imaginary_part(x) };
        Cons "cons" (x y) => Obj::cons(x.clone(), y.clone());
        Car "car" (x) if (Listp x) => x.car();
        Cdr "cdr" (x) if (Listp x) => x.cdr();
        CharCode "char-code" (x) if (Characterp x) => Obj::small(text::code(x).into());
        CodeChar "code-char" (x) if (UnsignedBytep 8 x) => text::code_char(x);
        Coerce "coerce" (x y) if (If (Equal y (quote "list")) (Stringp x) (and (Equal y (quote "string")) (CharacterListp x)))
            => text::coerce(x, y)?;
        SymbolName "symbol-name" (x) if (Symbolp x) => symbols::name(x);
        SymbolPackageName "symbol-package-name" (x) if (Symbolp x) => symbols::package_name(x);
        If "if" (test yes no) => if test.is_nil() { no } else { yes };

        // What macros expand to. The lowering gives most of these their real meaning.
        ReturnLast "return-last" (key first last) => last;
        TheCheck "the-check" (holds declared x) if holds => x;
        CheckDclGuardian "check-dcl-guardian" (holds declared) if holds => Obj::T;
        Hide "hide" (x) => x;
        Identity "identity" (x) => x;
        MvList "mv-list" (n x) => x;
        CaseKey "" (x) => Obj::from(symbols::case_key(x));
        MvNth "mv-nth" (n l) if (Natp n) => lists::nthcdr(n, l).car();

        // Numbers.
        Subtract "" (x y) => number::subtract(x, y)?;
        MultiplyMod "" (x y modulus) => division::product_modulo(x, y, modulus)?;
        FromDf "from-df" (x) if (Dfp x) => x;
        DfPi "df-pi" () => std::f64::consts::PI;
        Fix "fix" (x) => if Acl2Numberp(x) { x.clone() } else { Obj::ZERO };
        Rfix "rfix" (x) => if Rationalp(x) { x.clone() } else { Obj::ZERO };
        Realfix "realfix" (x) => Rfix(x)?;
        Ifix "ifix" (x) => if Integerp(x) { x.clone() } else { Obj::ZERO };
        Nfix "nfix" (x) => if Natp(x) { x.clone() } else { Obj::ZERO };
        Abs "abs" (x) if (Rationalp x) => if Minusp(x) { Negate(x)? } else { x.clone() };
        IntegerAbs "integer-abs" (x) => Abs(&Ifix(x)?)?;
        Signum "signum" (x) if (Rationalp x) => Obj::small(if Minusp(x) { -1 } else { (!Zerop(x)).into() });
        Max "max" (x y) if (and (Rationalp x) (Rationalp y)) => if Less(y, x) { x } else { y };
        Min "min" (x y) if (and (Rationalp x) (Rationalp y)) => if Less(x, y) { x } else { y };
        Conjugate "conjugate" (x) if (Acl2Numberp x) => if Rationalp(x) { x.clone() } else { Complex(&Realpart(x)?, &Negate(&Imagpart(x)?)?)? };
        Floor "floor" (x y) if (and (Rationalp x) (Rationalp y) (Not (Equal y 0))) => division::floor(x, y)?;
        Ceiling "ceiling" (x y) if (and (Rationalp x) (Rationalp y) (Not (Equal y 0))) => division::ceiling(x, y)?;
        Truncate "truncate" (x y) if (and (Rationalp x) (Rationalp y) (Not (Equal y 0))) => division::truncate(x, y)?;
        Round "round" (x y) if (and (Rationalp x) (Rationalp y) (Not (Equal y 0))) => division::round(x, y)?;
        Mod "mod" (x y) if (and (Rationalp x) (Rationalp y) (Not (Equal y 0))) => division::modulo(x, y)?;
        Rem "rem" (x y) if (and (Rationalp x) (Rationalp y) (Not (Equal y 0))) => division::remainder(x, y)?;
        NonnegativeIntegerQuotient "nonnegative-integer-quotient" (x y) if (and (Natp x) (Posp y))
            => division::nonnegative_quotient(x, y)?;
        Expt "expt" (base exponent) if (and (Acl2Numberp base) (Integerp exponent) (or (Not (Equal base 0)) (Natp exponent)))
            => power::expt(base, exponent)?;
        ModExpt "mod-expt" (base exponent modulus) if (and (Rationalp base) (Integerp exponent) (or (Not (Equal base 0)) (Natp exponent)) (Rationalp modulus) (Not (Equal modulus 0)))
            => power::mod_expt(base, exponent, modulus)?;
        Ash "ash" (x y) if (and (Integerp x) (Integerp y)) => bits::shift(x, y)?;
        Logand "binary-logand" (x y) if (and (Integerp x) (Integerp y)) => bits::and(x, y)?;
        Logior "binary-logior" (x y) if (and (Integerp x) (Integerp y)) => bits::or(x, y)?;
        Logxor "binary-logxor" (x y) if (and (Integerp x) (Integerp y)) => bits::xor(x, y)?;
        Logeqv "binary-logeqv" (x y) if (and (Integerp x) (Integerp y)) => bits::not(&bits::xor(x, y)?)?;
        Lognand "lognand" (x y) if (and (Integerp x) (Integerp y)) => bits::not(&bits::and(x, y)?)?;
        Lognor "lognor" (x y) if (and (Integerp x) (Integerp y)) => bits::not(&bits::or(x, y)?)?;
        Logandc1 "logandc1" (x y) if (and (Integerp x) (Integerp y)) => bits::and(&bits::not(x)?, y)?;
        Logandc2 "logandc2" (x y) if (and (Integerp x) (Integerp y)) => bits::and(x, &bits::not(y)?)?;
        Logorc1 "logorc1" (x y) if (and (Integerp x) (Integerp y)) => bits::or(&bits::not(x)?, y)?;
        Logorc2 "logorc2" (x y) if (and (Integerp x) (Integerp y)) => bits::or(x, &bits::not(y)?)?;
        Lognot "lognot" (x) if (Integerp x) => bits::not(x)?;
        Boole "boole$" (operation x y) if (and (UnsignedBytep 4 operation) (Integerp x) (Integerp y))
            => bits::boole(operation, x, y)?;
        Logcount "logcount" (x) if (Integerp x) => bits::population(x);
        IntegerLength "integer-length" (x) if (Integerp x) => bits::length(x);

        // Characters, strings and symbols.
        Char "char" (s n) if (and (Stringp s) (Natp n) (Less n (Length s)))
            => text::character_at(s, n);
        CharUpcase "char-upcase" (x) if (StandardCharpPlus x) => Obj::character(text::code(x).to_ascii_uppercase());
        CharDowncase "char-downcase" (x) if (StandardCharpPlus x) => Obj::character(text::code(x).to_ascii_lowercase());
        DigitToChar "digit-to-char" (n) if (UnsignedBytep 4 n) => text::digit_to_char(n);
        DigitCharp "our-digit-char-p" (x radix) if (and (Characterp x) (IntegerRangep 2 37 radix))
            => text::digit_value(x, radix);
        String "string" (x) if (or (Stringp x) (Symbolp x) (Characterp x)) => text::designated(x);
        StringAppend "string-append" (x y) if (and (Stringp x) (Stringp y)) => text::concatenate([x, y].into_iter())?;
        StringAppendLst "string-append-lst" (x) if (StringListp x) => text::concatenate(x.iter())?;
        StringUpcase "string-upcase" (x) if (and (Stringp x) (StandardStringp x))
            => text::map(x, |code| code.to_ascii_uppercase())?;
        StringDowncase "string-downcase" (x) if (and (Stringp x) (StandardStringp x))
            => text::map(x, |code| code.to_ascii_lowercase())?;
        StringLt "string<" (x y) if (and (Stringp x) (Stringp y)) => text::precedes(x, y);
        StringLe "string<=" (x y) if (and (Stringp x) (Stringp y)) => match StringLt(x, y)? { less if less.is_nil() && x == y => Length(x)?, less => less };
        StringGt "string>" (x y) if (and (Stringp x) (Stringp y)) => StringLt(y, x)?;
        StringGe "string>=" (x y) if (and (Stringp x) (Stringp y)) => StringLe(y, x)?;
        MakeCharacterList "make-character-list" (x)
            => lists::of(x.iter().map(|element| Obj::character(text::code(element))))?;
        ExplodeAtom "explode-atom" (x base) if (and (Atom x) (PrintBasep base)) => text::explode_atom(x, base)?;
        ExplodeAnything "explode-atom" (x base) if (and (Atom x) (PrintBasep base)) => text::explode_anything(x, base)?;
        ExplodeNatural "explode-nonnegative-integer" (n base rest) if (and (Natp n) (PrintBasep base))
            => text::explode_natural(n, base, rest)?;
        SymbolLt "symbol<" (x y) if (and (Symbolp x) (Symbolp y)) => symbols::precedes(x, y);

        // Lists and sequences.
        Len "len" (x) => x.iter().count();
        Length "length" (x) if (or (TrueListp x) (Stringp x)) => lists::length(x);
        Nth "nth" (n l) if (and (Natp n) (TrueListp l)) => lists::nthcdr(n, l).car();
        Nthcdr "nthcdr" (n l) if (and (Natp n) (TrueListp l)) => lists::nthcdr(n, l);
        Last "last" (l) if (Listp l) => lists::last(l);
        Take "take" (n l) if (and (Natp n) (TrueListp l)) => lists::take(number::count(n), l)?;
        FirstNAc "first-n-ac" (n l front) if (and (Natp n) (TrueListp l) (TrueListp front))
            => lists::revappend(front, Take(n, l)?)?;
        Butlast "butlast" (l n) if (and (TrueListp l) (Natp n))
            => lists::take(l.iter().count().saturating_sub(number::count(n)), l)?;
        Subseq "subseq" (x start end) if (and (or (TrueListp x) (Stringp x)) (Natp start) (or (Null end) (and (Integerp end) (Not (Less (Length x) end)))) (Not (Less (or end (Length x)) start)))
            => lists::subsequence(x, start, end)?;
        Append "binary-append" (x y) if (TrueListp x) => lists::append(x, y)?;
        Revappend "revappend" (x y) if (TrueListp x) => lists::revappend(x, y.clone())?;
        Reverse "reverse" (x) if (or (TrueListp x) (Stringp x)) => lists::reverse(x)?;
        TrueListFix "true-list-fix" (x) => if TrueListp(x) { x.clone() } else { lists::of(x.iter().cloned())? };
        ConsWithHint "cons-with-hint" (x y hint) => Obj::cons_with_hint(x, y, hint);
        MakeListAc "make-list-ac" (n x rest) if (Natp n) => lists::repeat(number::count(n), x, rest)?;
        ResizeList "resize-list" (l n filler) => lists::resize(l, number::count(n), filler)?;
        UpdateNth "update-nth" (n x l) if (and (Natp n) (TrueListp l)) => lists::update(number::count(n), x, l)?;
        Evens "evens" (l) if (TrueListp l) => lists::evens(l)?;
        Odds "odds" (l) if (TrueListp l) => Evens(l.cdr())?;
        Position "position-equal" (x l) if (or (Stringp l) (TrueListp l)) => lists::position(x, l)?;
        Substitute "substitute" (new old x) if (or (and (Stringp x) (Characterp new)) (and (TrueListp x) (or (Eqlablep old) (EqlableListp x))))
            => lists::substitute(new, old, x)?;
        MergeSortLexorder "merge-sort-lexorder" (l) if (TrueListp l) => lists::sort(l)?;

        // Tests that go into the elements of a list, and so may have to stop for a budget.
        TrueListListp "true-list-listp" (x) => lists::all_deeply(x, TrueListp)?;
        StandardStringAlistp "standard-string-alistp" (x)
            => lists::all_deeply(x, |pair| Stringp(pair.car()) && StandardStringp(pair.car()))?;
        Array1p "array1p" (name l) => arrays::is_array(name, l, 1, arrays::NARROW)?;
        Array2p "array2p" (name l) => arrays::is_array(name, l, 2, arrays::NARROW)?;
        WideArray1p "array1p" (name l) => arrays::is_array(name, l, 1, arrays::WIDE)?;
        WideArray2p "array2p" (name l) => arrays::is_array(name, l, 2, arrays::WIDE)?;
        Subsetp "subsetp-equal" (x y) if (and (TrueListp x) (TrueListp y)) => sets::is_subset(x, y)?;
        Intersectp "intersectp-equal" (x y) if (and (TrueListp x) (TrueListp y)) => sets::intersect(x, y)?;
        NoDuplicatesp "no-duplicatesp-equal" (l) if (TrueListp l) => sets::has_no_duplicates(l)?;
        SubsetpEq "subsetp-eq-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (SymbolListp x) (SymbolListp y)))
            => sets::is_subset(x, y)?;
        SubsetpEql "subsetp-eql-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (EqlableListp x) (EqlableListp y)))
            => sets::is_subset(x, y)?;
        IntersectpEq "intersectp-eq-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (SymbolListp x) (SymbolListp y)))
            => sets::intersect(x, y)?;
        IntersectpEql "intersectp-eql-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (EqlableListp x) (EqlableListp y)))
            => sets::intersect(x, y)?;
        NoDuplicatespEq "no-duplicatesp-eq-exec" (l) if (SymbolListp l) => sets::has_no_duplicates(l)?;
        NoDuplicatespEql "no-duplicatesp-eql-exec" (l) if (EqlableListp l) => sets::has_no_duplicates(l)?;

        // Lists as sets.
        Member "member-equal" (x l) if (TrueListp l) => sets::member(x, l)?;
        AddToSet "add-to-set-equal" (x l) if (TrueListp l) => sets::adjoin(x, l)?;
        Remove "remove-equal" (x l) if (TrueListp l) => sets::remove(x, l)?;
        RemoveOne "remove1-equal" (x l) if (TrueListp l) => sets::remove_first(l, |element| x.try_eq(element))?;
        RemoveDuplicates "remove-duplicates-equal" (l) if (TrueListp l) => sets::remove_duplicates(l)?;
        SetDifference "set-difference-equal" (x y) if (and (TrueListp x) (TrueListp y))
            => sets::difference(x, y, Obj::NIL)?;
        Union "union-equal" (x y) if (and (TrueListp x) (TrueListp y)) => sets::difference(x, y, y.clone())?;
        Intersection "intersection-equal" (x y) if (and (TrueListp x) (TrueListp y)) => sets::intersection(x, y)?;

        // Association lists.
        Acons "acons" (key value alist) if (Alistp alist) => Obj::cons(Cons(key, value)?, alist.clone());
        Assoc "assoc-equal" (x alist) if (Alistp alist) => alists::assoc(x, alist)?;
        Rassoc "rassoc-equal" (x alist) if (Alistp alist) => alists::rassoc(x, alist)?;
        HonsAssocEqual "hons-assoc-equal" (x alist) => indexes::scan(x, alist)?;
        AssocKeyword "assoc-keyword" (key l) if (KeywordValueListp l) => alists::assoc_keyword(key, l)?;
        PutAssoc "put-assoc-equal" (x value alist) if (Alistp alist) => alists::put(x, value, alist)?;
        RemoveAssoc "remove-assoc-equal" (x alist) if (Alistp alist) => alists::remove(x, alist)?;
        RemoveOneAssoc "remove1-assoc-equal" (x alist) if (Alistp alist)
            => sets::remove_first(alist, |pair| x.try_eq(pair.car()))?;
        StripCars "strip-cars" (x) if (Alistp x) => lists::of(x.iter().map(Obj::car).cloned())?;
        StripCdrs "strip-cdrs" (x) if (Alistp x) => lists::of(x.iter().map(Obj::cdr).cloned())?;
        Pairlis "pairlis$" (x y) if (and (TrueListp x) (TrueListp y)) => alists::zip(x, y)?;

        // Fast alists.
        HonsGet "hons-get" (key alist) => indexes::get(key, alist)?;
        HonsAcons "hons-acons" (key value alist) => indexes::extend(Cons(key, value)?, alist, false);
        HonsAconsBang "hons-acons!" (key value alist) => HonsAcons(key, value, alist)?;
        MakeFastAlist "make-fast-alist" (alist) => alist;
        FastAlistLen "fast-alist-len" (alist) => indexes::key_count(alist)?;
        FastAlistFork "fast-alist-fork" (alist onto) => indexes::fork(alist, onto)?;
        FastAlistForkBang "fast-alist-fork!" (alist onto) => indexes::fork(alist, onto)?;
        FastAlistClean "fast-alist-clean" (alist)
            => indexes::fork(alist, if alist.is_cons() { lists::last(alist).cdr() } else { alist })?;
        FastAlistCleanBang "fast-alist-clean!" (alist) => FastAlistClean(alist)?;

        // Arrays.
        Header "header" (name l) if (or (Array1p name l) (Array2p name l)) => arrays::header(l)?;
        Default "default" (name l) if (or (Array1p name l) (Array2p name l)) => arrays::property(l, sym!(":DEFAULT"))?;
        Dimensions "dimensions" (name l) if (or (Array1p name l) (Array2p name l))
            => arrays::property(l, sym!(":DIMENSIONS"))?;
        MaximumLength "maximum-length" (name l) if (or (Array1p name l) (Array2p name l))
            => arrays::property(l, sym!(":MAXIMUM-LENGTH"))?;
        Aref1 "aref1" (name l i) if (and (Array1p name l) (Natp i) (Less i (Car (Dimensions name l))))
            => arrays::get(l, i)?;
        Aref2 "aref2" (name l i j) if (and (Array2p name l) (Natp i) (Less i (Car (Dimensions name l)))
            (Natp j) (Less j (Car (Cdr (Dimensions name l)))))
            => arrays::get(l, &Cons(i, j)?)?;

        // Trees.
        Acl2Count "acl2-count" (x) => trees::size(x)?;
        Subst "subst" (new old tree) if (Eqlablep old) => trees::replace(tree, |part| Ok(old.try_eq(part)?.then_some(new)))?;
        Sublis "sublis" (alist tree) if (EqlableAlistp alist)
            => trees::replace(tree, |part| alists::replacement(part, alist))?;

        // The same functions with the guards of `eq` and `eql`, which `member` and the like expand
        // to.
        MemberEq "member-eq-exec" (x l) if (If (Symbolp x) (TrueListp l) (SymbolListp l)) => sets::member(x, l)?;
        MemberEql "member-eql-exec" (x l) if (If (Eqlablep x) (TrueListp l) (EqlableListp l)) => sets::member(x, l)?;
        AddToSetEq "add-to-set-eq-exec" (x l) if (If (Symbolp x) (TrueListp l) (SymbolListp l)) => sets::adjoin(x, l)?;
        AddToSetEql "add-to-set-eql-exec" (x l) if (If (Eqlablep x) (TrueListp l) (EqlableListp l))
            => sets::adjoin(x, l)?;
        RemoveEq "remove-eq-exec" (x l) if (If (Symbolp x) (TrueListp l) (SymbolListp l)) => sets::remove(x, l)?;
        RemoveEql "remove-eql-exec" (x l) if (If (Eqlablep x) (TrueListp l) (EqlableListp l)) => sets::remove(x, l)?;
        RemoveOneEq "remove1-eq-exec" (x l) if (If (Symbolp x) (TrueListp l) (SymbolListp l))
            => sets::remove_first(l, |element| x.try_eq(element))?;
        RemoveOneEql "remove1-eql-exec" (x l) if (If (Eqlablep x) (TrueListp l) (EqlableListp l))
            => sets::remove_first(l, |element| x.try_eq(element))?;
        RemoveDuplicatesEq "remove-duplicates-eq-exec" (l) if (SymbolListp l) => sets::remove_duplicates(l)?;
        RemoveDuplicatesEql "remove-duplicates-eql-exec" (l) if (EqlableListp l) => sets::remove_duplicates(l)?;
        PositionEq "position-eq-exec" (x l) if (and (TrueListp l) (or (Symbolp x) (SymbolListp l)))
            => if l.is_cons() { lists::position(x, l)? } else { None };
        PositionEql "position-eql-exec" (x l) if (or (Stringp l) (and (TrueListp l) (or (Eqlablep x) (EqlableListp l))))
            => lists::position(x, l)?;
        SetDifferenceEq "set-difference-eq-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (SymbolListp x) (SymbolListp y)))
            => sets::difference(x, y, Obj::NIL)?;
        SetDifferenceEql "set-difference-eql-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (EqlableListp x) (EqlableListp y)))
            => sets::difference(x, y, Obj::NIL)?;
        UnionEq "union-eq-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (SymbolListp x) (SymbolListp y)))
            => sets::difference(x, y, y.clone())?;
        UnionEql "union-eql-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (EqlableListp x) (EqlableListp y)))
            => sets::difference(x, y, y.clone())?;
        IntersectionEq "intersection-eq-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (SymbolListp x) (SymbolListp y)))
            => sets::intersection(x, y)?;
        IntersectionEql "intersection-eql-exec" (x y) if (and (TrueListp x) (TrueListp y) (or (EqlableListp x) (EqlableListp y)))
            => sets::intersection(x, y)?;
        AssocEq "assoc-eq-exec" (x alist) if (If (Symbolp x) (Alistp alist) (SymbolAlistp alist))
            => alists::assoc(x, alist)?;
        AssocEql "assoc-eql-exec" (x alist) if (If (Eqlablep x) (Alistp alist) (EqlableAlistp alist))
            => alists::assoc(x, alist)?;
        RassocEq "rassoc-eq-exec" (x alist) if (If (Symbolp x) (Alistp alist) (RSymbolAlistp alist))
            => alists::rassoc(x, alist)?;
        RassocEql "rassoc-eql-exec" (x alist) if (If (Eqlablep x) (Alistp alist) (REqlableAlistp alist))
            => alists::rassoc(x, alist)?;
        PutAssocEq "put-assoc-eq-exec" (x value alist) if (If (Symbolp x) (Alistp alist) (SymbolAlistp alist))
            => alists::put(x, value, alist)?;
        PutAssocEql "put-assoc-eql-exec" (x value alist) if (If (Eqlablep x) (Alistp alist) (EqlableAlistp alist))
            => alists::put(x, value, alist)?;
        RemoveAssocEq "remove-assoc-eq-exec" (x alist) if (If (Symbolp x) (Alistp alist) (SymbolAlistp alist))
            => alists::remove(x, alist)?;
        RemoveAssocEql "remove-assoc-eql-exec" (x alist) if (If (Eqlablep x) (Alistp alist) (EqlableAlistp alist))
            => alists::remove(x, alist)?;
        RemoveOneAssocEq "remove1-assoc-eq-exec" (x alist) if (If (Symbolp x) (Alistp alist) (SymbolAlistp alist))
            => sets::remove_first(alist, |pair| x.try_eq(pair.car()))?;
        RemoveOneAssocEql "remove1-assoc-eql-exec" (x alist) if (If (Eqlablep x) (Alistp alist) (EqlableAlistp alist))
            => sets::remove_first(alist, |pair| x.try_eq(pair.car()))?;
    }

    Partial {
        // Floats.
        Dfp "dfp" (x) => floats::is_float(x)?;
        ToDf "to-df" (x) if (Rationalp x) => if IsFloat(x) { x.clone() } else { floats::nearest(Builtin::ToDf, x)?.into() };
        DfString "df-string" (x) => float::spell(floats::nearest(Builtin::DfString, x)?).into_bytes();
        DfRationalize "df-rationalize" (x) if (Dfp x) => floats::rationalize(x)?;
        DfAdd "binary-df+" (x y) if (and (Dfp x) (Dfp y))
            => floats::binary(Builtin::DfAdd, doubles::DfAdd, [x, y])?;
        DfMultiply "binary-df*" (x y) if (and (Dfp x) (Dfp y))
            => floats::binary(Builtin::DfMultiply, doubles::DfMultiply, [x, y])?;
        DfDivide "binary-df/" (x y) if (and (Dfp x) (Dfp y) (Not (Zerop y)))
            => floats::binary(Builtin::DfDivide, doubles::DfDivide, [x, y])?;
        DfExpt "df-expt-fn" (x y) if (and (Dfp x) (Dfp y) (or (Plusp x) (and (Zerop x) (Plusp y))))
            => floats::binary(Builtin::DfExpt, doubles::DfExpt, [x, y])?;
        DfLog "binary-df-log" (x y) if (and (Dfp x) (Dfp y) (Plusp x) (Not (Minusp y)))
            => floats::binary(Builtin::DfLog, doubles::DfLog, [x, y])?;
        DfNegate "unary-df-" (x) if (Dfp x) => floats::unary(Builtin::DfNegate, doubles::DfNegate, x)?;
        DfReciprocal "unary-df/" (x) if (and (Dfp x) (Not (Zerop x))) => floats::unary(Builtin::DfReciprocal, doubles::DfReciprocal, x)?;
        DfAbs "df-abs-fn" (x) if (Dfp x) => floats::unary(Builtin::DfAbs, doubles::DfAbs, x)?;
        DfSqrt "df-sqrt-fn" (x) if (and (Dfp x) (Not (Minusp x))) => floats::unary(Builtin::DfSqrt, doubles::DfSqrt, x)?;
        DfExp "df-exp-fn" (x) if (Dfp x) => floats::unary(Builtin::DfExp, doubles::DfExp, x)?;
        DfLn "unary-df-log" (x) if (and (Dfp x) (Plusp x)) => floats::unary(Builtin::DfLn, doubles::DfLn, x)?;
        DfSin "df-sin-fn" (x) if (Dfp x) => floats::unary(Builtin::DfSin, doubles::DfSin, x)?;
        DfCos "df-cos-fn" (x) if (Dfp x) => floats::unary(Builtin::DfCos, doubles::DfCos, x)?;
        DfTan "df-tan-fn" (x) if (Dfp x) => floats::unary(Builtin::DfTan, doubles::DfTan, x)?;
        DfAsin "df-asin-fn" (x) if (and (Dfp x) (Not (Less 1 (Abs x)))) => floats::unary(Builtin::DfAsin, doubles::DfAsin, x)?;
        DfAcos "df-acos-fn" (x) if (and (Dfp x) (Not (Less 1 (Abs x)))) => floats::unary(Builtin::DfAcos, doubles::DfAcos, x)?;
        DfAtan "df-atan-fn" (x) if (Dfp x) => floats::unary(Builtin::DfAtan, doubles::DfAtan, x)?;
        DfSinh "df-sinh-fn" (x) if (Dfp x) => floats::unary(Builtin::DfSinh, doubles::DfSinh, x)?;
        DfCosh "df-cosh-fn" (x) if (Dfp x) => floats::unary(Builtin::DfCosh, doubles::DfCosh, x)?;
        DfTanh "df-tanh-fn" (x) if (Dfp x) => floats::unary(Builtin::DfTanh, doubles::DfTanh, x)?;
        DfAsinh "df-asinh-fn" (x) if (Dfp x) => floats::unary(Builtin::DfAsinh, doubles::DfAsinh, x)?;
        DfAcosh "df-acosh-fn" (x) if (and (Dfp x) (Not (Less x 1))) => floats::unary(Builtin::DfAcosh, doubles::DfAcosh, x)?;
        DfAtanh "df-atanh-fn" (x) if (and (Dfp x) (Less (Abs x) 1)) => floats::unary(Builtin::DfAtanh, doubles::DfAtanh, x)?;

        // Letters, from 8.6 on. `version/differences.rs` says which version has which.
        Latin1AlphaCharp "alpha-char-p" (x) if (Characterp x)
            => letters::is_letter(letters::code(x, || sym!("ALPHA-CHAR-P-NON-STANDARD"))?);
        Latin1UpperCasep "upper-case-p" (x) if (Characterp x)
            => letters::is_upper(letters::code(x, || sym!("UPPER-CASE-P-NON-STANDARD"))?);
        Latin1LowerCasep "lower-case-p" (x) if (Characterp x)
            => letters::is_lower(letters::code(x, || sym!("LOWER-CASE-P-NON-STANDARD"))?);
        Latin1CharUpcase "char-upcase" (x) if (Characterp x)
            => Obj::character(letters::upcase(letters::code(x, || sym!("CHAR-UPCASE-NON-STANDARD"))?));
        Latin1CharDowncase "char-downcase" (x) if (Characterp x) => Obj::character(letters::folded(x)?);
        Latin1CharEqual "char-equal" (x y) if (and (Characterp x) (Characterp y))
            => letters::folded(x)? == letters::folded(y)?;
        Latin1StringEqual "string-equal" (x y) if (and (Stringp x) (Stringp y)) => letters::equal_ignoring_case(x, y)?;
        Latin1StringUpcase "string-upcase" (x) if (Stringp x) => text::map(x, letters::upcase)?;
        Latin1StringDowncase "string-downcase" (x) if (Stringp x) => text::map(x, letters::downcase)?;
        UnicodeLowerCasep "lower-case-p" (x) if (Characterp x)
            => !Latin1LowerCasep(x)?.is_nil() || text::code(x) == letters::SMALL_Y_DIAERESIS;
        UnicodeCharUpcase "char-upcase" (x) if (Characterp x)
            => { letters::check_capitals(&[text::code(x)])?; Latin1CharUpcase(x)? };
        UnicodeStringUpcase "string-upcase" (x) if (Stringp x)
            => { letters::check_capitals(text::bytes(x))?; Latin1StringUpcase(x)? };
    }

    Effect {
        // Primitives.
        Intern "intern-in-package-of-symbol" (name witness) if (and (Stringp name) (Symbolp witness))
            => symbols::intern(cx.packages(), name, witness)?;
        PkgImports "pkg-imports" (name) if (Stringp name) => symbols::imports(cx.packages(), name)?;
        PkgWitness "pkg-witness" (name) if (and (Stringp name) (Posp (Length name)))
            => symbols::witness(cx.packages(), name)?;

        // Arrays. These can fail.
        Aset1 "aset1" (name l i x) if (and (Array1p name l) (Natp i) (Less i (Car (Dimensions name l))))
            => arrays::set(l, i.clone(), x, 1)?;
        Aset1Trusted "aset1-trusted" (name l i x) if (and (Array1p name l) (Natp i) (Less i (Car (Dimensions name l))))
            => Aset1(cx, name, l, i, x)?;
        Aset2 "aset2" (name l i j x) if (and (Array2p name l) (Natp i) (Less i (Car (Dimensions name l)))
            (Natp j) (Less j (Car (Cdr (Dimensions name l)))))
            => arrays::set(l, Cons(i, j)?, x, 2)?;
        Compress1 "compress1" (name l) if (Array1p name l) => arrays::compress(l, 1)?;
        Compress2 "compress2" (name l) if (Array2p name l) => arrays::compress(l, 2)?;

        // Sharing.
        FastAlistFree "fast-alist-free" (alist) => { indexes::forget(alist); alist };
        HonsCopy "hons-copy" (x) => cx.tables().honses.copy(x)?;
        HonsCopyPersistent "hons-copy-persistent" (x) => HonsCopy(cx, x)?;
        Hons "hons" (x y) => cx.tables().honses.cons(x, y)?;
        StobjUpdates "" (live) => stobj::updates(live);
        MemoFind "" (function a b c d) => cx.tables().memos.find(number::count(function), [a, b, c, d]);
        MemoFound "" () => std::mem::take(&mut cx.tables().memos.found);
        MemoPut "" (function a b c d x) => cx.tables().memos.put(number::count(function), [a, b, c, d], x);
        MemoClear "" (name) => if let Some(id) = name.as_symbol().and_then(|it| cx.program().find(it)) {
            cx.tables().memos.clear(id.index());
        };
        MemoClearAll "" () => cx.tables().memos.clear_all();

        // Printing to the comment window. A global can silence the functions without a `+`.
        Print "fmt-to-comment-window" (text alist column evisceration base)
            => if !printing::is_silenced(cx) { PrintPlus(cx, text, alist, column, evisceration, base)?; };
        PrintBang "fmt-to-comment-window!" (text alist column evisceration base)
            => if !printing::is_silenced(cx) { PrintBangPlus(cx, text, alist, column, evisceration, base)?; };
        PrintPlus "fmt-to-comment-window+" (text alist column evisceration base)
            => printing::comment(cx, [text, alist, column, evisceration], base, &Obj::NIL)?;
        PrintBangPlus "fmt-to-comment-window!+" (text alist column evisceration base)
            => printing::comment(cx, [text, alist, column, evisceration], base, &Obj::T)?;

        // What the prelude's functions on `state` are made of. They work on the call's own state.
        LiveState "%%live-state" () => state::token();
        Global "%%global" (name) => globals::get(cx, name)?;
        HasGlobal "%%has-global" (name) => globals::is_bound(cx, name)?;
        SetGlobal "%%set-global" (name x) => globals::set(cx, name, Some(x))?;
        RemoveGlobal "%%remove-global" (name) => globals::set(cx, name, None)?;
        GlobalStobj "%%global-stobj" (name) => globals::stobj(cx, name)?;
        SetGlobalStobj "%%set-global-stobj" (name live) => globals::set_stobj(cx, name, live)?;
        IsPackage "%%packagep" (name) => name.as_string().is_some_and(|it| cx.packages().find(it).is_some());

        OpenInput "%%open-input" (file unit) => channels::open_input(cx, file, unit)?;
        OpenOutput "%%open-output" (file unit) => channels::open_output(cx, file, unit)?;
        CloseInput "%%close-input" (channel) => cx.state().close_input(expect::symbol(channel)?)?;
        CloseOutput "%%close-output" (channel) => cx.state().close_output(expect::symbol(channel)?)?;
        InputUnit "%%input-unit" (channel)
            => channel.as_symbol().and_then(|it| cx.state().channels.input_unit(it)).map(Unit::keyword);
        OutputUnit "%%output-unit" (channel)
            => channel.as_symbol().and_then(|it| cx.state().channels.output_unit(it)).map(Unit::keyword);
        ReadByte "%%read-byte" (channel) => channels::read_byte(cx, channel, Unit::Byte)?.map(usize::from);
        ReadCharacter "%%read-character" (channel)
            => channels::read_byte(cx, channel, Unit::Character)?.map(Obj::character);
        PeekCharacter "%%peek-character" (channel)
            => cx.state().channels.peek_character(expect::symbol(channel)?)?.map(Obj::character);
        ReadObject "%%read-object" (channel manner) => channels::read_object(cx, channel, manner)?;
        WriteByte "%%write-byte" (x channel) => channels::write_byte(cx, x, channel)?;
        TakeText "%%take-text" (channel) => cx.state().channels.take_text(expect::symbol(channel)?);
        Flush "%%flush" (channel) => cx.state().channels.flush_channel(expect::symbol(channel)?)?;

        PrintAtom "%%print-atom" (x channel readablep) => printing::atom(cx, x, channel, readablep)?;
        PrintObject "%%print-object" (x channel header controls) => printing::object(cx, x, channel, header, controls)?;
        PrettyPrint "%%pretty-print" (x column channel notesp) => printing::pretty(cx, x, column, channel, notesp)?;
        Format "%%format" (text alist column evisceration channel readablep)
            => printing::to_channel(cx, [text, alist, column, evisceration], channel, readablep)?;
        FormatToString "%%format-to-string" (text alist column evisceration controls)
            => printing::to_string(cx, [text, alist, column, evisceration], controls)?;

        ReadFile "%%read-file" (file start count) => system::read_file(cx, file, start, count)?;
        ReadSerialized "%%read-serialized" (file) => system::read_serialized(cx, file)?;
        WriteSerialized "%%write-serialized" (file x) => system::write_serialized(cx, file, x)?;
        FileLength "%%file-length" (file) => system::stamp(cx, file)?.map(|it| Obj::from(i128::from(it.length)));
        FileDate "%%file-date" (file) => system::stamp(cx, file)?.map(system::date_of);
        DeleteFile "%%delete-file" (file) => { let path = expect::path(cx, file)?; cx.state().files.delete(&path)? };
        CanonicalName "%%canonical-name" (file directoryp) => system::canonical_name(cx, file, directoryp)?;
        KindOfFile "%%file-kind" (file followp) => directories::file_kind(cx, file, followp)?;
        ListDirectory "%%list-directory" (directory) => directories::list(cx, directory)?;
        MakeDirectories "%%make-directories" (directory) => directories::make(cx, directory)?;
        RemoveTree "%%remove-tree" (root) => directories::remove_tree(cx, root)?;
        CopyFile "%%copy-file" (from to overwritep) => directories::copy_file(cx, from, to, overwritep)?;
        CommandLine "%%command-line" () => cx.state().surroundings.arguments.clone();
        ProcessId "%%process-id" () => cx.state().surroundings.process_id.map(|id| Obj::from(i64::from(id)));
        Release "%%release" () => Obj::string(env!("CARGO_PKG_VERSION").as_bytes());
        Tick "%%tick" () => _ = cx.state().files.tick();
        Variable "%%variable" (name) => cx.state().surroundings.variable(&name.clone().share());
        SetVariable "%%set-variable" (name x) => system::set_variable(cx, name, x);
        Random "%%random" (limit) => system::random(cx, limit)?;
        Elapsed "%%elapsed" () => system::seconds(cx.state().surroundings.elapsed()?);
        Date "%%date" () => system::seconds(cx.state().surroundings.date()?);
        Sleep "%%sleep" (seconds) => system::sleep(cx, seconds)?;

        // Functions as data.
        Apply "apply$" (function arguments)
            if (and (TrueListp arguments) (or (Atom function)
                (and (Consp (Cdr function)) (Equal (Len (Car (Cdr function))) (Len arguments)))))
            => apply::apply(cx, function, arguments)?;
        Ev "ev$" (term alist) => apply::evaluate(cx, term, alist)?;
        Badge "badge" (function) => apply::badge(cx.program(), function)?;

        Callback "%%callback" (name arguments) => callback::call(cx, name, arguments)?;

        // What a watched program reports.
        Count "%%count-point" (number) => counters::count(number);
        CountNear "%%count-near" (first x y) => counters::count_near(first, x, y);
        TraceCall "" (call) => trace::enter(cx, call)?;
        TraceReturn "" (results) => trace::leave(cx, results)?;

        // What a stobj's primitives are made of.
        StobjCreate "%%create" (name) => stobjs::create(cx.program(), name)?;
        StobjGet "%%get" (live field) => stobj::get(live, field)?;
        StobjSet "%%set" (live field x) => stobj::set(live, field, x)?;
        StobjLength "%%length" (live field) => stobj::length(live, field)?;
        StobjElement "%%element" (live field i) => stobj::element(live, field, i)?;
        StobjFirstChild "%%first-child" (live field i) => stobjs::first_child(cx.program(), live, field, i)?;
        StobjSetElement "%%set-element" (live field i x) => stobj::set_element(live, field, i, x)?;
        StobjFloat "%%float" (live field i) => stobj::float(live, field, i)?;
        StobjSetFloat "%%set-float" (live field i x) => stobj::set_element(live, field, i, x)?;
        StobjResize "%%resize" (live field n) => stobjs::resize(cx.program(), live, field, n)?;
        StobjLookup "%%lookup" (live field key otherwise)
            => stobj::lookup(live, field, key)?.unwrap_or_else(|| otherwise.clone());
        StobjHasKey "%%has-key" (live field key) => stobj::lookup(live, field, key)?.is_some();
        StobjPut "%%put" (live field key x) => stobj::put(live, field, key, x)?;
        StobjRemove "%%remove" (live field key) => stobj::remove(live, field, key)?;
        StobjCount "%%key-count" (live field) => stobj::count(live, field)?;
        StobjKeys "%%keys" (live field) => lists::sort(&stobj::keys(live, field)?)?;
        StobjClear "%%clear" (live field) => stobj::clear(live, field)?;
        BeginUpdate "" () => cx.unfinished_updates += 1;
        EndUpdate "" () => cx.unfinished_updates -= 1;
    }

    Failure {
        HardError "hard-error" (context text alist) => failures::hard_error(context, text, alist);
        Illegal "illegal" (context text alist) => failures::hard_error(context, text, alist);
        ThrowNonexecError "throw-nonexec-error" (function arguments) => failures::non_executable(function, arguments);
        Exit "%%exit" (status) => failures::exit(status);
        Lacking "%%lacking" (function what) => failures::lacking(function, what);
        Undefined "" (function arguments) => failures::undefined(function, arguments);
        TooLarge "" (function) => failures::too_large(function);
        GuardViolation "" (call guard) => violations::error(call, guard);
    }
} } }

pub(crate) use with_table;
