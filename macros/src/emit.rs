//! The items that a macro expands to. For `(defun fib (n) ...)` they come to
//!
//! ```text
//! pub static ENVIRONMENT: Environment = environment(b"the term trees");
//!
//! pub fn fib(n: impl Into<Value>) -> Result<Value, Error> {
//!     call(&ENVIRONMENT, 0, &[n.into()]).map(|[result0]| result0)
//! }
//! ```

use std::path::PathBuf;

use acl2_compiler::{Root, SYSTEM_BOOKS};
use acl2_runtime::Value;
use acl2_runtime::internals::{Program, encode, print_as_code};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::names::parameter_names;

/// How much of a guard the docs show.
const MAX_DOC_BYTES: usize = 2000;

pub struct Emitter<'a> {
    pub facade: &'a TokenTree,
    pub functions: &'a [(Ident, Root)],
    pub files: &'a [PathBuf],
}

impl Emitter<'_> {
    pub fn program(&self, program: &Program) -> TokenStream {
        let facade = self.facade;
        self.items(&encode(program), |root, parameters| {
            let index = program.find(root.function).expect("a root is in its closure").index();
            let results: Vec<_> = (0..root.outputs.len()).map(|index| format_ident!("result{index}", span = Span::mixed_site())).collect();
            let result = one_or_tuple(results.iter().map(|result| quote!(#result)).collect());
            quote! {
                #facade::__private::call(&ENVIRONMENT, #index, &[#(::core::convert::Into::into(#parameters)),*]).map(|[#(#results),*]| #result)
            }
        })
    }

    /// The same names and types, for an editor or beside errors. They cannot be built into a binary.
    pub fn stubs(&self) -> TokenStream {
        self.items(&[], |_, parameters| {
            quote! {
                let _ = (#(#parameters,)*);
                const { ::core::panic!("acl2! could not see where its tokens are; put the ACL2 text in a string") }
            }
        })
    }

    fn items(&self, image: &[u8], body: impl Fn(&Root, &[Ident]) -> TokenStream) -> TokenStream {
        let facade = self.facade;
        let image = Literal::byte_string(image);
        let files = self.files.iter().filter_map(|path| path.to_str());
        let functions = self.functions.iter().map(|(name, root)| {
            let parameters = parameter_names(&root.formals);
            let (doc, body) = (documentation(root), body(root, &parameters));
            let result = one_or_tuple(root.outputs.iter().map(|_| quote!(#facade::Value)).collect());
            quote! {
                #[doc = #doc]
                #[allow(dead_code, non_snake_case, clippy::too_many_arguments, clippy::type_complexity)]
                pub fn #name(#(#parameters: impl ::core::convert::Into<#facade::Value>),*) -> ::core::result::Result<#result, #facade::Error> {
                    #body
                }
            }
        });
        quote! {
            /// The ACL2 packages and definitions behind this module's functions.
            #[allow(dead_code)]
            pub static ENVIRONMENT: #facade::Environment = #facade::__private::environment(#image);

            #(#functions)*

            // Cargo rebuilds when any of these changes.
            const _: ::core::option::Option<&str> = ::core::option_env!(#SYSTEM_BOOKS);
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
        }
    }
}

fn one_or_tuple(mut parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { parts.swap_remove(0) } else { quote!((#(#parts),*)) }
}

fn documentation(root: &Root) -> String {
    // One line of plain characters that starts with a parenthesis cannot end the code block.
    let show = |value: &Value| {
        print_as_code(value, MAX_DOC_BYTES)
            .iter()
            .map(|&byte| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '?' })
            .collect::<String>()
    };
    let call = show(&Value::cons(root.name, &root.formals));
    format!(
        "Calls an ACL2 function.\n\n```text\n{call}\nGuard: {}\n```\n\n# Errors\n\nIf the ACL2 code fails, or the call exceeds its budget.",
        show(&root.guard)
    )
}
