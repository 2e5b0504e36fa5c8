//! The functions, stobjs and states that a host holds.

use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, OnceLock, TryLockError};

use acl2_runtime::generated::fields::{Place, Settable};
use acl2_runtime::generated::{self, Live};
use acl2_runtime::internals::{Abbreviated, FieldKind, Layout, Program, machine};
use acl2_runtime::{Environment, Error, State, Symbol, Value};

use crate::failure::{Failure, Misuse, Outcome};

fn program(environment: &Environment) -> &Program {
    machine(environment).program()
}

/// The symbol for a name that the generated code has.
fn symbol(environment: &Environment, name: &str) -> Outcome<Symbol> {
    Ok(environment.read(name)?.try_into()?)
}

/// A function of a program, which is looked up at its first use.
pub struct Function {
    environment: &'static Environment,
    name: &'static str,
    index: OnceLock<usize>,
}

impl Function {
    /// The function with this name, as ACL2 reads it.
    pub const fn new(environment: &'static Environment, name: &'static str) -> Self {
        Self { environment, name, index: OnceLock::new() }
    }

    #[inline]
    fn index(&self) -> Outcome<usize> {
        match self.index.get() {
            Some(&index) => Ok(index),
            None => self.look_up(),
        }
    }

    #[cold]
    fn look_up(&self) -> Outcome<usize> {
        let id = program(self.environment).find(symbol(self.environment, self.name)?);
        let id = id.ok_or_else(|| Failure::conversion(format!("{} is not defined", self.name)))?;
        Ok(*self.index.get_or_init(|| id.index()))
    }

    /// Its `N` results for these arguments.
    #[inline]
    pub fn call<const M: usize, const N: usize>(
        &self,
        arguments: [&mut Value; M],
        state: Option<&mut State>,
    ) -> Outcome<[Value; N]> {
        Ok(generated::call(self.environment, self.index()?, arguments, state)?)
    }

    /// The same for any number of arguments. Several results come as a list.
    pub fn call_with_any(
        &self,
        arguments: Vec<&mut Value>,
        state: Option<&mut State>,
    ) -> Outcome<Value> {
        Ok(generated::call_with_any(self.environment, self.index()?, arguments, state)?)
    }

    /// Whether it is true of one argument.
    pub fn accepts(&self, value: &Value) -> Outcome<bool> {
        let [truth] = self.call([&mut value.clone()], None)?;
        Ok(!truth.is_nil())
    }
}

/// Something that only one call may use at a time. A second is refused, and never waits.
pub struct Exclusive<T>(Mutex<T>);

impl<T> Exclusive<T> {
    /// It around `inner`.
    pub fn new(inner: T) -> Self {
        Self(Mutex::new(inner))
    }

    /// Takes it until the result is dropped.
    #[inline]
    pub fn take(&self) -> Outcome<MutexGuard<'_, T>> {
        match self.0.try_lock() {
            Ok(guard) => Ok(guard),
            // A failed call keeps the updates that it has made, however it failed.
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => Err(Failure::Misuse(
                Misuse::InUse,
                "a stobj or a state is in use by another thread, or is given twice".into(),
            )),
        }
    }
}

impl Exclusive<State> {
    /// Applies one of the methods that set a state up.
    pub fn change(&self, method: impl FnOnce(State) -> State) -> Outcome {
        let mut state = self.take()?;
        *state = method(std::mem::take(&mut state));
        Ok(())
    }

    /// Applies [`State::allow_read`] or [`State::allow_write`].
    pub fn grant(
        &self,
        directory: &Path,
        method: fn(State, &Path) -> Result<State, Error>,
    ) -> Outcome {
        // A method that fails drops its state, so it is tried on a new one first.
        method(State::new(), directory)?;
        let mut state = self.take()?;
        *state = method(std::mem::take(&mut state), directory)?;
        Ok(())
    }
}

/// A live stobj.
pub struct Stobj {
    environment: &'static Environment,
    /// Its place among the program's stobjs.
    index: usize,
    live: Exclusive<Live>,
}

impl Stobj {
    /// The stobj at `index` among the program's, as its creator makes it.
    pub fn new(environment: &'static Environment, index: usize) -> Self {
        Self { environment, index, live: Exclusive::new(Live::new(environment, index)) }
    }

    /// A copy, which changes apart from this one.
    pub fn duplicate(&self) -> Outcome<Self> {
        Ok(Self { live: Exclusive::new(self.live.take()?.clone()), ..*self })
    }

    fn layout(&self) -> &Layout {
        &program(self.environment).layouts()[self.index]
    }

    /// Itself, if it is the stobj at `index` in `environment`.
    #[inline]
    pub fn expect(&self, environment: &Environment, index: usize) -> Outcome<&Self> {
        if std::ptr::eq(self.environment, environment) && self.index == index {
            return Ok(self);
        }
        let wanted = program(environment).layouts()[index].name;
        let given = self.layout().name;
        Err(Failure::conversion(format!("expected this model's stobj {wanted}, but got a {given}")))
    }

