//! Run verified [ACL2](https://acl2.org) code inside Rust, with no Lisp.
//!
//! ACL2 is a programming language with a theorem prover. [`acl2!`] takes ACL2 definitions, and
//! [`include_acl2!`] takes a file of them. Both check the definitions at compile time, and make a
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
//! Arguments and results are [`Value`]s, which convert to and from Rust's own types. The macros'
//! option `typed` gives the functions ordinary Rust types instead.
//!
//! | to do this | use |
//! |---|---|
//! | call a function by its name | [`Environment`] |
//! | limit a call's steps, memory or time | [`Budget`] |
//! | let the code read or write files | [`State`] |
//! | print each call of a function | [`Trace`] |
//! | capture what the code prints | [`with_output`] |
//!
//! It is ACL2 that proves that a function terminates and meets its guards. The macros do not check
//! either, and memory safety depends on neither. Deep recursion does not overflow the thread's
//! stack: it ends in an error when the call's [`Budget`] of memory runs out.
//!
//! # Features
//!
//! Both are off by default.
//!
//! - `serde` implements serde's traits for values and for a book's types, and adds `to_value` and
//!   `from_value`.
//! - `lexpr` adds conversions to and from `lexpr::Value`.
//!
//! # Public dependencies
//!
//! The types of `num-bigint` 0.4, `num-rational` 0.4 and `lexpr` 0.2, and the traits of `serde` 1,
//! are part of this crate's public API. Moving to an incompatible version of one is a breaking
//! change.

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

/// All that the macros' output names. It is not part of the API, and may change in any release.
#[doc(hidden)]
pub mod __private {
    #[doc(hidden)]
    pub use acl2_macros::{include, inline};
    #[cfg(feature = "serde")]
    #[doc(hidden)]
    pub use acl2_runtime::generated::readable;
    #[doc(hidden)]
    pub use acl2_runtime::generated::{
        Expected, Live, Shortcut, call, call_by_shortcut, callback_results, constant, environment,
        fields, run_comparison, run_property, run_test, shapes, state_token, typed,
    };
    #[doc(hidden)]
    pub use acl2_runtime::native;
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

#[cfg(doctest)]
#[doc = include_str!("../docs/debugging.md")]
struct Debugging;
