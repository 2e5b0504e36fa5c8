//! Here paths start at the crate's root, and `async`, `dyn` and `gen` are names.

#![forbid(warnings, dead_code, non_snake_case)]

extern crate acl2;

macro_rules! in_engine {
    ($engine:ident) => {
        mod $engine {
            use acl2::{Error, Value};

            fn echo(x: Value) -> Result<Value, Error> {
                Ok(x)
            }

            ::acl2::include_acl2!(
                "../../tests/data/everything.lisp",
                engine = $engine,
                attach = ["ask" => echo],
                signatures = {
                    fn gen(gen: &[(u8, Value)]) -> Vec<(u8, Option<u8>)> = "asks";
                    fn put(amount: &u8, till: &mut Till) = "update-cash";
                },
            );

            /// Its own tests run as this file's.
            mod built {
                ::acl2::include_acl2!(concat!(env!("OUT_DIR"), "/varint.lsp"), engine = $engine);
            }

            #[test]
            fn stobjs_signatures_and_callbacks_work() {
                let mut till = Till::default();
                put(&7, &mut till).unwrap();
                assert_eq!(till.cash(), 7.into());
                assert_eq!(gen(&[(1, Value::NIL)]).unwrap(), [(1, None)]);
            }

            #[test]
            fn a_file_in_out_dir_is_read() {
                assert_eq!(built::varint_encode(300).unwrap(), Value::list([0xAC, 0x02]));
            }
        }
    };
}

in_engine!(evaluator);
in_engine!(native);
