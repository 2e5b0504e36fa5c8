//! The procedural macros behind `acl2!` and `include_acl2!`, which the `acl2` crate documents.
//!
//! That crate calls them with its own path in front, so that a user may rename it.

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
