//! The Rust types of a signature, as far as their syntax tells.
//!
//! Containers are taken apart here, since coherence rules out `TryFrom<Value>` for `Option<T>`.
//! Any other type goes through `Into<Value>` or `TryFrom<Value>`.

use acl2_compiler::Sort;
use acl2_runtime::Value;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type};

use super::book_types::{BookTypes, Place};
use crate::names::{local, ours_at};

pub enum TypeSyntax<'a> {
    Borrowed(&'a Type),
    /// A slice, an array or a `Vec`.
    List(&'a Type),
    Optional(&'a Type),
    Tuple(Vec<&'a Type>),
    Handle(&'a Type),
    /// The last segment of a path.
    Named(&'a Ident),
    Other,
}

impl<'a> TypeSyntax<'a> {
    pub fn of(rust_type: &'a Type) -> Self {
        match rust_type {
            Type::Group(group) => Self::of(&group.elem),
            Type::Paren(parenthesized) => Self::of(&parenthesized.elem),
            Type::Reference(reference) => Self::Borrowed(&reference.elem),
            Type::Slice(slice) => Self::List(&slice.elem),
            Type::Array(array) => Self::List(&array.elem),
            Type::Tuple(tuple) => Self::Tuple(tuple.elems.iter().collect()),
            Type::Path(path) => path.path.segments.last().map_or(Self::Other, |segment| {
                let PathArguments::AngleBracketed(arguments) = &segment.arguments else {
                    return Self::Named(&segment.ident);
                };
                match arguments.args.first() {
                    Some(GenericArgument::Type(inner)) if segment.ident == "Vec" => {
                        Self::List(inner)
                    }
                    Some(GenericArgument::Type(inner)) if segment.ident == "Option" => {
                        Self::Optional(inner)
                    }
                    Some(GenericArgument::Type(inner)) if is_our_handle(&path.path) => {
                        Self::Handle(inner)
                    }
                    _ => Self::Named(&segment.ident),
                }
            }),
            _ => Self::Other,
        }
    }
}

/// Another crate's `Handle` is converted as any other type is.
fn is_our_handle(path: &syn::Path) -> bool {
    let names: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    names == ["Handle"] || names == ["acl2", "Handle"]
}

/// The sorts of a type's values, apart from `None` and the empty list, which many guards allow.
pub fn sorts(rust_type: &Type) -> Vec<Sort> {
    let naturals = || vec![Sort::Only(0.into()), Sort::Positive];
    let lists = |first| sorts(first).into_iter().map(|sort| Sort::List(sort.into())).collect();
    match TypeSyntax::of(rust_type) {
        TypeSyntax::Borrowed(inner) | TypeSyntax::Optional(inner) => sorts(inner),
        TypeSyntax::List(element) => lists(element),
        TypeSyntax::Tuple(parts) if !parts.is_empty() => lists(parts[0]),
        TypeSyntax::Named(name) => match name.to_string().as_str() {
            "u8" | "u16" | "u32" | "u64" | "u128" | "usize" | "BigUint" => naturals(),
            "i8" | "i16" | "i32" | "i64" | "i128" | "isize" | "BigInt" => {
                [naturals(), vec![Sort::Negative]].concat()
            }
            "BigRational" | "f64" => [naturals(), vec![Sort::Negative, Sort::Ratio]].concat(),
            "bool" => vec![Sort::Only(Value::T), Sort::Only(Value::NIL)],
            "str" | "String" => vec![Sort::String],
            _ => vec![Sort::Any],
        },
        _ => vec![Sort::Any],
    }
}

/// The types with names that a type is made of, apart from its containers.
pub fn named_parts(rust_type: &Type) -> Vec<&Type> {
    match TypeSyntax::of(rust_type) {
        TypeSyntax::Borrowed(inner) | TypeSyntax::List(inner) | TypeSyntax::Optional(inner) => {
            named_parts(inner)
        }
        TypeSyntax::Tuple(parts) => parts.into_iter().flat_map(named_parts).collect(),
        TypeSyntax::Named(_) | TypeSyntax::Handle(_) => vec![rust_type],
        TypeSyntax::Other => Vec::new(),
    }
}

fn part_names(count: usize) -> Vec<Ident> {
    (0..count).map(|index| local(format_args!("part{index}"))).collect()
}

fn bare_name(rust_type: &Type) -> Option<&Ident> {
    match rust_type {
        Type::Group(group) => bare_name(&group.elem),
        Type::Path(path) => path.path.get_ident(),
        _ => None,
    }
}

/// The type of the book that a bare name stands for.
pub fn book_type(rust_type: &Type, types: &BookTypes) -> Option<acl2_compiler::Type> {
    types.called(bare_name(rust_type)?)
}

/// The type that a `Handle` of such a name stands for, alone or in an `Option` or a `Vec`.
pub fn handle_type(rust_type: &Type, types: &BookTypes) -> Option<acl2_compiler::Type> {
    match TypeSyntax::of(rust_type) {
        TypeSyntax::Handle(inner) => types.handle_called(bare_name(inner)?),
        TypeSyntax::Optional(some) => {
            Some(acl2_compiler::Type::Option(handle_type(some, types)?.into()))
        }
        TypeSyntax::List(element) if is_vec(rust_type) => {
            Some(acl2_compiler::Type::List(handle_type(element, types)?.into()))
        }
        _ => None,
    }
}

fn is_vec(rust_type: &Type) -> bool {
    let Type::Path(path) = rust_type else { return false };
    path.path.segments.last().is_some_and(|segment| segment.ident == "Vec")
}

/// Whether an expression is the data itself or a reference to it.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    ByValue,
    ByReference,
}

/// Writes the conversions for a signature.
pub struct Converter<'a> {
    pub facade: &'a TokenTree,
    pub types: &'a BookTypes<'a>,
    pub place: Place<'a>,
}

impl Converter<'_> {
    /// The shape that converts a type of the book, and its name.
    fn shape(&self, rust_type: &Type) -> Option<(TokenStream, String)> {
        let of = book_type(rust_type, self.types).or_else(|| handle_type(rust_type, self.types))?;
        let shape = self.types.spell(&of, None, self.place).shape;
        Some((shape, quote!(#rust_type).to_string()))
    }

    /// An expression of type `Result<Value>` for `data`.
    pub fn to_value(&self, rust_type: &Type, data: TokenStream, passing: Passing) -> TokenStream {
        let facade = self.facade;
        let is_borrowed = passing == Passing::ByReference;
        if let Some((shape, label)) = self.shape(rust_type) {
            let lent = local("lent");
            let dereference = is_borrowed.then(|| quote!(*));
            let convert = quote!(#facade::__private::shapes::argument::<#shape, _>);
            return quote!(#convert(&ENVIRONMENT, #label, #data, |#lent| {
                ::core::borrow::Borrow::borrow(#dereference #lent)
            }));
        }
        let typed = quote!(#facade::__private::typed);
        let inner_data = local("data");
        let inner = |rust_type| self.to_value(rust_type, quote!(#inner_data), passing);
        match TypeSyntax::of(rust_type) {
            TypeSyntax::Borrowed(referent) => match TypeSyntax::of(referent) {
                TypeSyntax::Named(name) if name == "str" => quote!(#typed::argument(&#data[..])),
                _ if is_borrowed => {
                    self.to_value(referent, quote!((&**#data)), Passing::ByReference)
                }
                _ => self.to_value(referent, quote!((&*#data)), Passing::ByReference),
            },
            TypeSyntax::List(element) => {
                let convert = inner(element);
                quote!(#typed::list_of(#data, |#inner_data| #convert))
            }
            TypeSyntax::Optional(some) => {
                let convert = inner(some);
                let as_ref = is_borrowed.then(|| quote!(.as_ref()));
                quote!(#typed::or_nil(#data #as_ref, |#inner_data| #convert))
            }
            TypeSyntax::Tuple(parts) => {
                let names = part_names(parts.len());
                let values = parts
                    .iter()
                    .zip(&names)
                    .map(|(part, name)| self.to_value(part, quote!(#name), passing));
                quote!({
                    let (#(#names,)*) = #data;
                    #typed::list_of([#(#values),*], ::core::convert::identity)
                })
            }
            TypeSyntax::Named(name) if name == "f64" => quote!(#typed::float(#data)),
            _ if matches!(rust_type, Type::ImplTrait(_)) => {
                quote_spanned!(ours_at(rust_type.span())=> #typed::argument(#data))
            }
            TypeSyntax::Named(_) | TypeSyntax::Handle(_) | TypeSyntax::Other if is_borrowed => {
                quote_spanned!(ours_at(rust_type.span())=> {
                    use #typed::{ByClone as _, ByReference as _};
                    (&#typed::Lent::<#rust_type>(#data)).argument()
                })
            }
            TypeSyntax::Named(_) | TypeSyntax::Handle(_) | TypeSyntax::Other => {
                quote_spanned!(ours_at(rust_type.span())=> #typed::argument::<#rust_type>(#data))
            }
        }
    }

    /// An expression of type `Result<rust_type>` for `value`, a `&Value`.
    pub fn to_rust(&self, rust_type: &Type, value: TokenStream) -> TokenStream {
        let facade = self.facade;
        if let Some((shape, label)) = self.shape(rust_type) {
            return quote!(#facade::__private::shapes::read::<#shape>(&ENVIRONMENT, #label, #value));
        }
        let typed = quote!(#facade::__private::typed);
        let part = local("part");
        let inner = |rust_type| self.to_rust(rust_type, quote!(#part));
        match TypeSyntax::of(rust_type) {
            TypeSyntax::List(element) => {
                // The elements then share one budget of memory.
                if let Some((shape, label)) = self.shape(element)
                    && is_vec(rust_type)
                {
                    let shapes = quote!(#facade::__private::shapes);
                    let read = quote!(#shapes::read::<#shapes::List<#shape>>);
                    return quote!(#read(&ENVIRONMENT, #label, #value));
                }
                let convert = inner(element);
                quote!(#typed::elements::<#element, #rust_type>(#value, |#part| #convert))
            }
            TypeSyntax::Optional(some) => {
                let convert = inner(some);
                quote!(#typed::unless_nil(#value, |#part| #convert))
            }
            TypeSyntax::Tuple(parts) => {
                let names = part_names(parts.len());
                let parts =
                    parts.iter().zip(&names).map(|(part, name)| self.to_rust(part, quote!(#name)));
                let tuple = quote!(::core::result::Result::Ok((#(#parts?,)*)));
                quote!(#typed::parts(#value).and_then(|[#(#names),*]| #tuple))
            }
            _ => quote_spanned!(ours_at(rust_type.span())=> #typed::result::<#rust_type>(#value)),
        }
    }
}
