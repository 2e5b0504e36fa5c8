//! The methods that give typed access to a stobj's fields.

use acl2_compiler::{Content, Declared};
use acl2_runtime::Symbol;
use acl2_runtime::internals::{FieldKind, FieldLayout, Program};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::StobjTypes;
use crate::emit::plain_text;
use crate::names::Namespace;

/// Writes the methods for one field.
pub(super) struct FieldWriter<'a> {
    pub stobjs: &'a StobjTypes<'a>,
    /// `None` beside errors, where nothing will be run.
    pub program: Option<&'a Program>,
    pub index: usize,
    pub layout: &'a FieldLayout,
    pub declared: Declared<'a>,
    /// The name of its getter, from which the other names are made.
    pub name: Ident,
    pub methods: &'a mut Namespace,
    /// An abstract stobj has no setters, since they could break its invariant.
    pub has_setters: bool,
}

/// How the values of a field are had in Rust.
struct Conversion {
    rust_type: TokenStream,
    /// A function from a `Value` to that type.
    read: TokenStream,
    /// The type that a setter takes.
    parameter: TokenStream,
    /// An expression of type `Value`, from the setter's parameter `value`.
    write: TokenStream,
}

/// The parameter that chooses a place in a field, and an expression for the runtime's `Place`.
struct Choice {
    parameter: TokenStream,
    place: TokenStream,
}

