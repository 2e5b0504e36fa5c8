//! `state`: what it does, what it may reach, and how it fails.

#![allow(clippy::duplicate_mod)]

mod live;
#[cfg(unix)]
mod oslib;
mod scripts;
mod serialized;

/// The modules that are run in both engines.
macro_rules! with_engine {
    ($engine:ident) => {
        #[path = "."]
        mod $engine {
            mod files {
                acl2::include_acl2!("tests/state/files.lisp", engine = $engine);
            }
            mod tour {
                acl2::include_acl2!(
                    "tests/state/tour.lisp",
                    engine = $engine,
                    acl2_version = "8.7",
                    functions = ["main"]
                );
            }

            mod talk {
                acl2::include_acl2!(
                    "tests/state/talk.lisp",
                    engine = $engine,
                    acl2_version = "8.7"
                );
            }

            mod costs;
            mod failures;
            mod grants;
            mod timing;
            mod uses;
        }
    };
}

with_engine!(evaluator);
with_engine!(native);
