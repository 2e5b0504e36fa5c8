//! The declaration of a named type, with its docs and derived traits.

use acl2_compiler::{Product, Structure, Type};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{BookTypes, Place};
use crate::emit::{plain_text, xdoc};
use crate::names::local;

/// The book's description, or else the ACL2 name, so that every item has docs.
fn doc(description: &[u8], name: impl Into<acl2_runtime::Value>) -> TokenStream {
    let mut text = xdoc::rustdoc(description);
    if text.is_empty() {
        text = xdoc::rustdoc(format!("ACL2's @('{}').", plain_text(&name.into())).as_bytes());
    }
    quote!(#[doc = #text])
}

/// Lets a variant be read under a second name.
fn serde_alias(name: &Ident) -> Option<TokenStream> {
    let name = name.to_string();
    cfg!(feature = "serde").then(|| quote!(#[serde(alias = #name)]))
}

/// Variables for so many fields.
pub(super) fn field_variables(count: usize) -> Vec<Ident> {
    (0..count).map(|position| local(format_args!("field{position}"))).collect()
}

impl BookTypes<'_> {
    /// The attributes of `serde` name paths in strings, which cannot have the crate's own name.
    pub(super) fn serde_imports(&self) -> TokenStream {
        let facade = self.facade;
        let is_needed = cfg!(feature = "serde") && !self.types.is_empty();
        let imports = quote! {
            use #facade::__private::{readable as __readable, serde as __serde};
            use #facade::Value as __Value;
        };
        if is_needed { imports } else { TokenStream::new() }
    }

    pub(super) fn definition(&self, index: usize, place: Place) -> TokenStream {
        let facade = self.facade;
        let named = &self.types[index];
        let names = self.names_of(index);
        let name = &names.name;
        let doc_of_type = doc(&named.doc, named.name);
        let declaration = match &named.structure {
            Structure::Alias(other) => {
                let other = self.spell(other, None, place).rust;
                return quote!(#doc_of_type pub type #name = #other;);
            }
            Structure::Opaque => quote!(pub struct #name(#facade::Value);),
            Structure::Enum(members) => {
                let cases = &names.cases;
                let docs = members.iter().map(|member| doc(b"", member));
                let aliases = names.second_cases.iter().map(|it| it.as_ref().and_then(serde_alias));
                let constants = self.second_names(index);
                quote!(pub enum #name { #(#docs #aliases #cases),* } #constants)
            }
            _ => self.with_fields(index, name, |of| {
                (self.serde_attributes(of), self.spell(of, Some(index), place).rust)
            }),
        };
        let derives = self.derives(index);
        let clone = self.deep_clone(index);
        quote!(#doc_of_type #derives #declaration #clone)
    }

    /// A struct or an enum with the cases and the fields of a product, a sum or a union. `field`
    /// gives the attributes and the Rust type for a field's type.
    pub(super) fn with_fields(
        &self,
        index: usize,
        name: &Ident,
        field: impl Fn(&Type) -> (Option<TokenStream>, TokenStream),
    ) -> TokenStream {
        let names = self.names_of(index);
        let cases = &names.cases;
        let fields = |product: &Product<Type>, names: &[Ident], visibility: TokenStream| {
            let docs = product.fields.iter().map(|it| doc(&it.doc, it.name));
            let (attributes, types): (Vec<_>, Vec<_>) =
                product.fields.iter().map(|it| field(&it.of)).unzip();
            (!names.is_empty())
                .then(|| quote!({ #(#docs #attributes #visibility #names: #types),* }))
        };
        match &self.types[index].structure {
            Structure::Product(product) => {
                let fields = fields(product, &names.fields[0], quote!(pub)).unwrap_or(quote!(;));
                quote!(pub struct #name #fields)
            }
            Structure::Sum(products) => {
                let docs = products.iter().map(|product| doc(&product.doc, product.name));
                let fields = products
                    .iter()
                    .zip(&names.fields)
                    .map(|(it, names)| fields(it, names, quote!()));
                quote!(pub enum #name { #(#docs #cases #fields),* })
            }
            Structure::Union(members) => {
                let docs = members.iter().map(|(case, _)| doc(b"", case));
                let (attributes, types): (Vec<_>, Vec<_>) =
                    members.iter().map(|(_, of)| field(of)).unzip();
                quote!(pub enum #name { #(#docs #cases(#attributes #types)),* })
            }
            Structure::Opaque | Structure::Alias(_) | Structure::Enum(_) => TokenStream::new(),
        }
    }

    /// A constant for each variant that has a second name.
    fn second_names(&self, index: usize) -> TokenStream {
        let names = self.names_of(index);
        let name = &names.name;
        let mut items = TokenStream::new();
        for (case, second) in names.cases.iter().zip(&names.second_cases) {
            let Some(second) = second else { continue };
            items.extend(quote! {
                impl #name {
                    #[doc(hidden)]
                    #[allow(dead_code, non_upper_case_globals)]
                    pub const #second: Self = Self::#case;
                }
            });
        }
        items
    }

    fn derives(&self, index: usize) -> TokenStream {
        let structure = &self.types[index].structure;
        let clone = (!self.recursion.is_recursive(index)).then(|| quote!(::core::clone::Clone,));
        let copy = matches!(structure, Structure::Enum(_)).then(|| quote!(::core::marker::Copy,));
        let checked = (*structure == Structure::Opaque).then(|| quote!(try_from = "__Value"));
        let serde = cfg!(feature = "serde").then(|| {
            quote! {
                #[::core::prelude::v1::derive(__serde::Serialize, __serde::Deserialize)]
                #[serde(crate = "self::__serde", #checked)]
            }
        });
        quote! {
            #[::core::prelude::v1::derive(
                #clone #copy ::core::fmt::Debug, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
            )]
            #serde
        }
    }

    /// A pattern or an expression for a case of a type, with `values` for its fields.
    pub(super) fn case(
        &self,
        index: usize,
        case: usize,
        values: &[impl quote::ToTokens],
    ) -> TokenStream {
        let names = self.names_of(index);
        let path = names.cases.get(case).map_or(quote!(Self), |case| quote!(Self::#case));
        match names.fields.get(case) {
            Some(fields) => quote!(#path { #(#fields: #values),* }),
            None if values.is_empty() => path,
            None => quote!(#path(#(#values)*)),
        }
    }

    /// How many fields each case has.
    pub(super) fn field_counts(&self, index: usize) -> Vec<usize> {
        match &self.types[index].structure {
            Structure::Union(cases) => vec![1; cases.len()],
            Structure::Enum(members) => vec![0; members.len()],
            Structure::Opaque => vec![1],
            _ => self.names_of(index).fields.iter().map(Vec::len).collect(),
        }
    }

    /// An unoptimised `clone` of a large enum takes kilobytes of stack at each level, so a
    /// recursive type gets a `clone` that grows the stack on demand.
    fn deep_clone(&self, index: usize) -> Option<TokenStream> {
        let facade = self.facade;
        let name = &self.names_of(index).name;
        let arm = |(case, count)| {
            let fields = field_variables(count);
            let clones: Vec<_> =
                fields.iter().map(|it| quote!(::core::clone::Clone::clone(#it))).collect();
            let pattern = self.case(index, case, &fields);
            let clone = self.case(index, case, &clones);
            quote!(#pattern => #clone)
        };
        let arms = self.field_counts(index).into_iter().enumerate().map(arm);
        self.recursion.is_recursive(index).then(|| {
            quote! {
                impl ::core::clone::Clone for #name {
                    fn clone(&self) -> Self {
                        #facade::__private::shapes::deep(|| match self { #(#arms),* })
                    }
                }
            }
        })
    }
}
