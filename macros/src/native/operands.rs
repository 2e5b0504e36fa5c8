//! Variables and constants as Rust expressions. A variable is an `Obj` if it owns its value, a
//! machine integer if its range allows, and else a `Ref`.

use acl2_runtime::internals::ir::{Atom, Operand, Range, Usage, Var};
use acl2_runtime::{Value, View};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Translator;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Width {
    /// A fixnum, in an `i64`.
    Narrow,
    /// An `i128`.
    Wide,
}

impl Width {
    pub fn of(range: Range) -> Option<Self> {
        range.bounds().map(|_| if range.is_fixnum() { Self::Narrow } else { Self::Wide })
    }

    pub fn rust_type(self) -> TokenStream {
        if self == Self::Narrow { quote!(i64) } else { quote!(i128) }
    }
}

pub(super) fn variable(var: Var) -> Ident {
    format_ident!("v{}", var.0)
}

impl Translator<'_, '_> {
    /// A variable as a `Ref`. That of a wide integer lasts only for the statement.
    pub(super) fn lend(&self, var: Var) -> TokenStream {
        let name = variable(var);
        match self.unboxed[var.0] {
            Some(Width::Narrow) => quote!(fixnum(#name)),
            Some(Width::Wide) => quote!(Obj::from(#name).lend()),
            None if self.routine.owns(var) => quote!(#name.lend()),
            None => quote!(#name),
        }
    }

    /// The `Obj` of a variable that owns its value.
    pub(super) fn take(&self, var: Var) -> TokenStream {
        let name = variable(var);
        if self.unboxed[var.0].is_some() { quote!(Obj::from(#name)) } else { quote!(#name) }
    }

    fn constant(&mut self, value: &Value) -> TokenStream {
        match (i64::try_from(value), bool::try_from(value), value.view()) {
            (Ok(n), ..) if Range::of_constant(value).is_fixnum() => quote!(fixnum(#n)),
            (_, Ok(truth), _) => {
                if truth {
                    quote!(T)
                } else {
                    quote!(NIL)
                }
            }
            (.., View::Character(code)) => quote!(Obj::character(#code).leak()),
            _ => {
                let number = self.shared.constant(value);
                quote!(run.constant(#number))
            }
        }
    }

    /// An operand as a `Ref` if it is borrowed, and else as an `Obj`.
    pub(super) fn operand(&mut self, operand: &Operand) -> TokenStream {
        let borrowed = match (&operand.atom, operand.usage) {
            (Atom::Var(var), Usage::Move) => return self.take(*var),
            (Atom::Var(var), _) => self.lend(*var),
            (Atom::Const(value), _) => self.constant(value),
        };
        if operand.usage == Usage::Borrow { borrowed } else { quote!(#borrowed.own()) }
    }

    pub(super) fn operands(&mut self, operands: &[Operand]) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.operand(operand)).collect()
    }

    /// An operand as a machine integer: as many of its low bits as fit.
    pub(super) fn integer(&mut self, operand: &Operand, width: Width) -> TokenStream {
        let integer = match (&operand.atom, operand.range.only()) {
            (_, Some(n)) if width == Width::Wide => return quote!(#n),
            (_, Some(n)) => return quote::ToTokens::to_token_stream(&(n as i64)),
            (Atom::Var(var), _) if self.unboxed[var.0].is_some() => {
                let name = variable(*var);
                quote!(#name)
            }
            (atom, _) => {
                let object =
                    self.operand(&Operand { atom: atom.clone(), usage: Usage::Borrow, ..*operand });
                if operand.range.is_fixnum() {
                    quote!(word(#object))
                } else {
                    quote!(low_bits(#object))
                }
            }
        };
        let rust_type = width.rust_type();
        quote!(#integer as #rust_type)
    }

    pub(super) fn drops(&self, vars: &[Var]) -> TokenStream {
        let names = vars.iter().filter(|var| self.unboxed[var.0].is_none()).copied().map(variable);
        quote!(#(drop(#names);)*)
    }
}
