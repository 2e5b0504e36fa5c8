//! How long the tables of `memoize` last. A memoized function prints only when its body runs.

use acl2::{Budget, Value, keep_tables, with_output};

in_engine!(
    r#"
    (defun noisy (x) (declare (xargs :guard t)) (prog2$ (cw "~x0" x) (mv x nil)))
    (memoize 'noisy)
    (defun wide (a b c d e) (declare (xargs :guard t)) (prog2$ (cw "~x0" e) (list a b c d e)))
    (memoize 'wide)
    (defstobj child (amount :initially 0))
    (defstobj parent (only :type child))
    (defun look (parent)
      (declare (xargs :stobjs parent))
      (stobj-let ((child (only parent))) (n) (amount child) n))
    (memoize 'look)
    (defun spoil (parent)
      (declare (xargs :stobjs parent))
      (stobj-let ((child (only parent))) (child)
                 (let ((child (update-amount 1 child))) (prog2$ (er hard? 'spoil "Halfway.") child))
                 parent))
    (defun tree (n leaf) (if (zp n) leaf (cons (tree (1- n) leaf) (tree (1- n) leaf))))
    (defun norm-tree (n length) (len (hons-copy (tree n (make-list length)))))
    (defun forget (name) (clear-memoize-table name))
    (defun forget-all () (clear-memoize-tables))
    "#
);

fn printed(job: impl FnOnce()) -> String {
    String::from_utf8(with_output(Vec::new(), job).1).unwrap()
}

fn ask(numbers: &[u8]) {
    for &n in numbers {
        assert_eq!(noisy(n).unwrap(), (n.into(), Value::NIL));
    }
}

#[test]
fn tables_last_for_one_call_unless_they_are_kept() {
    assert_eq!(printed(|| ask(&[1, 1])), "11");
    let nested = || {
        keep_tables(|| ask(&[1, 2, 1]));
        ask(&[2, 3]);
    };
    assert_eq!(printed(|| keep_tables(nested)), "123");
    assert_eq!(printed(|| keep_tables(|| ask(&[1]))), "1");
}

#[test]
fn a_table_is_cleared_by_name_or_with_all_the_others() {
    let both = |last| {
        ask(&[1]);
        assert_eq!(wide(0, 0, 0, 0, last).unwrap(), [0, 0, 0, 0, last].into());
    };
    let job = || {
        both(7);
        both(8);
        forget("noisy".parse::<Value>().unwrap()).unwrap();
        both(7);
        forget_all().unwrap();
        both(7);
    };
    assert_eq!(printed(|| keep_tables(job)), "178117");
}

#[test]
fn a_failed_call_leaves_no_stale_result() {
    let mut parent = Parent::default();
    keep_tables(|| {
        assert_eq!(look(&mut parent).unwrap(), 0.into());
        spoil(&mut parent).unwrap_err();
        assert_eq!(look(&mut parent).unwrap(), 1.into());
    });
}

#[test]
fn a_shared_part_is_normed_once() {
    let length = Budget::new().steps(100_000).run(|| norm_tree(10, 5000));
    assert_eq!(length.unwrap(), 5010.into());
}
