//! What the macros' output calls. Nothing here is stable.

pub mod fields;
mod live;
#[cfg(feature = "serde")]
pub mod readable;
pub mod shapes;
pub(crate) mod testing;
pub mod typed;

use crate::api::Environment;
use crate::base::Result;
use crate::engine::Results;
use crate::heap::{Claim, Value};
use crate::program::FunctionId;
use crate::state::{self, State};

pub use live::Live;
pub use testing::{Expected, run_comparison, run_property, run_test};

/// The index of a constrained function, and the Rust function that implements it.
pub type Attachment = (usize, fn(&[Value], &mut State) -> Result<Value>);

/// The environment in an image, which is decoded when it is first needed.
pub const fn environment(
    image: &'static [u8],
    native: Option<crate::engine::native::NativeCode>,
    callbacks: &'static [Attachment],
) -> Environment {
    Environment::from_image(image, native, callbacks)
}

/// The value of the constant at `index` among those that were asked for.
pub fn constant(environment: &Environment, index: usize) -> Value {
    let (_, value) = &environment.machine().program().named_constants[index];
    value.clone()
}

/// The argument for a `state` formal.
pub fn state_token() -> Value {
    state::token().into()
}

/// Calls the function at `index`, which has `N` results.
pub fn call<const M: usize, const N: usize>(
    environment: &Environment,
    index: usize,
    arguments: [&mut Value; M],
    state: Option<&mut State>,
) -> Result<[Value; N]> {
    let claims = arguments.map(Claim::new);
    let arguments = claims.each_ref().map(Claim::lend);
    environment.machine().call_from_rust(FunctionId(index), &arguments, state, Results::Separate)
}

/// Like [`call`], for a caller that learns the arity only when it runs. Several results are a list.
pub fn call_with_any(
    environment: &Environment,
    index: usize,
    arguments: Vec<&mut Value>,
    state: Option<&mut State>,
) -> Result<Value> {
    let claims: Vec<_> = arguments.into_iter().map(Claim::new).collect();
    let arguments: Vec<_> = claims.iter().map(Claim::lend).collect();
    let machine = environment.machine();
    let [result] =
        machine.call_from_rust(FunctionId(index), &arguments, state, Results::Gathered)?;
    Ok(result)
}

/// A way into a guard-verified function that leaves out what handles vouch for.
pub struct Shortcut {
    /// The index of a function for the rest of the guard, unless nothing is left of it.
    pub guard: Option<usize>,
    /// The index of one that runs the function as if its guard held.
    pub unchecked: usize,
}

/// Like [`call`], and also tells whether the guard holds.
pub fn call_by_shortcut<const M: usize, const N: usize>(
    environment: &Environment,
    index: usize,
    arguments: [&mut Value; M],
    mut state: Option<&mut State>,
    shortcut: Shortcut,
) -> Result<([Value; N], bool)> {
    let machine = environment.machine();
    let claims = arguments.map(Claim::new);
    let arguments = claims.each_ref().map(Claim::lend);
    let mut is_within_guard = true;
    if let Some(guard) = shortcut.guard {
        let state = state.as_deref_mut();
        let [truth] =
            machine.call_from_rust(FunctionId(guard), &arguments, state, Results::Separate)?;
        is_within_guard = !truth.is_nil();
    }
    let function = FunctionId(if is_within_guard { shortcut.unchecked } else { index });
    Ok((machine.call_from_rust(function, &arguments, state, Results::Separate)?, is_within_guard))
}

/// What a callback gives for `N` results that are not stobjs: nothing, a value, or a list.
pub fn callback_results<const N: usize>(result: impl CallbackResult) -> Result<[Value; N]> {
    let result = result.into_value();
    if N < 2 {
        return Ok(std::array::from_fn(|_| result.clone()));
    }
    Ok(typed::parts(&result)?.map(Value::clone))
}

/// What a callback with stobjs may give.
pub trait CallbackResult {
    /// It as a value.
    fn into_value(self) -> Value;
}

impl CallbackResult for () {
    fn into_value(self) -> Value {
        Value::NIL
    }
}

impl CallbackResult for Value {
    fn into_value(self) -> Value {
        self
    }
}
