//! A stobj that Rust code holds.

use std::fmt;

use super::fields::Place;
use crate::api::Environment;
use crate::base::Result;
use crate::base::memory::{self, Exemption};
use crate::builtins::{logical, stobjs};
use crate::engine::make_live;
use crate::heap::Value;
use crate::heap::stobj::{Lender, Stobj, primitives};

/// A live stobj, behind the type that the macro makes for it.
pub struct Live {
    pub(super) lender: Lender,
    /// What Rust makes has no budget, even inside one.
    pub(super) exemption: Exemption,
}

impl Live {
    pub(super) fn of(stobj: Value) -> Self {
        Self { lender: Lender::new(stobj), exemption: Exemption::default() }
    }

    fn without_budget(make: impl FnOnce() -> Value) -> Self {
        let (stobj, exemption) = memory::exempt(make);
        Self { lender: Lender::new(stobj), exemption }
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
        logical::of(self.lender.stobj())
    }

    /// The logical value of a field.
    pub fn field(&self, field: usize) -> Value {
        logical::of_field(self.lender.stobj(), field)
    }

    /// The length of an array.
    pub fn length(&self, field: usize) -> usize {
        primitives::length(self.lender.stobj().obj(), &field.into()).unwrap_or(0)
    }

    /// The logical value of an array's element.
    pub fn element(&self, field: usize, index: usize) -> Option<Value> {
        primitives::element_or_blank(self.lender.stobj().obj(), &field.into(), &index.into())
            .ok()
            .map(|element| logical::of(&element.share()))
    }

    /// The logical value that a table has for `key`.
    pub fn lookup(&self, field: usize, key: &Value) -> Option<Value> {
        Place::Key(key).get(self.lender.stobj(), field).map(|it| logical::of(&it))
    }

    /// What to pass to a function.
    #[inline]
    pub fn argument(&mut self) -> &mut Value {
        self.lender.stobj_mut()
    }

    /// What to pass to a function that only reads it.
    pub fn shared(&self) -> Value {
        self.lender.stobj().clone()
    }

    /// Stores the stobj that a function returned, which is a different object after `swap-stobjs`.
    #[inline]
    pub fn receive(&mut self, result: Value) {
        *self.lender.stobj_mut() = result;
    }
}

impl Clone for Live {
    fn clone(&self) -> Self {
        Self::without_budget(|| Stobj::duplicate(self.lender.stobj()))
    }
}

impl fmt::Debug for Live {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_logical(), f)
    }
}
