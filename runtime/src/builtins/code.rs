//! Makes a Rust function of the expression in each row of the table of built-ins.
//!
//! What those expressions may name is what this file imports.

use super::floats::{self, doubles};
use super::{
    Context, alists, apply, arrays, callback, channels, counters, directories, expect, failures,
    globals, indexes, letters, lists, printing, sets, stobjs, symbols, system, text, trace, trees,
    violations,
};
use crate::base::{Result, Symbol};
use crate::data::number::{self, bits, cost, division, float, power};
use crate::data::order;
use crate::heap::stobj::primitives as stobj;
use crate::heap::{Arguments, MAX_ARITY, Obj, Value};
use crate::program::{Builtin, with_table};
use crate::state::{self, channels::Unit};
use crate::sym;

type Implementation = fn(&mut Context, Arguments) -> Result<Obj>;

/// The function that a row's expression is the body of.
macro_rules! operation {
    (Test $variant:ident $cx:ident ($($formal:ident)*) $body:expr) => {
        #[inline]
        pub fn $variant($($formal: &Obj),*) -> bool { $body }
    };
    (Pure $variant:ident $cx:ident ($($formal:ident)*) $body:expr) => {
        #[inline]
        pub fn $variant($($formal: &Obj),*) -> Result<Obj> { Ok(IntoObj::into_obj($body)) }
    };
    (Partial $($rest:tt)*) => { operation!(Pure $($rest)*); };
    (Effect $variant:ident $cx:ident ($($formal:ident)*) $body:expr) => {
        #[inline]
        pub fn $variant($cx: &mut Context, $($formal: &Obj),*) -> Result<Obj> {
            Ok(IntoObj::into_obj($body))
        }
    };
    (Failure $variant:ident $cx:ident ($($formal:ident)*) $body:expr) => {
        #[cold]
        pub fn $variant($($formal: &Obj),*) -> Result<Obj> { Err($body) }
    };
}

/// A call of that function.
macro_rules! invoke {
    (Test $variant:ident $cx:ident $($argument:expr),*) => {
        Ok(Obj::boolean(operations::$variant($($argument),*)))
    };
    (Effect $variant:ident $cx:ident $($argument:expr),*) => {
        operations::$variant($cx, $($argument),*)
    };
    ($kind:ident $variant:ident $cx:ident $($argument:expr),*) => {
        operations::$variant($($argument),*)
    };
}

macro_rules! implementations {
    ($cx:ident; $($kind:ident {
        $($variant:ident $name:literal ($($formal:ident)*) $(if $guard:tt)? => $body:expr;)*
    })*) => {
        /// A function for each built-in.
        #[allow(missing_docs, non_snake_case, unused_variables)]
        pub mod operations {
            use super::*;
            $($(operation!($kind $variant $cx ($($formal)*) $body);)*)*
        }

        #[allow(unused_variables)]
        static IMPLEMENTATIONS: [Implementation; Builtin::ALL.len()] = [$($(|$cx, arguments| {
            let [$($formal,)* ..] = arguments.all();
            invoke!($kind $variant $cx $($formal),*)
        },)*)*];
    };
}

with_table!(implementations);

impl Builtin {
    /// Runs the built-in. Missing arguments are `nil`.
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
        IMPLEMENTATIONS[self as usize]
    }
}

/// What the expression in a row of the table may give.
trait IntoObj {
    fn into_obj(self) -> Obj;
}

macro_rules! outcomes {
    ($(|$value:ident: $type:ty| $convert:expr;)*) => {$(
        impl IntoObj for $type {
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
    |count: u64| count.into();
    |float: f64| float.into();
    |bytes: Vec<u8>| Obj::string(bytes);
}

impl<T: IntoObj> IntoObj for Option<T> {
    #[inline(always)]
    fn into_obj(self) -> Obj {
        self.map_or(Obj::NIL, T::into_obj)
    }
}
