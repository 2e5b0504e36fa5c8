//! A module whose own items have the names of formals, of what is generated, and of Rust's own.

#![allow(nonstandard_style, dead_code, unused_macros)]

macro_rules! namesakes {
    (
        constants: $($constant:ident)*;
        statics: $($static:ident)*;
        structs: $($struct:ident)*;
        functions: $($function:ident)*;
        modules: $($module:ident)*;
        macros: $($macro:ident)*;
    ) => {
        $(const $constant: () = ();)*
        $(static $static: () = ();)*
        $(struct $struct;)*
        $(fn $function() {})*
        $(mod $module {})*
        $(macro_rules! $macro { () => {} })*
    };
}

macro_rules! in_engine {
    ($engine:ident) => {
        mod $engine {
            mod crowded {
                namesakes! {
                    constants: n f index key value callback _arguments part Result0 run v0 NIL;
                    statics: x stobj part0 Result1 arguments;
                    structs: data till Result Ok Err Some None Option Vec Into From Default Clone
                        Value Error Live u8 usize i64 bool str;
                    functions: drop call environment entry;
                    modules: core std acl2 native typed;
                    macros: matches unreachable panic assert option_env include_bytes;
                }

                fn double(
                    number: ::acl2::Value,
                ) -> ::std::result::Result<::acl2::Value, ::acl2::Error> {
                    i32::try_from(number).map(|number| (2 * number).into())
                }

                ::acl2::include_acl2!(
                    "tests/data/everything.lisp",
                    engine = $engine,
                    trust_guards,
                    attach = ["ask" => double],
                    signatures = {
                        pub fn doubles(numbers: &[u16]) -> ::std::vec::Vec<u16> = "asks";
                        pub fn pair(both: (u16, u16)) -> ::std::option::Option<(u16, u16)> = "asks";
                        pub fn sum(a: u16, b: u16) -> u16 = "binary-+";
                    },
                );

                /// Its own tests run as this file's.
                mod export {
                    namesakes! {
                        constants: x; statics: n; structs: Some None; functions: ; modules: core;
                        macros: test;
                    }
                    ::acl2::include_acl2!(
                        "tests/exports/format-2.lsp",
                        engine = $engine,
                        non_executable = runtime
                    );
                }
            }

            #[test]
            fn the_answers_are_right() {
                use acl2::Value;
                let mut till = crowded::Till::default();
                crowded::fill_coins(4, &mut till).unwrap();
                assert_eq!((till.coins_len(), till.coins_get(2)), (4, Some(3.into())));
                assert_eq!(Value::from(till.clone()), Value::from(&till));
                assert_eq!(crowded::asks([1, 2]).unwrap(), Value::list([2, 4]));
                assert_eq!(crowded::doubles(&[1, 2]).unwrap(), [2, 4]);
                assert_eq!(crowded::pair((3, 4)).unwrap(), Some((6, 8)));
                assert_eq!(crowded::sum(3, 4).unwrap(), 7);
                assert_eq!(crowded::classify(2, 3).unwrap().0.to_string(), ":KNOWN");
            }

            #[test]
            fn stobjs_may_have_the_names_of_rusts_types() {
                mod stobjs {
                    acl2::acl2! {
                        engine = $engine,
                        (defstobj ok (one :type (array t (2))))
                        (defstobj option (two :type (hash-table equal)))
                        (defstobj result0 three)
                        (defstobj into four)
                    }
                }
                let mut stobj = stobjs::Result0::default();
                stobjs::update_three(3, &mut stobj).unwrap();
                assert_eq!((stobj.three(), stobjs::Ok::default().one_len()), (3.into(), 2));
            }

            #[test]
            fn functions_may_have_the_names_of_crates_and_macros() {
                acl2::acl2! {
                    engine = $engine,
                    (defun vec (x) (list x))
                    (defun acl2 (x) (vec x))
                    (defun assert-eq (x) (acl2 x))
                }
                assert_eq!(assert_eq(1).unwrap(), acl2::Value::from(vec![1]));
            }

            #[test]
            fn one_invocation_may_be_in_sight_of_its_twin() {
                macro_rules! define {
                    () => { acl2::acl2! { engine = $engine, (defun twice (n) (* 2 n)) } };
                }
                mod parent {
                    pub const THREE: u8 = 3;
                    define!();

                    pub mod child {
                        pub use super::*;
                        define!();
                    }
                }
                const n: u8 = parent::child::THREE;
                define!();
                let answers = [twice(n), parent::twice(n), parent::child::twice(n)];
                assert_eq!(answers.map(Result::unwrap), [6, 6, 6].map(acl2::Value::from));
            }
        }
    };
}

in_engine!(evaluator);
in_engine!(native);
