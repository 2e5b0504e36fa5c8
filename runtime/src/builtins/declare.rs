//! The macro that turns the table of built-ins into code.

/// A guard: `(and ...)`, `(or ...)`, `(quote "name")`, a call such as `(Natp n)`, a formal, or
/// an integer.
macro_rules! guard {
    () => { Guard::And(&[]) };
    ($formal:ident) => { Guard::Formal(stringify!($formal)) };
    ($n:literal) => { Guard::Integer($n) };
    ((quote $name:literal)) => { Guard::Symbol($name) };
    ((and $($all:tt)*)) => { Guard::And(&[$(guard!($all)),*]) };
    ((or $($any:tt)*)) => { Guard::Or(&[$(guard!($any)),*]) };
    (($builtin:ident $($argument:tt)*)) => { Guard::Call(Builtin::$builtin, &[$(guard!($argument)),*]) };
}

/// The function that a row's expression is the body of.
macro_rules! operation {
    (Test $variant:ident $cx:ident ($($formal:ident)*) $body:expr) => {
        #[inline]
        pub fn $variant($($formal: &Obj),*) -> bool { $body }
    };
    (Pure $variant:ident $cx:ident ($($formal:ident)*) $body:expr) => {
        #[inline]
        pub fn $variant($($formal: &Obj),*) -> Result<Obj> { Ok(Outcome::into_obj($body)) }
    };
    (Partial $($rest:tt)*) => { operation!(Pure $($rest)*); };
    (Effect $variant:ident $cx:ident ($($formal:ident)*) $body:expr) => {
        #[inline]
        pub fn $variant($cx: &mut Context, $($formal: &Obj),*) -> Result<Obj> { Ok(Outcome::into_obj($body)) }
    };
    (Failure $variant:ident $cx:ident ($($formal:ident)*) $body:expr) => {
        #[cold]
        pub fn $variant($($formal: &Obj),*) -> Result<Obj> { Err($body) }
    };
}

/// A call of that function.
macro_rules! invoke {
    (Test $variant:ident $cx:ident $($argument:expr),*) => { Ok(Obj::boolean(operations::$variant($($argument),*))) };
    (Effect $variant:ident $cx:ident $($argument:expr),*) => { operations::$variant($cx, $($argument),*) };
    ($kind:ident $variant:ident $cx:ident $($argument:expr),*) => { operations::$variant($($argument),*) };
}

/// Takes the name by which effects know the [`Context`](crate::builtins::Context), then sections
/// named after a [`Kind`](super::Kind), whose rows are
///
/// ```text
/// Variant "acl2-name" (formals) if guard => expression;
/// ```
macro_rules! builtins {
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

        /// A function for each built-in.
        #[allow(missing_docs, non_snake_case, unused_variables)]
        pub mod operations {
            use super::*;
            $($(operation!($kind $variant $cx ($($formal)*) $body);)*)*
        }

        #[allow(unused_variables)]
        pub(super) static ROWS: [Row; Builtin::ALL.len()] = [$($(Row {
            name: $name,
            formals: &[$(stringify!($formal)),*],
            guard: guard!($($guard)?),
            kind: Kind::$kind,
            run: |$cx, arguments| {
                let [$($formal,)* ..] = arguments.all();
                invoke!($kind $variant $cx $($formal),*)
            },
        },)*)*];
    };
}

pub(super) use {builtins, guard, invoke, operation};
