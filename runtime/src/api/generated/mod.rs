//! What the macros' output calls. Nothing here is stable.

#[cfg(feature = "serde")]
pub mod readable;
pub mod shapes;
pub(crate) mod testing;
pub mod typed;

use std::fmt;

use crate::api::Environment;
use crate::base::Result;
use crate::base::memory::{self, Exemption};
use crate::builtins::{logical, stobjs};
use crate::engine::{Results, make_live};
use crate::heap::stobj::{Stobj, primitives};
use crate::heap::{Claim, Value};
use crate::program::FunctionId;
use crate::state::{self, State};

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

/// A live stobj, behind the type that the macro makes for it.
pub struct Live {
    stobj: Value,
    /// What Rust makes has no budget, even inside one.
    _exemption: Exemption,
}

impl Live {
    fn of(stobj: Value) -> Self {
        Self { stobj, _exemption: Exemption::default() }
    }

    fn without_budget(make: impl FnOnce() -> Value) -> Self {
        let (stobj, _exemption) = memory::exempt(make);
        Self { stobj, _exemption }
    }

    /// The stobj at `index` among the environment's, as its creator makes it.
    pub fn new(environment: &Environment, index: usize) -> Self {
        let program = environment.machine().program();
        let create = || stobjs::new(program, program.layouts()[index].name);
        Self::without_budget(|| create().expect("there is no memory for a new stobj").share())
    }

    /// The stobj at `index`, with this logical value.
    pub fn from_logical(environment: &Environment, index: usize, value: &Value) -> Result<Self> {
        let machine = environment.machine();
        make_live(machine, machine.program().layouts()[index].name, value).map(Self::of)
    }

    /// The stobj that a callback is given.
    pub fn lent(argument: &Value) -> Self {
        Self::of(argument.clone())
    }

    /// The logical value of a stobj that a function made.
    pub fn logical(result: &Value) -> Value {
        logical::of(result)
    }

    /// The logical value.
    pub fn to_logical(&self) -> Value {
        logical::of(&self.stobj)
    }

    /// The logical value of a field.
    pub fn field(&self, field: usize) -> Value {
        logical::of_field(&self.stobj, field)
    }

    /// The length of an array.
    pub fn length(&self, field: usize) -> usize {
        primitives::length(self.stobj.obj(), &field.into()).unwrap_or(0)
    }

    /// The logical value of an array's element.
    pub fn element(&self, field: usize, index: usize) -> Option<Value> {
        primitives::element_or_blank(self.stobj.obj(), &field.into(), &index.into())
            .ok()
            .map(|element| logical::of(&element.share()))
    }

    /// The logical value that a table has for `key`.
    pub fn lookup(&self, field: usize, key: &Value) -> Option<Value> {
        primitives::lookup(self.stobj.obj(), &field.into(), key.obj())
            .ok()?
            .map(|it| logical::of(&it.share()))
    }

    /// What to pass to a function.
    pub fn argument(&mut self) -> &mut Value {
        &mut self.stobj
    }

    /// What to pass to a function that only reads it.
    pub fn shared(&self) -> Value {
        self.stobj.clone()
    }

    /// Stores the stobj that a function returned, which is a different object after `swap-stobjs`.
    pub fn receive(&mut self, result: Value) {
        self.stobj = result;
    }
}

impl Clone for Live {
    fn clone(&self) -> Self {
        Self::without_budget(|| Stobj::duplicate(&self.stobj))
    }
}

impl fmt::Debug for Live {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_logical(), f)
    }
}
