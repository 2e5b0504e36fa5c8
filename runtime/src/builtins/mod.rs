//! The functions that the runtime implements itself.
//!
//! [`table`] declares each one once. The checker, the evaluator, the exporter's stop list and
//! the docs all follow from it.

mod alists;
mod apply;
mod arrays;
mod context;
mod declare;
mod failures;
pub mod floats;
mod format;
mod indexes;
mod letters;
mod lists;
pub(crate) mod logical;
pub(crate) mod output;
mod pair_table;
pub mod reusing;
mod sets;
mod sharing;
pub(crate) mod stobjs;
mod symbols;
mod table;
mod text;
mod trees;
mod undefined;

use std::sync::OnceLock;

use hashbrown::HashMap;

use crate::base::{Result, Symbol};
use crate::data::Version;
use crate::engine::evaluator::{Arguments, MAX_ARITY};
use crate::heap::{Obj, Value};
use crate::program::Term;
use crate::sym;

pub(crate) use apply::apply;
pub use context::Context;
pub(crate) use failures::too_large;
pub(crate) use indexes::tidy as tidy_indexes;
pub(crate) use sharing::{Honses, Memos};
pub use table::{Builtin, operations};

pub(crate) type Implementation = fn(&mut Context, Arguments) -> Result<Obj>;

/// What may be assumed about a built-in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A function of its arguments that gives `t` or `nil` and cannot fail.
    Test,
    /// A function of its arguments that fails only for a budget.
    Pure,
    /// A function of its arguments that has no value for some, so it is run even if none is needed.
    Partial,
    /// It needs the running call, or has an effect, so it is run exactly where it is written.
    Effect,
    /// It always fails.
    Failure,
}

struct Row {
    /// Empty for an operation that only the lowering uses.
    name: &'static str,
    formals: &'static [&'static str],
    guard: Guard,
    kind: Kind,
    run: Implementation,
}

/// A term that can be a `static`.
enum Guard {
    Formal(&'static str),
    Integer(i32),
    Symbol(&'static str),
    And(&'static [Guard]),
    Or(&'static [Guard]),
    Call(Builtin, &'static [Guard]),
}

fn replacements(version: Version) -> impl Iterator<Item = (Builtin, Builtin)> {
    version.dialect().replaced.iter().copied().flatten().copied()
}

fn formal(name: &str) -> Symbol {
    Symbol::acl2(name.to_ascii_uppercase().as_bytes())
}

impl Guard {
    fn term(&self) -> Term {
        let branch = |test, yes, no| Term::call(sym!("IF"), [test, yes, no]);
        let terms = |guards: &'static [Self]| guards.iter().map(Self::term);
        match *self {
            Self::Formal(name) => Term::variable(formal(name)),
            Self::Integer(n) => Term::constant(n),
            Self::Symbol(name) => Term::constant(formal(name)),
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

impl Builtin {
    /// The built-in with this name in a program that states no version: 8.5's, or a later one's.
    pub fn named(name: Symbol) -> Option<Self> {
        Self::named_in(None, name)
    }

    pub(crate) fn named_in(version: Option<Version>, name: Symbol) -> Option<Self> {
        const CHOICES: usize = 1 + Version::ALL.len();
        static BY_NAME: [OnceLock<HashMap<Symbol, Builtin>>; CHOICES] =
            [const { OnceLock::new() }; CHOICES];
        let by_name =
            BY_NAME[version.map_or(0, |version| 1 + version as usize)].get_or_init(|| {
                let offered = |builtin: Self| version.map_or(Some(builtin), |v| builtin.as_in(v));
                Self::all().filter_map(offered).map(|builtin| (builtin.name(), builtin)).collect()
            });
        by_name.get(&name).copied()
    }

    /// What has its name in a version, if anything.
    pub fn as_in(self, version: Version) -> Option<Self> {
        let replacement = replacements(version).find(|&(old, _)| old == self);
        Version::range_with(self.name())
            .contains(&version)
            .then(|| replacement.map_or(self, |(_, new)| new))
    }

    /// Whether another version has something else under its name.
    pub fn differs_between_versions(self) -> bool {
        Version::ALL.into_iter().flat_map(replacements).any(|(old, _)| old == self)
    }

    /// All that ACL2 code can call, one for each name.
    pub fn all() -> impl Iterator<Item = Self> {
        let is_replacement = |builtin: Self| {
            Version::ALL.into_iter().flat_map(replacements).any(|(_, new)| new == builtin)
        };
        let named = Self::ALL.iter().copied().filter(|builtin| !builtin.row().name.is_empty());
        named.filter(move |&builtin| !is_replacement(builtin))
    }

    /// Whether it is ours rather than ACL2's: a part that stobj primitives and the like are made of.
    pub fn is_internal(self) -> bool {
        self.row().name.starts_with("%%")
    }

    /// The function's name.
    pub fn name(self) -> Symbol {
        formal(self.row().name)
    }

    /// The number of arguments.
    pub fn arity(self) -> usize {
        self.row().formals.len()
    }

    /// The variables of the guard.
    pub fn formals(self) -> Vec<Symbol> {
        self.row().formals.iter().copied().map(formal).collect()
    }

    /// The guard, which holds exactly when ACL2's does.
    pub fn guard(self) -> Term {
        self.row().guard.term()
    }

    /// What may be assumed about it.
    pub fn kind(self) -> Kind {
        self.row().kind
    }

    /// Whether a call whose result is not needed, or is known, may be left out.
    pub(crate) fn is_pure(self) -> bool {
        matches!(self.kind(), Kind::Test | Kind::Pure)
    }

    /// Runs it. Missing arguments are `nil`.
    pub(crate) fn call(
        self,
        context: &mut Context,
        arguments: impl IntoIterator<Item = Obj>,
    ) -> Result<Obj> {
        let mut arguments = arguments.into_iter();
        let padded: [Obj; MAX_ARITY] =
            std::array::from_fn(|_| arguments.next().unwrap_or_default());
        self.implementation()(context, Arguments::of(&padded))
    }

    #[inline(always)]
    pub(crate) fn implementation(self) -> Implementation {
        self.row().run
    }

    #[inline(always)]
    fn row(self) -> &'static Row {
        &table::ROWS[self as usize]
    }
}

/// What the expression in a row of the table may give.
trait Outcome {
    fn into_obj(self) -> Obj;
}

macro_rules! outcomes {
    ($(|$value:ident: $type:ty| $convert:expr;)*) => {$(
        impl Outcome for $type {
            #[inline(always)]
            fn into_obj(self) -> Obj {
                let $value = self;
                $convert
            }
        }
    )*};
}

outcomes! {
    |object: Obj| object;
    |object: &Obj| object.clone();
    |value: Value| value.into_obj();
    |truth: bool| Obj::boolean(truth);
    |_nothing: ()| Obj::NIL;
    |symbol: Symbol| Obj::symbol(symbol);
    |count: usize| count.into();
    |float: f64| float.into();
    |bytes: Vec<u8>| Obj::string(bytes);
}

impl<T: Outcome> Outcome for Option<T> {
    #[inline(always)]
    fn into_obj(self) -> Obj {
        self.map_or(Obj::NIL, T::into_obj)
    }
}
