//! What could depend on the width of an address, or on what a platform lacks.

use acl2::{BigInt, Budget, Error, ErrorKind, Value};

in_engine! {
    acl2_version = "8.7",
    (defconst *edges* (list 536870911 536870912 4294967295 4294967296 4611686018427387903 -4611686018427387904))
    (defun edges () *edges*)
    (defun is-edge (n) (if (member n (list 4294967297 4611686018427387903 -3)) t nil))
    (defun by-case (n) (case n (1 10) (2 20) (3 30) (4 40) (5 50) (6 60) (7 70) (8 80) (4294967297 90) (otherwise 0)))
    (defun element (n l) (nth n l))
    (defun first-few (n l) (take n l))
    (defun shift (n places) (ash n places))
    (defun power (base exponent) (expt base exponent))
    (defun has-bit (index n) (logbitp index n))
    (defun fits (width n) (unsigned-byte-p width n))
    (defun numbered (n) (if (zp n) nil (hons-acons (1- n) (1- n) (numbered (1- n)))))
    (defun look-up (key) (cdr (hons-get key (numbered 1000))))

    (defstobj bytes (cell :type (array (unsigned-byte 8) (4)) :initially 7 :resizable t))
    (defun peek (i bytes) (declare (xargs :mode :program :stobjs bytes)) (celli i bytes))

    (defun depth (n) (if (zp n) 0 (1+ (depth (1- n)))))
    (defun spin (n) (declare (xargs :mode :program)) (spin (1+ n)))
    (defun sink (n) (declare (xargs :mode :program)) (1+ (sink (1+ n))))
    (defun hoard (l) (declare (xargs :mode :program)) (hoard (make-list 1000 :initial-element l)))
    (defun index-all (n table) (declare (xargs :mode :program)) (index-all (1+ n) (hons-acons (- n) n table)))
}

/// 1, to a machine that keeps only 32 bits.
const BEYOND: u64 = (1 << 32) + 1;

#[test]
fn constants_keep_all_their_bits() {
    let expected = [(1 << 29) - 1, 1 << 29, (1 << 32) - 1, 1 << 32, (1 << 62) - 1, -1_i64 << 62];
    assert_eq!(edges().unwrap(), expected.into());
    assert_eq!([1, BEYOND].map(|n| is_edge(n).unwrap()), [false, true].map(Value::from));
    assert_eq!([1, BEYOND].map(|n| by_case(n).unwrap()), [10, 90].map(Value::from));
}

#[test]
fn an_index_keeps_all_its_bits() {
    assert!(element(BEYOND, [1, 2]).unwrap().is_nil());
    assert_eq!([1, BEYOND].map(|key| look_up(key).unwrap()), [1.into(), Value::NIL]);
    assert!(look_up(1 - (1_i64 << 32)).unwrap().is_nil());
    let mut bytes = Bytes::default();
    assert_eq!(peek(1, &mut bytes).unwrap(), 7.into());
    assert!(peek(BEYOND, &mut bytes).is_err() && peek(1 - (1_i64 << 32), &mut bytes).is_err());
    assert_eq!(resize_cell(BEYOND, &mut bytes).unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn a_count_keeps_all_its_bits() {
    let large = BigInt::from(1) << 200u8;
    for result in [first_few(BEYOND, [1, 2]), shift(1, BEYOND << 2), power(3, BEYOND << 2)] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::MemoryLimit);
    }
    assert!(has_bit(BEYOND + 199, &large).unwrap().is_nil());
    assert!(!fits(BEYOND, &large).unwrap().is_nil());
}

/// With 32 bits the default budget must be enough to keep within the addresses.
fn assert_runs_out_of_memory(runaway: fn() -> Result<Value, Error>) {
    let budget = if usize::BITS == 32 { Budget::new() } else { Budget::new().memory(16 << 20) };
    assert_eq!(budget.run(runaway).unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(depth(1_000_000).unwrap(), 1_000_000.into());
}

#[test]
fn a_runaway_ends_in_an_error_and_all_works_afterwards() {
    let endless = Budget::new().steps(1_000_000).run(|| spin(0));
    assert_eq!(endless.unwrap_err().kind(), ErrorKind::StepLimit);
    assert_runs_out_of_memory(|| sink(0));
    assert_runs_out_of_memory(|| hoard(0));
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "takes minutes there")]
fn a_runaway_table_ends_in_an_error() {
    assert_runs_out_of_memory(|| index_all(0, false));
}

mod nested_stobjs {
    in_engine! {
        acl2_version = "8.7",
        (defstobj doll (inside :type (stobj-table)))
        (defstobj inner (inner-inside :type (stobj-table)) :congruent-to doll)
        (defun fill-doll (n doll)
          (declare (xargs :stobjs doll :mode :program))
          (if (zp n) doll
            (stobj-let ((inner (inside-get (quote inner) doll (create-inner)))) (inner)
                       (fill-doll (1- n) inner)
                       doll)))
        (defun count-dolls (doll)
          (declare (xargs :stobjs doll :mode :program))
          (if (inside-boundp (quote inner) doll)
              (stobj-let ((inner (inside-get (quote inner) doll (create-inner)))) (n)
                         (count-dolls inner)
                         (1+ n))
            0))
    }

    #[test]
    fn are_shared_copied_and_dropped_at_any_depth() {
        let mut doll = Doll::default();
        fill_doll(100_000, &mut doll).unwrap();
        let mut copy = doll.clone();
        fill_doll(100_001, &mut doll).unwrap();
        let counts = [&mut doll, &mut copy].map(|doll| count_dolls(doll).unwrap());
        assert_eq!(counts, [100_001, 100_000].map(acl2::Value::from));
    }
}

#[cfg(target_family = "wasm")]
mod on_webassembly {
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
        (defun contents (name state) (declare (xargs :stobjs state :mode :program)) (read-file-into-string name))
        (defun through-apply (n) (declare (xargs :mode :program)) (if (zp n) 0 (1+ (apply$ 'through-apply (list (1- n))))))
        (defbadge through-apply)
        (defstub back (n) t)
        (defun through-rust (n) (if (zp n) 0 (1+ (back (1- n)))))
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
    fn a_recursion_that_needs_the_machines_stack_ends_in_an_error() {
        let show = |n: u32| with_output(Vec::new(), || show_nest(n)).0.map(|_| Value::from(n));
        let recursions: [fn(u32) -> Result<Value, Error>; 3] =
            [|n| through_apply(n), |n| through_rust(n), show];
        for recursion in recursions {
            assert_eq!(recursion(1_000_000).unwrap_err().kind(), ErrorKind::MemoryLimit);
            assert_eq!(recursion(50).unwrap(), 50.into());
        }
    }

    #[test]
    fn a_term_of_any_depth_answers_or_is_refused() {
        let x = "x".parse().unwrap();
        let add_one = |term| Term::call("binary-+".parse().unwrap(), [Term::constant(1), term]);
        for depth in (1..40).map(|hundreds| 100 * hundreds).chain([100_000]) {
            let body = (0..depth).fold(Term::variable(x), |term, _| add_one(term));
            let built = Environment::builder().function("f".parse().unwrap(), [x], body).build();
            match built.and_then(|environment| environment.call("f", &[0.into()])) {
                Ok(sum) => assert_eq!(sum, depth.into()),
                Err(error) => assert!(depth > 200 && error.to_string().contains("nested too deep")),
            }
        }
    }
}
