//! After one large result, a function's next is built in pages of its own. It must be a value like
//! any other.

use acl2::{BigInt, ErrorKind, Value};
use acl2_runtime::internals::memory_in_use;

in_engine!(
    r#"
    (defun entries (n item acc)
      (if (zp n) acc (entries (1- n) item (cons (list n item (expt 3 (mod n 100))) acc))))
    (defun table (n item) (entries n item nil))
    (defun checked-table (n item)
      (let ((table (table n item)))
        (if item (mv nil table) (mv (er hard? 'checked-table "no item") table))))
    (defun two-tables (n) (let ((table (table n 0))) (mv table (cdr table))))
    (defun indexed-table (n)
      (let ((table (table n 0)))
        (if (and (hons-get n table) (hons-get n table)) table nil)))
    (defun look-up (n table) (cdr (hons-get n table)))
    "#
);

const SIZE: u32 = 4000;

fn item() -> Value {
    r#"("a string that is too long for a cell" "short" 1/3 #c(1 2) 1000000000000000000000)"#
        .parse()
        .unwrap()
}

fn entry(n: u32, item: &Value) -> Value {
    Value::list([n.into(), item.clone(), BigInt::from(3).pow(n % 100).into()])
}

fn expected(item: &Value) -> Value {
    (1..=SIZE).map(|n| entry(n, item)).collect()
}

#[test]
fn results_and_their_parts_outlive_one_another() {
    let item = item();
    let mut tables: Vec<_> = (0..8).map(|_| table(SIZE, &item).unwrap()).collect();
    let part = tables.pop().unwrap().cdr().car().clone();
    drop(tables.remove(4));
    tables.push(table(SIZE, &item).unwrap());
    assert_eq!(part, entry(2, &item));
    assert!(tables.iter().all(|table| *table == expected(&item)));
}

#[test]
fn all_the_memory_comes_back() {
    let item = item();
    let call = || checked_table(SIZE, &item).unwrap().1.iter().count();
    assert_eq!([call(), call(), call()], [SIZE as usize; 3]);
    let before = memory_in_use();
    assert_eq!([call(), call(), call()], [SIZE as usize; 3]);
    assert_eq!(memory_in_use(), before);
    assert_eq!(checked_table(SIZE, Value::NIL).unwrap_err().kind(), ErrorKind::HardError);
    assert_eq!(call(), SIZE as usize);
}

#[test]
fn a_result_that_something_else_refers_to_is_not_freed_with_it() {
    let zero = Value::from(0);
    for _ in 0..4 {
        let (whole, rest) = two_tables(SIZE).unwrap();
        drop(whole);
        drop(indexed_table(SIZE).unwrap());
        let other = indexed_table(SIZE).unwrap();
        assert_eq!(&rest, expected(&zero).cdr());
        assert_eq!(&look_up(SIZE, &other).unwrap(), entry(SIZE, &zero).cdr());
    }
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn a_result_may_be_dropped_or_taken_apart_on_another_thread() {
    let item = item();
    let tables: Vec<_> = (0..6).map(|_| table(SIZE, &item).unwrap()).collect();
    let last = std::thread::spawn(move || tables[5].car().clone());
    assert_eq!(table(SIZE, &item).unwrap(), expected(&item));
    assert_eq!(last.join().unwrap(), entry(1, &item));
}
