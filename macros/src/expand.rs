//! The whole pipeline: load, link, name, emit.

use std::env;
use std::path::PathBuf;

use acl2_compiler::{Diagnostic, Session};
use acl2_runtime::Symbol;
use acl2_runtime::internals::Program;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Result};

use crate::emit::{self, ItemWriter, name_functions, signature_faults, test_module};
use crate::input::{Computed, Input, Text, check_comments, load, located_error};
use crate::names::compile_error;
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
    let writer = ItemWriter {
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
        return Ok(writer.stubs(paths(), &quote!(const { ::core::panic!(#message) })));
    }
    let mut report = |diagnostics: &[Diagnostic]| {
        errors.extend(
            diagnostics.iter().map(|diagnostic| located_error(diagnostic, input, text.as_ref())),
        )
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
        errors.extend(
            root.iter().flat_map(|root| signature_faults(signature, root, program, &layouts)),
        );
    }
    let Some(mut program) = program.filter(|_| errors.is_empty()) else {
        // With the names in place, their users do not fail too.
        let stubs = writer.stubs(paths(), &quote!(::core::unreachable!()));
        return Ok(errors.into_iter().map(compile_error).chain([stubs]).collect());
    };

    let native = go_native(input, &mut program, roots.iter().map(|root| root.function))?;
    let environment = emit::environment(
        &input.facade,
        &program,
        native,
        session.attached.iter().copied().zip(paths()),
    );
    let mut items = writer.program(&program, &environment);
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
