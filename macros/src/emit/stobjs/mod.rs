//! The Rust types of stobjs. For `(defstobj cpu (pc :type (unsigned-byte 32) ...))` they come to
//!
//! ```text
//! pub struct Cpu(CpuFields);
//! pub struct CpuFields { live: Live }
//!
//! impl CpuFields {
//!     pub fn pc(&self) -> u32 { converted(self.live.scalar(0)) }
//!     pub fn set_pc(&mut self, value: u32) -> Result<(), Error> { ... }
//! }
//! ```

mod fields;

use acl2_compiler::{Declared, Session};
use acl2_runtime::Symbol;
use acl2_runtime::internals::{Element, FieldKind, Layout, Program};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::plain_text;
use crate::names::{Namespace, rust_name};
use fields::FieldWriter;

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

/// The stobjs that have Rust types.
pub struct StobjTypes<'a> {
    facade: &'a TokenTree,
    session: &'a Session,
    stobjs: Vec<Stobj<'a>>,
}

struct Stobj<'a> {
    /// Its place among the program's stobjs.
    index: usize,
    layout: &'a Layout,
    name: Ident,
    /// The name of the type for its fields.
    fields: Ident,
    /// Whether a function takes it. Otherwise it is only the child of another.
    is_passed: bool,
}

impl<'a> StobjTypes<'a> {
    /// Types for the stobjs that are `passed` and for their children. The `type_name`s of the former
    /// must be in `namespace` already, and the other names give way to all that is there.
    pub fn new(
        facade: &'a TokenTree,
        session: &'a Session,
        passed: &[Symbol],
        namespace: &mut Namespace,
    ) -> Self {
        let layouts: Vec<_> = session.layouts().collect();
        let all: Vec<_> = session.layouts().cloned().collect();
        let mut wanted = passed.to_vec();
        let mut stobjs = Vec::new();
        // A child is defined before its parent.
        for (index, &layout) in layouts.iter().enumerate().rev() {
            if !wanted.contains(&layout.name) {
                continue;
            }
            for field in &layout.fields {
                if let Element::Stobj(child) = field.element {
                    wanted.push(child);
                }
            }
            let is_passed = passed.contains(&layout.name);
            let name = type_name(layout.name, &all);
            let name = if is_passed { name } else { namespace.claim(name) };
            let fields = namespace.claim(format_ident!("{name}Fields"));
            stobjs.push(Stobj { index, layout, name, fields, is_passed });
        }
        Self { facade, session, stobjs }
    }

