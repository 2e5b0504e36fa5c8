//! A cons remembers the recognizers that it has passed, and `cons` may give back an old cons. Neither
//! may change an answer. The tests repeat their calls so that the evaluator optimises them.

use acl2::Value;

in_engine!(
    r"
    (defun evens-p (x)
      (declare (xargs :guard t))
      (if (atom x) (null x) (and (integerp (car x)) (evenp (car x)) (evens-p (cdr x)))))
    (defun smalls-p (x)
      (declare (xargs :guard t))
      (if (atom x) (null x) (and (natp (car x)) (< (car x) 10) (smalls-p (cdr x)))))
    (defun pairs-p (x)
      (declare (xargs :guard t))
      (if (atom x) t (and (consp (cdr x)) (pairs-p (cddr x)))))
    (defun reaches-zero-p (x)
      (declare (xargs :guard t))
      (and (consp x) (or (eql (car x) 0) (reaches-zero-p (cdr x)))))
    (defun verdicts (x)
      (declare (xargs :guard t))
      (list (evens-p x) (smalls-p x) (pairs-p x) (reaches-zero-p x)))
    (defun verdicts-of-tails (x)
      (declare (xargs :guard t))
      (if (atom x) nil (let ((own (verdicts x))) (cons own (verdicts-of-tails (cdr x))))))
    (defun copy (x)
      (declare (xargs :guard t))
      (if (atom x) nil (cons (car x) (copy (cdr x)))))
    (defun verdicts-of-copy (x) (verdicts-of-tails (copy x)))
    (defun onto (x y)
      (declare (xargs :guard t))
      (if (atom x) y (onto (cdr x) (cons (car x) y))))
    (defun evens-after-changes (x y)
      (let ((first (copy x)) (second (copy x)) (third (copy x)))
        (list (and (evens-p first) (evens-p (append first y)))
              (and (evens-p second) (evens-p (revappend second y)))
              (and (evens-p third) (evens-p (onto third y))))))
    (defun verdict-on-a-symbol (n x) (let ((y (nth n x))) (if (symbolp y) (pairs-p y) n)))
    (defun reversed-and-kept (x) (let ((x (copy x))) (list (onto x nil) x)))

    (defun set-first (value record)
      (list (cons 'first value) (cons 'second (cdr (cadr record)))))
    (defun rebuild (x) (cons (car x) (cdr x)))
    "
);

const ROUNDS: usize = 6000;

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

#[test]
fn each_tail_has_its_own_verdicts() {
    let list = read("(12 0 3 4)");
    let expected = read("((nil nil t t) (nil t nil t) (nil t t nil) (t t nil nil))");
    for _ in 0..ROUNDS {
        assert_eq!(verdicts_of_tails(&list).unwrap(), expected);
        assert_eq!(verdicts_of_copy(&list).unwrap(), expected);
    }
}

#[test]
fn a_list_that_is_changed_in_place_is_tested_again() {
    for _ in 0..ROUNDS {
        assert_eq!(evens_after_changes([2, 4], [1]).unwrap(), read("(nil nil nil)"));
        assert_eq!(evens_after_changes([2, 4], [6]).unwrap(), read("(t t t)"));
    }
}

#[test]
fn a_value_that_is_known_to_have_no_count_can_be_tested() {
    let list = read("(a)");
    for _ in 0..ROUNDS {
        assert_eq!(verdict_on_a_symbol(0, &list).unwrap(), Value::T);
    }
}

#[test]
fn a_list_that_is_needed_again_is_not_reversed_in_place() {
    assert_eq!(reversed_and_kept([1, 2, 3]).unwrap(), read("((3 2 1) (1 2 3))"));
}

#[test]
fn an_old_cons_is_given_back_only_if_it_is_the_same() {
    for (record, second) in [
        ("((first . 0) (second . 2))", "2"),
        ("((first . 0) (other . 2))", "2"),
        ("((first . 0) (second . 2) more)", "2"),
        ("((first . 0) second)", "nil"),
        ("7", "nil"),
    ] {
        let expected = read(&format!("((first . 1) (second . {second}))"));
        assert_eq!(set_first(1, read(record)).unwrap(), expected);
    }
    assert_eq!(rebuild(Value::NIL).unwrap(), read("(nil)"));
    assert_eq!(rebuild(Value::cons(1, 2)).unwrap(), Value::cons(1, 2));
}
