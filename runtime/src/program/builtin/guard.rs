//! The guards of built-ins, in a form that can stand in a `static`.

use super::{Builtin, upper_case_symbol};
use crate::program::Term;
use crate::sym;

/// A term that can be a `static`.
pub(super) enum Guard {
    Formal(&'static str),
    Integer(i32),
    Symbol(&'static str),
    And(&'static [Guard]),
    Or(&'static [Guard]),
    Call(Builtin, &'static [Guard]),
}

/// A guard: `(and ...)`, `(or ...)`, `(quote "name")`, a call such as `(Natp n)`, a formal, or
/// an integer.
macro_rules! guard {
    () => { Guard::And(&[]) };
    ($formal:ident) => { Guard::Formal(stringify!($formal)) };
    ($n:literal) => { Guard::Integer($n) };
    ((quote $name:literal)) => { Guard::Symbol($name) };
    ((and $($all:tt)*)) => { Guard::And(&[$(guard!($all)),*]) };
    ((or $($any:tt)*)) => { Guard::Or(&[$(guard!($any)),*]) };
    (($builtin:ident $($argument:tt)*)) => {
        Guard::Call(Builtin::$builtin, &[$(guard!($argument)),*])
    };
}

pub(super) use guard;

impl Guard {
    pub fn term(&self) -> Term {
        let branch = |test, yes, no| Term::call(sym!("IF"), [test, yes, no]);
        let terms = |guards: &'static [Self]| guards.iter().map(Self::term);
        match *self {
            Self::Formal(name) => Term::variable(upper_case_symbol(name)),
            Self::Integer(n) => Term::constant(n),
            Self::Symbol(name) => Term::constant(upper_case_symbol(name)),
            Self::Call(builtin, arguments) => Term::call(builtin.name(), terms(arguments)),
            Self::And(all) => (terms(all).rev())
                .reduce(|rest, first| branch(first, rest, Term::constant(false)))
                .unwrap_or_else(|| Term::constant(true)),
            Self::Or(any) => (terms(any).rev())
                .reduce(|rest, first| branch(first.clone(), first, rest))
                .unwrap_or_else(|| Term::constant(false)),
        }
    }
}
