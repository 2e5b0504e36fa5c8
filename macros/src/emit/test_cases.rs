//! A `#[test]` for each form whose answer an export has, and for each theorem, constraint and
//! replacement.

use acl2_compiler::{Comparison, Property, TestCase};
use acl2_runtime::Symbol;
use acl2_runtime::internals::{Abbreviated, Program, untranslate};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::ExprPath;

use super::environment_value;
use crate::names::own_module;

/// How much of a form its test's name and its messages show.
const NAME_BYTES: usize = 40;
const MESSAGE_BYTES: usize = 200;

/// `environment` has the items for that of `program`, which has the tests' functions.
pub fn test_module(
    facade: &TokenTree,
    tests: &[TestCase],
    program: &Program,
    environment: &TokenStream,
) -> TokenStream {
    let index = |function| program.find(function).expect("a root is in its closure").index();
    let test = |(number, test): (usize, &TestCase)| {
        let start = |bytes: usize| {
            String::from_utf8_lossy(&test.text[..bytes.min(test.text.len())]).into_owned()
        };
        let form = start(MESSAGE_BYTES);
        let name = format_ident!("test_{number}{}", name_part(&start(NAME_BYTES)));
        let call = index(test.call);
        let violates_guard = test.violates_guard;
        let value = test.value.map(index).map_or(quote!(None), |value| quote!(Some(#value)));
        quote! {
            #[::core::prelude::v1::test]
            fn #name() {
                let expected = #facade::__private::Expected {
                    value: ::core::option::Option::#value,
                    violates_guard: #violates_guard
                };
                #facade::__private::run_test(&ENVIRONMENT, #call, #form, expected);
            }
        }
    };
    let tests = (1..).zip(tests).map(test);
    quote! {
        #[cfg(test)]
        mod acl2_tests {
            #environment
            #(#tests)*
        }
    }
}

/// The words of a text, each after a `_`.
fn name_part(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| format!("_{}", word.to_ascii_lowercase())).collect()
}

/// These are not in a module, so that the paths of the callbacks mean what they do beside the
/// macro.
pub fn property_tests<'p>(
    facade: &TokenTree,
    properties: &[Property],
    comparisons: &[Comparison],
    program: &Program,
    native: Option<TokenStream>,
    attachments: impl Iterator<Item = (Symbol, &'p ExprPath)>,
) -> TokenStream {
    let (value, native) = environment_value(facade, program, native, attachments, "properties");
    let native = native.map(|native| quote!(#[cfg(test)] #native));
    let environment = format_ident!("{}_PROPERTIES", own_module().to_string().to_uppercase());
    let index = |function| program.find(function).expect("a root is in its closure").index();
    let test = |(number, property): (usize, &Property)| {
        let Property { name, is_constraint, statement: [_, statement], lacks, .. } = property;
        let (kind, shown) = if *is_constraint {
            let statement = untranslate(statement);
            ("constraint", format!("the constraint {} on {name}", Abbreviated(&statement)))
        } else {
            ("theorem", format!("the theorem {name}"))
        };
        let test = format_ident!("acl2_{kind}_{number}{}", name_part(&name.to_string()));
        let reason =
            lacks.iter().map(|name| format!("it needs {name}, to which nothing is attached"));
        let hypothesis = index(property.hypothesis);
        let conclusion = index(property.conclusion);
        quote! {
            #[::core::prelude::v1::test]
            #(#[ignore = #reason])*
            fn #test() {
                #facade::__private::run_property(&#environment, #shown, #hypothesis, #conclusion);
            }
        }
    };
    let comparison_test = |(number, comparison): (usize, &Comparison)| {
        let name = comparison.name.to_string();
        let test = format_ident!("acl2_replacement_{number}{}", name_part(&name));
        if let Some(obstacle) = &comparison.obstacle {
            return quote! {
                #[::core::prelude::v1::test]
                #[ignore = #obstacle]
                fn #test() {
                    ::core::panic!("{}", #obstacle);
                }
            };
        }
        let functions = [comparison.guard, comparison.name, comparison.replacement].map(index);
        quote! {
            #[::core::prelude::v1::test]
            fn #test() {
                #facade::__private::run_comparison(&#environment, #(#functions),*);
            }
        }
    };
    let tests = (1..).zip(properties).map(test).chain((1..).zip(comparisons).map(comparison_test));
    quote! {
        #[cfg(test)]
        static #environment: #facade::Environment = #value;
        #[cfg(test)]
        const _: () = { let _ = &#environment; };
        #native
        #(#tests)*
    }
}
