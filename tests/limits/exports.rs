//! Exports that are damaged, or that lie.

use std::thread;

use acl2::{ErrorKind, Value};

use crate::capped;
use crate::files::{assert_says, doubled, outcome};

const SAMPLE: &str = include_str!("../exports/format-2.lsp");

fn export_of(function: &str) -> String {
    format!("(:acl2-export 2)\n(:function f (x) :class :verified {function})\n(:roots f)\n(:end 3)")
}

#[test]
fn damage_is_named() {
    capped(200, || {
        assert_says(outcome(&SAMPLE[..SAMPLE.rfind("(:end").unwrap()]), "cut short");
        assert_says(outcome(SAMPLE.replace("export 2", "export 99")), "has format 99");
        assert_says(
            outcome(SAMPLE.replace("(:roots", "<<<<<<< HEAD\n=======\n>>>>>>> other\n(:roots")),
            "merge conflict",
        );
        assert_says(
            outcome(SAMPLE.replace(":term (lookup '19)", ":term (lookup)")),
            "takes 1 argument",
        );
        assert_says(outcome(export_of(":body (f x x)")), "takes 1 argument");
        assert_says(outcome(export_of(":inputs (nil nil) :body x")), ":INPUTS cannot be");
        assert_says(outcome(export_of(":inputs (x) :body x")), "not a stobj");
    });
}

#[test]
fn labels_cannot_stand_for_too_many_subterms() {
    capped(200, || {
        let export = |depth| {
            let body = doubled("max", depth, "x");
            format!(
                "(:acl2-export 2) (:function f (x) :class :verified :body x)
                 (:function g (x) :class :verified :body {body}) (:roots f g) (:end 4)"
            )
        };
        assert_eq!(outcome(export(21)), "1");
        assert_says(outcome(export(22)), "more than 4194304 subterms");
        assert_says(outcome(export(200)), "more than 4194304 subterms");
    });
}

macro_rules! lies {
    ($($engine:ident)*) => {$(
        mod $engine {
            use super::*;

            acl2::include_acl2!("tests/data/lies.lsp", engine = $engine);

            #[test]
            fn lies_give_errors_or_safe_results() {
                capped(200, || {
                    assert_eq!(too_few(1).unwrap(), (Value::NIL, Value::NIL, Value::NIL));
                    assert_eq!(wrong_range(200).unwrap(), (1_i128 << 100).into());
                    let mut cell = Cell::default();
                    for index in [-1, 4, i64::MAX] {
                        assert!(unchecked(index, &mut cell).is_err());
                    }
                    assert!(shrink_midway(0, &mut cell).is_err() && no_stobj(7).is_err());

                    swallow_itself(&mut cell).unwrap();
                    assert_eq!(Value::from(&cell).to_string(), "((9) <CELL>)");
                    assert_eq!(cell.clone().bytes(), Value::list([9]));
                    let leaked = leak(&mut cell).unwrap();
                    // Threads that race to update it get it back, or are told that it is in use.
                    let race = |n: usize| match churn(n % 7, &leaked) {
                        Ok(stobj) => assert_eq!(stobj.to_string(), "<CELL>"),
                        Err(error) => {
                            assert_eq!(error.kind(), ErrorKind::GuardViolation, "{error}")
                        }
                    };
                    thread::scope(|scope| {
                        for _ in 0..4 {
                            scope.spawn(|| {
                                for round in 0..2000 {
                                    race(round);
                                }
                            });
                        }
                    });
                    churn(1, &leaked).unwrap();
                    assert_eq!(cell.bytes(), Value::list([1; 9]));
                    lose(&mut cell).unwrap();
                    assert!(unchecked(0, &mut cell).is_err() && cell.bytes_len() == 0);
                });
            }
        }
    )*};
}

lies!(evaluator native);
