//! Strings that `concat!`, `env!`, `include_str!` and `stringify!` make.
//!
//! rustc hands a macro its input unexpanded, so they are worked out here.

use std::path::PathBuf;
use std::{env, fs};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, Lit, LitStr, Macro, Result, Token};

use crate::names::ours_at;

const EXPECTED: &str = "expected a literal, `concat!`, `env!`, `include_str!` or `stringify!`";

pub struct Computed {
    call: Macro,
    pub string: LitStr,
    /// The file that the string is, if the call is one of `include_str!`.
    pub file: Option<PathBuf>,
}

impl Computed {
    pub fn is_next(input: ParseStream) -> bool {
        input.fork().parse::<Macro>().is_ok()
    }

    /// An item that has rustc expand the call too. That tells Cargo of its variables and files, and
    /// shows up a macro that has only the name of the standard one.
    pub fn check(&self) -> TokenStream {
        let call = &self.call;
        let length = self.string.value().len();
        quote_spanned! {ours_at(self.string.span())=>
            const _: () = ::core::assert!(
                #call.len() == #length,
                "rustc expands this to another string than the one that was read as ACL2",
            );
        }
    }
}

impl Parse for Computed {
    fn parse(input: ParseStream) -> Result<Self> {
        let call: Macro = input.parse()?;
        let name = &call.path.segments.last().expect("a path has a segment").ident;
        let fail = |message| Error::new_spanned(&call, message);
        let arguments =
            || call.parse_body_with(|body: ParseStream| body.parse_terminated(argument, Token![,]));
        let strings = || Result::Ok(arguments()?.iter().map(LitStr::value).collect::<Vec<_>>());
        let mut file = None;
        let string = match name.to_string().as_str() {
            "concat" => strings()?.concat(),
            "env" => match &strings()?[..] {
                [variable] => env::var(variable).map_err(|_| {
                    fail(format!("the environment variable `{variable}` is not set"))
                })?,
                [variable, message] => env::var(variable).map_err(|_| fail(message.clone()))?,
                _ => return Err(fail("`env!` takes a name, and perhaps a message".into())),
            },
            "include_str" => match Vec::from_iter(arguments()?)[..] {
                [ref path] => {
                    let path = file.insert(directory_of(path.span()).join(path.value()));
                    fs::read_to_string(&path)
                        .map_err(|error| fail(format!("cannot read {}: {error}", path.display())))?
                }
                _ => return Err(fail("`include_str!` takes one path".into())),
            },
            "stringify" => call.parse_body_with(word)?,
            _ => return Err(Error::new(name.span(), EXPECTED)),
        };
        Ok(Self { string: LitStr::new(&string, call.path.span()), call, file })
    }
}

/// An argument, as `concat!` would write it.
fn argument(input: ParseStream) -> Result<LitStr> {
    if Computed::is_next(input) {
        return Ok(input.parse::<Computed>()?.string);
    }
    let literal = input.parse().map_err(|error| Error::new(error.span(), EXPECTED))?;
    let text = match &literal {
        Lit::Str(string) => string.value(),
        Lit::Char(character) => character.value().into(),
        Lit::Int(integer) => integer.base10_digits().into(),
        Lit::Float(float) => float.base10_digits().into(),
        Lit::Bool(truth) => truth.value.to_string(),
        _ => return Err(Error::new(literal.span(), "bytes cannot be part of a string")),
    };
    Ok(LitStr::new(&text, literal.span()))
}

/// What `stringify!` gives for one token. How it spaces several is not specified.
fn word(input: ParseStream) -> Result<String> {
    let word = input.parse::<TokenTree>()?.to_string();
    if input.is_empty() {
        Ok(word)
    } else {
        Err(input.error("only one token can be stringified here"))
    }
}

/// Where the paths of `include_str!` start. An editor may not tell, and then `src` is a guess.
fn directory_of(span: Span) -> PathBuf {
    let file = span.local_file().and_then(|file| std::path::absolute(file).ok());
    if let Some(directory) = file.as_ref().and_then(|file| file.parent()) {
        return directory.into();
    }
    PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src")
}
