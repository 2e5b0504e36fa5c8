//! A module with no prelude, where lints are forbidden, so that nothing may allow them either.

#![no_implicit_prelude]
#![forbid(warnings, unused, nonstandard_style, rust_2018_idioms)]
#![forbid(dead_code, unused_imports, non_snake_case, non_camel_case_types, non_upper_case_globals)]
#![forbid(missing_docs, missing_debug_implementations, unreachable_pub, unnameable_types)]
#![forbid(trivial_casts, trivial_numeric_casts, unused_qualifications, unused_results)]
#![forbid(let_underscore_drop, single_use_lifetimes, unused_lifetimes, unsafe_code)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]

macro_rules! in_engine {
    ($engine:ident) => {
        mod $engine {
            use ::acl2::{Error, Value};
            use ::std::{assert_eq, convert::From, convert::TryFrom, default::Default};
            use ::std::{option::Option, result::Result, vec::Vec};

            fn double(x: Value) -> Result<Value, Error> {
                i64::try_from(x).map(|x| Value::from(2 * x))
            }

            ::acl2::include_acl2!(
                "tests/data/everything.lisp",
                engine = $engine,
                trust_guards,
                attach = ["ask" => double],
                signatures = {
                    pub fn Doubles(Numbers: &[u8]) -> Vec<Option<u8>> = "asks";
                    fn spare(amount: &u8, till: &mut Till) = "update-cash";
                    fn pair(pair: (u8, u8)) -> Option<(u8, u8)> = "asks";
                },
            );

            #[test]
            fn stobjs_signatures_and_callbacks_work() {
                let mut till = Till::default();
                fill_coins(4, &mut till).unwrap();
                assert_eq!(till.coins(), Value::list([1, 2, 3, 4]));
                assert_eq!(till.notes_get(1), Option::None);
                assert_eq!(Doubles(&[1, 2]).unwrap(), [Option::Some(2), Option::Some(4)]);
                assert_eq!(pair((3, 4)).unwrap(), Option::Some((6, 8)));
                assert_eq!(classify(2, 3).unwrap().1, Value::from(5));
            }

            /// Nothing here is called, and yet what the options name is not dead code.
            mod idle {
                use ::acl2::{Error, Value};
                use ::std::{convert::From, result::Result};

                struct Zero;

                impl From<Zero> for Value {
                    fn from(_: Zero) -> Self {
                        Self::from(0)
                    }
                }

                fn refuse(_: Value) -> Result<Value, Error> {
                    Result::Err(Error::custom("no"))
                }

                ::acl2::include_acl2!(
                    "tests/data/everything.lisp",
                    engine = $engine,
                    functions = ["asks" as Asks, "fill-coins"],
                    attach = ["ask" => refuse],
                    signatures = {
                        fn zeros(x: &Value, y: Zero) -> Value = "cons";
                        fn any(x: impl ::std::convert::Into<Value>) -> Value = "car";
                    },
                );
            }

            mod empty {
                ::acl2::acl2!(engine = $engine, functions = [], "");
            }

            mod properties {
                ::acl2::include_acl2!(
                    "tests/exports/format-5-properties.lsp",
                    engine = $engine,
                    non_executable = runtime
                );
            }

            /// Its own tests run as this file's.
            mod export {
                ::acl2::include_acl2!(
                    "tests/exports/format-2.lsp",
                    engine = $engine,
                    non_executable = runtime
                );
            }
        }
    };
}

in_engine!(evaluator);
in_engine!(native);
