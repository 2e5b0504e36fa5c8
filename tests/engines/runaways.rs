//! A program that does not end gives an error, and all works afterwards.

use acl2::{Budget, Error, ErrorKind, Value};

in_engine! {
    (defun depth (n) (if (zp n) 0 (1+ (depth (1- n)))))
    (defun spin (n) (declare (xargs :mode :program)) (spin (1+ n)))
    (defun sink (n) (declare (xargs :mode :program)) (1+ (sink (1+ n))))
    (defun hoard (l) (declare (xargs :mode :program)) (hoard (make-list 1000 :initial-element l)))
    (defun index-all (n table)
      (declare (xargs :mode :program))
      (index-all (1+ n) (hons-acons (- n) n table)))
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
