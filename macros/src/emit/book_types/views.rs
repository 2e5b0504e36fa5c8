//! The *view* of a struct or an enum: one level of it, with handles for its compound fields.

use acl2_compiler::{Structure, Type};
use acl2_runtime::Value;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::{BookTypes, Place};
use crate::names::Namespace;

impl BookTypes<'_> {
    /// Whether the type is converted a level at a time. Any other is its own view.
    fn has_levels(&self, index: usize) -> bool {
        let structure = &self.types[index].structure;
        matches!(structure, Structure::Product(_) | Structure::Sum(_) | Structure::Union(_))
    }

    /// Chooses the names of the views, which give way to all that is in `namespace`.
    pub fn name_views(&mut self, namespace: &mut Namespace) {
        for index in 0..self.types.len() {
            let wanted = || format_ident!("{}View", self.names_of(index).name);
            let view = self.has_levels(index).then(|| namespace.claim(wanted()));
            self.views.push(view);
        }
    }

    pub fn names_of_views(&self) -> impl Iterator<Item = &Ident> {
        self.views.iter().flatten()
    }

    /// The type that a field has in a view.
    pub(super) fn in_view(&self, of: &Type) -> Type {
        match of.unrefined() {
            Type::Option(some) => Type::Option(self.in_view(some).into()),
            &Type::Named(index) if self.has_levels(index) => {
                Type::Handle(Type::Named(index).into())
            }
            Type::List(_) | Type::Set(_) | Type::Alist(_) | Type::Map(_) => {
                Type::Handle(of.clone().into())
            }
            other => other.clone(),
        }
    }

    /// The view of a type that is no alias, and what lets a handle hold that type.
    pub(super) fn view(
        &self,
        index: usize,
        place: Place,
        constants: &mut Vec<Value>,
    ) -> TokenStream {
        let facade = self.facade;
        let shapes = quote!(#facade::__private::shapes);
        let name = &self.names_of(index).name;
        let label = name.unraw().to_string();
        let (view, read, items) = match &self.views[index] {
            None => (quote!(Self), quote!(handle.get()), TokenStream::new()),
            Some(view) => {
                let doc = format!("One level of a handle on a `{label}`.");
                let declaration = self.with_fields(index, view, |of| {
                    (None, self.spell(&self.in_view(of), None, place).rust)
                });
                let read = self.view_reader(index, place, constants);
                let items = quote! {
                    #[doc = #doc]
                    #[::core::prelude::v1::derive(
                        ::core::clone::Clone, ::core::fmt::Debug,
                        ::core::cmp::PartialEq, ::core::cmp::Eq,
                    )]
                    #declaration

                    impl #view {
                        fn __read(value: &#facade::Value, reading: &mut #shapes::Reading)
                            -> #shapes::Read<Self>
                        {
                            #read
                        }
                    }
                };
                (quote!(#view), quote!(#shapes::view(handle, #label, #view::__read)), items)
            }
        };
        quote! {
            #items

            impl #facade::BookType for #name {
                type View = #view;
                type Shape = Self;

                fn add_environments(
                    found: &mut #facade::__private::std::vec::Vec<&'static #facade::Environment>
                ) {
                    found.push(__Outside::environment());
                }

                fn view_of(handle: &#facade::Handle<Self>)
                    -> ::core::result::Result<#view, #facade::Error>
                {
                    #read
                }
            }
        }
    }
}