    /// The names of the stobjs that functions take.
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.stobjs.iter().filter(|stobj| stobj.is_passed).map(|stobj| &stobj.name)
    }

    /// The names that give way to the user's own.
    pub fn yielding_names(&self) -> impl Iterator<Item = &Ident> {
        let children = self.stobjs.iter().filter(|stobj| !stobj.is_passed);
        self.stobjs.iter().map(|stobj| &stobj.fields).chain(children.map(|stobj| &stobj.name))
    }

    fn name_of(&self, stobj: Symbol) -> &Ident {
        let found = self.stobjs.iter().find(|it| it.layout.name == stobj);
        &found.expect("each child has a type").name
    }

    /// The items for the invocation's own module. With no `program`, they can be compiled but not run.
    pub fn items(&self, program: Option<&Program>) -> TokenStream {
        let mut items = TokenStream::new();
        for stobj in &self.stobjs {
            items.extend(self.definition(stobj));
            items.extend(self.conversions(stobj));
            items.extend(self.fields(stobj, program));
        }
        items
    }

    fn definition(&self, stobj: &Stobj) -> TokenStream {
        let facade = self.facade;
        let Stobj { index, layout, name, fields, .. } = stobj;
        let doc = format!(
            "An ACL2 stobj, which functions update in place.\n\n```text\n({})\n```",
            plain_text(&layout.name.into())
        );
        let mut methods = Namespace::of(["clone", "default", "into", "try_from"]);
        let readers = readers(facade, layout, &mut methods);
        let get_fields = methods.claim(format_ident!("fields"));
        let get_fields_mut = methods.claim(format_ident!("fields_mut"));
        let fields_mut = (!self.session.is_abstract(layout)).then(|| {
            quote! {
                /// The fields, to be changed.
                pub fn #get_fields_mut(&mut self) -> &mut #fields {
                    &mut self.0
                }
            }
        });
        let live = quote!(#facade::__private::Live);
        quote! {
            #[doc = #doc]
            #[::core::prelude::v1::derive(::core::clone::Clone, ::core::fmt::Debug)]
            pub struct #name(pub(super) #fields);

            impl #name {
                /// The fields, each with its Rust type.
                pub fn #get_fields(&self) -> &#fields {
                    &self.0
                }

                #fields_mut
                #(#readers)*
            }

            impl ::core::default::Default for #name {
                fn default() -> Self {
                    Self(#fields { live: #live::new(__Outside::environment(), #index) })
                }
            }

            #[doc(hidden)]
            impl #facade::__private::fields::Holder for #name {
                fn holding(live: #live) -> Self {
                    Self(#fields { live })
                }

                fn live(this: &mut Self) -> &mut #live {
                    &mut this.0.live
                }
            }
        }
    }

    fn fields(&self, stobj: &Stobj, program: Option<&Program>) -> TokenStream {
        let facade = self.facade;
        let Stobj { layout, name, fields, .. } = stobj;
        let has_setters = !self.session.is_abstract(layout);
        let mut methods = Namespace::of(["clone", "into"]);
        let names = getter_names(layout, &mut methods);
        let mut items = TokenStream::new();
        let declared = self.session.declared_fields(layout).iter().map(Declared);
        for ((index, name), declared) in names.into_iter().enumerate().zip(declared) {
            let layout = &layout.fields[index];
            let methods = &mut methods;
            let writer = FieldWriter {
                stobjs: self,
                program,
                index,
                layout,
                declared,
                name,
                methods,
                has_setters,
            };
            items.extend(writer.methods());
        }
        let doc = format!("The fields of a `{name}`, each with its Rust type.");
        quote! {
            #[doc = #doc]
            #[::core::prelude::v1::derive(::core::clone::Clone)]
            pub struct #fields {
                pub(super) live: #facade::__private::Live,
            }

            impl #fields {
                #items
            }

            impl ::core::fmt::Debug for #fields {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Debug::fmt(&self.live, f)
                }
            }
        }
    }

    fn conversions(&self, Stobj { index, name, fields, .. }: &Stobj) -> TokenStream {
        let facade = self.facade;
        quote! {
            /// The value in the logic: a list with an element for each field.
            impl ::core::convert::From<&#name> for #facade::Value {
                fn from(stobj: &#name) -> Self {
                    stobj.0.live.to_logical()
                }
            }

            /// The value in the logic: a list with an element for each field.
            impl ::core::convert::From<#name> for #facade::Value {
                fn from(stobj: #name) -> Self {
                    stobj.0.live.to_logical()
                }
            }

            /// From a value in the logic, which the stobj's recognizer must accept.
            impl ::core::convert::TryFrom<&#facade::Value> for #name {
                type Error = #facade::Error;

                fn try_from(value: &#facade::Value) -> ::core::result::Result<Self, #facade::Error> {
                    #facade::__private::Live::from_logical(__Outside::environment(), #index, value)
                        .map(|live| Self(#fields { live }))
                }
            }

            /// From a value in the logic, which the stobj's recognizer must accept.
            impl ::core::convert::TryFrom<#facade::Value> for #name {
                type Error = #facade::Error;

                fn try_from(value: #facade::Value) -> ::core::result::Result<Self, #facade::Error> {
                    #facade::__private::Live::from_logical(__Outside::environment(), #index, &value)
                        .map(|live| Self(#fields { live }))
                }
            }
        }
    }
}

fn getter_names(layout: &Layout, methods: &mut Namespace) -> Vec<Ident> {
    let wanted = layout.fields.iter().map(|field| rust_name(field.name, Span::call_site()));
    wanted.map(|name| methods.claim(name)).collect()
}

/// The methods that give the fields as values.
fn readers(facade: &TokenTree, layout: &Layout, methods: &mut Namespace) -> Vec<TokenStream> {
    let names = getter_names(layout, methods);
    let reader = |(index, name): (usize, Ident)| {
        let mut suffixed = |suffix: &str| methods.claim(format_ident!("{name}_{suffix}"));
        let more = match layout.fields[index].kind {
            FieldKind::Scalar => quote!(),
            FieldKind::Array(_) => {
                let length = suffixed("len");
                let element = suffixed("get");
                quote! {
                    /// The length of the array.
                    pub fn #length(&self) -> usize {
                        self.0.live.length(#index)
                    }

                    /// An element of the array.
                    pub fn #element(&self, index: usize) -> ::core::option::Option<#facade::Value> {
                        self.0.live.element(#index, index)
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
                        self.0.live.lookup(#index, &::core::convert::Into::into(key))
                    }
                }
            }
        };
        quote! {
            /// The field's value in the logic. An array is a list, and a table is an alist.
            pub fn #name(&self) -> #facade::Value {
                self.0.live.field(#index)
            }

            #more
        }
    };
    names.into_iter().enumerate().map(reader).collect()
}
