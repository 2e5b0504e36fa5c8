//! Variables and constants as Rust expressions. A variable that holds an object is an `Obj` if it
//! owns that, and else a `Ref`.

use acl2_runtime::internals::ir::Representation::{self, Float, Object, Wide, Word};
use acl2_runtime::internals::ir::{Atom, Operand, Type, Usage, Var};
use acl2_runtime::{Value, View};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::RoutineWriter;

pub(super) fn variable(var: Var) -> Ident {
    format_ident!("v{}", var.0)
}

/// The Rust type of an owned value.
pub(super) fn rust_type(representation: Representation) -> TokenStream {
    match representation {
        Object => quote!(Obj),
        Word => quote!(i64),
        Wide => quote!(i128),
        Float => quote!(f64),
    }
}

pub(super) fn drops(vars: &[Var]) -> TokenStream {
    let names = vars.iter().copied().map(variable);
    quote!(#(drop(#names);)*)
}

/// An object of this type as a machine number. An integer gives as many low bits as fit.
pub(super) fn unbox(object: TokenStream, ty: Type, wanted: Representation) -> TokenStream {
    let number = rust_type(wanted);
    match wanted {
        Float => quote!(float(#object)),
        _ if ty.is_fixnum() => quote!(word(#object) as #number),
        _ => quote!(low_bits(#object) as #number),
    }
}

impl RoutineWriter<'_, '_> {
    /// A variable as a `Ref` or a machine number.
    pub(super) fn lend(&self, var: Var) -> TokenStream {
        let name = variable(var);
        if self.routine.owns(var) { quote!(#name.lend()) } else { quote!(#name) }
    }

    fn object_constant(&mut self, value: &Value) -> TokenStream {
        match (i64::try_from(value), bool::try_from(value), value.view()) {
            (Ok(n), ..) if Type::of_constant(value).is_fixnum() => quote!(fixnum(#n)),
            (_, Ok(true), _) => quote!(T),
            (_, Ok(false), _) => quote!(NIL),
            (.., View::Character(code)) => quote!(Obj::character(#code).leak()),
            _ => {
                let number = self.shared.constant(value);
                quote!(run.constant(#number))
            }
        }
    }

    fn constant(&mut self, value: &Value, representation: Representation) -> TokenStream {
        match (representation, i128::try_from(value), f64::try_from(value)) {
            (Object, ..) => self.object_constant(value),
            (Word, Ok(n), _) => (n as i64).into_token_stream(),
            (Wide, Ok(n), _) => n.into_token_stream(),
            (Float, _, Ok(float)) => {
                let bits = float.to_bits();
                quote!(f64::from_bits(#bits))
            }
            _ => unbox(self.object_constant(value), Type::ANY, representation),
        }
    }

    /// An operand as a machine number, as a `Ref` if it is borrowed, and else as an `Obj`.
    pub(super) fn operand(&mut self, operand: &Operand) -> TokenStream {
        let borrowed = match (&operand.atom, operand.usage) {
            (Atom::Var(var), Usage::Move) => return variable(*var).into_token_stream(),
            (Atom::Var(var), _) => self.lend(*var),
            (Atom::Const(value), _) => self.constant(value, operand.representation),
        };
        if operand.usage == Usage::Borrow { borrowed } else { quote!(#borrowed.own()) }
    }

    pub(super) fn operands(&mut self, operands: &[Operand]) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.operand(operand)).collect()
    }
}
