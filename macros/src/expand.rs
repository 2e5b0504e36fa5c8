//! The whole pipeline: load, link, name, emit.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use acl2_compiler::{Diagnostic, Origin, Root, Session};
use acl2_runtime::Symbol;
use acl2_runtime::internals::Program;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Error, LitStr, Result};

use crate::emit::{self, Emitter, test_module};
use crate::input::{Computed, Input, Source, Text, check_comments};
use crate::names::{compile_error, rust_name};
use crate::native;

pub fn expand(input: Result<Input>) -> TokenStream {
    input.and_then(|input| compile(&input, Text::of)).unwrap_or_else(compile_error)
}

/// `read` turns bare tokens into text.
fn compile(input: &Input, read: impl Fn(TokenStream) -> Result<Text>) -> Result<TokenStream> {
    let base = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let new_session = || Session::new(&base, input.options.clone());
    let mut session = new_session();
    let text = load(&mut session, input, read)?;
    let linked = session.link();
    let (layouts, roots): (Vec<_>, _) = (session.layouts().cloned().collect(), session.roots());
    let root_of = |request| roots.iter().find(|root| root.request == Some(request)).cloned();
    let signatures: Vec<_> =
        input.signatures.iter().zip((input.requests.len()..).map(root_of)).collect();
    let (functions, mut errors) = name_functions(&roots, input);
    let emitter = Emitter {
        facade: &input.facade,
        functions: &functions,
        signatures: &signatures,
        layouts: &layouts,
        files: &session.files(),
    };
    let paths = || input.attachments.iter().map(|attachment| &attachment.path);
    if text.as_ref().is_some_and(|text| text.is_guess) {
        // An editor is content with this, and it cannot be built into a binary.
        let message = "acl2! could not see where its tokens are; put the ACL2 text in a string";
        return Ok(emitter.stubs(paths(), &quote!(const { ::core::panic!(#message) })));
    }
    let mut report = |diagnostics: &[Diagnostic]| {
        errors.extend(diagnostics.iter().map(|diagnostic| error(diagnostic, input, text.as_ref())))
    };
    let program = linked.inspect_err(|diagnostics| report(diagnostics)).ok();
    let tested = (program.is_some() && !session.tests().is_empty()).then(|| session.link_tests());
    let tested =
        tested.and_then(|tested| tested.inspect_err(|diagnostics| report(diagnostics)).ok());
    errors.extend(
        text.iter().filter_map(|text| check_comments(text, program.as_ref(), new_session).err()),
    );
    for ((signature, root), program) in
        signatures.iter().filter_map(|pair| Some((pair, program.as_ref()?)))
    {
        errors.extend(root.iter().flat_map(|root| signature.faults(root, program, &layouts)));
    }
    let Some(mut program) = program.filter(|_| errors.is_empty()) else {
        // With the names in place, their users do not fail too.
        let stubs = emitter.stubs(paths(), &quote!(::core::unreachable!()));
        return Ok(errors.into_iter().map(compile_error).chain([stubs]).collect());
    };

    let native = go_native(input, &mut program, roots.iter().map(|root| root.function))?;
    let environment = emit::environment(
        &input.facade,
        &program,
        native,
        session.attached.iter().copied().zip(paths()),
    );
    let mut items = emitter.program(&program, &environment);
    items.extend(input.computed.iter().map(Computed::check));
    if let Some(mut program) = tested {
        let native = go_native(input, &mut program, session.tests().iter().map(|test| test.call))?;
        let environment = emit::environment(&input.facade, &program, native, std::iter::empty());
        items.extend(test_module(&input.facade, session.tests(), &program, &environment));
    }
    Ok(items)
}

/// The module of native code, if that was asked for. Its constants are added to the program.
fn go_native(
    input: &Input,
    program: &mut Program,
    roots: impl Iterator<Item = Symbol>,
) -> Result<Option<TokenStream>> {
    if !input.is_native {
        return Ok(None);
    }
    let roots: Vec<_> = roots.filter_map(|root| program.find(root)).collect();
    let native = native::translate(&input.facade, program, &roots);
    let cannot_dump = |error| {
        Error::new(
            input.source.span(),
            format!("cannot write to ${}: {error}", native::DUMP_VARIABLE),
        )
    };
    native::dump(&native.module).map_err(cannot_dump)?;
    program.native_constants = native.constants;
    Ok(Some(native.module))
}

/// Gives the text if it was made from tokens.
fn load(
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

/// The roots that get an untyped function, with its name, and an error for each name that is taken.
fn name_functions(roots: &[Root], input: &Input) -> (Vec<(Ident, Root)>, Vec<Error>) {
    let (mut functions, mut clashes) = (Vec::new(), Vec::new());
    let mut taken = HashMap::from([("ENVIRONMENT".to_owned(), "the environment".to_owned())]);
    let signature_of =
        |root: &Root| input.signatures.get(root.request?.checked_sub(input.requests.len())?);
    let typed = roots
        .iter()
        .filter_map(|root| Some((signature_of(root)?.name.unraw().to_string(), root.name)));
    let typed: HashMap<_, _> = typed.collect();
    taken.extend(typed.iter().map(|(name, function)| (name.clone(), function.to_string())));
    for root in
        roots.iter().filter(|root| root.request.is_none_or(|index| index < input.requests.len()))
    {
        let request = root.request.map(|index| &input.requests[index]);
        let name = request
            .and_then(|request| request.alias.clone())
            .unwrap_or_else(|| rust_name(root.name, Span::call_site()));
        match taken.get(&name.unraw().to_string()) {
            // It gives way to a signature, unless it was asked for and is another function.
            _ if typed
                .get(&name.unraw().to_string())
                .is_some_and(|&typed| typed == root.name || request.is_none()) => {}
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
                functions.push((name, root.clone()));
            }
        }
    }
    (functions, clashes)
}

fn error(diagnostic: &Diagnostic, input: &Input, text: Option<&Text>) -> Error {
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

#[test]
fn with_no_positions_all_three_forms_have_their_functions_and_no_errors() {
    use syn::parse::Parser;
    let options =
        r#"attach = ["log-it" => log], signatures = { pub fn typed(n: u32) -> u32 = "crc-32"; },"#;
    let text = "(defstub log-it (x) t) (defun crc-32 (byte-list) (log-it (- byte-list 1)))";
    let inputs = [
        crate::input::inline.parse_str(&format!("acl2 {options} {text}")),
        crate::input::inline.parse_str(&format!("acl2 {options} {text:?}")),
        crate::input::include.parse_str(r#"acl2 "../examples/acl2/varint.lsp", functions = ["varint-encode" as crc_32], signatures = { pub fn typed(n: u32) -> Vec<u8> = "varint-encode"; }"#),
    ];
    let nowhere = proc_macro2::LineColumn { line: 1, column: 0 };
    for input in inputs {
        let items =
            compile(&input.unwrap(), |tokens| Text::with_positions(tokens, |_| nowhere..nowhere))
                .unwrap()
                .to_string();
        assert!(
            items.contains("pub fn crc_32 (")
                && items.contains("pub fn typed (n : u32)")
                && !items.contains("compile_error"),
            "{items}"
        );
    }
}
