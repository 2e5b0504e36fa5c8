//! The items that a macro expands to. For `(defun fib (n) ...)` they come to
//!
//! ```text
//! pub static ENVIRONMENT: Environment = environment(b"the term trees");
//!
//! pub fn fib(n: impl Into<Value>) -> Result<Value, Error> {
//!     let [Result0] = call(&ENVIRONMENT, 0, &[n.into()])?;
//!     Ok(Result0)
//! }
//! ```

use std::path::PathBuf;

use acl2_compiler::{Root, SYSTEM_BOOKS};
use acl2_runtime::internals::{Layout, Program, encode, print_as_code};
use acl2_runtime::{Symbol, Value};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::names::parameter_names;
use crate::native::DUMP_VARIABLE;
use crate::stobjs;

/// How much of a guard the docs show.
const MAX_DOC_BYTES: usize = 2000;

pub struct Emitter<'a> {
    pub facade: &'a TokenTree,
    pub functions: &'a [(Ident, Root)],
    pub layouts: &'a [Layout],
    pub files: &'a [PathBuf],
}

impl Emitter<'_> {
    pub fn program(&self, program: &Program, native: Option<TokenStream>) -> TokenStream {
        let facade = self.facade;
        self.items(&encode(program), native, |root, parameters| {
            let index = program.find(root.function).expect("a root is in its closure").index();
            let arguments = parameters.iter().zip(&root.inputs).map(|(parameter, stobj)| match stobj {
                Some(_) => quote!(#parameter.0.argument()),
                None => quote!(::core::convert::Into::into(#parameter)),
            });
            // Parameters are in lower case, so these cannot hide one.
            let results: Vec<_> = (0..root.outputs.len()).map(|index| format_ident!("Result{index}", span = Span::mixed_site())).collect();
            let (mut updates, mut returned) = (Vec::new(), Vec::new());
            for (result, &output) in results.iter().zip(&root.outputs) {
                match (output, parameter_for(root, output).map(|index| &parameters[index])) {
                    (_, Some(parameter)) => updates.push(quote!(#parameter.0.receive(#result);)),
                    (Some(_), None) => returned.push(quote!(#facade::__private::Live::logical(&#result))),
                    (None, None) => returned.push(quote!(#result)),
                }
            }
            let returned = one_or_tuple(returned);
            quote! {
                let [#(#results),*] = #facade::__private::call(&ENVIRONMENT, #index, &[#(#arguments),*])?;
                #(#updates)*
                ::core::result::Result::Ok(#returned)
            }
        })
    }

    /// The same names and types, for an editor or beside errors. They cannot be built into a binary.
    pub fn stubs(&self) -> TokenStream {
        self.items(&[], None, |_, parameters| {
            quote! {
                let _ = (#(#parameters,)*);
                const { ::core::panic!("acl2! could not see where its tokens are; put the ACL2 text in a string") }
            }
        })
    }

    fn items(
        &self,
        image: &[u8],
        native: Option<TokenStream>,
        body: impl Fn(&Root, &[Ident]) -> TokenStream,
    ) -> TokenStream {
        let facade = self.facade;
        let image = Literal::byte_string(image);
        let code = match native {
            Some(module) => quote!({
                #module
                ::core::option::Option::Some(#facade::__private::native::Code { entry: native::entry, is_debug: ::core::cfg!(debug_assertions) })
            }),
            None => quote!(::core::option::Option::None),
        };
        let files = self.files.iter().filter_map(|path| path.to_str());
        let functions = self.functions.iter().map(|(name, root)| {
            let parameters = parameter_names(&root.formals);
            let (doc, body) = (documentation(root), body(root, &parameters));
            let result = one_or_tuple(root.outputs.iter().filter(|&&output| parameter_for(root, output).is_none()).map(|_| quote!(#facade::Value)).collect());
let types = root.inputs.iter().map(|stobj| stobj.map(|stobj| stobjs::type_name(stobj, self.layouts)).map_or_else(|| quote!(impl ::core::convert::Into<#facade::Value>), |name| quote!(&mut #name)));
            quote! {
                #[doc = #doc]
                #[allow(dead_code, non_snake_case, clippy::too_many_arguments, clippy::type_complexity)]
                pub fn #name(#(#parameters: #types),*) -> ::core::result::Result<#result, #facade::Error> {
                    #body
                }
            }
        });
        let is_passed = |layout: &Layout| {
            self.functions.iter().any(|(_, root)| root.inputs.contains(&Some(layout.name)))
        };
        let stobjs = self
            .layouts
            .iter()
            .enumerate()
            .filter(|(_, layout)| is_passed(layout))
            .map(|(index, _)| stobjs::definition(facade, index, self.layouts));
        quote! {
            /// The ACL2 packages and definitions behind this module's functions.
            #[allow(dead_code)]
            pub static ENVIRONMENT: #facade::Environment = #facade::__private::environment(#image, #code);

            #(#stobjs)*
            #(#functions)*

            // Cargo rebuilds when any of these changes.
            const _: ::core::option::Option<&str> = ::core::option_env!(#SYSTEM_BOOKS);
            const _: ::core::option::Option<&str> = ::core::option_env!(#DUMP_VARIABLE);
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
        }
    }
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
