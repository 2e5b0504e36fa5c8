//! Paths and text that `concat!`, `env!` and `include_str!` make.

use std::{env, fs};

use acl2::Value;

macro_rules! in_engine {
    ($engine:ident, $name:ident, $path:expr) => {
        mod $engine {
            pub mod path {
                acl2::include_acl2!(
                    concat!(
                        std::env!("CARGO_MANIFEST_DIR"),
                        concat!("/tests/exports/format", -1),
                        '.',
                        "lsp",
                    ),
                    engine = $engine,
                    non_executable = runtime,
                );
            }

            pub mod named {
                acl2::include_acl2!(
                    concat!("tests/data/", stringify!($name), ".lisp"),
                    engine = $engine
                );
            }

            pub mod book {
                acl2::acl2!(engine = $engine, ::core::include_str!("../data/triple.lisp"),);
            }

            pub mod export {
                acl2::acl2!(engine = $engine, functions = ["varint-encode"], include_str!($path));
            }

            pub mod text {
                acl2::acl2!(
                    engine = $engine,
                    concat!(
                        include_str!("../data/triple.lisp"),
                        "(defun major () (triple (+ ",
                        0x10,
                        ' ',
                        env!("CARGO_PKG_VERSION_MAJOR", "no Cargo"),
                        ")))",
                    )
                );
            }

            #[test]
            fn each_form_reads_what_it_names() {
                use super::Value;
                let version: u32 = env!("CARGO_PKG_VERSION_MAJOR").parse().unwrap();
                assert_eq!(path::lookup(19).unwrap(), (Value::T, 361.into()));
                assert_eq!(
                    (named::triple(1).unwrap(), book::triple(2).unwrap()),
                    (3.into(), 6.into())
                );
                assert_eq!(export::varint_encode(300).unwrap(), Value::list([0xAC, 0x02]));
                assert_eq!(text::major().unwrap(), (3 * (16 + version)).into());
            }
        }
    };
}

in_engine!(evaluator, triple, concat!(env!("CARGO_MANIFEST_DIR"), "/examples/acl2/varint.lsp"));
in_engine!(native, triple, "../../examples/acl2/varint.lsp");

mod tracked {
    acl2::acl2!(concat!("(defun minor () ", env!("CARGO_PKG_VERSION_MINOR"), ")"));
}

/// Cargo rebuilds when something changes that rustc has listed beside the binary.
#[test]
fn the_variables_and_files_are_dependencies_of_the_crate() {
    let listed = fs::read_to_string(env::current_exe().unwrap().with_extension("d")).unwrap();
    let variable = format!("env-dep:CARGO_PKG_VERSION_MINOR={}", tracked::minor().unwrap());
    assert!(listed.contains(&variable) && listed.contains("format-1.lsp"), "{listed}");
    assert!(listed.contains("triple.lisp"), "{listed}");
}
