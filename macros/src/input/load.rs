//! Handing the ACL2 text to the compiler, and placing the compiler's errors back in the Rust file.

use std::path::Path;

use acl2_compiler::{Diagnostic, Origin, Session};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::{Error, LitStr, Result};

use super::text::Text;
use super::{Input, Source};

/// Gives the text if it was made from tokens.
pub fn load(
    session: &mut Session,
    input: &Input,
    read: impl Fn(TokenStream) -> Result<Text>,
) -> Result<Option<Text>> {
    match &input.source {
        Source::File(path) => session.load_file(Path::new(&path.value())),
        Source::Text(text) if input.computed.is_some() => {
            session.load_text("acl2!", text.value().into());
        }
        Source::Text(literal) => session.load_text(&literal.span().file(), in_place(literal)),
        Source::Tokens(tokens) => {
            let text = read(tokens.clone())?;
            session.load_text("acl2!", text.bytes.clone());
            return Ok(Some(text));
        }
    }
    Ok(None)
}

/// The text of a literal, after enough blanks that its lines and columns are the Rust file's.
fn in_place(literal: &LitStr) -> Vec<u8> {
    let start = literal.span().start();
    let opening = literal.token().to_string().find('"').map_or(0, |quote| quote + 1);
    let line_breaks = "\n".repeat(start.line.saturating_sub(1));
    let indent = " ".repeat(start.column + opening);
    [line_breaks, indent, literal.value()].concat().into()
}

pub fn located_error(diagnostic: &Diagnostic, input: &Input, text: Option<&Text>) -> Error {
    match (&diagnostic.origin, text) {
        (Origin::Root(index), _) => Error::new(
            input.names().nth(*index).map_or_else(Span::call_site, LitStr::span),
            diagnostic,
        ),
        (Origin::Text(bytes), Some(text)) => {
            // rustc shows the place itself. An error covers its first token to its last.
            let (first, last) = text.spans(bytes).unwrap_or((Span::call_site(), Span::call_site()));
            let ends: TokenStream =
                [quote_spanned!(first=> _), quote_spanned!(last=> _)].into_iter().collect();
            Error::new_spanned(ends, Diagnostic { excerpt: None, ..diagnostic.clone() })
        }
        _ => Error::new(input.source.span(), diagnostic),
    }
}
