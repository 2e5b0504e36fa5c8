//! The limits on what is read, each from both sides.

use std::fs;
use std::path::Path;

use acl2_compiler::{Options, Session};
use acl2_runtime::internals::Machine;

use crate::capped;

/// What the first function of a file gives for these arguments, or the errors.
pub fn outcome_of(file: &Path, arguments: &[acl2::Value]) -> String {
    let mut session = Session::new(Path::new(""), Options::default());
    session.load_file(file);
    match session.link() {
        Ok(program) => {
            let function = program.find(session.roots()[0].function).unwrap();
            let result = Machine::new(program).call_logically(function, arguments);
            result.map_or_else(|error| error.to_string(), |value| value.to_string())
        }
        Err(errors) => errors.iter().map(|error| error.message.clone()).collect(),
    }
}

pub fn outcome(text: impl AsRef<[u8]>) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    outcome_of(file.path(), &[1.into()])
}

#[track_caller]
pub fn assert_says(outcome: String, expected: &str) {
    assert!(outcome.contains(expected), "{outcome:.300}");
}

fn nested(open: &str, depth: usize, inside: &str) -> String {
    [&open.repeat(depth), inside, &")".repeat(depth)].concat()
}

/// `(head #1=(head #0# #0#) #1#)` and so on, which stands for `2^depth` leaves.
pub fn doubled(head: &str, depth: usize, leaf: &str) -> String {
    (0..depth).fold(leaf.into(), |inner, label| format!("({head} #{label}={inner} #{label}#)"))
}

#[test]
fn file_size() {
    capped(1500, || {
        let mut text = b"(defun f (x) x) ;".to_vec();
        text.resize(256 << 20, b' ');
        assert_eq!(outcome(&text), "1");
        text.push(b' ');
        assert_says(outcome(text), "larger than 256 MiB");
        #[cfg(unix)]
        assert_says(outcome_of(Path::new("/dev/zero"), &[]), "larger than 256 MiB");
    });
}

#[test]
fn nesting() {
    capped(1000, || {
        let book =
            |depth: usize| format!("(defun f (x) (+ x (len '{})))", nested("(", depth - 4, ""));
        assert_eq!(outcome(book(1 << 20)), "2");
        assert_says(outcome(book((1 << 20) + 1)), "nested more than 1048576 deep");
    });
}

#[test]
fn include_depth() {
    capped(200, || {
        let directory = tempfile::tempdir().unwrap();
        let book = |number: usize| directory.path().join(format!("{number}.lisp"));
        fs::write(book(0), "").unwrap();
        for number in 1..=1001 {
            fs::write(
                book(number),
                format!("(include-book \"{}\") (defun f{number} (x) x)", number - 1),
            )
            .unwrap();
        }
        assert_eq!(outcome_of(&book(1000), &[1.into()]), "1");
        assert_says(outcome_of(&book(1001), &[]), "more than 1000 deep");
    });
}

#[test]
fn macro_expansion() {
    capped(1000, || {
        let deep =
            |n| format!("(defmacro m (n) (if (zp n) 'x (list 'm (1- n)))) (defun f (x) (m {n}))");
        assert_eq!(outcome(deep(4_990)), "1");
        assert_says(outcome(deep(5_000)), "more than 5000 deep");
        let wide = |n| {
            format!(
                "(defmacro m (n) (if (zp n) 'x `(max (m ,(1- n)) (m ,(1- n))))) \
                 (defun f (x) (m {n}))"
            )
        };

        assert_says(outcome(wide(200)), "more than 200000 others");
        let long = |n| {
            format!(
                "(defun f (x) x) (defmacro one () '(local t))
                 (defmacro many (n) (cons 'progn (make-list n :initial-element '(one)))) (many {n})"
            )
        };
        assert_eq!(outcome(long(199_990)), "1");
        assert_says(outcome(long(200_000)), "more than 200000 others");
    });
}

#[test]
fn labels_cannot_stand_for_too_much() {
    capped(1000, || {
        let books = [
            (
                (|depth| format!("(defun f (x) x) (defun g (x) {})", doubled("max", depth, "x")))
                    as fn(usize) -> String,
                18,
                "more than 1000000 forms",
            ),
            (
                |depth| format!("(defun f (x) x) {}", doubled("progn", depth, "(local t)")),
                18,
                "more than 1000000 events",
            ),
            (
                |depth| format!("(defun f (x) (car `(,x {})))", doubled("a", depth, "b")),
                20,
                "a backquote has more than",
            ),
        ];
        for (book, deepest, refusal) in books {
            assert_eq!(outcome(book(deepest)), "1");
            assert_says(outcome(book(deepest + 1)), refusal);
            assert_says(outcome(book(200)), refusal);
        }
        let featured = |test: String| outcome(format!("#+{test} (defun f (x) x)"));
        assert_eq!(featured(format!("(or {} acl2)", "other ".repeat(9_998))), "1");
        assert_says(
            featured(format!("(or {} acl2)", "other ".repeat(9_999))),
            "more than 10000 parts",
        );
        assert_says(featured(doubled("and", 200, "acl2")), "more than 10000 parts");
    });
}

