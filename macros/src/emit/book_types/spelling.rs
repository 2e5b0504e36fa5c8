//! Any type as Rust: the type of its data, and the runtime's shape that converts it.

use acl2_compiler::{Type, wrapper_name};
use acl2_runtime::Symbol;
use acl2_runtime::internals::Program;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::BookTypes;
use crate::names::own_module;

/// Where code is being written.
#[derive(Clone, Copy)]
pub struct Place<'p> {
    /// `None` beside errors, where nothing will be run.
    pub program: Option<&'p Program>,
    /// Whether it is in the user's module, rather than in the invocation's own.
    pub is_outside: bool,
}

impl Place<'_> {
    /// The number of the function that runs a recognizer.
    pub(super) fn index_of(self, recognizer: Symbol) -> usize {
        let Some(program) = self.program else { return 0 };
        let function = program.find(recognizer).or_else(|| program.find(wrapper_name(recognizer)));
        function.expect("linking defines each recognizer that a conversion runs").index()
    }
}

/// A type as Rust.
pub struct Spelling {
    pub rust: TokenStream,
    pub shape: TokenStream,
}

impl BookTypes<'_> {
    /// `owner` is the named type that holds this one directly, if there is one.
    pub fn spell(&self, of: &Type, owner: Option<usize>, place: Place) -> Spelling {
        let facade = self.facade;
        let shapes = quote!(#facade::__private::shapes);
        let std = quote!(#facade::__private::std);
        let plain = |rust: TokenStream| (rust.clone(), quote!(#shapes::Plain<#rust>));
        let inner = if matches!(of, Type::Option(_) | Type::Refined(..)) { owner } else { None };
        let parts = of.parts().iter().map(|part| self.spell(part, inner, place));
        let (rusts, parts): (Vec<_>, Vec<_>) = parts.map(|it| (it.rust, it.shape)).unzip();
        let rusts = quote!(#(#rusts),*);
        let parts = quote!(#(#parts),*);
        let (rust, shape) = match *of {
            Type::Any => (quote!(#facade::Value), quote!(#shapes::Any)),
            Type::Boolean => plain(quote!(bool)),
            Type::Character => (quote!(u8), quote!(#shapes::Character)),
            Type::String => (quote!(#std::string::String), quote!(#shapes::Text)),
            Type::Symbol => plain(quote!(#facade::Symbol)),
            Type::Rational => plain(quote!(#facade::BigRational)),
            Type::Integer => plain(quote!(#facade::BigInt)),
            Type::Natural => plain(quote!(#facade::BigUint)),
            Type::Positive => (quote!(#facade::BigUint), quote!(#shapes::Positive)),
            Type::Unsigned(bits) | Type::Signed(bits) => {
                let is_signed = matches!(of, Type::Signed(_));
                let rust = self.integer(is_signed, bits);
                (rust.clone(), quote!(#shapes::Bits<#rust, #is_signed, #bits>))
            }
            Type::List(_) => (quote!(#std::vec::Vec<#rusts>), quote!(#shapes::List<#parts>)),
            Type::Alist(_) => (quote!(#std::vec::Vec<(#rusts)>), quote!(#shapes::Alist<#parts>)),
            Type::Option(_) => {
                (quote!(#std::option::Option<#rusts>), quote!(#shapes::Maybe<#parts>))
            }
            Type::Set(_) => {
                (quote!(#std::collections::BTreeSet<#rusts>), quote!(#shapes::Set<#parts>))
            }
            Type::Map(_) => {
                (quote!(#std::collections::BTreeMap<#rusts>), quote!(#shapes::Map<#parts>))
            }
            Type::Refined(_, recognizer) => {
                let recognizer = place.index_of(recognizer);
                (rusts, quote!(#shapes::Refined<#parts, #recognizer>))
            }
            Type::Handle(_) => (quote!(#facade::Handle<#rusts>), quote!(#shapes::Handled<#parts>)),
            Type::Named(index) => {
                let module = place.is_outside.then(own_module).map(|module| quote!(#module::));
                let name = &self.names_of(index).name;
                if owner.is_some_and(|owner| self.recursion.needs_box(owner, index)) {
                    (quote!(#std::boxed::Box<#name>), quote!(#shapes::Boxed<#name>))
                } else {
                    (quote!(#module #name), quote!(#module #name))
                }
            }
        };
        Spelling { rust, shape }
    }

    /// The narrowest that has so many bits.
    fn integer(&self, is_signed: bool, bits: u32) -> TokenStream {
        let facade = self.facade;
        let (letter, big) = if is_signed { ('i', "BigInt") } else { ('u', "BigUint") };
        let big = format_ident!("{big}");
        let width = bits.min(256).next_power_of_two().max(8);
        let narrow = format_ident!("{letter}{width}");
        if width > 128 { quote!(#facade::#big) } else { quote!(#narrow) }
    }

    /// Whether Rust has the type as a number of any size. A parameter of a narrower type has just
    /// that type, since a generic one could not give its type to a literal, or to `x.into()`.
    pub fn is_big_number(of: &Type) -> bool {
        use Type::*;
        matches!(
            of.unrefined(),
            Rational | Integer | Natural | Positive | Unsigned(129..) | Signed(129..)
        )
    }

    /// The type of a parameter that takes its data or a reference to it, and a closure from a
    /// reference to that parameter to a reference to the data.
    pub fn parameter(&self, of: &Type, place: Place) -> (TokenStream, TokenStream) {
        let lent = match of {
            Type::Refined(inner, _) => return self.parameter(inner, place),
            Type::String => quote!(str),
            Type::List(_) | Type::Alist(_) => {
                let parts = of.parts().iter().map(|part| self.spell(part, None, place).rust);
                if matches!(of, Type::List(_)) {
                    quote!([#(#parts)*])
                } else {
                    quote!([(#(#parts),*)])
                }
            }
            _ => {
                let rust = self.spell(of, None, place).rust;
                let is_copy = matches!(
                    of,
                    Type::Boolean | Type::Character | Type::Unsigned(..=128) | Type::Signed(..=128)
                );
                let taken = if is_copy { rust } else { quote!(impl ::core::borrow::Borrow<#rust>) };
                return (taken, quote!(::core::borrow::Borrow::borrow));
            }
        };
        (quote!(impl ::core::convert::AsRef<#lent>), quote!(::core::convert::AsRef::as_ref))
    }
}
