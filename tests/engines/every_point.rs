//! A call may run out of its budget at any point. It then gives an error, and frees all it took.

use acl2::{Budget, ErrorKind, Value, with_output};
use acl2_runtime::internals::memory_in_use;

in_engine!(
    acl2_version = "8.7",
    trust_guards,
    r#"
    (defun big (n) (declare (xargs :guard (integerp n))) (+ n (expt 2 200)))
    (defun up (n) (declare (xargs :guard (natp n))) (if (zp n) nil (cons (big n) (up (1- n)))))
    (defun collect (n all)
      (declare (xargs :mode :program))
      (if (or (stringp n) (eql n 0)) all (collect (1- n) (cons (big n) all))))
    (defun split (l)
      (if (atom l) (mv nil nil) (mv-let (a b) (split (cdr l)) (mv (cons (* 3 (car l)) b) a))))
    (mutual-recursion
     (defun ping (n x) (if (zp n) x (pong (1- n) (list (big n) x))))
     (defun pong (n x) (if (zp n) x (cons (/ n 7) (ping (1- n) x)))))
    (defun fib (n) (if (or (zp n) (eql n 1)) (big 0) (+ (fib (- n 1)) (fib (- n 2)))))
    (memoize 'fib)
    (defun index (n alist) (if (zp n) alist (index (1- n) (hons-acons (hons n (big n)) n alist))))
    (defun$ triple (x) (* 3 (ifix x)))

    (defstobj child (amount :type integer :initially 0))
    (defstobj store (bytes :type (array (unsigned-byte 8) (1)) :initially 0 :resizable t)
      (anything :type (array t (3))) (table :type (hash-table equal)) (kept :type (stobj-table))
      (children :type (array child (1)) :resizable t))
    (defun fill-store (n store)
      (declare (xargs :stobjs store :guard (natp n)))
      (if (zp n)
          store
        (let* ((store (resize-bytes (* 9 n) store))
               (store (resize-children n store))
               (store (update-anythingi (mod n 3) (up 2) store))
               (store (table-put (big n) (list n) store))
               (store (stobj-let ((child (childreni 0 store))) (child)
                                 (update-amount (big n) child) store))
               (store (stobj-let ((child (kept-get 'child store (create-child)))) (child)
                                 (update-amount (big n) child) store)))
          (fill-store (1- n) store))))

    (defun front (n l) (if (zp n) (take 32 l) (front (1- n) l)))

    (defun lists (n) (merge-sort-lexorder (append (up n) (collect n nil))))
    (defun several-values (n) (mv-let (a b) (split (up n)) (revappend a b)))
    (defun mutual (n) (ping n nil))
    (defun strings (n) (if (zp n) "" (concatenate 'string (string-upcase "ab") (strings (1- n)))))
    (defun remembered (n) (fib n))
    (defun fast-alists (n) (hons-get (hons 2 (big 2)) (index n nil)))
    (defun fill-array (n a) (if (zp n) a (fill-array (1- n) (aset1 'a a (mod n 3) (big n)))))
    (defun arrays (n)
      (aref1 'a (fill-array n (compress1 'a '((:header :dimensions (3) :maximum-length 5)))) 1))
    (defun loops (n) (loop$ for x in (up n) as i from 1 to n append (list (+ i x))))
    (defun applied (n) (collect$ '(lambda (x) (cons (triple x) x)) (up n)))
    (defun floats (n) (if (zp n) nil (cons (from-df (df-sqrt (df/ (to-df n) 3))) (floats (1- n)))))
    (defun printing (n) (prog2$ (cw "~x0 ~&0~%" (up n)) (up n)))
    (defun stobjs (n)
      (with-local-stobj store
        (mv-let (answer store) (let ((store (fill-store n store))) (mv (anythingi 1 store) store))
          answer)))
    "#
);

const PROGRAMS: [&str; 12] = [
    "lists",
    "several-values",
    "mutual",
    "strings",
    "remembered",
    "fast-alists",
    "arrays",
    "loops",
    "applied",
    "floats",
    "printing",
    "stobjs",
];

/// Gives each program ever more of a budget, until it answers.
fn starve(budget: fn(usize) -> Budget, shortage: ErrorKind) {
    for program in PROGRAMS {
        let call = || with_output(std::io::sink(), || ENVIRONMENT.call(program, &[6.into()])).0;
        let run = |budget: Budget| {
            let result = budget.run(call).map(|value| value.to_string()).map_err(|it| it.kind());
            // The index of a fast alist or an array goes in a later call.
            assert_eq!(up(0).unwrap(), Value::NIL);
            (result, memory_in_use())
        };
        let answer = run(Budget::new()).0;
        assert!(answer.is_ok(), "{program}");
        // This first round also has the evaluator compile all that it needs, which it keeps.
        let enough = (0..1 << 20).find(|&amount| run(budget(amount)).0 != Err(shortage)).unwrap();
        let (result, at_rest) = run(budget(enough));
        assert!(enough > 0 && result == answer, "{program} with {enough}: {result:?}");
        for amount in 0..enough {
            let (result, in_use) = run(budget(amount));
            assert!(
                result == Err(shortage) || result == answer,
                "{program} with {amount}: {result:?}"
            );
            assert_eq!(in_use, at_rest, "{program} leaks with {amount}");
        }
    }
}

#[test]
fn out_of_steps_at_each_step() {
    starve(|steps| Budget::new().steps(steps as u64), ErrorKind::StepLimit);
}

/// Nothing takes less than a word. Conses are taken from the pool in batches, so only
/// `scripts/valgrind`, which turns the pool off, fails at each one of those.
#[test]
fn out_of_memory_at_each_word() {
    starve(|words| Budget::new().memory(8 * words), ErrorKind::MemoryLimit);
}

/// An engine is granted steps in batches. Those that it has not used must not count against it.
#[test]
fn a_call_that_needs_few_steps_fits_a_small_budget() {
    assert_eq!(Budget::new().steps(100).run(|| front(2, false)).unwrap(), vec![false; 32].into());
}