#[test]
fn packages_variables_and_errors() {
    capped(500, || {
        let each = |count, form: fn(usize) -> String| (0..count).map(form).collect::<String>();
        let packages =
            |count| each(count, |n| format!("(defpkg \"P{n}\" nil)")) + "(defun f (x) x)";
        assert_eq!(outcome(packages(2000)), "1");
        assert_says(outcome(packages(2001)), "there are 2000 already");
        let formals =
            |count| format!("(defun f (x) x) (defun g ({}) v0)", each(count, |n| format!("v{n} ")));
        assert_eq!(outcome(formals(10_000)), "1");
        assert_says(outcome(formals(10_001)), "more than 10000 variables");
        let errors = |count| outcome(each(count, |n| format!("(defun f{n} (x) (missing{n} x))")));
        assert_eq!(errors(100).matches("is not defined").count(), 100);
        assert!(!errors(100).contains("checking stopped"));
        assert_says(errors(20_000), "checking stopped after 100 errors");
    });
}

#[test]
fn backquotes() {
    capped(200, || {
        let book = |depth| format!("(defun f (x) (if {}a x 0))", "`".repeat(depth));
        assert_eq!(outcome(book(8)), "1");
        assert_says(outcome(book(9)), "more than 8 deep");
    });
}

#[test]
fn constants_together() {
    capped(4000, || {
        let book = |count| {
            let constant = |n| format!("(defconst *c{n}* (ash 1 {}))", 1_u64 << 31);
            (0..count).map(constant).collect::<String>() + "(defun f (x) x)"
        };
        assert_eq!(outcome(book(7)), "1");
        assert_says(outcome(book(50)), "the constants take more than 2 GiB");
    });
}

#[test]
fn stobjs_that_stand_for_too_much() {
    capped(1500, || {
        let level = |n| format!("(defstobj s{} (a{n} :type s{n}) (b{n} :type s{n}))", n + 1);
        let stobjs: String = (0..40).map(level).collect();
        let book = format!(
            "(defstobj s0 field) {stobjs} \
             (defun made (x) (with-local-stobj s40 (mv-let (x s40) (mv x s40) x)))"
        );
        let options = Options { functions: Some(vec!["made".into()]), ..Options::default() };
        let mut session = Session::new(Path::new(""), options);
        session.load_text("book", book.into());
        let program = session.link().unwrap();
        let made = program.find(session.roots()[0].function).unwrap();
        let machine = Machine::new(program);
        let result = acl2::Budget::new().memory(10 << 20).run(|| machine.call(made, &[1.into()]));
        assert_eq!(result.unwrap_err().kind(), acl2::ErrorKind::MemoryLimit);
    });
}

#[test]
fn shared_forms_are_rewritten_once() {
    capped(1000, || {
        let book = |depth| {
            format!(
                "(defun f (x) x) (defstobj cell amount) (defun ap (x) x) (defun create$a () 0)
                 (defun peek$a (x) (declare (xargs :guard {})) x)
                 (defabsstobj counter :foundation cell :recognizer (counterp :logic ap :exec cellp)
                   :creator (create-counter :logic create$a :exec create-cell)
                   :exports ((peek :logic peek$a :exec amount)))",
                doubled("max", depth, "x")
            )
        };
        assert_eq!(outcome(book(3)), "1");
        assert_says(outcome(book(200)), "more than 1000000 forms");
    });
}

#[test]
fn a_long_name_gets_no_suggestion() {
    capped(200, || {
        let name = "a".repeat(1 << 20);
        assert_says(outcome(format!("(defun {name}b (x) ({name}c x))")), "is not defined");
    });
}

#[test]
fn numbers() {
    capped(200, || {
        let book = |number: String| format!("(defun f (x) (if (< 0 {number}) x 0))");
        assert_eq!(outcome(book("7".repeat(6_000_000))), "1");
        assert_eq!(outcome(book(format!("#x{}", "7".repeat(6_000_001)))), "1");
        assert_says(outcome(book("7".repeat(6_000_001))), "too long");
        assert_eq!(outcome(book(format!("{0}/{0}", "7".repeat(120_000)))), "1");
        assert_eq!(outcome(book(format!("#f0.{}", "7".repeat(119_998)))), "1");
        assert_says(outcome(book(format!("#f0.{}", "7".repeat(119_999)))), "too long");
        let floats = |count| format!("(defun f (x) (len '({})))", "#fx1p100000 ".repeat(count));
        assert_eq!(outcome(floats(100)), "100");
        assert_says(outcome(floats(101)), "add up to more than ten million");
        assert_says(outcome(book("#fx1p100001".into())), "too long");
        assert_says(outcome(book(format!("{0}/{0}1", "7".repeat(120_001)))), "too long");
        let huge = acl2::Value::from(acl2::BigInt::from(-3) << (1 << 25));
        assert!(huge.to_string().parse::<acl2::Value>().unwrap() == huge);
    });
}

#[test]
fn functions_that_are_hard_to_lower() {
    capped(1000, || {
        let held = |count| {
            format!(
                "(defun f (x) {}) (defun g (x) (if (zp x) 1 (g (1- x))))",
                nested("(max (g x) ", count, "x")
            )
        };
        assert_eq!(outcome(held(500)), "1");
        assert_says(outcome(held(30_000)), "too many values in use");
        let doubling: String =
            (0..100).map(|n| format!("(defun f{n} (x) (f{0} (f{0} x)))", n + 1)).collect();
        assert_eq!(
            outcome(format!("(defun f (x) (if x x (f0 x))) {doubling} (defun f100 (x) x)")),
            "1"
        );
    });
}
