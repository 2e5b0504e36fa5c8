//! The procedural macros behind `acl2!` and `include_acl2!`, which the `acl2` crate documents.
//!
//! That crate, the *facade*, calls them with its own path in front, so that a user may rename it.
//!
//! Start reading at `expand`. Each module is a layer. They are listed lowest first, and each uses
//! only lower ones.
//!
//! | layer | job |
//! |---|---|
//! | `names` | Rust names for ACL2's, and keeping ours apart from the user's |
//! | `input` | parses the options, and gets the ACL2 text to the compiler |
//! | `native` | writes functions as Rust, for `engine = native` |
//! | `emit` | writes the items that the user sees |
//! | `expand` | the pipeline |

#![forbid(unsafe_code)]

mod emit;
mod expand;
mod input;
mod names;
mod native;

use proc_macro::TokenStream;

/// Expands `acl2!`.
#[proc_macro]
pub fn inline(input: TokenStream) -> TokenStream {
    expand::expand(syn::parse::Parser::parse2(input::inline, input.into())).into()
}

/// Expands `include_acl2!`.
#[proc_macro]
pub fn include(input: TokenStream) -> TokenStream {
    expand::expand(syn::parse::Parser::parse2(input::include, input.into())).into()
}
