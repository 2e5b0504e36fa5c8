//! Variables and constants as Rust expressions. A variable is an `Obj` if it owns its value, a
//! machine number if its type allows, and else a `Ref`.

use acl2_runtime::internals::ir::{Atom, Operand, Type, Usage, Var};
use acl2_runtime::{Value, View};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::RoutineWriter;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Width {
    /// A fixnum, in an `i64`.
    Narrow,
    /// An `i128`.
    Wide,
    /// A finite `f64`.
    Float,
}

impl Width {
    pub fn of(ty: Type) -> Option<Self> {
        ty.bounds().map(|_| if ty.is_fixnum() { Self::Narrow } else { Self::Wide })
    }

    /// The same, for a type that may be that of the floats.
    pub fn of_number(ty: Type) -> Option<Self> {
        if ty == Type::Float { Some(Self::Float) } else { Self::of(ty) }
    }

    pub fn rust_type(self) -> TokenStream {
        match self {
            Self::Narrow => quote!(i64),
            Self::Wide => quote!(i128),
            Self::Float => quote!(f64),
        }
    }
}

pub(super) fn variable(var: Var) -> Ident {
    format_ident!("v{}", var.0)
}

impl RoutineWriter<'_, '_> {
    /// A variable as a `Ref`. That of a wide integer or a float lasts only for the statement.
    pub(super) fn lend(&self, var: Var) -> TokenStream {
        let name = variable(var);
        match self.unboxed[var] {
            Some(Width::Narrow) => quote!(fixnum(#name)),
            Some(Width::Wide | Width::Float) => quote!(Obj::from(#name).lend()),
            None if self.routine.owns(var) => quote!(#name.lend()),
            None => quote!(#name),
        }
    }

    /// The `Obj` of a variable that owns its value.
    pub(super) fn take(&self, var: Var) -> TokenStream {
        let name = variable(var);
        if self.unboxed[var].is_some() { quote!(Obj::from(#name)) } else { quote!(#name) }
    }

    fn constant(&mut self, value: &Value) -> TokenStream {
        match (i64::try_from(value), bool::try_from(value), value.view()) {
            (Ok(n), ..) if Type::of_constant(value).is_fixnum() => quote!(fixnum(#n)),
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

    pub(super) fn is_unboxed_float(&self, operand: &Operand) -> bool {
        operand.atom.var().is_some_and(|var| self.unboxed[var] == Some(Width::Float))
    }

    pub(super) fn borrowed(&mut self, operand: &Operand) -> TokenStream {
        self.operand(&Operand { usage: Usage::Borrow, ..operand.clone() })
    }

    /// An operand as an `f64`, if it is known to be a float.
    pub(super) fn float(&mut self, operand: &Operand) -> Option<TokenStream> {
        match &operand.atom {
            Atom::Const(value) => {
                let bits = f64::try_from(value).ok()?.to_bits();
                Some(quote!(f64::from_bits(#bits)))
            }
            Atom::Var(var) if self.is_unboxed_float(operand) => {
                Some(variable(*var).into_token_stream())
            }
            Atom::Var(_) => operand.ty.is_within(Type::Float).then(|| {
                let object = self.borrowed(operand);
                quote!(float(#object))
            }),
        }
    }

    /// An operand as a machine number, which its type allows it to be.
    pub(super) fn number(&mut self, operand: &Operand, width: Width) -> TokenStream {
        match width {
            Width::Float => self.float(operand).expect("its ty is within the floats"),
            _ => self.integer(operand, width),
        }
    }

    /// An operand as a machine integer: as many of its low bits as fit.
    pub(super) fn integer(&mut self, operand: &Operand, width: Width) -> TokenStream {
        let integer = match (&operand.atom, operand.ty.only()) {
            (_, Some(n)) if width == Width::Wide => return quote!(#n),
            (_, Some(n)) => return (n as i64).into_token_stream(),
            (Atom::Var(var), _)
                if self.unboxed[*var].is_some() && !self.is_unboxed_float(operand) =>
            {
                let name = variable(*var);
                quote!(#name)
            }
            _ => {
                let object = self.borrowed(operand);
                if operand.ty.is_fixnum() {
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
        let names = vars.iter().filter(|var| self.unboxed[**var].is_none()).copied().map(variable);
        quote!(#(drop(#names);)*)
    }
}
