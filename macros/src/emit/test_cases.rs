//! A `#[test]` for each form whose answer an export has.

use acl2_compiler::TestCase;
use acl2_runtime::internals::Program;
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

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
        let (words, form) = (start(NAME_BYTES).to_ascii_lowercase(), start(MESSAGE_BYTES));
        let words =
            words.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let name = format_ident!(
            "test_{number}{}",
            words.map(|word| format!("_{word}")).collect::<String>()
        );
        let (call, violates_guard) = (index(test.call), test.violates_guard);
        let value = test.value.map(index).map_or(quote!(None), |value| quote!(Some(#value)));
        quote! {
            #[::core::prelude::v1::test]
            fn #name() {
                let expected = #facade::__private::Expected { value: ::core::option::Option::#value, violates_guard: #violates_guard };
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
