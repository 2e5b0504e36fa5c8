//! For each pass, a routine without it and with it. `UPDATE_EXPECT=1 cargo test -p acl2-runtime
//! snapshots` writes them again, and the difference is then for a person to judge.

use expect_test::{Expect, expect};

use super::{Listing, Lowered, NativeLowered, Pass, Passes, example_program};

/// The routine of the first of `forms`. It is the evaluator's, unless only native code has `pass`.
fn listing(forms: &str, pass: Pass, passes: Passes) -> String {
    let (program, instance) = example_program(forms);
    let routines = match pass {
        Pass::Twin | Pass::Pieces | Pass::Loops => {
            NativeLowered::with_passes(passes).extend(&program, instance)
        }
        _ => Lowered::with_passes(passes).extend_on_host(&program, instance),
    };
    Listing { program: &program, routine: &routines[0] }.to_string()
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
          block0(v0 owned: 0..=4611686018427387903):
            if posp(v0) then block1 else block2
          block1:
            v1: 0..=4611686018427387902 = binary-+(v0, '-1)
            drop v0
            tail F/exec(clone v1)
          block2:
            drop v0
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
                v4 owned: stobj ST = F/exec(v3, v1)
                drop v4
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
                drop v3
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