    /// Takes it for a call.
    #[inline]
    pub fn take(&self) -> Outcome<MutexGuard<'_, Live>> {
        self.live.take()
    }

    /// Takes it for the sake of one field.
    pub fn field(&self, position: usize) -> Outcome<Field<'_>> {
        if position >= self.layout().fields.len() {
            return Err(Failure::Misuse(Misuse::Index, "the stobj has no such field".into()));
        }
        Ok(Field { stobj: self, live: self.take()?, position })
    }
}

/// A field of a stobj that has been taken.
pub struct Field<'s> {
    stobj: &'s Stobj,
    live: MutexGuard<'s, Live>,
    position: usize,
}

impl Field<'_> {
    fn name(&self) -> Symbol {
        self.stobj.layout().fields[self.position].name
    }

    /// Its value in the logic.
    pub fn get(&self) -> Value {
        self.live.field(self.position)
    }

    /// The number of an array's elements, or of a table's keys.
    pub fn length(&self) -> usize {
        match self.stobj.layout().fields[self.position].kind {
            FieldKind::Table => self.live.count(self.position),
            _ => self.live.length(self.position),
        }
    }

    /// The indexes of `count` elements from `offset` on, which the array must have.
    pub fn range(&self, offset: usize, count: usize) -> Outcome<Range<usize>> {
        let length = self.length();
        match offset.checked_add(count) {
            Some(end) if end <= length => Ok(offset..end),
            _ => {
                let name = self.name();
                let message =
                    format!("{name} has {length} elements, so not {count} from index {offset}");
                Err(Failure::Misuse(Misuse::Index, message))
            }
        }
    }

    /// Some of an array's elements.
    pub fn read(&self, offset: usize, count: usize) -> Outcome<impl Iterator<Item = Value>> {
        let element = |index| self.live.element(self.position, index).unwrap_or_default();
        Ok(self.range(offset, count)?.map(element))
    }

    /// One of them.
    pub fn element(&self, index: usize) -> Outcome<Value> {
        Ok(self.read(index, 1)?.next().unwrap_or_default())
    }

    /// An array that is stored as `T`, whose type must have every `T`.
    pub fn packed<T: Packed>(&mut self, offset: usize, count: usize) -> Outcome<&mut [T]> {
        let range = self.range(offset, count)?;
        let elements = T::lend(&mut self.live, self.position).get_mut(range);
        elements.ok_or_else(|| Failure::conversion("the array is not stored as this type"))
    }

    /// What a table has for a key.
    pub fn look_up(&self, key: &Value) -> Option<Value> {
        self.live.lookup(self.position, key)
    }

    fn store(&mut self, recognizer: &Function, place: Place, value: &Value) -> Outcome {
        let settable = Settable {
            environment: self.stobj.environment,
            field: self.position,
            name: str::from_utf8(self.name().name()).unwrap_or("the field"),
            recognizer: recognizer.index()?,
        };
        Ok(self.live.set(&settable, place, value)?)
    }

    /// Sets a scalar, if the field's `recognizer` accepts the value.
    pub fn set(&mut self, recognizer: &Function, value: &Value) -> Outcome {
        self.store(recognizer, Place::Whole, value)
    }

    /// Sets all of these elements, or none.
    pub fn write(&mut self, recognizer: &Function, offset: usize, values: &[Value]) -> Outcome {
        let range = self.range(offset, values.len())?;
        for value in values {
            if !recognizer.accepts(&Value::list([value]))? {
                let message =
                    format!("{} is not of the type of {}", Abbreviated(value), self.name());
                return Err(Failure::conversion(message));
            }
        }
        for (index, value) in range.zip(values) {
            self.store(recognizer, Place::Index(index), value)?;
        }
        Ok(())
    }

    /// Sets the length of an array.
    pub fn resize(&mut self, length: usize) -> Outcome {
        Ok(self.live.resize(self.stobj.environment, self.position, length)?)
    }

    /// Sets what a table has for a key.
    pub fn put(&mut self, recognizer: &Function, key: &Value, value: &Value) -> Outcome {
        self.store(recognizer, Place::Key(key), value)
    }

    /// Takes a key out of a table.
    pub fn remove(&mut self, key: &Value) -> Outcome {
        Ok(self.live.remove(self.position, key)?)
    }
}

/// An integer type that an array may be stored as.
pub trait Packed: Copy {
    /// The array that is the field at `position`, or nothing if that is stored in another way.
    fn lend(live: &mut Live, position: usize) -> &mut [Self];
}

macro_rules! packed {
    ($($integer:ty)*) => {$(
        impl Packed for $integer {
            fn lend(live: &mut Live, position: usize) -> &mut [Self] {
                live.slice_mut::<Self, Self>(position)
            }
        }
    )*};
}

packed!(u8 u16 u32 u64 i8 i16 i32 i64);
