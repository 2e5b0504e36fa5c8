//! What a program needs to know of the *built-ins*, the functions that the runtime implements in
//! Rust.
//!
//! [`table`] declares each built-in once. The checker, both engines, the docs, and the list of
//! functions that the exporter need not export are all derived from that table.

mod guard;
mod table;
mod versions;

use super::Term;
use crate::base::Symbol;
use guard::{Guard, guard};
pub(crate) use table::with_table;

/// What may be assumed about a built-in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A function of its arguments that gives `t` or `nil` and cannot fail.
    Test,
    /// A function of its arguments that fails only for a budget.
    Pure,
    /// A function of its arguments that fails on some of them, so a call is run even if its result
    /// is unused.
    Partial,
    /// It needs the context of the running call, or has a side effect, so a call is never moved or
    /// removed.
    Effect,
    /// It always fails.
    Failure,
}

struct Declaration {
    identifier: &'static str,
    name: &'static str,
    formals: &'static [&'static str],
    guard: Guard,
    kind: Kind,
}

macro_rules! declarations {
    ($cx:ident; $($kind:ident {
        $($variant:ident $name:literal ($($formal:ident)*) $(if $guard:tt)? => $body:expr;)*
    })*) => {
        /// A function that the runtime implements.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u16)]
        pub enum Builtin {
            $($(#[doc = concat!("`(", $name, $(" ", stringify!($formal),)* ")`")] $variant,)*)*
        }

        impl Builtin {
            pub(crate) const ALL: &[Self] = &[$($(Self::$variant,)*)*];
        }

        static DECLARATIONS: [Declaration; Builtin::ALL.len()] = [$($(Declaration {
            identifier: stringify!($variant),
            name: $name,
            formals: &[$(stringify!($formal)),*],
            guard: guard!($($guard)?),
            kind: Kind::$kind,
        },)*)*];
    };
}

with_table!(declarations);

fn upper_case_symbol(name: &str) -> Symbol {
    Symbol::acl2(name.to_ascii_uppercase().as_bytes())
}

impl Builtin {
    /// Whether this is our own helper, such as a piece of a stobj's accessor, rather than a
    /// function of ACL2.
    pub fn is_internal(self) -> bool {
        self.declaration().name.starts_with("%%")
    }

    /// The function's name.
    pub fn name(self) -> Symbol {
        upper_case_symbol(self.declaration().name)
    }

    /// The number of arguments.
    pub fn arity(self) -> usize {
        self.declaration().formals.len()
    }

    /// The variables of the guard.
    pub fn formals(self) -> Vec<Symbol> {
        self.declaration().formals.iter().copied().map(upper_case_symbol).collect()
    }

    /// The guard, which holds exactly when ACL2's does.
    pub fn guard(self) -> Term {
        self.declaration().guard.term()
    }

    /// What may be assumed about it.
    pub fn kind(self) -> Kind {
        self.declaration().kind
    }

    /// Whether a call whose result is not needed, or is known, may be left out.
    pub(crate) fn is_pure(self) -> bool {
        matches!(self.kind(), Kind::Test | Kind::Pure)
    }

    /// Whether its result is a cons of its first two arguments.
    pub(crate) fn makes_cons(self) -> bool {
        matches!(self, Self::Cons | Self::ConsWithHint)
    }

    /// The name of its variant, which is also that of its function in native code.
    pub fn identifier(self) -> &'static str {
        self.declaration().identifier
    }

    #[inline(always)]
    fn declaration(self) -> &'static Declaration {
        &DECLARATIONS[self as usize]
    }
}
