//! A process that runs for long does not grow.

use std::cell::RefCell;
use std::thread;

use acl2::{Budget, ErrorKind, Value};

use crate::{capped, resident_mebibytes};

in_engine!(
    r#"
    (defun name (n) (intern (coerce (explode-atom n 10) 'string) "ACL2"))
    (defun fail-halfway (n base)
      (let ((table (hons-acons (name n) (expt 3 100) base)))
        (er hard? 'fail-halfway "~x0" (hons-get 'absent table))))
    (defun table (n) (if (zp n) nil (hons-acons n (list n) (table (1- n)))))
    (defun indexed (n)
      (let ((table (table n)))
        (and (not (hons-get 'a table)) (not (hons-get 'b table)) table)))
    (defun search-twice (table) (or (hons-get 'a table) (hons-get 'b table)))
    (defun fail-late (n) (er hard? 'fail-late "~x0" (len (list (indexed n) (indexed n)))))
    "#
);

/// By how many MiB the process grows in the rounds after the first.
fn growth(rounds: u32, round: impl Fn(u32)) -> usize {
    round(0);
    let before = resident_mebibytes();
    for number in 1..rounds {
        round(number);
    }
    resident_mebibytes().saturating_sub(before)
}

#[test]
fn a_million_calls_that_fail_halfway() {
    capped(100, || {
        let base = table(3).unwrap();
        let budget = Budget::new().memory(1 << 20);
        // One call in two makes a symbol, until they have used up the budget.
        let fail = |n: u32| budget.run(|| fail_halfway(n % 2 * n, &base)).unwrap_err().kind();
        assert_eq!(fail(1), ErrorKind::HardError);
        let fail_a_thousand_times = |round: u32| {
            for n in 1000 * round..1000 * (round + 1) {
                _ = fail(n);
            }
        };
        assert!(growth(1000, fail_a_thousand_times) < 4);
        assert_eq!(
            [1_000_000, 1_000_001].map(fail),
            [ErrorKind::HardError, ErrorKind::MemoryLimit]
        );
        assert!(growth(300, |_| assert!(fail_late(1000).is_err())) < 2);
    });
}

#[test]
fn an_alist_that_several_threads_have_searched_is_freed() {
    capped(100, || {
        let (sender, receiver) = std::sync::mpsc::sync_channel::<Value>(0);
        let other = thread::spawn(|| receiver.into_iter().all(|table| search_twice(table).is_ok()));
        let round = |_| {
            let table = indexed(500).unwrap();
            sender.send(table).unwrap();
        };
        assert!(growth(1000, round) < 16);
        drop(sender);
        assert!(other.join().unwrap());
    });
}

#[test]
fn symbols_stay_and_count_against_later_budgets() {
    capped(100, || {
        let intern = |n: u32| Budget::new().memory(4 << 20).run(|| name(n));
        let refused = (0..1_000_000).find(|&n| intern(n).is_err()).unwrap();
        assert!(
            refused > 10_000
                && intern(refused + 1).unwrap_err().to_string().contains("never freed")
        );
        assert!(intern(0).is_ok() && name(refused).is_ok());
    });
}

#[test]
fn the_symbols_of_a_generous_call_do_not_count_against_a_small_budget() {
    capped(100, || {
        for n in 0..20_000 {
            drop(name(n).unwrap());
        }
        assert!(Budget::new().memory(1 << 20).run(|| name(20_000)).is_ok());
    });
}

#[test]
fn threads_come_and_go_and_their_values_stay() {
    thread_local!(static LAST: RefCell<Value> = const { RefCell::new(Value::NIL) });
    capped(100, || {
        let expected = table(200).unwrap();
        // This one is dropped after the thread's pool has gone.
        let job = || {
            LAST.with_borrow_mut(|last| {
                indexed(200).inspect(|table| *last = Value::cons(table, indexed(200).unwrap()))
            })
        };
        assert!(
            growth(2000, |_| assert!(thread::spawn(job).join().unwrap().unwrap() == expected)) < 8
        );
    });
}
