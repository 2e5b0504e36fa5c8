//! From Rust data to a value.

use std::borrow::Borrow;

use super::{Shape, template_parts};
use crate::api::Environment;
use crate::base::{deep, stack};
use crate::data::Form;
use crate::heap::{Obj, Value};

/// The state of one conversion.
pub struct Writing {
    /// Whether a `Some` has come out as `nil`, as it can for a type that has that value.
    pub(super) has_lost_some: bool,
    /// Whether the caller can report that the stack ran out, and whether it has.
    pub(super) may_stop: bool,
    pub(super) has_stopped: bool,
    /// Whether a handle was made for another type or environment than the one that is wanted.
    pub(super) has_other_handle: bool,
    pub(super) environment: &'static Environment,
    constants: &'static [Value],
    depth: usize,
    greatest_depth: usize,
}

impl Writing {
    pub(super) fn new(environment: &'static Environment) -> Self {
        Self {
            has_lost_some: false,
            may_stop: false,
            has_stopped: false,
            has_other_handle: false,
            environment,
            constants: environment.machine().constants(),
            depth: 0,
            greatest_depth: 0,
        }
    }

    pub(super) fn greatest_depth(&self) -> usize {
        self.greatest_depth
    }

    /// Writes a struct or an enum, one level further in.
    #[inline]
    pub fn level(&mut self, write: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.may_stop && stack::is_exhausted() {
            self.has_stopped = true;
            return Value::NIL;
        }
        self.depth += 1;
        self.greatest_depth = self.greatest_depth.max(self.depth);
        let value = deep(|| write(self));
        self.depth -= 1;
        value
    }

    /// Writes a part.
    #[inline]
    pub fn part<S: Shape>(&mut self, data: &S::Rust) -> Value {
        S::write(data.borrow(), self)
    }

    /// The product whose template is the constant at `index`.
    pub fn product(&self, index: usize, fields: &[Value]) -> Value {
        fill_template(&self.constants[index], fields)
    }

    /// An element of the list that is the constant at `index`.
    pub fn member(&self, index: usize, position: usize) -> Value {
        self.constants[index].nth(position).clone()
    }
}

/// The product that has this template and these fields.
#[inline]
pub fn fill_template(template: &Value, fields: &[Value]) -> Value {
    fill(template, fields).share()
}

fn fill(template: &Value, fields: &[Value]) -> Obj {
    if !template.is_cons() {
        let field = template.as_count().and_then(|field| fields.get(field));
        return field.unwrap_or(template).obj().clone();
    }
    let (first, second, is_prod) = template_parts(template);
    let car = fill(first, fields);
    let cdr = deep(|| fill(second, fields));
    if is_prod && car.is_nil() && cdr.is_nil() { Obj::NIL } else { Obj::cons(car, cdr) }
}
