//! Keeps what is generated apart from the lints and the names of the module that it lands in.
//!
//! What is generated avoids `#[allow]`, which is an error under `#[forbid]`. Instead its tokens are
//! marked as a macro's, and rustc does not lint those.
//!
//! No span hides an item: beside a `const n`, a parameter `n` is a pattern. So what has ACL2's
//! names for its variables goes in a module of its own, and other variables have a reserved prefix.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::Error;
use syn::ext::IdentExt;

use super::identifier;

/// A variable of ours in the user's module.
pub fn local(name: impl Display) -> Ident {
    Ident::new(&format!("__acl2_{name}"), Span::mixed_site())
}

/// The name of this invocation's own module. It differs from that of any other, since an import
/// from it would be ambiguous if `use super::*` brought in a namesake.
///
/// Invocations are numbered, so that an edit elsewhere in the crate leaves the name alone, and
/// rustc can reuse what it has compiled.
pub fn own_module() -> Ident {
    static NUMBERS: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());
    let mut numbers = NUMBERS.lock().unwrap_or_else(PoisonError::into_inner);
    // This text tells expansions apart, but also has positions in it, which any edit moves.
    let expansion = format!("{:?}", Span::call_site());
    let next = numbers.len();
    format_ident!("__acl2_module{}", *numbers.entry(expansion).or_insert(next))
}

/// A place in the user's code, for errors to point at, with our edition and no lints.
pub fn ours_at(span: Span) -> Span {
    span.resolved_at(Span::mixed_site())
}

/// A name that the user chose, as a token of ours. In an older edition it may be a keyword of ours.
pub fn adopt(name: &Ident) -> Ident {
    identifier(&name.unraw().to_string(), ours_at(name.span()))
}

/// The only `allow`, since Clippy counts parameters even in what a macro writes.
pub fn allow_parameters(count: usize) -> Option<TokenStream> {
    (count > 7).then(|| quote!(#[cfg_attr(clippy, allow(clippy::too_many_arguments))]))
}

/// `syn` writes `::core::compile_error!` in the user's edition, and that of 2015 has no such path.
pub fn compile_error(error: Error) -> TokenStream {
    let is_in_path = |token: &TokenTree| matches!(token.to_string().as_str(), ":" | "core");
    error.into_compile_error().into_iter().filter(|token| !is_in_path(token)).collect()
}

/// The user's tokens as ours, apart from what is inside brackets.
pub fn adopt_all(tokens: TokenStream) -> TokenStream {
    let adopt = |mut token: TokenTree| {
        token.set_span(ours_at(token.span()));
        token
    };
    tokens.into_iter().map(adopt).collect()
}

#[test]
fn an_error_needs_no_path() {
    let tokens = compile_error(Error::new(Span::call_site(), "core"));
    assert_eq!(tokens.to_string(), r#"compile_error ! { "core" }"#);
}
