//! Keeps what is generated apart from the lints and the names of the module that it lands in.
//!
//! Nothing generated says `#[allow]`, which is an error under `#[forbid]`. Instead its tokens are
//! marked as a macro's, and rustc does not lint those.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

use crate::names::identifier;

/// A place in the user's code, for errors to point at, with our edition and no lints.
pub fn ours_at(span: Span) -> Span {
    span.resolved_at(Span::mixed_site())
}

/// A name that the user chose, as a token of ours. In an older edition it may be a keyword of ours.
pub fn adopt(name: &Ident) -> Ident {
    identifier(&name.unraw().to_string(), ours_at(name.span()))
}

/// The user's tokens as ours, apart from what is inside brackets.
pub fn adopt_all(tokens: TokenStream) -> TokenStream {
    let adopt = |mut token: TokenTree| {
        token.set_span(ours_at(token.span()));
        token
    };
    tokens.into_iter().map(adopt).collect()
}
