//! Typed access to the fields of a stobj that Rust code holds. A field is given by its position.
//!
//! A field holds only what its type allows, unless an export has broken ACL2's rules. Then a getter
//! here gives zero, `nil` or an empty slice.

use bytemuck::Pod;

use super::Live;
use crate::api::Environment;
use crate::base::{Error, ErrorKind, Result, budget, memory};
use crate::builtins::stobjs;
use crate::data::syntax::Abbreviated;
use crate::heap::stobj::direct::Stored;
use crate::heap::stobj::{Stobj, primitives};
use crate::heap::{Obj, Value};
use crate::program::FunctionId;

pub use crate::heap::stobj::direct::PackedCharacter;

/// A number or a boolean from a field.
pub fn converted<T: TryFrom<Value> + Default>(value: Value) -> T {
    value.try_into().unwrap_or_default()
}

/// The code of a character from a field.
pub fn character(value: Value) -> u8 {
    value.immediate().and_then(Obj::as_character).unwrap_or_default()
}

/// A place in a field.
#[derive(Clone, Copy)]
pub enum Place<'k> {
    /// All of a scalar field.
    Whole,
    /// An element of an array.
    Index(usize),
    /// An entry of a table.
    Key(&'k Value),
}

impl Place<'_> {
    /// `None` if there is no such index or key. An array has `nil` for a stobj that is not made yet.
    pub(super) fn get(self, stobj: &Value, field: usize) -> Option<Value> {
        let stobj = stobj.obj();
        let found = match self {
            Self::Whole => primitives::get(stobj, &field.into()).ok(),
            Self::Index(index) => primitives::element(stobj, &field.into(), &index.into()).ok(),
            Self::Key(key) => {
                budget::uncounted(|| primitives::lookup(stobj, &field.into(), key.obj())).ok()?
            }
        };
        found.map(Obj::share)
    }

    fn set(self, stobj: &Value, field: usize, new: &Value) -> Result<()> {
        let stobj = stobj.obj();
        let new = new.obj();
        match self {
            Self::Whole => primitives::set(stobj, &field.into(), new),
            Self::Index(index) => primitives::set_element(stobj, &field.into(), &index.into(), new),
            Self::Key(key) => primitives::put(stobj, &field.into(), key.obj(), new),
        }
    }

    /// The logical value of a field that has only this place.
    fn alone(self, value: &Value) -> Value {
        match self {
            Self::Whole => value.clone(),
            Self::Index(_) => Value::list([value]),
            Self::Key(key) => Value::list([Value::cons(key, value)]),
        }
    }
}

/// A field that Rust code may set.
pub struct Settable {
    /// The environment of its stobj.
    pub environment: &'static Environment,
    /// Its position.
    pub field: usize,
    /// Its name, for messages.
    pub name: &'static str,
    /// The index of the function that recognizes its logical values.
    pub recognizer: usize,
}

/// The type that the macro makes for a stobj.
pub trait Holder: Default {
    /// It around this stobj.
    fn holding(live: Live) -> Self;
    /// The stobj in it. It is no method, so that it cannot be mistaken for a field.
    fn live(this: &mut Self) -> &mut Live;
}

impl Live {
    /// The value of a scalar field.
    pub fn scalar(&self, field: usize) -> Value {
        Place::Whole.get(self.lender.stobj(), field).unwrap_or_default()
    }

    /// The elements of an array that is stored as `S`, which has the bytes of a `T`.
    pub fn slice<S: Stored + Pod, T: Pod>(&self, field: usize) -> &[T] {
        bytemuck::cast_slice(self.lender.slice::<S>(field).unwrap_or_default())
    }

    /// The same, to be changed.
    pub fn slice_mut<S: Stored + Pod, T: Pod>(&mut self, field: usize) -> &mut [T] {
        bytemuck::cast_slice_mut(self.lender.slice_mut::<S>(field).unwrap_or_default())
    }

    /// The number of keys in a table.
    pub fn count(&self, field: usize) -> usize {
        primitives::count(self.lender.stobj().obj(), &field.into()).unwrap_or(0)
    }

    /// Stores a value, if the field's recognizer accepts it.
    pub fn set(&mut self, settable: &Settable, place: Place, new: &Value) -> Result<()> {
        let &Settable { environment, field, name, recognizer } = settable;
        if let Place::Index(index) = place
            && index >= self.length(field)
        {
            let length = self.length(field);
            let message = format!("{name} has {length} elements, so it has no index {index}");
            return Err(Error::new(ErrorKind::GuardViolation, message));
        }
        if environment.machine().call(FunctionId(recognizer), &[place.alone(new)])?.is_nil() {
            let message = format!("{} is not of the type of {name}", Abbreviated(new));
            return Err(Error::new(ErrorKind::Conversion, message));
        }
        place.set(self.lender.stobj_mut(), field, new)
    }

    /// Sets the length of an array. The places that are added have its initial element.
    pub fn resize(&mut self, environment: &Environment, field: usize, length: usize) -> Result<()> {
        let stobj = self.lender.stobj_mut().obj();
        stobjs::resize(environment.machine().program(), stobj, &field.into(), &length.into())
    }

    /// Takes a key out of a table.
    pub fn remove(&mut self, field: usize, key: &Value) -> Result<()> {
        primitives::remove(self.lender.stobj_mut().obj(), &field.into(), key.obj())
    }

    /// Empties a table.
    pub fn clear(&mut self, field: usize) -> Result<()> {
        primitives::clear(self.lender.stobj_mut().obj(), &field.into())
    }

    /// The child in a place, only to be read. `None` if there is no such index or key.
    pub fn child<C: Holder>(&self, field: usize, place: Place) -> Option<C> {
        let stobj = self.lender.stobj();
        let child = match place {
            Place::Index(index) => {
                primitives::element_or_blank(stobj.obj(), &field.into(), &index.into())
                    .ok()?
                    .share()
            }
            _ => place.get(stobj, field)?,
        };
        Some(C::holding(Self::of(child)))
    }

    /// Takes the child out of a place that exists, or of a table, for `update`, and then puts it back.
    /// A child that is not there yet is made first.
    pub fn update_child<C: Holder, R>(
        &mut self,
        field: usize,
        place: Place,
        update: impl FnOnce(&mut C) -> R,
    ) -> R {
        let stobj = self.lender.stobj_mut();
        // With no other reference to it, the child needs no lock in a call.
        let take = || {
            let child = place.get(stobj, field)?;
            place.set(stobj, field, &Value::NIL).ok()?;
            (!child.is_nil()).then_some(child)
        };
        let (child, exemption) = memory::exempt(take);
        self.exemption.absorb(exemption);
        let child = child.map_or_else(C::default, |child| C::holding(Self::of(child)));
        update(&mut TakenChild { parent: self, field, place, child }.child)
    }
}

/// It goes back into its parent when it is dropped, so also after a panic.
struct TakenChild<'a, C: Holder> {
    parent: &'a mut Live,
    field: usize,
    place: Place<'a>,
    child: C,
}

impl<C: Holder> Drop for TakenChild<'_, C> {
    fn drop(&mut self) {
        let live = C::live(&mut self.child);
        let child = live.lender.stobj_mut();
        let parent = self.parent.lender.stobj_mut();
        if Stobj::if_unfinished(child.obj()).is_some() {
            Stobj::mark_unfinished(parent.obj());
        }
        // With no budget, this fails only where taking the child did.
        let (_, exemption) = memory::exempt(|| self.place.set(parent, self.field, child));
        self.parent.exemption.absorb(exemption);
        self.parent.exemption.absorb(std::mem::take(&mut live.exemption));
    }
}
