//! Variables and constants as Rust expressions. A variable that holds an object is an `Owned` if
//! it owns that, and else a `Ref`.

use acl2_runtime::internals::ir::Representation::{self, Float, Object, Wide, Word};
use acl2_runtime::internals::ir::{Atom, Operand, Type, Usage, Var};
use acl2_runtime::{Value, View};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::calls::MAX_AT_ONCE;
use super::{RoutineWriter, Style};

pub(super) fn variable(var: Var) -> Ident {
    format_ident!("v{}", var.0)
}

/// The Rust type of an owned value.
pub(super) fn rust_type(representation: Representation) -> TokenStream {
    match representation {
        Object => quote!(Owned),
        Word => quote!(i64),
        Wide => quote!(i128),
        Float => quote!(f64),
    }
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

    /// Statements that give up the references in these variables.
    pub(super) fn release(&self, names: &[Ident]) -> TokenStream {
        if let Style::Inline = self.style {
            return quote!(#(#names.release();)*);
        }
        let mut code = TokenStream::new();
        for group in names.chunks(MAX_AT_ONCE) {
            let function = format_ident!("release{}", group.len());
            code.extend(quote!(calls::#function(#(#group),*);));
        }
        code
    }

    pub(super) fn releases(&self, vars: &[Var]) -> TokenStream {
        self.release(&vars.iter().copied().map(variable).collect::<Vec<_>>())
    }

    /// A constant as a `Ref` if it is borrowed, and else as an `Owned`.
    fn object_constant(&mut self, value: &Value, usage: Usage) -> TokenStream {
        let immediate = match (i64::try_from(value), bool::try_from(value), value.view()) {
            (Ok(n), ..) if Type::of_constant(value).is_fixnum() => {
                return match usage {
                    Usage::Borrow => quote!(fixnum(#n)),
                    _ => quote!(owned_fixnum(#n)),
                };
            }
            (_, Ok(truth), _) => quote!(Owned::boolean(#truth)),
            (.., View::Character(code)) => quote!(Owned::new(Obj::character(#code))),
            _ => {
                let number = self.shared.constant(value);
                return match usage {
                    Usage::Borrow => quote!(CONSTANTS[#number].lend()),
                    _ => quote!(Owned::constant(&CONSTANTS[#number])),
                };
            }
        };
        if usage == Usage::Borrow { quote!(#immediate.leak()) } else { immediate }
    }

    fn constant(&mut self, value: &Value, operand: &Operand) -> TokenStream {
        let representation = operand.representation;
        match (representation, i128::try_from(value), f64::try_from(value)) {
            (Object, ..) => self.object_constant(value, operand.usage),
            (Word, Ok(n), _) => (n as i64).into_token_stream(),
            (Wide, Ok(n), _) => n.into_token_stream(),
            (Float, _, Ok(float)) => {
                let bits = float.to_bits();
                quote!(f64::from_bits(#bits))
            }
            _ => unbox(self.object_constant(value, Usage::Borrow), Type::ANY, representation),
        }
    }

    /// An operand as a machine number, as a `Ref` if it is borrowed, and else as an `Owned`.
    pub(super) fn operand(&mut self, operand: &Operand) -> TokenStream {
        let var = match &operand.atom {
            Atom::Const(value) => return self.constant(value, operand),
            Atom::Var(var) => *var,
        };
        let lent = self.lend(var);
        match operand.usage {
            Usage::Borrow => lent,
            Usage::Move => variable(var).into_token_stream(),
            Usage::Clone if operand.ty.is_fixnum() => quote!(as_owned_fixnum(#lent)),
            Usage::Clone => quote!(Owned::of(#lent)),
        }
    }

    pub(super) fn operands(&mut self, operands: &[Operand]) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.operand(operand)).collect()
    }
}
