//! Run verified [ACL2](https://acl2.org) code inside Rust, with no Lisp.
//!
//! [`acl2!`] takes definitions, and [`include_acl2!`] takes a file of them: ACL2 source, or an
//! export made by `cargo acl2 export`. Both check the definitions at compile time, and give a
//! Rust function for each. A call returns exactly what ACL2 would, or an [`Error`].
//!
//! ```
//! mod math {
//!     acl2::acl2! {
//!         (defun fib (n)
//!           (if (or (zp n) (= n 1)) 1 (+ (fib (- n 1)) (fib (- n 2)))))
//!     }
//! }
//!
//! assert_eq!(u64::try_from(math::fib(20)?)?, 10946);
//! assert_eq!(math::ENVIRONMENT.call("fib", &[20.into()])?, 10946.into());
//! # Ok::<(), acl2::Error>(())
//! ```
//!
//! Arguments and results are [`Value`]s, which convert to and from Rust's own types. An
//! [`Environment`] holds the definitions as [`Term`]s, and can also be built by hand.
//!
//! The features `serde` and `lexpr`, which are off by default, add `to_value` and `from_value` with `serde`'s
//! traits for values and a book's types, and conversions to and from `lexpr::Value`.
//!
//! Termination and guards are ACL2's to prove; the macros do not try. Memory safety depends on
//! neither, and recursion is limited by a [`Budget`] rather than by the thread's stack.
//!
//! On Linux, a call on a coroutine's own stack moves to a new one, at the cost of mapping it. A budget
//! and the sink of [`with_output`] belong to the thread, so coroutines that yield inside them, or inside
//! a callback, must end in the reverse order of their starts for the limits to hold.

#![forbid(unsafe_code)]

pub use acl2_runtime::{
    BigInt, BigRational, BigUint, BookType, Budget, Builder, Cancel, Definition, Elements,
    Environment, Error, ErrorKind, GuardChecking, Handle, Iter, Number, State, Symbol, Term,
    TermView, Trace, Value, View, keep_tables, with_output,
};

#[cfg(feature = "serde")]
pub use acl2_runtime::{from_value, to_value};

/// Defines Rust functions from ACL2 definitions.
///
/// It takes options, then bare tokens or one string. Rust's lexer refuses `'(a b)`, `#\a`,
/// backquote and an apostrophe in a `;` comment. The string form takes all of ACL2.
///
/// ```
/// mod tags {
///     acl2::acl2!(guard_checking = t, r#" (defun tag (x) `(:item ,x #\!)) ; any ACL2 text "#);
/// }
///
/// assert_eq!(tags::tag(1)?.to_string(), r"(:ITEM 1 #\!)");
/// # Ok::<(), acl2::Error>(())
/// ```
///
/// Among bare tokens, Rust's `//` and `/* */` comments are dropped, so `(list a /* b */)` is
/// `(list a)`. ACL2 would read them as symbols. If a top-level form makes sense that way too and means
/// something else, as with `(quote (a /* b */))` or `:a//b`, that is an error.
///
/// Inside a `macro_rules!`, a variable is part of the symbol that it touches, as in `k-$name`. It is
/// an error for it to touch another variable, or for a repetition to touch a symbol.
///
/// The string may be made by `concat!`, `env!`, `include_str!` and `stringify!` of one token, nested
/// in any way. `acl2!(include_str!(path))` is [`include_acl2!`] with a path from the Rust file.
///
#[doc = include_str!("macros.md")]
#[macro_export]
macro_rules! acl2 {
    ($($input:tt)*) => {
        $crate::__private::inline! { $crate $($input)* }
    };
}

/// Defines Rust functions from an export, or from a file of ACL2 source.
///
/// It takes a path, from the crate's manifest directory or absolute, and then the options of
/// [`acl2!`], which also says what it expands to. The path may be made by the same macros as a string
/// of `acl2!`, as in `concat!(env!("OUT_DIR"), "/x.lsp")`. Changing any file or variable that it read
/// rebuilds the crate.
///
/// ```
/// mod varint {
///     acl2::include_acl2!("examples/acl2/varint.lsp", functions = ["varint-encode" as encode]);
/// }
///
/// assert_eq!(Vec::<u8>::try_from(varint::encode(300)?)?, [0xAC, 0x02]);
/// # Ok::<(), acl2::Error>(())
/// ```
#[macro_export]
macro_rules! include_acl2 {
    ($($input:tt)*) => {
        $crate::__private::include! { $crate $($input)* }
    };
}

#[doc(hidden)]
pub mod __private {
    #[doc(hidden)]
    pub use acl2_macros::{include, inline};
    #[doc(hidden)]
    pub use acl2_runtime::{generated::*, native};
    #[cfg(feature = "serde")]
    #[doc(hidden)]
    pub use serde;
    #[doc(hidden)]
    pub use std;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../docs/limits.md")]
struct Limits;

#[cfg(doctest)]
#[doc = include_str!("../docs/state.md")]
struct StateDocs;