impl FieldWriter<'_> {
    pub fn methods(mut self) -> TokenStream {
        let content = self.declared.content(self.layout);
        let mut methods = self.sizes(content);
        match content {
            Content::Stobj(child) => methods.extend(self.lenders(child)),
            Content::KeyedStobj => methods.extend(self.getter(Content::Any)),
            _ => {
                methods.extend(self.slices(content));
                methods.extend(self.getter(content));
                if self.has_setters {
                    methods.extend(self.setter(content));
                }
            }
        }
        methods
    }

    /// The name of a method, with the field's between `prefix` and `suffix`.
    fn method(&mut self, prefix: &str, suffix: &str) -> Ident {
        self.methods.claim(format_ident!("{prefix}{}{suffix}", self.name))
    }

    /// The field's name and declared type, for docs.
    fn shown(&self) -> String {
        let text = |value| plain_text(value).replace('`', "'");
        format!(
            "`{}`, of the type `{}`",
            text(self.declared.0.car()),
            text(self.declared.0.cdr().car())
        )
    }

    /// The primitive type that an array stores integers as, if it does.
    fn packed_integer(&self) -> Option<&'static str> {
        let stored_as = self.layout.element.stored_as();
        let is_array = matches!(self.layout.kind, FieldKind::Array(_));
        (is_array && stored_as.starts_with(['u', 'i'])).then_some(stored_as)
    }

    fn conversion(&self, content: Content) -> Conversion {
        let facade = self.stobjs.facade;
        let fields = quote!(#facade::__private::fields);
        let any = quote!(impl ::core::convert::Into<#facade::Value>);
        let converted = quote!(#fields::converted);
        let (rust_type, read, is_plain) = match content {
            Content::Integer(integers) => {
                match self.packed_integer().map(String::from).or(integers.primitive()) {
                    Some(name) => (format_ident!("{name}").into_token_stream(), converted, true),
                    None if integers.is_signed => (quote!(#facade::BigInt), converted, false),
                    None => (quote!(#facade::BigUint), converted, false),
                }
            }
            Content::Character(_) => (quote!(u8), quote!(#fields::character), true),
            Content::Float => (quote!(f64), converted, true),
            Content::Boolean => (quote!(bool), converted, true),
            _ => (quote!(#facade::Value), quote!(::core::convert::identity), false),
        };
        let write = match content {
            Content::Character(_) => quote!(#facade::Value::character(value)),
            Content::Float => quote!(#facade::__private::typed::float(value)?),
            _ => quote!(::core::convert::Into::into(value)),
        };
        let parameter = if is_plain { rust_type.clone() } else { any };
        Conversion { rust_type, read, parameter, write }
    }

    fn choice(&self) -> Choice {
        let facade = self.stobjs.facade;
        let place = quote!(#facade::__private::fields::Place);
        match self.layout.kind {
            FieldKind::Scalar => Choice { parameter: quote!(), place: quote!(#place::Whole) },
            FieldKind::Array(_) => {
                Choice { parameter: quote!(index: usize,), place: quote!(#place::Index(index)) }
            }
            FieldKind::Table => Choice {
                parameter: quote!(key: impl ::core::convert::Into<#facade::Value>,),
                place: quote!(#place::Key(&::core::convert::Into::into(key))),
            },
        }
    }

    /// The methods that tell and change how many places an array or a table has.
    fn sizes(&mut self, content: Content) -> TokenStream {
        if self.layout.kind == FieldKind::Scalar {
            return TokenStream::new();
        }
        let facade = self.stobjs.facade;
        let index = self.index;
        let is_table = self.layout.kind == FieldKind::Table;
        let length = self.method("", "_len");
        let measure = if is_table { quote!(count) } else { quote!(length) };
        let mut methods = quote! {
            /// The number of elements or keys.
            pub fn #length(&self) -> usize {
                self.live.#measure(#index)
            }
        };
        let outcome = quote!(::core::result::Result<(), #facade::Error>);
        if self.has_setters && is_table && content != Content::KeyedStobj {
            let remove = self.method("remove_", "");
            let clear = self.method("clear_", "");
            let key = self.choice().parameter;
            methods.extend(quote! {
                /// Takes a key out of the table, if it is there.
                ///
                /// # Errors
                ///
                /// Only if an export has broken ACL2's rules for stobjs.
                pub fn #remove(&mut self, #key) -> #outcome {
                    self.live.remove(#index, &::core::convert::Into::into(key))
                }

                /// Empties the table.
                ///
                /// # Errors
                ///
                /// Only if an export has broken ACL2's rules for stobjs.
                pub fn #clear(&mut self) -> #outcome {
                    self.live.clear(#index)
                }
            });
        } else if self.has_setters && !is_table && self.declared.is_resizable() {
            let resize = self.method("resize_", "");
            methods.extend(quote! {
                /// Sets the length of the array. The places that are added have its initial element.
                ///
                /// # Errors
                ///
                /// If there is not enough memory.
                pub fn #resize(&mut self, length: usize) -> #outcome {
                    self.live.resize(__Outside::environment(), #index, length)
                }
            });
        }
        methods
    }

    /// For a packed array, the methods that lend it.
    fn slices(&mut self, content: Content) -> TokenStream {
        let facade = self.stobjs.facade;
        let element = self.conversion(content).rust_type;
        let (stored, is_open) = match (content, self.packed_integer(), self.layout.kind) {
            (Content::Integer(integers), Some(name), _) => (element.clone(), integers.fill(name)),
            (Content::Character(is_any), _, FieldKind::Array(_)) => {
                (quote!(#facade::__private::fields::PackedCharacter), is_any)
            }
            (Content::Float, _, FieldKind::Array(_)) => (element.clone(), false),
            _ => return TokenStream::new(),
        };
        let index = self.index;
        let name = &self.name;
        let doc = format!("The array {}.", self.shown());
        let mut methods = quote! {
            #[doc = #doc]
            pub fn #name(&self) -> &[#element] {
                self.live.slice::<#stored, _>(#index)
            }
        };
        if self.has_setters && is_open {
            let name = self.method("", "_mut");
            methods.extend(quote! {
                #[doc = #doc]
                pub fn #name(&mut self) -> &mut [#element] {
                    self.live.slice_mut::<#stored, _>(#index)
                }
            });
        }
        methods
    }

    fn getter(&mut self, content: Content) -> TokenStream {
        let Conversion { rust_type, read, .. } = self.conversion(content);
        let index = self.index;
        let found = match self.layout.kind {
            FieldKind::Scalar => {
                let name = &self.name;
                let doc = format!("The field {}.", self.shown());
                return quote! {
                    #[doc = #doc]
                    pub fn #name(&self) -> #rust_type {
                        #read(self.live.scalar(#index))
                    }
                };
            }
            FieldKind::Array(_) => quote!(self.live.element(#index, index)),
            FieldKind::Table => quote!(self.live.lookup(#index, &::core::convert::Into::into(key))),
        };
        let name = self.method("", "_get");
        let parameter = self.choice().parameter;
        let doc = format!("An element of {}.", self.shown());
        quote! {
            #[doc = #doc]
            pub fn #name(&self, #parameter) -> ::core::option::Option<#rust_type> {
                #found.map(#read)
            }
        }
    }

    fn setter(&mut self, content: Content) -> TokenStream {
        let facade = self.stobjs.facade;
        let Conversion { parameter: value_type, write, .. } = self.conversion(content);
        let Choice { parameter, place } = self.choice();
        let recognizer = self.program.map_or(0, |program| {
            let function = self.declared.recognizer().and_then(|name| program.find(name));
            function.expect("linking defines the recognizer of each stobj that Rust has").index()
        });
        let field = self.index;
        let label = self.layout.name.to_string();
        let name = self.method("set_", "");
        let doc = format!("Stores a value in {}.", self.shown());
        quote! {
            #[doc = #doc]
            ///
            /// # Errors
            ///
            /// If the type does not have the value, or an index is beyond the array.
            pub fn #name(&mut self, #parameter value: #value_type)
                -> ::core::result::Result<(), #facade::Error>
            {
                let settable = #facade::__private::fields::Settable {
                    environment: __Outside::environment(),
                    field: #field,
                    name: #label,
                    recognizer: #recognizer,
                };
                self.live.set(&settable, #place, &#write)
            }
        }
    }

    /// The methods that lend a child to a closure.
    fn lenders(&mut self, child: Symbol) -> TokenStream {
        let child = self.stobjs.name_of(child);
        let index = self.index;
        let Choice { parameter, place } = self.choice();
        let optional = quote!(::core::option::Option<__Result>);
        let found = quote!(self.live.child::<#child>(#index, #place));
        let (result, body) = match self.layout.kind {
            FieldKind::Scalar => (quote!(__Result), quote!(read(&#found.unwrap_or_default()))),
            _ => (optional.clone(), quote!(#found.as_ref().map(read))),
        };
        let name = self.method("with_", "");
        let doc = format!("Lends a closure the child in {}.", self.shown());
        let mut methods = quote! {
            #[doc = #doc]
            pub fn #name<__Result>(
                &self, #parameter read: impl ::core::ops::FnOnce(&#child) -> __Result
            ) -> #result {
                #body
            }
        };
        if !self.has_setters {
            return methods;
        }
        let lend = quote!(self.live.update_child(#index, #place, update));
        let (result, body) = match self.layout.kind {
            FieldKind::Array(_) => {
                (optional, quote!((index < self.live.length(#index)).then(|| #lend)))
            }
            _ => (quote!(__Result), lend),
        };
        let name = self.method("with_", "_mut");
        methods.extend(quote! {
            #[doc = #doc]
            /// A table that lacks the key gets a new child.
            pub fn #name<__Result>(
                &mut self, #parameter update: impl ::core::ops::FnOnce(&mut #child) -> __Result
            ) -> #result {
                #body
            }
        });
        methods
    }
}
