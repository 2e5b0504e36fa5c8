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

mod book_types;
mod callbacks;
mod checks;
mod functions;
mod roots;
mod stobjs;
mod test_cases;
mod types;

use std::collections::{BTreeSet, HashMap};

use acl2_compiler::{FunctionType, PROJECTS, Root, SYSTEM_BOOKS, Session, Shortcut, state, xdoc};
use acl2_runtime::internals::ir::Passes;
use acl2_runtime::internals::{Layout, Program, encode, print_as_code};
use acl2_runtime::{Symbol, Value};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Error, ExprPath};

use crate::input::{Input, Signature};
use crate::names::{
    Namespace, adopt, adopt_all, allow_parameters, distinct, own_module, parameter_names,
};
use crate::native::DUMP_VARIABLE;

use book_types::BookTypes;
use functions::{FunctionWriter, Typing};
use roots::{Named, name_functions};
use stobjs::StobjTypes;
use types::named_parts;

pub use checks::signature_faults;
pub use test_cases::{property_tests, test_module};

/// How much of a guard the docs show.
const MAX_DOC_BYTES: usize = 2000;

/// The static for the environment of a program, and its module of native code if it has one.
pub fn environment<'p>(
    facade: &TokenTree,
    program: &Program,
    native: Option<TokenStream>,
    attachments: impl Iterator<Item = (Symbol, &'p ExprPath)>,
) -> TokenStream {
    let (value, native) = environment_value(facade, program, native, attachments, "code");
    let environment = environment_static(facade, &value);
    quote!(#environment #native)
}

/// An expression for an environment, and the module with its native code, whose name has `suffix`.
fn environment_value<'p>(
    facade: &TokenTree,
    program: &Program,
    native: Option<TokenStream>,
    attachments: impl Iterator<Item = (Symbol, &'p ExprPath)>,
    suffix: &str,
) -> (TokenStream, Option<TokenStream>) {
    let image = Literal::byte_string(&encode(program));
    let none = quote!(::core::option::Option::None);
    let module = format_ident!("{}_{suffix}", own_module());
    // Clippy does lint what macros write. It has no use for native code.
    let code = native.as_ref().map_or(none.clone(), |_| {
        quote!({
            #[cfg(not(clippy))]
            { ::core::option::Option::Some(#module::native::CODE) }
            #[cfg(clippy)]
            #none
        })
    });
    // Inside the static, rustc would compile all its modules as one.
    let native =
        native.map(|native| quote!(#[cfg(not(clippy))] mod #module { pub(super) #native }));
    let mut callbacks = Vec::new();
    let mut unused = Vec::new();
    for (name, path) in attachments {
        match program.find(name) {
            Some(id) => callbacks.push(callbacks::attachment(facade, program, id, path)),
            None => unused.push(path),
        }
    }
    let value = quote!({
        #(let _ = #unused;)*
        #facade::__private::environment(#image, #code, &[#(#callbacks),*])
    });
    (value, native)
}

fn environment_static(facade: &TokenTree, value: &TokenStream) -> TokenStream {
    quote! {
        /// The ACL2 packages and definitions behind this module's functions.
        pub static ENVIRONMENT: #facade::Environment = #value;
    }
}

/// Writes the public items of one invocation. It needs no program for their names and types.
pub struct ItemWriter<'a> {
    facade: &'a TokenTree,
    session: &'a Session,
    named: Named,
    /// A root is missing only if linking has reported an error.
    signatures: Vec<(&'a Signature, Option<Root>)>,
    layouts: Vec<Layout>,
    stobjs: StobjTypes<'a>,
    types: BookTypes<'a>,
}

/// What the bodies of functions do.
#[derive(Clone, Copy)]
enum Bodies<'p> {
    /// They call the program, by a shortcut if there is one under their name.
    Call(&'p Program, &'p HashMap<&'p Ident, Shortcut>),
    /// They only end in this.
    Stub(&'p TokenStream),
}

impl<'p> Bodies<'p> {
    fn program(self) -> Option<&'p Program> {
        if let Self::Call(program, _) = self { Some(program) } else { None }
    }

    fn shortcut(self, function: &Ident) -> Option<&'p Shortcut> {
        if let Self::Call(_, shortcuts) = self { shortcuts.get(function) } else { None }
    }

    fn stub(self, parameters: &[Ident]) -> TokenStream {
        let ending = if let Self::Stub(ending) = self { Some(ending) } else { None };
        quote!(let _ = (#(#parameters,)*); #ending)
    }
}

impl<'a> ItemWriter<'a> {
    /// Names what a session that has been linked gives Rust. Also gives an error for each clash.
    pub fn new(input: &'a Input, session: &'a Session) -> (Self, Vec<Error>) {
        let roots = session.roots();
        let root_of = |request| roots.iter().find(|root| root.request == Some(request)).cloned();
        let signatures: Vec<_> =
            input.signatures.iter().zip((input.requests.len()..).map(root_of)).collect();
        let (named, mut clashes) = name_functions(&roots, &session.interface, input);
        let layouts: Vec<_> = session.layouts().cloned().collect();
        let used = named.functions.iter().map(|(_, root)| root);
        let used = used.chain(signatures.iter().filter_map(|(_, root)| root.as_ref()));
        let passed = used.flat_map(|root| root.inputs.iter().flatten().copied());
        let passed: Vec<_> = passed.chain(session.stobjs_of_callbacks()).collect();
        let taken = layouts.iter().filter(|layout| passed.contains(&layout.name));
        let taken: Vec<_> = taken.map(|layout| stobjs::type_name(layout.name, &layouts)).collect();
        let (mut types, more) = BookTypes::new(input, &session.interface, &taken);
        clashes.extend(more);
        let mut namespace = Namespace::of(taken.iter().chain(types.names()).chain(named.names()));
        namespace.reserve_familiar_types();
        types.name_views(&mut namespace);
        let stobjs = StobjTypes::new(&input.facade, session, &passed, &mut namespace);
        let writer =
            Self { facade: &input.facade, session, named, signatures, layouts, stobjs, types };
        (writer, clashes)
    }

    /// All that is wrong with the signatures.
    pub fn signature_errors(&self, program: &Program) -> Vec<Error> {
        let mut errors = Vec::new();
        for (signature, root) in &self.signatures {
            let Some(root) = root else { continue };
            errors.extend(signature_faults(signature, root, program, &self.layouts, &self.types));
        }
        errors
    }

    /// The items for a program with no errors. The constants and the functions that they need are
    /// added to it. `environment` then makes the items for its environment, and is also given the
    /// functions that only handles lead to.
    pub fn program(
        &self,
        mut program: Program,
        environment: impl FnOnce(Program, Vec<Symbol>) -> syn::Result<TokenStream>,
    ) -> syn::Result<TokenStream> {
        let (shortcuts, for_handles) = self.add_shortcuts(&mut program);
        let mut constants = Vec::new();
        let items = self.items(Bodies::Call(&program, &shortcuts), &mut constants);
        program.constants = constants;
        Ok(self.with_environment(&environment(program, for_handles)?, items))
    }

    /// Gives the shortcut of each Rust function that has one, and what calls with handles may run.
    fn add_shortcuts(&self, program: &mut Program) -> (HashMap<&Ident, Shortcut>, Vec<Symbol>) {
        let interface = &self.session.interface;
        let callbacks: Vec<_> = self.session.callbacks().collect();
        let inferred = self.named.functions.iter().filter_map(|(name, root)| {
            Some((name, root, Typing::Inferred(interface.signatures.get(&root.name)?)))
        });
        let written = self.signatures.iter().filter_map(|(signature, root)| {
            Some((&signature.name, root.as_ref()?, Typing::Written(signature)))
        });
        let mut shortcuts = HashMap::new();
        let mut reached = BTreeSet::new();
        for (name, root, typing) in inferred.chain(written) {
            let [takes, gives] = self.writer(name, root, typing, Bodies::Stub(&quote!())).handles();
            if takes.iter().chain(&gives).all(Option::is_none) {
                continue;
            }
            reached.extend(interface.recognizers_of_handles());
            let function = program.find(root.function).expect("a root is in its closure");
            let contract = &interface.contracts[&root.name];
            if let Some(it) = contract.add_shortcut(program, function, [&takes, &gives], &callbacks)
            {
                reached.extend(it.guard.iter().chain([&it.unchecked]).map(|&id| program[id].name));
                shortcuts.insert(name, it);
            }
        }
        (shortcuts, reached.into_iter().collect())
    }

    /// The same names and types with no program behind them, for an editor or beside errors. The
    /// body of each function ends in `ending`.
    pub fn stubs<'p>(
        &self,
        callbacks: impl Iterator<Item = &'p ExprPath>,
        ending: &TokenStream,
    ) -> TokenStream {
        let facade = self.facade;
        let environment = quote!({
            #(let _ = #callbacks;)*
            #facade::__private::environment(b"", ::core::option::Option::None, &[])
        });
        self.with_environment(
            &environment_static(facade, &environment),
            self.items(Bodies::Stub(ending), &mut Vec::new()),
        )
    }

    fn with_environment(&self, environment: &TokenStream, items: TokenStream) -> TokenStream {
        let files = self.session.files();
        let files = files.iter().filter_map(|path| path.to_str());
        let mut variables = vec![SYSTEM_BOOKS, PROJECTS, DUMP_VARIABLE];
        if cfg!(feature = "verify-code") {
            variables.push(Passes::VARIABLE);
        }
        quote! {
            #environment

            // The callbacks are not dead code, even if no function is called.
            const _: () = { let _ = &ENVIRONMENT; };

            #items

            // Cargo rebuilds when any of these changes.
            const _: () = {
                #(let _ = ::core::option_env!(#variables);)*
                #(let _ = ::core::include_bytes!(#files);)*
            };
        }
    }

    fn items(&self, bodies: Bodies, constants: &mut Vec<Value>) -> TokenStream {
        let facade = self.facade;
        let module = own_module();
        let Named { functions, constants: named_constants } = &self.named;
        let stobjs = self.stobjs.items(bodies.program());
        let types = self.types.items(bodies.program(), constants);
        let function_items = functions.iter().map(|(name, root)| self.function(name, root, bodies));
        let constant_items =
            named_constants.iter().enumerate().map(|(index, it)| self.constant(index, it));
        let wrappers =
            self.signatures.iter().map(|(it, root)| self.wrapper(it, root.as_ref(), bodies));
        let names = self.named.names().map(adopt);
        let names = names.chain(self.stobjs.names().chain(self.types.names()).cloned());
        let yielding = self.stobjs.yielding_names().chain(self.types.names_of_views());
        quote! {
            mod #module {
                // No other type starts with an underscore.
                pub(super) enum __Outside {}

                #stobjs
                #types
                #(#function_items)*
                #(#constant_items)*

                pub(super) mod __yielding {
                    pub use super::{#(#yielding),*};
                }
            }

            // In a function's body, no path leads from that module to the static.
            impl #module::__Outside {
                fn environment() -> &'static #facade::Environment { &ENVIRONMENT }
            }

            pub use #module::{#(#names),*};
            // The user's own items hide what a glob brings.
            pub use #module::__yielding::*;

            #(#wrappers)*
        }
    }

    fn writer<'w>(
        &'w self,
        name: &Ident,
        root: &'w Root,
        typing: Typing<'w>,
        bodies: Bodies<'w>,
    ) -> FunctionWriter<'w> {
        FunctionWriter {
            facade: self.facade,
            types: &self.types,
            program: bodies.program(),
            root,
            typing,
            shortcut: bodies.shortcut(name),
        }
    }

    fn function(&self, name: &Ident, root: &Root, bodies: Bodies) -> TokenStream {
        let facade = self.facade;
        let parameters = parameter_names(&root.formals);
        let untyped = FunctionType::default();
        let inferred = self.session.interface.signatures.get(&root.name).unwrap_or(&untyped);
        let writer = self.writer(name, root, Typing::Inferred(inferred), bodies);
        let name = adopt(name);
        let generics = writer.generics();
        let generics = (!generics.is_empty()).then(|| quote!(<#(#generics),*>));
        let (types, result) = writer.types(&self.layouts);
        let body = writer.body(&parameters).unwrap_or_else(|| bodies.stub(&parameters));
        let doc = documentation(root, self.session.description(root.name));
        let allowed = allow_parameters(parameters.len());
        quote! {
            #[doc = #doc]
            #allowed
            pub fn #name #generics(#(#parameters: #types),*)
                -> ::core::result::Result<#result, #facade::Error>
            {
                #body
            }
        }
    }

    fn wrapper(&self, signature: &Signature, root: Option<&Root>, bodies: Bodies) -> TokenStream {
        let facade = self.facade;
        let Signature { attributes, visibility, name, .. } = signature;
        let name = adopt(name);
        let visibility = adopt_all(visibility.to_token_stream());
        let parameters = distinct(signature.parameters.iter().map(|it| adopt(&it.name)));
        let types = signature.parameters.iter().map(|it| &it.rust_type);
        let result = signature.output();
        let writer = |root| self.writer(&signature.name, root, Typing::Written(signature), bodies);
        let body = root.and_then(|root| writer(root).body(&parameters));
        let body = body.unwrap_or_else(|| bodies.stub(&parameters));
        let doc =
            root.map(|it| documentation(it, self.session.description(it.name))).unwrap_or_default();
        let mentions = mentions(signature);
        let allowed = allow_parameters(parameters.len());
        quote! {
            #(#attributes)*
            #[doc = ""]
            #[doc = #doc]
            #allowed
            #visibility fn #name(#(#parameters: #types),*)
                -> ::core::result::Result<#result, #facade::Error>
            {
                #mentions
                #body
            }
        }
    }

    fn constant(&self, index: usize, (name, constant): &(Ident, Symbol)) -> TokenStream {
        let facade = self.facade;
        let name = adopt(name);
        let summary = summary(self.session.description(*constant), "An ACL2 constant.");
        let doc =
            format!("{summary}\n\n```text\n(defconst {} ...)\n```", plain_text(&constant.into()));
        quote! {
            #[doc = #doc]
            pub fn #name() -> #facade::Value {
                #facade::__private::constant(__Outside::environment(), #index)
            }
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
    root.outputs.iter().filter(|&&output| is_returned(root, output)).count()
}

fn is_returned(root: &Root, output: Option<Symbol>) -> bool {
    output != Some(state()) && parameter_for(root, output).is_none()
}

/// The position of the parameter that a result goes back into.
fn parameter_for(root: &Root, output: Option<Symbol>) -> Option<usize> {
    let stobj = output?;
    root.inputs.iter().position(|&input| input == Some(stobj))
}

/// One line of plain characters, which cannot end a code block unless it starts that line.
pub fn plain_text(value: &Value) -> String {
    let plain = |&byte: &u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '?' };
    print_as_code(value, MAX_DOC_BYTES).iter().map(plain).collect()
}

/// The book's description, if it has one.
fn summary(description: &[u8], otherwise: &str) -> String {
    let text = xdoc::rustdoc(description);
    if text.is_empty() { otherwise.into() } else { text }
}

fn documentation(root: &Root, description: &[u8]) -> String {
    let summary = summary(description, "Calls an ACL2 function.");
    let call = plain_text(&Value::cons(root.name, &root.formals));
    format!(
        "{summary}\n\n```text\n{call}\nGuard: {}\n```\n\n\
         # Errors\n\nIf the ACL2 code fails, or the call exceeds its budget.",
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
    let doc = documentation(&root, b"\n```");
    assert_eq!(
        doc.split(['\n', '\r']).filter(|line| line.trim_start().starts_with("```")).count(),
        2
    );
    assert!(doc.is_ascii() && doc.split("\n```").nth(1).unwrap().matches("<script>").count() == 3);
}
