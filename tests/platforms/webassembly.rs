//! What WebAssembly lacks is an error.

#![cfg(target_family = "wasm")]

use std::time::Duration;

use acl2::{Budget, Environment, Error, ErrorKind, State, Term, Value, with_output};

fn come_back(n: Value) -> Result<Value, Error> {
    through_rust(n)
}

in_engine!(
    acl2_version = "8.7",
    attach = ["back" => come_back],
    r#"
    (defun now (state) (declare (xargs :stobjs state)) (read-run-time state))
    (defun contents (name state)
      (declare (xargs :stobjs state :mode :program))
      (read-file-into-string name))
    (defun through-apply (n)
      (declare (xargs :mode :program))
      (if (zp n) 0 (1+ (apply$ 'through-apply (list (1- n))))))
    (defbadge through-apply)
    (defstub back (n) t)
    (defun through-rust (n) (if (zp n) 0 (1+ (back (1- n)))))
    (defun plain (n) (if (zp n) 0 (1+ (plain (1- n)))))
    (defun nest (n a) (if (zp n) a (nest (1- n) (list a))))
    (defun show-nest (n) (cw "~x0" (nest n 0)))
    "#
);

#[test]
fn there_is_no_clock() {
    let timed = Budget::new().time(Duration::from_secs(1)).run(|| nest(1, 0));
    for result in [timed, now(&mut State::host()), now(&mut State::new().allow_clock())] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn there_are_only_the_files_in_memory() {
    assert_eq!(contents("a", &mut State::new()).unwrap_err().kind(), ErrorKind::NotGranted);
    assert!(State::new().allow_read(".").unwrap_err().to_string().contains("no files"));
    assert!(
        contents("a", &mut State::host()).is_err() && contents("a", &mut State::new()).is_err()
    );
    assert_eq!(contents("a", &mut State::new().with_file("a", "text")).unwrap(), "text".into());
}

#[test]
fn a_recursion_of_acl2_functions_is_limited_only_by_the_budget() {
    let small = Budget::new().memory(1 << 20);
    assert_eq!(small.run(|| plain(1_000_000)).unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(plain(1_000_000).unwrap(), 1_000_000.into());
}

#[test]
fn a_recursion_that_needs_the_machines_stack_ends_in_an_error() {
    let show = |n: u32| with_output(Vec::new(), || show_nest(n)).0.map(|_| Value::from(n));
    let recursions: [fn(u32) -> Result<Value, Error>; 3] =
        [|n| through_apply(n), |n| through_rust(n), show];
    for recursion in recursions {
        assert_eq!(recursion(1_000_000).unwrap_err().kind(), ErrorKind::MemoryLimit);
        assert_eq!(recursion(30).unwrap(), 30.into());
    }
}

#[test]
fn a_term_of_any_depth_answers_or_is_refused() {
    let x = "x".parse().unwrap();
    let add_one = |term| Term::call("binary-+".parse().unwrap(), [Term::constant(1), term]);
    for depth in (1..12).map(|step| 10 * step * step).chain([20_000]) {
        let body = (0..depth).fold(Term::variable(x), |term, _| add_one(term));
        let built = Environment::builder().function("f".parse().unwrap(), [x], body).build();
        match built.and_then(|environment| environment.call("f", &[0.into()])) {
            Ok(sum) => assert_eq!(sum, depth.into()),
            Err(error) => assert!(depth > 200 && error.to_string().contains("nested too deep")),
        }
    }
}
