//! Types with no prelude. The lints are not forbidden, as serde's derives allow some of them.

#![no_implicit_prelude]
#![deny(unused, nonstandard_style, rust_2018_idioms)]
#![deny(dead_code, unused_imports, non_snake_case, non_camel_case_types, non_upper_case_globals)]
#![deny(missing_docs, missing_debug_implementations, unreachable_pub, unnameable_types)]
#![deny(trivial_casts, trivial_numeric_casts, unused_qualifications, unused_results)]
#![deny(let_underscore_drop, single_use_lifetimes, unused_lifetimes, unsafe_code)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

::acl2::include_acl2!("tests/exports/format-5.lsp", typed, handles = ["tree"]);

mod awkward {
    ::acl2::include_acl2!("tests/types/awkward.lsp", typed);
}
