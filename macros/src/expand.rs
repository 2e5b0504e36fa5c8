//! The whole pipeline, in [`compile`]: load, link, name, check, emit. It may use every other layer.
//!
//! Errors in the ACL2 code are gathered and reported together. Beside them, the functions are still
//! emitted, as stubs.

use std::env;
use std::path::PathBuf;

use acl2_compiler::{Diagnostic, Session};
use acl2_runtime::Symbol;
use acl2_runtime::internals::Program;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Result};

use crate::emit::{ItemWriter, environment, property_tests, test_module};
use crate::input::{Computed, Input, Text, check_comments, load, located_error};
use crate::names::compile_error;
use crate::native::{DUMP_VARIABLE, dump, native_code};

pub fn expand(input: Result<Input>) -> TokenStream {
    input.and_then(|input| compile(&input, Text::of)).unwrap_or_else(compile_error)
}

/// `read` turns bare tokens into text.
fn compile(input: &Input, read: impl Fn(TokenStream) -> Result<Text>) -> Result<TokenStream> {
    let mut session = new_session(input);
    let text = load(&mut session, input, read)?;
    let linked = session.link();
    let has_tests = linked.is_ok() && !session.tests().is_empty();
    let linked_tests = has_tests.then(|| session.link_tests());
    let has_properties =
        linked.is_ok() && !(session.properties().is_empty() && session.replaced.is_empty());
    let linked_properties = has_properties.then(|| session.link_properties());
    let (writer, mut errors) = ItemWriter::new(input, &session);
    if text.as_ref().is_some_and(|text| text.is_guess) {
        // An editor is content with this, and it cannot be built into a binary.
        let message = "acl2! could not see where its tokens are; put the ACL2 text in a string";
        return Ok(writer.stubs(input.callbacks(), &quote!(const { ::core::panic!(#message) })));
    }

    let mut report = |linked| program_or_errors(linked, input, text.as_ref(), &mut errors);
    let program = report(linked);
    let tests = linked_tests.and_then(&mut report);
    let properties = linked_properties.and_then(report);
    if let Some(text) = &text
        && let Err(error) = check_comments(text, program.as_ref(), || new_session(input))
    {
        errors.push(error);
    }
    if let Some(program) = &program {
        errors.extend(writer.signature_errors(program));
    }
    let Some(program) = program.filter(|_| errors.is_empty()) else {
        // With the names in place, their users do not fail too.
        let stubs = writer.stubs(input.callbacks(), &quote!(::core::unreachable!()));
        return Ok(errors.into_iter().map(compile_error).chain([stubs]).collect());
    };

    let mut items = emit_program(input, &session, &writer, program)?;
    if let Some(tests) = tests {
        items.extend(emit_tests(input, &session, tests)?);
    }
    if let Some(properties) = properties {
        items.extend(emit_properties(input, &session, properties)?);
    }
    Ok(items)
}

fn new_session(input: &Input) -> Session {
    let base = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    Session::new(&base, input.options.clone())
}

/// Gives the program if linking has succeeded, and otherwise adds to `errors`.
fn program_or_errors(
    linked: std::result::Result<Program, Vec<Diagnostic>>,
    input: &Input,
    text: Option<&Text>,
    errors: &mut Vec<Error>,
) -> Option<Program> {
    match linked {
        Ok(program) => Some(program),
        Err(diagnostics) => {
            for diagnostic in diagnostics {
                errors.push(located_error(&diagnostic, input, text));
            }
            None
        }
    }
}

fn emit_program(
    input: &Input,
    session: &Session,
    writer: &ItemWriter,
    program: Program,
) -> Result<TokenStream> {
    let mut items = writer.program(program, |mut program, for_handles| {
        let roots = session.roots().into_iter().map(|root| root.function);
        let roots = roots.chain(session.interface.recognizers()).chain(for_handles);
        let native = go_native(input, &mut program, roots)?;
        let attachments = session.callbacks().zip(input.callbacks());
        Ok(environment(&input.facade, &program, native, attachments))
    })?;
    items.extend(input.computed.iter().map(Computed::check));
    Ok(items)
}

/// The tests have a program of their own, so that what only they reach stays out of other builds.
fn emit_tests(input: &Input, session: &Session, mut program: Program) -> Result<TokenStream> {
    let native = go_native(input, &mut program, session.tests().iter().map(|test| test.call))?;
    let environment = environment(&input.facade, &program, native, std::iter::empty());
    Ok(test_module(&input.facade, session.tests(), &program, &environment))
}

fn emit_properties(input: &Input, session: &Session, mut program: Program) -> Result<TokenStream> {
    let properties = session.properties();
    let roots = properties.iter().flat_map(|it| [it.hypothesis, it.conclusion]);
    let native = go_native(input, &mut program, roots)?;
    let comparisons = &session.comparisons;
    let replacements = comparisons.iter().map(|comparison| comparison.replacement);
    let attachments = session.attached.iter().copied().chain(replacements).zip(input.callbacks());
    Ok(property_tests(&input.facade, &properties, comparisons, &program, native, attachments))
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
    let native = native_code(&input.facade, program, &roots);
    let cannot_dump = |error| {
        Error::new(input.source.span(), format!("cannot write to ${}: {error}", DUMP_VARIABLE))
    };
    dump(&native).map_err(cannot_dump)?;
    program.constants = native.constants;
    Ok(Some(native.module))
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
        crate::input::include.parse_str(concat!(
            r#"acl2 "../examples/acl2/varint.lsp", functions = ["varint-encode" as crc_32], "#,
            r#"signatures = { pub fn typed(n: u32) -> Vec<u8> = "varint-encode"; }"#,
        )),
    ];
    let nowhere = proc_macro2::LineColumn { line: 1, column: 0 };
    for input in inputs {
        let read = |tokens| Text::with_positions(tokens, |_| nowhere..nowhere);
        let items = compile(&input.unwrap(), read).unwrap().to_string();
        assert!(
            items.contains("pub fn crc_32 (")
                && items.contains("pub fn typed (n : u32)")
                && !items.contains("compile_error"),
            "{items}"
        );
    }
}
