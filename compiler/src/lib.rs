//! From ACL2 text to a checked program. This is an ordinary library, which the macros and `cargo
//! acl2` share. It is not stable; depend on the `acl2` crate.
//!
//! The text is either *source*, as a person writes it, or an *export*: a file that ACL2 itself has
//! written, with definitions that are translated already. Start reading at [`Session`], which loads
//! one of them and then links it.
//!
//! Each module is a layer. They are listed lowest first, and each uses only lower ones.
//!
//! | layer | job |
//! |---|---|
//! | `source` | files, their encodings, and errors that point into them |
//! | `model` | the `World`: all that has been defined so far |
//! | `translate` | from forms to terms, running macros and constants on the way |
//! | `events` | carries out the top-level forms of source text |
//! | `export` | loads and compares exports |
//! | `link` | finds the roots, attaches callbacks, and checks that all can be run |
//! | `session` | the public face: options, loading, linking and evaluating |
//!
//! Only `model` has `impl World` blocks. What a higher layer does to a world is a plain function,
//! so a file's imports show all that it depends on.

#![forbid(unsafe_code)]

mod events;
mod export;
mod link;
mod model;
mod session;
mod source;
mod translate;

pub use events::{PROJECTS, PreludeName, SYSTEM_BOOKS, prelude_names};
pub use export::is_export_file;
pub use link::{Comparison, Contract, Shortcut, Sort, wrapper_name};
pub use model::{
    Content, Declared, Export, Field, Front, Integers, NamedType, Product, Property, Structure,
    TestCase, Type, spelling, state, xdoc,
};
pub use session::{
    Evaluator, FunctionType, Interface, NonExecutable, Options, Outcome, Root, Session,
    floats_among_results,
};
pub use source::{Diagnostic, Origin};
