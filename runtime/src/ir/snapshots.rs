//! For each pass, a routine without it and with it. `UPDATE_EXPECT=1 cargo test -p acl2-runtime
//! snapshots` writes them again, and the difference is then for a person to judge.

use expect_test::{Expect, expect};

use super::{Listing, Lowered, NativeLowered, Pass, Passes, example_program};

/// The routines of the first of `forms`. They are the evaluator's, unless only native code has `pass`.
fn listing(forms: &str, pass: Pass, passes: Passes) -> String {
    let (program, instance) = example_program(forms);
    let routines = match pass {
        Pass::Indexes
        | Pass::Twin
        | Pass::Pieces
        | Pass::Loops
        | Pass::Reversals
        | Pass::Windows => NativeLowered::with_passes(passes).extend(&program, instance),
        _ => Lowered::with_passes(passes).extend_on_host(&program, instance),
    };
    let own = routines.iter().filter(|routine| routine.instance.function == instance.function);
    let wholes = own.filter(|routine| routine.instance.piece == 0);
    wholes.map(|routine| Listing { program: &program, routine }.to_string()).collect()
}

fn check(pass: Pass, forms: &str, without: Expect, with: Expect) {
    let before = listing(forms, pass, Passes::ALL.without(pass));
    let after = listing(forms, pass, Passes::ALL);
    assert_ne!(before, after, "{pass} does nothing here");
    without.assert_eq(&before);
    with.assert_eq(&after);
}

fn function(body: &str) -> String {
    format!("(:function f (x y) :class :verified :body {body})")
}

