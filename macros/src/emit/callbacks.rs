//! The closures by which the runtime calls the Rust functions of the options `attach` and `replace`.

use acl2_compiler::state;
use acl2_runtime::internals::{Function, FunctionId, Program};
use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::ExprPath;
use syn::spanned::Spanned;

use super::stobjs::type_name;
use crate::names::{local, ours_at, own_module};

/// A pair of the function's index and a closure that calls `path`.
pub fn attachment(
    facade: &TokenTree,
    program: &Program,
    id: FunctionId,
    path: &ExprPath,
) -> TokenStream {
    let index = id.index();
    let arguments = local("arguments");
    let given = local("state");
    let body = match program[id].stobjs().next() {
        Some(_) => with_stobjs(facade, program, &program[id], path),
        None => {
            // Naming the type gives a plain error for a function that does not have it.
            let positions = 0..program[id].formals.len();
            let types = positions.clone().map(|_| quote!(#facade::Value));
            let pointer = quote_spanned! {ours_at(path.span())=>
                fn(#(#types),*) -> ::core::result::Result<#facade::Value, #facade::Error>
            };
            let name = local("callback");
            quote! {
                let #name: #pointer = #path;
                #name(#(::core::clone::Clone::clone(&#arguments[#positions])),*)
            }
        }
    };
    quote!((#index, |#arguments, #given| { let _ = &#given; #body }))
}

/// Lends each stobj as its Rust type, and puts it back among the results afterwards.
fn with_stobjs(
    facade: &TokenTree,
    program: &Program,
    function: &Function,
    path: &ExprPath,
) -> TokenStream {
    let private = quote!(#facade::__private);
    let module = own_module();
    let arguments = local("arguments");
    let given = local("state");
    let returned = local("returned");
    let lent = |position: usize| local(format_args!("stobj{position}"));
    let mut loans = Vec::new();
    let mut passed = Vec::new();
    for (position, &input) in function.inputs.iter().enumerate() {
        passed.push(match input {
            None => quote!(::core::clone::Clone::clone(&#arguments[#position])),
            Some(stobj) if stobj == state() => quote!(#given),
            Some(stobj) => {
                let name = lent(position);
                let rust_type = type_name(stobj, program.layouts());
                let live = quote!(#private::Live::lent(&#arguments[#position]));
                loans.push(quote!(let mut #name: #module::#rust_type = #private::fields::Holder::holding(#live);));
                quote!(&mut #name)
            }
        });
    }
    let mut values = Vec::new();
    let mut results = Vec::new();
    for (place, &output) in function.outputs.iter().enumerate() {
        let source = function.inputs.iter().position(|&input| input == output);
        results.push(match output.zip(source) {
            Some((stobj, _)) if stobj == state() => quote!(#private::state_token()),
            Some((_, position)) => {
                let name = lent(position);
                quote!(#private::Live::shared(&#name.0.live))
            }
            None => {
                let name = local(format_args!("result{place}"));
                values.push(name.clone());
                quote!(#name)
            }
        });
    }
    let results = match &results[..] {
        [only] => only.clone(),
        _ => quote!(#facade::Value::list([#(#results),*])),
    };
    let call = quote_spanned!(ours_at(path.span())=> #path(#(#passed),*));
    quote! {
        let _ = #arguments;
        #(#loans)*
        let #returned: ::core::result::Result<_, #facade::Error> = #call;
        let [#(#values),*] = #private::callback_results(#returned?)?;
        ::core::result::Result::Ok(#results)
    }
}
