//! Environments, made by the macros and by hand.

use std::thread;

use acl2::{Definition, Environment, ErrorKind, GuardChecking, Symbol, Term, TermView, Value};

acl2::acl2!(
    r#"
    (defpkg "SHAPES" '(defun * cons))
    (defun both (x) (mv x (list x)))
    (defun named (s) (intern$ s "ACL2"))
    (defun inner (x)
      (if (consp x) (cons (inner (cdr x)) x) (er hard? 'inner "~x0 is not ~s1." x "a list")))
    (defun outer (x) (list (inner x)))
    (defun shapes::area (side) (declare (xargs :guard (natp side))) (* side side))
    "#
);

fn symbol(name: &str) -> Symbol {
    name.parse().unwrap()
}

#[test]
fn functions_are_called_by_name() {
    assert_eq!(ENVIRONMENT.call("shapes::area", &[3.into()]).unwrap(), 9.into());
    assert_eq!(ENVIRONMENT.call("BOTH", &[1.into()]).unwrap().to_string(), "(1 (1))");
    assert_eq!(ENVIRONMENT.call("floor", &[7.into(), 2.into()]).unwrap(), 3.into());
    let kind = |name, arguments: &[Value]| ENVIRONMENT.call(name, arguments).unwrap_err().kind();
    assert_eq!(kind("area", &[]), ErrorKind::UnknownFunction);
    assert_eq!([kind("both", &[]), kind("floor", &[])], [ErrorKind::Arity; 2]);
    assert_eq!(kind("nowhere::f", &[]), ErrorKind::UnknownPackage);
}

#[test]
fn a_hard_error_has_its_message_and_the_active_functions() {
    let error = outer([1, 2]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::HardError);
    assert_eq!(error.to_string(), "hard error in INNER: NIL is not a list.");
    assert_eq!(error.active_functions(), [symbol("inner"), symbol("outer")]);
}

#[test]
fn definitions_can_be_inspected() {
    let area = ENVIRONMENT.definition("shapes::area").unwrap();
    assert_eq!(
        (area.formals(), &*area.guard().to_string()),
        (&[symbol("side")][..], "(NATP SIDE)")
    );
    let arguments = vec![Term::variable(symbol("side")); 2];
    assert_eq!(
        area.body().unwrap().view(),
        TermView::Call { function: symbol("binary-*"), arguments }
    );
    assert_eq!(ENVIRONMENT.functions().len(), 5);
    assert!(ENVIRONMENT.definition("car").is_none());
}

#[test]
fn packages_belong_to_their_environment() {
    assert_eq!(ENVIRONMENT.intern("SHAPES", "CONS").unwrap(), symbol("cons"));
    assert_eq!(ENVIRONMENT.read("shapes::car").unwrap().to_string(), "SHAPES::CAR");
    assert!("shapes::car".parse::<Value>().is_err() && ENVIRONMENT.intern("shapes", "X").is_err());
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs threads")]
fn threads_share_symbols_and_values() {
    let names = || {
        (0..500)
            .map(|n| named(format!("S{n}")).unwrap())
            .chain([named("CAR").unwrap()])
            .collect::<Value>()
    };
    let lists: Vec<_> = (0..8).map(|_| thread::spawn(names)).collect();
    let lists: Vec<_> = lists.into_iter().map(|thread| thread.join().unwrap()).collect();
    assert!(lists.iter().all(|list| *list == lists[0]));
    assert_eq!(Symbol::try_from(lists[0].iter().last().unwrap()).unwrap().package(), "COMMON-LISP");
    thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                for _ in 0..2000 {
                    assert!(both(&lists[0]).unwrap().1.car() == &lists[1]);
                }
            });
        }
    });
}

#[test]
fn an_environment_is_built_by_hand() {
    let x = symbol("x");
    let witness = Term::call(symbol("pkg-witness"), [Term::constant("P")]);
    let body = Term::lambda(
        [x],
        Term::call(symbol("cons"), [Term::variable(x), witness]),
        [Term::variable(x)],
    );
    let guarded = Definition::new(symbol("f"), [x], body)
        .with_guard(Term::call(symbol("natp"), [Term::variable(x)]));
    let builder =
        Environment::builder().package("P", []).package_witness_name("WITNESS").definition(guarded);
    let environment = builder.guard_checking(GuardChecking::T).build().unwrap();
    assert_eq!(environment.call("f", &[1.into()]).unwrap().to_string(), "(1 . P::WITNESS)");
    assert_eq!(environment.call("f", &[Value::T]).unwrap_err().kind(), ErrorKind::GuardViolation);
}

#[test]
fn the_builder_reports_every_fault() {
    let x = symbol("x");
    let y = Term::variable(symbol("y"));
    let error = Environment::builder()
        .package("lower", [])
        .function(symbol("car"), [], Term::constant(1))
        .function(symbol("f"), [x, x], Term::call(symbol("g"), [Term::call(symbol("cdr"), [])]))
        .function(symbol("f"), [], Term::constant(1))
        .function(symbol("h"), [symbol("y")], Term::lambda([], y, []))
        .build()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::IllFormed);
    let faults = [
        "lower case",
        "CAR cannot be defined",
        "F is defined twice",
        "X is bound twice",
        "CDR takes 1 argument",
        "no function G",
        "Y is not bound",
    ];
    assert_eq!(error.to_string().lines().count(), faults.len());
    for (line, fault) in error.to_string().lines().zip(faults) {
        assert!(line.contains(fault), "{line}");
    }
}

#[test]
fn a_callback_belongs_to_the_environment_that_it_was_attached_to() {
    let calls = std::sync::Arc::new(std::sync::atomic::AtomicU8::new(0));
    let count =
        move |_: &[Value]| Ok(calls.fetch_add(1, std::sync::atomic::Ordering::Relaxed).into());
    let tick = "tick".parse().unwrap();
    let x = "x".parse().unwrap();
    let tick_once = || Term::call(tick, [Term::variable(x)]);
    let twice = Term::call("cons".parse().unwrap(), [tick_once(), tick_once()]);
    let environment = Environment::builder()
        .attach(tick, [x], count)
        .function("twice".parse().unwrap(), [x], twice)
        .build()
        .unwrap();
    assert_eq!(environment.call("twice", &[Value::NIL]).unwrap(), Value::cons(0, 1));
    let other = Environment::builder()
        .definition(environment.definition("tick").unwrap().clone())
        .build()
        .unwrap();
    assert_eq!(other.call("tick", &[Value::NIL]).unwrap_err().kind(), ErrorKind::NonExecutable);
}

const _: () = {
    const fn crosses_threads_and_panics<
        T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    >() {
    }
    crosses_threads_and_panics::<(Environment, acl2::Builder, acl2::Error, Value, acl2::Budget)>();
};
