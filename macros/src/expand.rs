//! The whole pipeline: load, link, name, emit.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use acl2_compiler::{Diagnostic, Origin, Root, Session};
use acl2_runtime::internals::Program;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::ext::IdentExt;
use syn::{Error, LitStr, Result};

use crate::emit::Emitter;
use crate::input::{Input, Source};
use crate::names::rust_name;
use crate::native;
use crate::text::Text;

pub fn expand(input: Result<Input>) -> TokenStream {
    input.and_then(|input| compile(&input)).unwrap_or_else(Error::into_compile_error)
}

fn compile(input: &Input) -> Result<TokenStream> {
    let base = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut session = Session::new(&base, input.options.clone());
    let text = load(&mut session, &input.source)?;
    let linked = session.link();
    let (functions, clashes) = name_functions(session.roots(), input);
    let layouts: Vec<_> = session.layouts().cloned().collect();
    let emitter = Emitter {
        facade: &input.facade,
        functions: &functions,
        layouts: &layouts,
        files: &session.files(),
    };
    if text.as_ref().is_some_and(|text| text.is_guess) {
        return Ok(emitter.stubs());
    }
    let diagnostics = linked.as_ref().err().into_iter().flatten();
    let errors: Vec<_> = diagnostics
        .map(|diagnostic| error(diagnostic, input, text.as_ref()))
        .chain(clashes)
        .collect();
    Ok(match linked {
        Ok(mut program) if errors.is_empty() => {
            let native =
                input.is_native.then(|| go_native(input, &mut program, &functions)).transpose()?;
            emitter.program(&program, native)
        }
        // With the names in place, their users do not fail too.
        _ => errors.into_iter().map(Error::into_compile_error).chain([emitter.stubs()]).collect(),
    })
}

/// The module of native code. Its constants are added to the program.
fn go_native(
    input: &Input,
    program: &mut Program,
    functions: &[(Ident, Root)],
) -> Result<TokenStream> {
    let roots: Vec<_> =
        functions.iter().filter_map(|(_, root)| program.find(root.function)).collect();
    let native = native::translate(&input.facade, program, &roots);
    native::dump(&native.module).map_err(|error| {
        Error::new(
            input.source.span(),
            format!("cannot write to ${}: {error}", native::DUMP_VARIABLE),
        )
    })?;
    program.native_constants = native.constants;
    Ok(native.module)
}

/// Gives the text if it was made from tokens.
fn load(session: &mut Session, source: &Source) -> Result<Option<Text>> {
    match source {
        Source::File(path) => session.load_file(Path::new(&path.value())),
        Source::Text(literal) => session.load_text(&literal.span().file(), in_place(literal)),
        Source::Tokens(tokens) => {
            let text = Text::of(tokens.clone())?;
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
    ["\n".repeat(start.line.saturating_sub(1)), " ".repeat(start.column + opening), literal.value()]
        .concat()
        .into()
}

impl Source {
    fn span(&self) -> Span {
        match self {
            Self::File(literal) | Self::Text(literal) => literal.span(),
            Self::Tokens(tokens) => {
                tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
            }
        }
    }
}

/// The roots with their Rust names, and an error for each name that is taken.
fn name_functions(roots: Vec<Root>, input: &Input) -> (Vec<(Ident, Root)>, Vec<Error>) {
    let (mut functions, mut clashes) = (Vec::new(), Vec::new());
    let mut taken = HashMap::from([("ENVIRONMENT".to_owned(), "the environment".to_owned())]);
    for root in roots {
        let request = root.request.map(|index| &input.requests[index]);
        let name = request
            .and_then(|request| request.alias.clone())
            .unwrap_or_else(|| rust_name(root.name, Span::call_site()));
        match taken.get(&name.unraw().to_string()) {
            Some(earlier) => {
                let remedy =
                    format!("functions = [{:?} as other_name, ...]", root.name.to_string());
                let message = format!(
                    "{earlier} and {} would both be `{name}` in Rust\nhelp: choose names with `{remedy}`",
                    root.name
                );
                clashes.push(Error::new(
                    request.map_or_else(|| input.source.span(), |request| request.name.span()),
                    message,
                ));
            }
            None => {
                taken.insert(name.unraw().to_string(), root.name.to_string());
                functions.push((name, root));
            }
        }
    }
    (functions, clashes)
}

fn error(diagnostic: &Diagnostic, input: &Input, text: Option<&Text>) -> Error {
    match (&diagnostic.origin, text) {
        (Origin::Root(index), _) => Error::new(input.requests[*index].name.span(), diagnostic),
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
