//! Steps, memory, time and cancellation.

use std::thread;
use std::time::Duration;

use acl2::ErrorKind::{Cancelled, MemoryLimit, StepLimit};
use acl2::{BigInt, Budget, Cancel, ErrorKind, Value, with_output};

use crate::{capped, resident_mebibytes};

in_engine!(
    r#"
    (program)
    (defun count-down (n) (if (eql n 0) 0 (count-down (1- n))))
    (defun deepen (n) (if (eql n 0) 0 (1+ (deepen (1- n)))))
    (defun grow (l) (grow (cons l l)))
    (defun widen (n)
      (if (eql n 0)
          nil
        (let ((r (widen (1- n))))
          (list r r r r r r r r r r r r r r r r r r r r r r r r r r r r r r))))
    (defun sums (n big)
      (if (eql n 0) (list big) (let ((r (sums (1- n) big))) (cons (1+ (car r)) r))))
    (defun square (x) (square (* x x)))
    (defun double-list (l) (double-list (append l l)))
    (defun double-string (s) (double-string (string-append s s)))
    (defun tower (n leaf) (if (eql n 0) leaf (tower (1- n) (cons leaf leaf))))
    (defun walk (x) (if (atom x) 0 (max (walk (car x)) (walk (cdr x)))))
    (defun measure (n l) (if (eql n 0) 0 (measure (1- n) (if (< (len l) n) nil l))))
    (defun show (x) (cw "~x0" x))
    (defun complain (x) (er hard? 'complain "~x0 ~&0" x))
    (defun full (n k) (if (eql n 0) (tower k 0) (cons (full (1- n) k) (full (1- n) k))))
    (defun same (x y) (and (equal x y) (lexorder x y) (lexorder y x)))
    (defun choices (n x) (if (eql n 0) (ev$ x nil) (choices (1- n) (list 'if x ''nil x))))
    (defun say (message) (cw "~@0" message))
    (defun loops (n x) (if (eql n 0) x (loops (1- n) (list 'collect$ ''(lambda (y) y) x x))))
    (defun looping (n) (apply$ `(%%verified () (return-last 'progn '(loop$) ,(loops n ''nil))) nil))
    (defun among (x l) (if (member-equal x l) 1 0))
    (defun applied (f x) (apply$ f (list x)))

    (defun making (n) (if (zp n) 0 (prog2$ (and (make-list 20000000) (cw "!")) (making (1- n)))))
    (defun testing (n x y) (if (zp n) 0 (prog2$ (and (equal x y) (cw "!")) (testing (1- n) x y))))
    (defstobj tally (done :type integer :initially 0))
    (defun testing-on-return (n x y tally)
      (declare (xargs :stobjs tally))
      (if (zp n) tally
        (let ((tally (testing-on-return (1- n) x y tally)))
          (if (equal x y) (update-done (1+ (done tally)) tally) tally))))

    (defun refuse (arguments) (throw-nonexec-error 'f arguments))
    (defun shift (n) (ash 1 n))
    (defun power (base n) (expt base n))
    (defun interpret (f) (apply$ f (list f)))
    "#
);

mod strict {
    in_engine!(guard_checking = t, "(defun applied (f x) (apply$ f (list x)))");
}

fn failure(budget: &Budget, call: impl FnOnce() -> Result<Value, acl2::Error>) -> ErrorKind {
    let kind = budget.run(call).map(drop).unwrap_err().kind();
    assert_eq!(deepen(100).unwrap(), 100.into());
    kind
}

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

fn built_in(call: &str) -> Result<Value, acl2::Error> {
    let call = read(call);
    ENVIRONMENT.call(&call.car().to_string(), &Vec::try_from(call.cdr()).unwrap())
}

#[test]
fn steps_are_counted_and_shared_by_the_calls_of_a_job() {
    capped(100, || {
        let budget = Budget::new().steps(10_000);
        assert!(budget.run(|| count_down(9_000)).is_ok());
        assert_eq!(failure(&budget, || count_down(11_000)), StepLimit);
        assert_eq!(
            failure(&budget, || count_down(6_000).and_then(|_| count_down(6_000))),
            StepLimit
        );
        assert_eq!(
            failure(&budget, || Budget::new().steps(1 << 40).run(|| count_down(-1))),
            StepLimit
        );
        assert_eq!(failure(&budget, || ENVIRONMENT.call("walk", &[tower(200, 0)?])), StepLimit);
        let long = Value::from(vec![0; 100_000]);
        assert_eq!(failure(&budget, || measure(100, &long)), StepLimit);
    });
}

#[test]
fn a_call_is_stopped_by_time_or_from_another_thread() {
    capped(100, || {
        let moment = Duration::from_millis(50);
        assert_eq!(failure(&Budget::new().time(moment), || count_down(-1)), StepLimit);
        let cancel = Cancel::new();
        let long = Value::from(vec![0; 200_000]);
        let budget = Budget::new().cancelled_by(&cancel);
        assert!(budget.run(|| count_down(5)).is_ok());
        thread::scope(|scope| {
            scope.spawn(|| assert_eq!(failure(&budget, || measure(-1, &long)), Cancelled));
            scope.spawn(|| assert_eq!(failure(&budget, || walk(tower(200, 0)?)), Cancelled));
            thread::sleep(moment);
            cancel.cancel();
        });
    });
}

#[test]
fn a_deadline_is_told_from_a_limit_on_steps() {
    capped(100, || {
        let is_timeout = |budget: Budget| budget.run(|| count_down(-1)).unwrap_err().is_timeout();
        assert!(is_timeout(Budget::new().time(Duration::from_millis(1)).steps(1 << 50)));
        assert!(!is_timeout(Budget::new().time(Duration::from_secs(1000)).steps(1000)));
    });
}

#[test]
fn a_loop_stops_in_the_round_in_which_a_built_in_uses_up_the_steps() {
    capped(300, || {
        let long = || Value::from(vec![0; 200_000]);
        let first = long();
        let second = long();
        let rounds = |call: &mut dyn FnMut() -> Result<Value, acl2::Error>| {
            let budget = Budget::new().steps(10_000);
            let (kind, printed) = with_output(Vec::new(), || failure(&budget, call));
            assert_eq!(kind, StepLimit);
            printed.len()
        };
        assert_eq!(rounds(&mut || making(1000)), 0);
        assert!(rounds(&mut || testing(1000, &first, &second)) <= 1);
        let mut tally = Tally::default();
        rounds(&mut || testing_on_return(100, &first, &second, &mut tally).map(|()| Value::NIL));
        assert!([0, 1].map(Value::from).contains(&tally.done()), "{tally:?}");
    });
}

#[test]
fn a_built_in_that_meets_one_long_list_again_and_again_is_stopped() {
    capped(400, || {
        let long = |last| Value::list((0..300_000).chain([last]));
        let many = Value::from(vec![long(0); 300_000]);
        let budget = Budget::new().time(Duration::from_millis(50));
        assert_eq!(failure(&budget, || among(long(1), &many)), StepLimit);
        assert_eq!(failure(&budget, || ENVIRONMENT.call("true-list-listp", &[many])), StepLimit);

        let xargs = Value::cons(read("xargs"), long(0));
        let declarations = Value::cons(read("declare"), vec![xargs; 300_000]);
        let lambda = Value::list([read("lambda"), read("(x)"), declarations, read("x")]);
        assert_eq!(failure(&budget, || applied(lambda, 1)), StepLimit);

        let symbols = ["B", "C"].map(|end| read(&("A".repeat(20 << 20) + end)));
        let symbols = Value::list(symbols.iter().cycle().take(1_000_000));
        let sort = || ENVIRONMENT.call("merge-sort-lexorder", std::slice::from_ref(&symbols));
        assert_eq!(failure(&Budget::new().steps(500_000), sort), StepLimit);
        assert!(refuse(&symbols).unwrap_err().to_string().len() < 10_000);
    });
}

#[test]
fn a_wide_guard_is_reported_without_being_copied() {
    capped(100, || {
        let arguments = Value::from(vec![read("x"); 100_000]);
        let wide = (0..1000)
            .fold(read("x"), |inner, _| Value::cons(read("list"), Value::cons(inner, &arguments)));
        let guard = Value::list([read("if"), read("x"), wide, read("'nil")]);
        let declaration = Value::list([read("xargs"), read(":guard"), guard]);
        let declarations = Value::list([read("declare"), declaration]);
        let lambda = Value::list([read("lambda"), read("(x)"), declarations, read("x")]);
        assert_eq!(
            failure(&Budget::new(), || strict::applied(lambda, false)),
            ErrorKind::GuardViolation
        );
    });
}

#[test]
fn memory_is_bounded_however_it_is_taken() {
    capped(100, || {
        let budget = Budget::new().memory(8 << 20);
        assert!(budget.run(|| deepen(100_000)).is_ok());
        let calls: [fn() -> _; 9] = [
            || deepen(-1),
            || grow(0),
            || widen(200_000),
            || sums(50_000, BigInt::from(1) << 100_000),
            || double_list([1]),
            || double_string("a"),
            || {
                with_output(std::io::sink(), || show(Value::list(vec![Value::list(0..5000); 5000])))
                    .0
            },
            || interpret("(lambda (f) (cons (apply$ f (cons f 'nil)) f))".parse::<Value>()?),
            || built_in("(take 1000000 nil)"),
        ];
        assert_eq!(calls.map(|call| failure(&budget, call)), [MemoryLimit; 9]);
        assert_eq!(failure(&Budget::new().memory(100_000), || deepen(20_000)), MemoryLimit);
    });
}

#[test]
fn what_would_be_vast_is_refused_before_it_is_begun() {
    capped(200, || {
        let default = &Budget::new().memory(2 << 30);
        for call in [
            "(expt 7 100000000000000)",
            "(take 1000000000000 nil)",
            "(ash 1 1099511627776)",
            "(update-nth 1000000000000 1 nil)",
        ] {
            assert_eq!(failure(default, || built_in(call)), MemoryLimit, "{call}");
        }
        let huge = Value::from((BigInt::from(1) << 100_000_000) - 1);
        let half = Value::from((BigInt::from(1) << 50_000_000) - 1);
        let fraction = ENVIRONMENT
            .call("unary-/", &[((BigInt::from(1) << 1_000_000_u32) - 1_u8).into()])
            .unwrap();
        let slow: [(_, &[Value]); 6] = [
            ("expt", &[3.into(), (1 << 30).into()]),
            ("floor", &[huge.clone(), half.clone()]),
            ("round", &[huge.clone(), half.clone()]),
            ("binary-+", &[fraction.clone(), fraction]),
            ("mod-expt", &[3.into(), half.clone(), half]),
            ("explode-atom", &[huge, 10.into()]),
        ];
        for (name, arguments) in slow {
            assert_eq!(failure(default, || ENVIRONMENT.call(name, arguments)), StepLimit, "{name}");
        }
        assert_eq!(failure(default, || square(3)), StepLimit);
    });
}

#[test]
fn a_vast_estimate_does_not_spoil_later_budgets() {
    capped(200, || {
        let vast = Value::from((BigInt::from(1) << 200_000_000) - 1);
        let arguments = [3.into(), vast.clone(), vast];
        let budget = Budget::new().steps(1000);
        assert_eq!(failure(&budget, || ENVIRONMENT.call("mod-expt", &arguments)), StepLimit);
        assert_eq!(failure(&budget, || count_down(2000)), StepLimit);
    });
}

#[test]
fn a_vast_shift_is_refused_and_a_vast_power_of_one_is_not() {
    capped(100, || {
        assert_eq!(failure(&Budget::new(), || shift(1_u64 << 40)), MemoryLimit);
        assert_eq!(power(1, 1_u64 << 31).unwrap(), 1.into());
        assert_eq!(power(-1, (1_u64 << 40) + 1).unwrap(), (-1).into());
    });
}

#[test]
fn comparing_is_quick_however_values_share_their_parts() {
    capped(300, || {
        let above = full(15, 15).unwrap();
        let below = tower(15, full(15, 0).unwrap()).unwrap();
        assert_eq!(same(&above, &below).unwrap(), Value::T);
        let [first, second, less] =
            [b'b', b'b', b'a'].map(|byte| Value::string(vec![byte; 10 << 20]));
        assert_eq!(same(vec![first.clone(); 500_000], vec![second; 500_000]).unwrap(), Value::T);
        assert!(Value::cons(&above, less) < Value::cons(&below, first));
    });
}

#[test]
fn numbers_far_apart_are_compared_and_vast_ones_printed_quickly() {
    capped(600, || {
        let ones = |bits: u32| Value::from((BigInt::from(1) << bits) - 1_u8);
        let tiny = ENVIRONMENT.call("unary-/", &[ones(20_000_000)]).unwrap();
        assert_eq!(ENVIRONMENT.call("<", &[tiny, ones(1_000_000_000)]).unwrap(), Value::T);
        let complex = ENVIRONMENT.call("complex", &[ones(40_000_000), 1.into()]).unwrap();
        assert!(complex.to_string().parse::<Value>().unwrap() == complex);
    });
}

#[test]
fn interpreting_and_formatting_keep_to_the_budget() {
    capped(100, || {
        let quietly = |message: Value| with_output(std::io::sink(), || say(message)).0;
        let steps = Budget::new().steps(1000);
        assert_eq!(failure(&steps, || choices(200, "'nil".parse::<Value>()?)), StepLimit);
        assert_eq!(failure(&steps, || quietly("~@0~@0".into())), StepLimit);
        assert_eq!(failure(&Budget::new(), || quietly("~@0~@0".into())), ErrorKind::HardError);
        assert_eq!(failure(&steps, || looping(200)), StepLimit);
        let bindings = vec![Value::cons(Value::character(b'1'), 1); 100_000];
        assert_eq!(failure(&steps, || quietly(Value::cons("~@1", bindings))), StepLimit);
    });
}

#[test]
fn a_tree_with_2_to_the_200_paths_is_printed_with_labels() {
    capped(100, || {
        let value = Value::list([
            tower(200, 0).unwrap(),
            vec![Value::string([b'a'; 100_000]); 100_000].into(),
        ]);
        assert!(
            value.to_string().parse::<Value>().unwrap() == value
                && format!("{value:#}") == value.to_string()
        );
        assert_eq!(failure(&Budget::new(), || complain(value)), ErrorKind::HardError);
    });
}

#[test]
fn the_default_stops_a_runaway_and_its_memory_goes_back() {
    capped(3000, || {
        assert_eq!(
            failure(&Budget::new().memory(400 << 20), || double_list(vec![0; 700])),
            MemoryLimit
        );
        assert!(resident_mebibytes() < 200);
        let wide = "(lambda (f) (cons (apply$ f (cons f 'nil)) f))".parse::<Value>().unwrap();
        assert_eq!(failure(&Budget::new(), || interpret(wide)), MemoryLimit);
        assert!(resident_mebibytes() < 200);
    });
}

mod nested {
    in_engine! {
        (defstobj page (bytes :type (array (unsigned-byte 8) (1000)) :initially 7) a b c d e f g h)
        (defstobj book (pages :type (array page (0)) :resizable t))
        (defun mark (from to book)
          (declare (xargs :stobjs book :mode :program))
          (if (< from to)
              (let ((book (stobj-let ((page (pagesi from book)))
                                     (page)
                                     (update-bytesi 0 1 page)
                                     book)))
                (mark (1+ from) to book))
            book))
    }
}

#[test]
fn the_stobjs_in_an_array_take_memory_only_once_they_are_used() {
    capped(200, || {
        let mut book = nested::Book::default();
        let budget = Budget::new().memory(40 << 20);
        budget
            .run(|| nested::resize_pages(1 << 22, &mut book).and(nested::mark(5, 6, &mut book)))
            .unwrap();
        let first_byte =
            |book: &nested::Book, page| book.pages_get(page).unwrap().car().car().clone();
        let copy = book.clone();
        assert_eq!([4, 5, 6].map(|page| first_byte(&copy, page)), [7, 1, 7].map(Value::from));
        let error = budget.run(|| nested::mark(0, 1 << 22, &mut book)).unwrap_err();
        assert_eq!((error.kind(), first_byte(&copy, 6)), (MemoryLimit, 7.into()));
        assert!(resident_mebibytes() < 140);
    });
}
