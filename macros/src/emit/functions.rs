//! The Rust function for a root: its parameters, its results and its body.

use acl2_compiler::{FunctionType, Root, Shortcut, Type as BookType, state};
use acl2_runtime::internals::{FunctionId, Layout, Program};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::Type;
use syn::ext::IdentExt;

use super::book_types::{BookTypes, Place};
use super::types::{Converter, Passing, TypeSyntax, handle_type};
use super::{parameter_for, stobjs};
use crate::input::Signature;
use crate::names::local;

/// Where the Rust types of a function come from.
#[derive(Clone, Copy)]
pub enum Typing<'a> {
    /// From the book, as far as it says. The rest are values.
    Inferred(&'a FunctionType),
    Written(&'a Signature),
}

pub struct FunctionWriter<'a> {
    pub facade: &'a TokenTree,
    pub types: &'a BookTypes<'a>,
    pub program: Option<&'a Program>,
    pub root: &'a Root,
    pub typing: Typing<'a>,
    pub shortcut: Option<&'a Shortcut>,
}

fn one_or_tuple(mut parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { parts.swap_remove(0) } else { quote!((#(#parts),*)) }
}

/// The type parameter that tells what kind of number is given at a position. No type of a book has
/// an underscore in front.
fn kind_of_number(position: usize) -> Ident {
    format_ident!("__Kind{position}")
}

impl FunctionWriter<'_> {
    fn place(&self) -> Place<'_> {
        Place { program: self.program, is_outside: matches!(self.typing, Typing::Written(_)) }
    }

    fn environment(&self) -> TokenStream {
        if self.place().is_outside {
            quote!(&ENVIRONMENT)
        } else {
            quote!(__Outside::environment())
        }
    }

    fn takes(&self, position: usize) -> Option<&BookType> {
        let Typing::Inferred(inferred) = self.typing else { return None };
        inferred.takes.get(position)?.as_ref()
    }

    fn gives(&self, position: usize) -> Option<&BookType> {
        let Typing::Inferred(inferred) = self.typing else { return None };
        let of = inferred.gives.get(position)?.as_ref()?;
        let is_stobj = self.root.outputs[position].is_some();
        if is_stobj { None } else { Some(of) }
    }

    /// The positions of the results that do not go back into parameters.
    fn returned(&self) -> impl Iterator<Item = usize> {
        (0..self.root.outputs.len())
            .filter(|&it| super::is_returned(self.root, self.root.outputs[it]))
    }

    /// The type that a signature gives the result at `position`.
    fn written_result(&self, position: usize) -> Option<Type> {
        let Typing::Written(signature) = self.typing else { return None };
        let place = self.returned().position(|it| it == position)?;
        let output = signature.output();
        match TypeSyntax::of(&output) {
            TypeSyntax::Tuple(parts) if self.returned().count() != 1 => {
                parts.get(place).map(|&part| part.clone())
            }
            _ => Some(output),
        }
    }

    /// The type of each parameter and of each result, where it has a handle.
    pub fn handles(&self) -> [Vec<Option<BookType>>; 2] {
        let takes = |position: usize| {
            let Typing::Written(signature) = self.typing else {
                return self.takes(position).cloned();
            };
            let written = &signature.parameters[position].rust_type;
            match TypeSyntax::of(written) {
                TypeSyntax::Borrowed(referent) => handle_type(referent, self.types),
                _ => handle_type(written, self.types),
            }
        };
        let gives = |position| match self.written_result(position) {
            Some(written) => handle_type(&written, self.types),
            None => self.gives(position).cloned(),
        };
        let with_handle = |of: Option<BookType>| of.filter(BookType::has_handle);
        [
            (0..self.root.inputs.len()).map(takes).map(with_handle).collect(),
            (0..self.root.outputs.len()).map(gives).map(with_handle).collect(),
        ]
    }

    /// The type parameters, for a function with no signature.
    pub fn generics(&self) -> Vec<Ident> {
        let is_big_number = |&position: &usize| {
            self.root.inputs[position].is_none()
                && self.takes(position).is_some_and(BookTypes::is_big_number)
        };
        (0..self.root.inputs.len()).filter(is_big_number).map(kind_of_number).collect()
    }

    /// The types of the parameters and of the result, for a function with no signature.
    pub fn types(&self, layouts: &[Layout]) -> (Vec<TokenStream>, TokenStream) {
        let facade = self.facade;
        let parameter = |(position, &input)| match (input, self.takes(position)) {
            (Some(stobj), _) if stobj == state() => quote!(&mut #facade::State),
            (Some(stobj), _) => {
                let name = stobjs::type_name(stobj, layouts);
                quote!(&mut #name)
            }
            (None, Some(of)) if BookTypes::is_big_number(of) => {
                let number = self.types.spell(of, None, self.place()).rust;
                let kind = kind_of_number(position);
                quote!(impl #facade::Number<#number, #kind>)
            }
            (None, Some(of)) => {
                let (rust_type, _) = self.types.parameter(of, self.place());
                rust_type
            }
            (None, None) => quote!(impl ::core::convert::Into<#facade::Value>),
        };
        let result = |position| match self.gives(position) {
            Some(of) => self.types.spell(of, None, self.place()).rust,
            None => quote!(#facade::Value),
        };
        let parameters = self.root.inputs.iter().enumerate().map(parameter).collect();
        (parameters, one_or_tuple(self.returned().map(result).collect()))
    }

    fn converter(&self) -> Converter<'_> {
        Converter { facade: self.facade, types: self.types, place: self.place() }
    }

    /// A statement that converts a parameter, if it needs that, and an expression of type
    /// `&mut Value`. Converting takes deep data apart safely, so all are converted before any error
    /// is returned.
    fn argument(&self, position: usize, parameter: &Ident) -> (TokenStream, TokenStream) {
        let converted = local(format_args!("argument{position}"));
        let from = |result| (quote!(let #converted = #result;), quote!(&mut #converted?));
        let facade = self.facade;
        let environment = self.environment();
        let live = quote!(#facade::__private::Live);
        let written = match self.typing {
            Typing::Written(signature) => Some(&signature.parameters[position].rust_type),
            Typing::Inferred(_) => None,
        };
        let expression = match (self.root.inputs[position], written, self.takes(position)) {
            (Some(stobj), ..) if stobj == state() => quote!(&mut #facade::__private::state_token()),
            (Some(_), Some(Type::Reference(reference)), _) if reference.mutability.is_none() => {
                quote!(&mut #live::shared(&#parameter.0.live))
            }
            (Some(_), ..) => quote!(#live::argument(&mut #parameter.0.live)),
            (None, Some(rust_type), _) => {
                let data = quote!(#parameter);
                return from(self.converter().to_value(rust_type, data, Passing::ByValue));
            }
            (None, None, Some(of)) => {
                let shape = self.types.spell(of, None, self.place()).shape;
                let label = parameter.unraw().to_string();
                if BookTypes::is_big_number(of) {
                    let convert = quote!(#facade::__private::shapes::number::<#shape, _>);
                    return from(quote!(#convert(#environment, #label, #parameter)));
                }
                let (_, lend) = self.types.parameter(of, self.place());
                let convert = quote!(#facade::__private::shapes::argument::<#shape, _>);
                return from(quote!(#convert(#environment, #label, #parameter, #lend)));
            }
            (None, None, None) => {
                let statement =
                    quote!(let mut #converted = ::core::convert::Into::into(#parameter););
                return (statement, quote!(&mut #converted));
            }
        };
        (quote!(), expression)
    }

    /// An expression for the result at `position`, from the variable that has ACL2's.
    fn result(&self, position: usize, result: &Ident) -> TokenStream {
        let facade = self.facade;
        let shapes = quote!(#facade::__private::shapes);
        let environment = self.environment();
        let shape = |of| self.types.spell(of, None, self.place()).shape;
        let [_, handles] = self.handles();
        if let Some(of) = &handles[position]
            && self.shortcut.is_some_and(|shortcut| shortcut.is_promised[position])
        {
            let shape = shape(of);
            let is_within_guard = local("is_within_guard");
            let read = quote!(#shapes::read_result::<#shape>);
            return quote!(#read(#environment, "result", &#result, #is_within_guard)?);
        }
        let value = match self.gives(position) {
            _ if self.root.outputs[position].is_some() => {
                quote!(#facade::__private::Live::logical(&#result))
            }
            Some(of) => {
                let shape = shape(of);
                quote!(#shapes::read::<#shape>(#environment, "result", &#result)?)
            }
            None => quote!(#result),
        };
        let Some(written) = self.written_result(position) else { return value };
        let converted = self.converter().to_rust(&written, quote!(&#value));
        quote!(#converted?)
    }

    /// `None` beside errors, where there is no program to call.
    pub fn body(&self, parameters: &[Ident]) -> Option<TokenStream> {
        let facade = self.facade;
        let root = self.root;
        let environment = self.environment();
        let index = self.program?.find(root.function).expect("a root is in its closure").index();
        let (conversions, arguments): (Vec<_>, Vec<_>) =
            parameters.iter().enumerate().map(|(at, it)| self.argument(at, it)).unzip();
        let results: Vec<_> =
            (0..root.outputs.len()).map(|index| local(format_args!("result{index}"))).collect();
        let parameter = |output| parameter_for(root, output).map(|index| &parameters[index]);
        let update = |(result, &output)| match (output, parameter(output)) {
            (Some(stobj), _) if stobj == state() => quote!(let _ = #result;),
            (_, Some(it)) => quote!(#facade::__private::Live::receive(&mut #it.0.live, #result);),
            (_, None) => quote!(),
        };
        let updates = results.iter().zip(&root.outputs).map(update);
        let given = parameter(Some(state())).map_or(quote!(None), |it| quote!(Some(#it)));
        let returned = self.returned().map(|position| self.result(position, &results[position]));
        let returned = one_or_tuple(returned.collect());
        let private = quote!(#facade::__private);
        let call = quote!(#environment, #index, [#(#arguments),*], ::core::option::Option::#given);
        let call = match self.shortcut {
            None => quote!(let [#(#results),*] = #private::call(#call)?;),
            Some(Shortcut { guard, unchecked, .. }) => {
                let guard =
                    guard.map(FunctionId::index).map_or(quote!(None), |it| quote!(Some(#it)));
                let unchecked = unchecked.index();
                let is_within_guard = local("is_within_guard");
                quote! {
                    let ([#(#results),*], #is_within_guard) = #private::call_by_shortcut(
                        #call,
                        #private::Shortcut { guard: ::core::option::Option::#guard, unchecked: #unchecked },
                    )?;
                }
            }
        };
        Some(quote! {
            #(#conversions)*
            #call
            #(#updates)*
            ::core::result::Result::Ok(#returned)
        })
    }
}
