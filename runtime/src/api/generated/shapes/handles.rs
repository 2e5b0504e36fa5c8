//! The shape of a [`Handle`], and the reading of what a handle vouches for.

use std::any::{Any, TypeId};
use std::marker::PhantomData;

use super::checking::Checking;
use super::{Read, Reading, Shape, Writing};
use crate::api::{Environment, Handle};
use crate::base::Result;
use crate::heap::Value;

/// A shape, as data.
pub struct Kind {
    id: fn() -> TypeId,
    pub(crate) read: fn(&Value, &mut Reading) -> Read<Box<dyn Any>>,
    /// See [`Shape::PARTS`].
    pub(crate) parts: &'static [&'static Kind],
}

impl Kind {
    pub(super) const fn of<S: Shape>() -> &'static Self {
        const {
            &Self {
                id: TypeId::of::<S>,
                read: |value, reading| Ok(Box::new(S::read(value, reading)?)),
                parts: S::PARTS,
            }
        }
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        (self.id)() == (other.id)()
    }
}

/// A handle on a value of the shape `S`.
pub struct Handled<S>(PhantomData<S>);

impl<S: Shape> Shape for Handled<S> {
    type Rust = Handle<S::Rust>;
    type Lent = Self::Rust;

    #[inline]
    fn read(value: &Value, reading: &mut Reading) -> Read<Self::Rust> {
        if !reading.trusts_handles
            && let Err(refusal) = S::check(value, reading)
        {
            // Converting the value finds the field at fault, unless it is too deep for that.
            let located = if refusal.is_fatal() { None } else { S::read(value, reading).err() };
            return Err(located.filter(|it| it.is_located()).unwrap_or(refusal));
        }
        Ok(Handle::of(value.clone(), reading.environment, Kind::of::<S>()))
    }

    fn write(handle: &Self::Lent, writing: &mut Writing) -> Value {
        writing.has_other_handle |= !handle.is_of(writing.environment, Kind::of::<S>());
        handle.into()
    }
}

/// How a cons shows that it is of a certain case of a union.
#[derive(Clone, Copy)]
pub enum Sign {
    /// Its car is in the list that is the constant at this index.
    Tags(usize),
    /// No other case has a cons.
    AnyCons,
    /// Only a check can tell.
    None,
}

impl Reading {
    /// Whether a value of a union is of the case that has the shape `S`.
    pub fn is_case<S: Shape>(&mut self, sign: Sign, value: &Value) -> Read<bool> {
        match sign {
            Sign::Tags(index) if value.is_cons() => {
                Ok(self.constants[index].iter().any(|tag| tag == value.car()))
            }
            Sign::AnyCons if value.is_cons() => Ok(true),
            _ => match S::check(value, self) {
                Err(refusal) if refusal.is_fatal() => Err(refusal),
                outcome => Ok(outcome.is_ok()),
            },
        }
    }
}

/// Converts a value that is known to be of its type, and so runs no recognizer on a cons.
#[inline]
pub fn read_trusted<T>(
    environment: &'static Environment,
    name: &str,
    value: &Value,
    read: impl FnOnce(&Value, &mut Reading) -> Read<T>,
) -> Result<T> {
    let mut reading = Reading::new(environment);
    reading.checking = Checking::Skipped;
    reading.trusts_handles = true;
    read(value, &mut reading).map_err(|mismatch| mismatch.into_error(name))
}

/// Converts a result, which is checked unless a theorem vouches for it.
pub fn read_result<S: Shape>(
    environment: &'static Environment,
    name: &str,
    value: &Value,
    is_vouched_for: bool,
) -> Result<S::Rust> {
    if is_vouched_for {
        read_trusted(environment, name, value, S::read)
    } else {
        super::read::<S>(environment, name, value)
    }
}

/// The view of a handle on a struct or an enum.
#[inline]
pub fn view<T, V>(
    handle: &Handle<T>,
    name: &str,
    read: impl FnOnce(&Value, &mut Reading) -> Read<V>,
) -> Result<V> {
    read_trusted(handle.environment(), name, handle.as_ref(), read)
}