#[test]
fn inlining() {
    let forms = function("(cons (g x) y)") + "(:function g (x) :class :verified :body (car x))";
    check(
        Pass::Inlining,
        &forms,
        expect![[r#"
            routine F/exec
              block0(v0, v1 owned):
                v2 owned = G/exec(v0)
                v3 owned: cons = cons(move v2, move v1)
                return move v3
        "#]],
        expect![[r#"
            routine F/exec
              block0(v0, v1 owned):
                v2 = car(v0)
                v3 owned: cons = cons(clone v2, move v1)
                return move v3
        "#]],
    );
}

#[test]
fn folding() {
    let forms = function("(if (integerp (len x)) (binary-+ '1 '2) y)");
    check(
        Pass::Folding,
        &forms,
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            v2: 0..=1152921504606846976 = len(v0)
            if integerp(v2) then block1 else block2
          block1:
            v3: 3..=3 = binary-+('1, '2)
            return clone v3
          block2:
            return clone v1
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            return '3
    "#]],
    );
}

#[test]
fn words() {
    let forms = function("(mod (ifix (len x)) '256)");
    check(
        Pass::Words,
        &forms,
        expect![[r#"
            routine F/exec
              block0(v0, v1):
                v2: 0..=1152921504606846976 = len(v0)
                v3: 0..=255 = mod(v2, '256)
                return clone v3
        "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            v2: 0..=1152921504606846976 = len(v0)
            v3: 0..=255 = binary-logand(v2, '255)
            return clone v3
    "#]],
    );
}

#[test]
fn dead_steps() {
    let forms = function("((lambda (unused y) y) (len x) y)");
    check(
        Pass::DeadSteps,
        &forms,
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            v2: 0..=1152921504606846976 = len(v0)
            return clone v1
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            return clone v1
    "#]],
    );
}

#[test]
fn threading() {
    let forms = function("(if (equal (if (consp x) '1 '0) '1) x y)");
    check(
        Pass::Threading,
        &forms,
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            if consp(v0) then block1 else block2
          block1:
            jump block3('1)
          block2:
            jump block3('0)
          block3(v2: 0..=1):
            if equal(v2, '1) then block4 else block5
          block4:
            return clone v0
          block5:
            return clone v1
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            if consp(v0) then block1 else block2
          block1:
            jump block3
          block2:
            jump block4
          block3:
            return clone v0
          block4:
            return clone v1
    "#]],
    );
}

#[test]
fn sinking() {
    let forms = function("((lambda (error x) (if (stringp x) x error)) (cons y 'nil) x)");
    check(
        Pass::Sinking,
        &forms,
        expect![[r#"
            routine F/exec
              block0(v0, v1 owned):
                v2 owned: (any . nil) = cons(move v1, 'NIL)
                if stringp(v0) then block1 else block2
              block1:
                drop v2
                return clone v0
              block2:
                return move v2
        "#]],
        expect![[r#"
            routine F/exec
              block0(v0, v1 owned):
                if stringp(v0) then block1 else block2
              block1:
                drop v1
                return clone v0
              block2:
                v2 owned: (any . nil) = cons(move v1, 'NIL)
                return move v2
        "#]],
    );
}

#[test]
fn projections() {
    let forms = function("(if (consp x) (binary-+ (len y) (car x)) '0)");
    check(
        Pass::Projections,
        &forms,
        expect![[r#"
            routine F/exec
              block0(v0, v1):
                if consp(v0) then block1 else block2
              block1:
                v2: 0..=1152921504606846976 = len(v1)
                v3 = car(v0)
                v4 owned: number = binary-+(v2, v3)
                return move v4
              block2:
                return '0
        "#]],
        expect![[r#"
            routine F/exec
              block0(v0, v1):
                if consp(v0) then block1 else block2
              block1:
                v3 = car(v0)
                v2: 0..=1152921504606846976 = len(v1)
                v4 owned: number = binary-+(v2, v3)
                return move v4
              block2:
                return '0
        "#]],
    );
}

#[test]
fn cases() {
    let mut body = "y".to_owned();
    for key in (0..12).rev() {
        body = format!("(if (eql x '{key}) 'k{key} {body})");
    }
    // The tests alone, since the whole routine is long.
    let tests = |passes| {
        let listing = listing(&function(&body), Pass::Cases, passes);
        let lines = listing.lines().filter(|line| line.contains("if ") || line.contains(" = "));
        lines.map(|line| format!("{}\n", line.trim())).collect::<String>()
    };
    expect![[r#"
        if equal(v0, '0) then block1 else block2
        if equal(v0, '1) then block3 else block4
        if equal(v0, '2) then block5 else block6
        if equal(v0, '3) then block7 else block8
        if equal(v0, '4) then block9 else block10
        if equal(v0, '5) then block11 else block12
        if equal(v0, '6) then block13 else block14
        if equal(v0, '7) then block15 else block16
        if equal(v0, '8) then block17 else block18
        if equal(v0, '9) then block19 else block20
        if equal(v0, '10) then block21 else block22
        if equal(v0, '11) then block23 else block24
    "#]]
    .assert_eq(&tests(Passes::ALL.without(Pass::Cases)));
    expect![[r#"
        v2: fixnum = CaseKey(v0)
        if <(v2, '6) then block1 else block2
        if <(v2, '3) then block3 else block4
        if <(v2, '9) then block11 else block12
        if equal(v0, '0) then block19 else block5
        if equal(v0, '3) then block22 else block8
        if equal(v0, '1) then block20 else block6
        if equal(v0, '2) then block21 else block7
        if equal(v0, '4) then block23 else block9
        if equal(v0, '5) then block24 else block10
        if equal(v0, '6) then block25 else block13
        if equal(v0, '9) then block28 else block16
        if equal(v0, '7) then block26 else block14
        if equal(v0, '8) then block27 else block15
        if equal(v0, '10) then block29 else block17
        if equal(v0, '11) then block30 else block18
    "#]]
    .assert_eq(&tests(Passes::ALL));
}

#[test]
fn twin() {
    let forms = "(:function f (n) :class :verified :guard (natp n)
                  :body (if (zp n) 'done (f (binary-+ '-1 n))))";
    check(
        Pass::Twin,
        forms,
        expect![[r#"
        routine F/exec
          block0(v0 owned):
            if posp(v0) then block1 else block2
          block1:
            v1 owned: integer = binary-+(v0, '-1)
            drop v0
            tail F/exec(move v1)
          block2:
            drop v0
            return 'DONE
    "#]],
        expect![[r#"
            routine F/exec
              block0(v0 owned):
                if posp(v0) then block1 else block2
              block1:
                v1 owned: integer = binary-+(v0, '-1)
                drop v0
                tail F/exec(move v1)
              block2:
                drop v0
                return 'DONE
            twin F/exec
              block0(v0 i64: 0..=4611686018427387903):
                v2: 0..=4611686018427387903 = convert(v0)
                if posp(v2) then block1 else block2
              block1:
                v1 i64: 0..=4611686018427387902 = binary-+(v0, '-1)
                tail F/exec(v1)
              block2:
                return 'DONE
        "#]],
    );
}

#[test]
fn returned() {
    let forms = "(:function f (x st) :class :verified :inputs (nil st) :outputs (st)
                  :body (if (consp x) (f (cdr x) (f (car x) st)) st))";
    check(
        Pass::Returned,
        forms,
        expect![[r#"
            routine F/exec
              block0(v0, v1 owned: stobj ST):
                if consp(v0) then block1 else block2
              block1:
                v2 = cdr(v0)
                v3 = car(v0)
                v4 owned: stobj ST = F/exec(v3, move v1)
                tail F/exec(v2, move v4)
              block2:
                return move v1
        "#]],
        expect![[r#"
            routine F/exec, result 0 is parameter 1
              block0(v0, v1: stobj ST):
                if consp(v0) then block1 else block2
              block1:
                v2 = cdr(v0)
                v3 = car(v0)
                v4: nil = F/exec(v3, v1)
                tail F/exec(v2, v1)
              block2:
                return 'NIL
        "#]],
    );
}

#[test]
fn result_types() {
    let forms = function("(if (consp x) (if (f (car x) y) (f (cdr x) y) 'nil) (stringp x))");
    check(
        Pass::ResultTypes,
        &forms,
        expect![[r#"
            routine F/exec
              block0(v0, v1):
                if consp(v0) then block1 else block2
              block1:
                v2 = car(v0)
                v3 owned = F/exec(v2, v1)
                if not(v3) then block3 else block4
              block2:
                v4: boolean = stringp(v0)
                return clone v4
              block3:
                return 'NIL
              block4:
                drop v3
                v5 = cdr(v0)
                tail F/exec(v5, v1)
        "#]],
        expect![[r#"
            routine F/exec
              block0(v0, v1):
                if consp(v0) then block1 else block2
              block1:
                v2 = car(v0)
                v3: boolean = F/exec(v2, v1)
                if not(v3) then block3 else block4
              block2:
                v4: boolean = stringp(v0)
                return clone v4
              block3:
                return 'NIL
              block4:
                v5 = cdr(v0)
                tail F/exec(v5, v1)
        "#]],
    );
}

#[test]
fn pieces() {
    let mut body = "x".to_owned();
    for _ in 0..900 {
        body = format!("(len {body})");
    }
    // Each run of steps is left out.
    let outline = |passes| {
        let listing = listing(&function(&body), Pass::Pieces, passes);
        let lines = listing.lines().filter(|line| !line.contains("= len("));
        lines.map(|line| format!("{line}\n")).collect::<String>()
    };
    expect![[r#"
        routine F/exec
          block0(v0, v1):
            return clone v901
    "#]]
    .assert_eq(&outline(Passes::ALL.without(Pass::Pieces)));
    expect![[r#"
        routine F/exec
          block0(v0, v1):
            jump block1
          block1:
            jump block2
          block2:
            jump block3
          block3:
            v302 owned = F/exec/piece2(v301)
            return move v302
    "#]]
    .assert_eq(&outline(Passes::ALL));
}

#[test]
fn loops() {
    let forms = function("(if (consp x) (cons (car x) (f (cdr x) y)) y)");
    check(
        Pass::Loops,
        &forms,
        expect![[r#"
            routine F/exec
              block0(v0, v1):
                if consp(v0) then block1 else block2
              block1:
                v2 = car(v0)
                v3 = cdr(v0)
                v4 owned = F/exec(v3, v1)
                v5 owned: cons = cons(clone v2, move v4)
                return move v5
              block2:
                return clone v1
        "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            if consp(v0) then block1 else block2
          block1:
            v2 = car(v0)
            v3 = cdr(v0)
            emit(clone v2)
            tail F/exec(v3, v1)
          block2:
            return clone v1
    "#]],
    );
}

#[test]
fn borrowing() {
    let forms = function("(if (consp x) (f (cdr x) y) (len y))");
    check(
        Pass::Borrowing,
        &forms,
        expect![[r#"
        routine F/exec
          block0(v0 owned, v1 owned):
            if consp(v0) then block1 else block2
          block1:
            v2 owned = cdr(v0)
            drop v0
            tail F/exec(move v2, move v1)
          block2:
            drop v0
            v3: 0..=1152921504606846976 = len(v1)
            drop v1
            return clone v3
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            if consp(v0) then block1 else block2
          block1:
            v2 = cdr(v0)
            tail F/exec(v2, v1)
          block2:
            v3: 0..=1152921504606846976 = len(v1)
            return clone v3
    "#]],
    );
}

/// The evaluator's routine, with every pass.
fn check_optimized(forms: &str, expected: Expect) {
    expected.assert_eq(&listing(forms, Pass::Folding, Passes::ALL));
}

#[test]
fn a_recognizer_on_a_value_of_known_type_is_gone() {
    let tests = "(if (true-listp (cdr x)) (if (integerp (car x)) (stringp (car x)) y) y)";
    check_optimized(
        &function(&format!("(if (nat-listp x) (if (consp x) {tests} y) y)")),
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            if nat-listp(v0) then block1 else block2
          block1:
            if consp(v0) then block3 else block4
          block2:
            return clone v1
          block3:
            return 'NIL
          block4:
            return clone v1
    "#]],
    );
}

#[test]
fn a_fixing_function_on_its_own_type_is_gone() {
    let fixes = "(cons (true-list-fix x) (fix (nfix (len x))))";
    check_optimized(
        &function(&format!("(if (symbol-listp x) {fixes} y)")),
        expect![[r#"
        routine F/exec
          block0(v0 owned, v1):
            if symbol-listp(v0) then block1 else block2
          block1:
            v2: 0..=1152921504606846976 = len(v0)
            v3 owned: (nil | proper cons . natural) = cons(move v0, clone v2)
            return move v3
          block2:
            drop v0
            return clone v1
    "#]],
    );
}

#[test]
fn a_books_own_recognizer_and_fixing_function_are_gone_once_it_has_answered() {
    let others = "(:function tree-fix (x) :class :verified :body (if (treep x) x '0))
                  (:function treep (x) :class :verified
                   :body (if (consp x) (if (treep (car x)) (treep (cdr x)) 'nil) (natp x)))";
    check_optimized(
        &(function("(if (treep x) (tree-fix x) y)") + others),
        expect![[r#"
            routine F/exec
              block0(v0, v1):
                v2: boolean = TREEP/exec(v0) and mark its tails
                if not(v2) then block1 else block2
              block1:
                return clone v1
              block2:
                return clone v0
        "#]],
    );
}

#[test]
fn simplifying() {
    let size = "(:function size (x) :class :verified
                 :body (if (consp x) (binary-+ '1 (size (cdr x))) '0))";
    check(
        Pass::Simplifying,
        &(function("(nfix (size x))") + size),
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            v2 owned = SIZE/exec(v0)
            v3 owned: 0.. = nfix(v2)
            drop v2
            return move v3
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            v2 owned: 0.. = SIZE/exec(v0)
            return move v2
    "#]],
    );
}

/// A stobj with two scalars and an array, and a routine that writes only the second scalar.
const STOBJ: &str = "(st stp (a :scalar :value 0) (b :scalar :value 0) (c 4 :value 0 (0 255)))
    (:function count-down (n st) :class :verified :inputs (nil st) :outputs (st)
     :body (if (zp n) st (return-last 'progn (%%set st '1 n) (count-down (binary-+ '-1 n) st))))";

fn stobj_function(body: &str) -> String {
    format!("(:function f (x st) :class :verified :inputs (nil st) :body {body}) {STOBJ}")
}

#[test]
fn effects() {
    let both = "(cons (%%get st '0) (%%get st '1))";
    let body = format!("(cons {both} ((lambda (st) {both}) (count-down x st)))");
    check(
        Pass::Effects,
        &stobj_function(&body),
        expect![[r#"
            routine F/exec
              block0(v0 owned, v1: stobj ST):
                v2 owned = %%get(v1, '0)
                v3 owned = %%get(v1, '1)
                v4 owned: cons = cons(move v2, move v3)
                v5: nil = COUNT-DOWN/exec(move v0, v1)
                v6 owned = %%get(v1, '0)
                v7 owned = %%get(v1, '1)
                v8 owned: cons = cons(move v6, move v7)
                v9 owned: (cons . cons) = cons(move v4, move v8)
                return move v9
        "#]],
        expect![[r#"
            routine F/exec
              block0(v0 owned, v1: stobj ST):
                v2 owned = %%get(v1, '0)
                v3 owned = %%get(v1, '1)
                v4 owned: cons = cons(clone v2, move v3)
                v5: nil = COUNT-DOWN/exec(move v0, v1)
                v6 owned = %%get(v1, '1)
                v7 owned: cons = cons(move v2, move v6)
                v8 owned: (cons . cons) = cons(move v4, move v7)
                return move v8
        "#]],
    );
}

#[test]
fn a_field_is_read_once_in_a_loop_that_does_not_write_it() {
    let again = "(f (cdr x) (count-down (%%get st '1) st))";
    let body = format!("(if (equal (car x) (%%get st '0)) x {again})");
    check(
        Pass::Hoisting,
        &stobj_function(&body),
        expect![[r#"
            routine F/exec
              block0(v0, v1: stobj ST):
                v2 = car(v0)
                v3 owned = %%get(v1, '0)
                if equal(v2, v3) then block1 else block2
              block1:
                drop v3
                return clone v0
              block2:
                drop v3
                v4 = cdr(v0)
                v5 owned = %%get(v1, '1)
                v6: nil = COUNT-DOWN/exec(move v5, v1)
                tail F/exec(v4, v1)
        "#]],
        expect![[r#"
            routine F/exec
              block0(v0, v1: stobj ST):
                v2 = car(v0)
                v3 owned = %%get(v1, '0)
                if equal(v2, v3) then block1 else block2
              block1:
                drop v3
                return clone v0
              block2:
                v4 = cdr(v0)
                v5 owned = %%get(v1, '1)
                v6: nil = COUNT-DOWN/exec(move v5, v1)
                v7 owned = F/exec/loop(v4, v1, v3)
                drop v3
                return move v7
            routine F/exec/loop
              block0(v0, v1: stobj ST, v2):
                v3 = car(v0)
                if equal(v3, v2) then block1 else block2
              block1:
                return clone v0
              block2:
                v4 = cdr(v0)
                v5 owned = %%get(v1, '1)
                v6: nil = COUNT-DOWN/exec(move v5, v1)
                tail F/exec/loop(v4, v1, v2)
        "#]],
    );
}

#[test]
fn unboxing() {
    let forms = "(:function f (n sum) :class :verified :guard (dfp sum)
                  :body (if (zp n) sum (f (binary-+ '-1 n) (binary-df+ (binary-df* sum sum) '1/2))))";
    check(
        Pass::Unboxing,
        forms,
        expect![[r#"
        routine F/exec
          block0(v0 owned, v1 owned):
            if posp(v0) then block1 else block2
          block1:
            v2 owned: integer = binary-+(v0, '-1)
            drop v0
            if IsFloat(v1) then block3 else block4
          block2:
            drop v0
            return move v1
          block3:
            v3 owned: float = binary-df*(v1, v1)
            drop v1
            v7 owned: float = binary-df+(v3, '1/2)
            drop v3
            tail F/exec(move v2, move v7)
          block4:
            drop v2
            v4 owned: (any . nil) = cons(clone v1, 'NIL)
            v5 owned: (any . proper cons) = cons(move v1, move v4)
            v6 owned = Undefined('BINARY-DF*, v5)
            drop v5, v6
            unreachable
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0 owned, v1):
            if posp(v0) then block1 else block2
          block1:
            v2 owned: integer = binary-+(v0, '-1)
            drop v0
            if IsFloat(v1) then block3 else block4
          block2:
            drop v0
            return clone v1
          block3:
            v8 f64: float = convert(v1)
            v3 f64: float = binary-df*(v8, v8)
            v7 f64: float = binary-df+(v3, '1/2)
            tail F/exec/floats(move v2, v7)
          block4:
            drop v2
            v4 owned: (any . nil) = cons(clone v1, 'NIL)
            v5 owned: (any . proper cons) = cons(clone v1, move v4)
            v6 owned = Undefined('BINARY-DF*, v5)
            drop v5, v6
            unreachable
        routine F/exec/floats
          block0(v0 owned, v1 f64: float):
            if posp(v0) then block1 else block2
          block1:
            v2 owned: integer = binary-+(v0, '-1)
            drop v0
            v3 f64: float = binary-df*(v1, v1)
            v4 f64: float = binary-df+(v3, '1/2)
            tail F/exec/floats(move v2, v4)
          block2:
            drop v0
            v5 owned: float = convert(v1)
            return move v5
    "#]],
    );
}

#[test]
fn windows() {
    let body = "(if (consp x) (if (equal (%%element st '2 (car x)) '7) (f (cdr x) st) x) 'nil)";
    check(
        Pass::Windows,
        &stobj_function(body),
        expect![[r#"
        routine F/exec
          block0(v0, v1: stobj ST):
            if consp(v0) then block1 else block2
          block1:
            v2 = car(v0)
            v3: 0..=255 = %%element(v1, '2, v2)
            v5 i64: 0..=255 = convert(v3)
            if equal(v5, '7) then block3 else block4
          block2:
            return 'NIL
          block3:
            v4 = cdr(v0)
            tail F/exec(v4, v1)
          block4:
            return clone v0
    "#]],
        expect![[r#"
        routine F/exec
          window0 reads field 2 of v1 as u8
          block0(v0, v1: stobj ST):
            if consp(v0) then block1 else block2
          block1:
            v2 = car(v0)
            v3: 0..=255 = %%element(v1, '2, v2) through window0
            v5 i64: 0..=255 = convert(v3)
            if equal(v5, '7) then block3 else block4
          block2:
            return 'NIL
          block3:
            v4 = cdr(v0)
            tail F/exec(v4, v1)
          block4:
            return clone v0
    "#]],
    );
}

#[test]
fn hints() {
    let forms = function("(cons (cons (car x) (cdr x)) y)");
    check(
        Pass::Hints,
        &forms,
        expect![[r#"
        routine F/exec
          block0(v0, v1 owned):
            v2 = car(v0)
            v3 = cdr(v0)
            v4 owned: cons = cons(clone v2, clone v3)
            v5 owned: (cons . any) = cons(move v4, move v1)
            return move v5
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1 owned):
            v2 = car(v0)
            v3 = cdr(v0)
            v4 owned: cons = cons-with-hint(v2, v3, v0)
            v5 owned: (cons . any) = cons(move v4, move v1)
            return move v5
    "#]],
    );
}

#[test]
fn indexes() {
    let forms = "(:function f (i s) :class :verified :inputs (nil s) :guard (natp i)
                  :body (%%element s '0 (binary-+ '1 (binary-* '2 i))))
                 (s sp (bytes 8 :value 0 (0 255)))";
    check(
        Pass::Indexes,
        forms,
        expect![[r#"
        routine F/exec
          block0(v0 owned, v1: stobj S):
            v2 owned: number = binary-*('2, v0)
            drop v0
            v3 owned: number = binary-+(v2, '1)
            drop v2
            v4: 0..=255 = %%element(v1, '0, v3)
            drop v3
            return clone v4
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0: 0..=281474976710656, v1: stobj S):
            v5 i64: 0..=281474976710656 = convert(v0)
            v2 i64: 0..=562949953421312 = binary-*('2, v5)
            v3 i64: 1..=562949953421313 = binary-+(v2, '1)
            v6: 1..=562949953421313 = convert(v3)
            v4: 0..=255 = %%element(v1, '0, v6)
            return clone v4
    "#]],
    );
}

#[test]
fn reversals() {
    let forms = function("(if (consp x) (f (cdr x) (cons (car x) y)) y)");
    check(
        Pass::Reversals,
        &forms,
        expect![[r#"
        routine F/exec
          block0(v0, v1 owned):
            if consp(v0) then block1 else block2
          block1:
            v2 = cdr(v0)
            v3 = car(v0)
            v4 owned: cons = cons(clone v3, move v1)
            tail F/exec(v2, move v4)
          block2:
            return move v1
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0 owned, v1 owned):
            if consp(v0) then block1 else block2
          block1:
            v2 owned = cdr(v0)
            v3 owned = car(v0)
            drop v0
            v4 owned: cons = cons(move v3, move v1)
            tail F/exec(move v2, move v4)
          block2:
            drop v0
            return move v1
    "#]],
    );
}

#[test]
fn recognizers() {
    let forms = "(:function f (x) :class :verified
                  :body (if (consp x) (if (f (car x)) (f (cdr x)) 'nil) (null x)))";
    check(
        Pass::Recognizers,
        forms,
        expect![[r#"
        routine F/exec
          block0(v0):
            if consp(v0) then block1 else block2
          block1:
            v1 = car(v0)
            v2: boolean = F/exec(v1)
            if not(v2) then block3 else block4
          block2:
            v3: boolean = null(v0)
            return clone v3
          block3:
            return 'NIL
          block4:
            v4 = cdr(v0)
            tail F/exec(v4)
    "#]],
        expect![[r#"
        routine F/exec, accepts what has its mark
          block0(v0):
            if consp(v0) then block1 else block2
          block1:
            v1 = car(v0)
            v2: boolean = F/exec(v1) and mark its tails
            if not(v2) then block3 else block4
          block2:
            v3: boolean = null(v0)
            return clone v3
          block3:
            return 'NIL
          block4:
            v4 = cdr(v0)
            tail F/exec(v4)
    "#]],
    );
}

#[test]
fn uncounted() {
    let forms = function("(if (reverse x) '1 '0)");
    check(
        Pass::Uncounted,
        &forms,
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            v2 owned = reverse(v0)
            if not(v2) then block1 else block2
          block1:
            drop v2
            return '0
          block2:
            drop v2
            return '1
    "#]],
        expect![[r#"
        routine F/exec
          block0(v0, v1):
            v2 owned = reverse(v0)
            if not(v2) then block1 else block2
          block1:
            return '0
          block2:
            drop v2
            return '1
    "#]],
    );
}
