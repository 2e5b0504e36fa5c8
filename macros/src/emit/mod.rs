//! The items that a macro expands to. It may use `names`, `input` and `native`.
//!
//! The program is stored as its *image*: one byte string, which the runtime decodes at the first
//! call. Each root gets a Rust function that calls it by its index in that image. Emitting cannot
//! fail, as all checks come before it. For `(defun fib (n) ...)` the items come to
//!
//! ```text
//! pub static ENVIRONMENT: Environment = environment(b"the term trees", None, &[]);
//!
//! mod own {
//!     pub fn fib(n: impl Into<Value>) -> Result<Value, Error> {
//!         let [result0] = call(__Outside::environment(), 0, [&mut n.into()], None)?;
//!         Ok(result0)
//!     }
//! }
//! pub use own::fib;
//! ```

mod callbacks;
mod checks;
mod roots;
mod stobjs;
mod test_cases;
mod types;

use std::path::PathBuf;

use acl2_compiler::{Root, SYSTEM_BOOKS, Session, state};
use acl2_runtime::internals::{Layout, Program, encode, print_as_code};
use acl2_runtime::{Symbol, Value};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Error, ExprPath, Type};

use crate::input::{Input, Signature};
use crate::names::{
    adopt, adopt_all, allow_parameters, distinct, local, own_module, parameter_names,
};
use crate::native::DUMP_VARIABLE;

use types::{from_value, named_parts, to_value};

pub use checks::signature_faults;
pub use roots::name_functions;
pub use test_cases::test_module;
pub use types::TypeSyntax;

/// How much of a guard the docs show.
const MAX_DOC_BYTES: usize = 2000;

