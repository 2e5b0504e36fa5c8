//! The Rust type of a stobj.

use std::collections::HashSet;

use acl2_runtime::Symbol;
use acl2_runtime::internals::{FieldKind, Layout};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::plain_text;
use crate::names::rust_name;

/// The stobj's Rust name in camel case, with `_` after it for each earlier one that has the same.
pub fn type_name(stobj: Symbol, all: &[Layout]) -> Ident {
    let name = camel_case(stobj);
    let earlier = all.iter().take_while(|layout| layout.name != stobj);
    let namesakes = earlier.filter(|layout| camel_case(layout.name) == name).count();
    format_ident!("{name}{}", "_".repeat(namesakes))
}

fn camel_case(stobj: Symbol) -> Ident {
    crate::names::camel_case(stobj.name(), "Stobj")
}

/// Items for the invocation's own module. `index` is the stobj's place among the program's.
pub fn definition(facade: &TokenTree, index: usize, all: &[Layout]) -> TokenStream {
    let layout = &all[index];
    let name = type_name(layout.name, all);
    let doc = format!(
        "An ACL2 stobj, which functions update in place.\n\n```text\n({})\n```",
        plain_text(&layout.name.into())
    );
    let readers = readers(facade, layout);
    quote! {
        #[doc = #doc]
        #[::core::prelude::v1::derive(::core::clone::Clone, ::core::fmt::Debug)]
        pub struct #name(pub(super) #facade::__private::Live);

        impl #name {
            #(#readers)*
        }

        impl ::core::default::Default for #name {
            fn default() -> Self {
                Self(#facade::__private::Live::new(__Outside::environment(), #index))
            }
        }

        /// The value in the logic: a list with an element for each field.
        impl ::core::convert::From<&#name> for #facade::Value {
            fn from(stobj: &#name) -> Self {
                stobj.0.to_logical()
            }
        }

        /// The value in the logic: a list with an element for each field.
        impl ::core::convert::From<#name> for #facade::Value {
            fn from(stobj: #name) -> Self {
                stobj.0.to_logical()
            }
        }

        /// From a value in the logic, which the stobj's recognizer must accept.
        impl ::core::convert::TryFrom<&#facade::Value> for #name {
            type Error = #facade::Error;

            fn try_from(value: &#facade::Value) -> ::core::result::Result<Self, #facade::Error> {
                #facade::__private::Live::from_logical(__Outside::environment(), #index, value)
                    .map(Self)
            }
        }

        /// From a value in the logic, which the stobj's recognizer must accept.
        impl ::core::convert::TryFrom<#facade::Value> for #name {
            type Error = #facade::Error;

            fn try_from(value: #facade::Value) -> ::core::result::Result<Self, #facade::Error> {
                #facade::__private::Live::from_logical(__Outside::environment(), #index, &value)
                    .map(Self)
            }
        }
    }
}

/// A method whose name is taken gets underscores after it.
fn readers(facade: &TokenTree, layout: &Layout) -> Vec<TokenStream> {
    let mut taken: HashSet<_> = ["clone", "default", "into", "try_from"].map(String::from).into();
    let mut claim = |mut name: Ident| {
        while !taken.insert(name.unraw().to_string()) {
            name = format_ident!("{name}_");
        }
        name
    };
    let names: Vec<_> =
        layout.fields.iter().map(|field| claim(rust_name(field.name, Span::call_site()))).collect();
    let reader = |(index, name): (usize, Ident)| {
        let mut suffixed = |suffix: &str| claim(format_ident!("{name}_{suffix}"));
        let more = match layout.fields[index].kind {
            FieldKind::Scalar => quote!(),
            FieldKind::Array(_) => {
                let length = suffixed("len");
                let element = suffixed("get");
                quote! {
                    /// The length of the array.
                    pub fn #length(&self) -> usize {
                        self.0.length(#index)
                    }

                    /// An element of the array.
                    pub fn #element(&self, index: usize) -> ::core::option::Option<#facade::Value> {
                        self.0.element(#index, index)
                    }
                }
            }
            FieldKind::Table => {
                let lookup = suffixed("get");
                quote! {
                    /// What the table has for a key.
                    pub fn #lookup(&self, key: impl ::core::convert::Into<#facade::Value>)
                        -> ::core::option::Option<#facade::Value>
                    {
                        self.0.lookup(#index, &::core::convert::Into::into(key))
                    }
                }
            }
        };
        quote! {
            /// The field's value in the logic. An array is a list, and a table is an alist.
            pub fn #name(&self) -> #facade::Value {
                self.0.field(#index)
            }

            #more
        }
    };
    names.into_iter().enumerate().map(reader).collect()
}