/// An expression for the environment of a program, with its module of native code if it has one.
pub fn environment<'p>(
    facade: &TokenTree,
    program: &Program,
    native: Option<TokenStream>,
    attachments: impl Iterator<Item = (Symbol, &'p ExprPath)>,
) -> TokenStream {
    let image = Literal::byte_string(&encode(program));
    let none = quote!(::core::option::Option::None);
    // Clippy does lint what macros write. It has no use for native code.
    let code = native.map_or(none.clone(), |module| {
        quote!({
            #[cfg(not(clippy))]
            { #module ::core::option::Option::Some(native::CODE) }
            #[cfg(clippy)]
            #none
        })
    });
    let (reached, unused): (Vec<_>, Vec<_>) = attachments
        .map(|(name, path)| (program.find(name), path))
        .partition(|(id, _)| id.is_some());
    let unused = unused.iter().map(|(_, path)| path);
    let callbacks = reached
        .iter()
        .filter_map(|&(id, path)| Some(callbacks::attachment(facade, program, id?, path)));
    quote!({ #(let _ = #unused;)* #facade::__private::environment(#image, #code, &[#(#callbacks),*]) })
}

/// Writes the public items of one invocation. It needs no program for their names and types.
pub struct ItemWriter<'a> {
    facade: &'a TokenTree,
    /// The roots that get an untyped function, with its name.
    functions: Vec<(Ident, Root)>,
    /// A root is missing only if linking has reported an error.
    signatures: Vec<(&'a Signature, Option<Root>)>,
    layouts: Vec<Layout>,
    /// The stobjs that callbacks take.
    lent: Vec<Symbol>,
    files: Vec<PathBuf>,
}

impl<'a> ItemWriter<'a> {
    /// Names the roots of a session that has been linked. Also gives an error for each clash.
    pub fn new(input: &'a Input, session: &Session) -> (Self, Vec<Error>) {
        let roots = session.roots();
        let root_of = |request| roots.iter().find(|root| root.request == Some(request)).cloned();
        let signatures =
            input.signatures.iter().zip((input.requests.len()..).map(root_of)).collect();
        let (functions, clashes) = name_functions(&roots, input);
        let (layouts, files) = (session.layouts().cloned().collect(), session.files());
        let lent = session.attached_stobjs().collect();
        (Self { facade: &input.facade, functions, signatures, layouts, lent, files }, clashes)
    }

    /// All that is wrong with the signatures.
    pub fn signature_errors(&self, program: &Program) -> Vec<Error> {
        let found = self
            .signatures
            .iter()
            .filter_map(|(signature, root)| Some((signature, root.as_ref()?)));
        found
            .flat_map(|(signature, root)| signature_faults(signature, root, program, &self.layouts))
            .collect()
    }

    /// The items for a program with no errors. `environment` is an expression for its environment.
    pub fn program(&self, program: &Program, environment: &TokenStream) -> TokenStream {
        self.items(environment, |root, parameters, signature| {
            let root = root.expect("there is no error");
            self.body(
                program.find(root.function).expect("a root is in its closure").index(),
                root,
                parameters,
                signature,
            )
        })
    }

    /// The same names and types with no program behind them, for an editor or beside errors. The
    /// body of each function ends in `ending`.
    pub fn stubs<'p>(
        &self,
        callbacks: impl Iterator<Item = &'p ExprPath>,
        ending: &TokenStream,
    ) -> TokenStream {
        let facade = self.facade;
        let environment = quote!({ #(let _ = #callbacks;)* #facade::__private::environment(b"", ::core::option::Option::None, &[]) });
        self.items(&environment, |_, parameters, _| {
            quote! {
                let _ = (#(#parameters,)*);
                #ending
            }
        })
    }

    fn body(
        &self,
        index: usize,
        root: &Root,
        parameters: &[Ident],
        signature: Option<&Signature>,
    ) -> TokenStream {
        let facade = self.facade;
        let live = quote!(#facade::__private::Live);
        let argument = |(position, parameter): (usize, &Ident)| match (
            root.inputs[position],
            signature.map(|signature| &signature.parameters[position].rust_type),
        ) {
            (Some(stobj), _) if stobj == state() => quote!(&mut #facade::__private::state_token()),
            (Some(_), Some(Type::Reference(reference))) if reference.mutability.is_none() => {
                quote!(&mut #live::shared(&#parameter.0))
            }
            (Some(_), _) => quote!(#live::argument(&mut #parameter.0)),
            (None, None) => quote!(&mut ::core::convert::Into::into(#parameter)),
            (None, Some(rust_type)) => {
                let value = to_value(facade, rust_type, quote!(#parameter), false);
                quote!(&mut #value?)
            }
        };
        let arguments = parameters.iter().enumerate().map(argument);
        let results: Vec<_> =
            (0..root.outputs.len()).map(|index| local(format_args!("result{index}"))).collect();
        let (mut updates, mut returned) = (Vec::new(), Vec::new());
        for (result, &output) in results.iter().zip(&root.outputs) {
            match (output, parameter_for(root, output).map(|index| &parameters[index])) {
                (Some(stobj), _) if stobj == state() => updates.push(quote!(let _ = #result;)),
                (_, Some(parameter)) => {
                    updates.push(quote!(#live::receive(&mut #parameter.0, #result);))
                }
                (Some(_), None) => returned.push(quote!(#live::logical(&#result))),
                (None, None) => returned.push(quote!(#result)),
            }
        }
        if let Some(output) = signature.map(Signature::output) {
            let types = match TypeSyntax::of(&output) {
                TypeSyntax::Tuple(parts) if returned.len() != 1 => parts,
                _ => vec![&output],
            };
            for (value, rust_type) in returned.iter_mut().zip(types) {
                let converted = from_value(facade, rust_type, quote!(&#value));
                *value = quote!(#converted?);
            }
        }
        let returned = one_or_tuple(returned);
        let environment = if signature.is_some() {
            quote!(&ENVIRONMENT)
        } else {
            quote!(__Outside::environment())
        };
        let given = match parameter_for(root, Some(state())).map(|index| &parameters[index]) {
            Some(parameter) => quote!(Some(#parameter)),
            None => quote!(None),
        };
        quote! {
            let [#(#results),*] = #facade::__private::call(#environment, #index, [#(#arguments),*], ::core::option::Option::#given)?;
            #(#updates)*
            ::core::result::Result::Ok(#returned)
        }
    }

    fn items(
        &self,
        environment: &TokenStream,
        body: impl Fn(Option<&Root>, &[Ident], Option<&Signature>) -> TokenStream,
    ) -> TokenStream {
        let facade = self.facade;
        let files = self.files.iter().filter_map(|path| path.to_str());
        let functions = self.functions.iter().map(|(name, root)| {
            let (name, parameters) = (adopt(name), parameter_names(&root.formals));
            let (doc, body) = (documentation(root), body(Some(root), &parameters, None));
            let result = one_or_tuple(vec![quote!(#facade::Value); returned_count(root)]);
            let types = root.inputs.iter().map(|stobj| match *stobj {
                Some(stobj) if stobj == state() => quote!(&mut #facade::State),
                Some(stobj) => {
                    let name = stobjs::type_name(stobj, &self.layouts);
                    quote!(&mut #name)
                }
                None => quote!(impl ::core::convert::Into<#facade::Value>),
            });
            let allowed = allow_parameters(parameters.len());
            quote! {
                #[doc = #doc]
                #allowed
                pub fn #name(#(#parameters: #types),*) -> ::core::result::Result<#result, #facade::Error> { #body }
            }
        });
        let wrappers = self.signatures.iter().map(|(signature, root)| {
            let Signature { attributes, visibility, name, .. } = signature;
            let (name, visibility) = (adopt(name), adopt_all(visibility.to_token_stream()));
            let parameters = distinct(signature.parameters.iter().map(|parameter| adopt(&parameter.name)));
            let mentions = mentions(signature);
            let (types, result) = (signature.parameters.iter().map(|parameter| &parameter.rust_type), signature.output());
            let (doc, body) = (root.as_ref().map(documentation).unwrap_or_default(), body(root.as_ref(), &parameters, Some(signature)));
            let allowed = allow_parameters(parameters.len());
            quote! {
                #(#attributes)*
                #[doc = ""]
                #[doc = #doc]
                #allowed
                #visibility fn #name(#(#parameters: #types),*) -> ::core::result::Result<#result, #facade::Error> { #mentions #body }
            }
        });
        let roots = || {
            self.functions
                .iter()
                .map(|(_, root)| root)
                .chain(self.signatures.iter().filter_map(|(_, root)| root.as_ref()))
        };
        let is_passed = |&index: &usize| {
            let name = self.layouts[index].name;
            self.lent.contains(&name) || roots().any(|root| root.inputs.contains(&Some(name)))
        };
        let passed = || (0..self.layouts.len()).filter(is_passed);
        let stobjs = passed().map(|index| stobjs::definition(facade, index, &self.layouts));
        let types =
            passed().map(|index| stobjs::type_name(self.layouts[index].name, &self.layouts));
        let names = self.functions.iter().map(|(name, _)| adopt(name)).chain(types);
        let module = own_module();
        quote! {
            /// The ACL2 packages and definitions behind this module's functions.
            pub static ENVIRONMENT: #facade::Environment = #environment;

            // The callbacks are not dead code, even if no function is called.
            const _: () = { let _ = &ENVIRONMENT; };

            mod #module {
                // No stobj's type starts with an underscore.
                pub(super) enum __Outside {}

                #(#stobjs)*
                #(#functions)*
            }

            // In a function's body, no path leads from that module to the static.
            impl #module::__Outside {
                fn environment() -> &'static #facade::Environment { &ENVIRONMENT }
            }

            pub use #module::{#(#names),*};

            #(#wrappers)*

            // Cargo rebuilds when any of these changes.
            const _: () = {
                let _ = (::core::option_env!(#SYSTEM_BOOKS), ::core::option_env!(#DUMP_VARIABLE));
                #(let _ = ::core::include_bytes!(#files);)*
            };
        }
    }
}

/// An item that keeps a signature's types from being dead code, even if it is never called.
fn mentions(signature: &Signature) -> TokenStream {
    let output = signature.output();
    let types = signature.parameters.iter().map(|parameter| &parameter.rust_type).chain([&output]);
    let named = types.flat_map(named_parts);
    quote!(const _: () = { #(let _: &#named;)* };)
}

/// How many of a function's results do not go back into its parameters.
pub fn returned_count(root: &Root) -> usize {
    let is_returned = |output| output != Some(state()) && parameter_for(root, output).is_none();
    root.outputs.iter().filter(|&&output| is_returned(output)).count()
}

/// The position of the parameter that a result goes back into.
fn parameter_for(root: &Root, output: Option<Symbol>) -> Option<usize> {
    output.and_then(|_| root.inputs.iter().position(|&input| input == output))
}

fn one_or_tuple(mut parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { parts.swap_remove(0) } else { quote!((#(#parts),*)) }
}

/// One line of plain characters, which cannot end a code block unless it starts that line.
pub fn plain_text(value: &Value) -> String {
    let plain = |&byte: &u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '?' };
    print_as_code(value, MAX_DOC_BYTES).iter().map(plain).collect()
}

fn documentation(root: &Root) -> String {
    let call = plain_text(&Value::cons(root.name, &root.formals));
    format!(
        "Calls an ACL2 function.\n\n```text\n{call}\nGuard: {}\n```\n\n# Errors\n\nIf the ACL2 code fails, or the call exceeds its budget.",
        plain_text(&root.guard)
    )
}

#[test]
fn docs_cannot_be_broken_out_of() {
    let name: Symbol = "|\n```\r\u{202E}<script>|".parse().unwrap();
    let root = Root {
        request: None,
        name,
        function: name,
        formals: vec![name],
        guard: name.into(),
        inputs: vec![None],
        outputs: vec![None],
    };
    let doc = documentation(&root);
    assert_eq!(
        doc.split(['\n', '\r']).filter(|line| line.trim_start().starts_with("```")).count(),
        2
    );
    assert!(doc.is_ascii() && doc.split("\n```").nth(1).unwrap().matches("<script>").count() == 3);
}
