//! What the functions of a C library are made of.

pub mod fields;
mod pointers;
mod scalars;
pub mod states;
pub mod values;

use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::LocalKey;
use std::time::Duration;

use acl2_runtime::{Budget, Environment, ErrorKind, State, Value};

use crate::failure::{Failure, Misuse, Outcome};
use crate::objects::{Exclusive, Stobj};
pub use pointers::{Buffer, Destination, Elements, Out, Text};
pub use scalars::{Boolean, Character, Scalar};

/// What a function gives back. `cargo acl2 build` writes the same numbers into the header.
#[derive(Clone, Copy)]
enum Status {
    Ok = 0,
    BadArgument = 1,
    GuardViolation = 2,
    OverBudget = 3,
    Failed = 4,
    Bug = 5,
}

impl Status {
    fn of(failure: &Failure) -> Self {
        let Failure::Acl2(error) = failure else { return Self::BadArgument };
        match error.kind() {
            ErrorKind::Conversion | ErrorKind::Syntax | ErrorKind::UnknownPackage => {
                Self::BadArgument
            }
            ErrorKind::GuardViolation => Self::GuardViolation,
            ErrorKind::StepLimit | ErrorKind::MemoryLimit => Self::OverBudget,
            _ => Self::Failed,
        }
    }
}

/// What each pointer that C holds leads to. SystemVerilog has one type for them all, so the kind is
/// checked at each use.
pub enum Object {
    /// A `NAME_value`.
    Value(Value),
    /// A stobj.
    Stobj(Stobj),
    /// A `NAME_state`.
    State(Box<Exclusive<State>>),
}

/// A pointer that C has been given, and now passes back.
pub type Handle<'a> = Option<&'a Object>;

/// A pointer that C is given, or that it gives back to be freed.
pub type Owned = Option<Box<Object>>;

fn wrong_kind(name: &str, wanted: &str) -> Failure {
    Failure::Misuse(Misuse::Conversion, format!("`{name}` is not a {wanted}"))
}

/// The value behind the parameter `name`.
#[inline]
pub fn value<'a>(handle: Handle<'a>, name: &str) -> Outcome<&'a Value> {
    match handle.ok_or_else(|| pointers::null(name))? {
        Object::Value(value) => Ok(value),
        _ => Err(wrong_kind(name, "value")),
    }
}

/// The state behind the parameter `name`.
pub fn state<'a>(handle: Handle<'a>, name: &str) -> Outcome<&'a Exclusive<State>> {
    match handle.ok_or_else(|| pointers::null(name))? {
        Object::State(state) => Ok(state),
        _ => Err(wrong_kind(name, "state")),
    }
}

/// A pointer for C to keep.
pub fn owned(value: Value) -> Owned {
    Some(Box::new(Object::Value(value)))
}

/// The limits that `NAME_set_budget` was given. Zero is no limit.
#[derive(Clone, Copy)]
struct Limits {
    steps: u64,
    bytes: u64,
    milliseconds: u64,
}

/// What a library keeps for each thread.
pub struct Thread {
    limits: Cell<Option<Limits>>,
    last_error: RefCell<Option<CString>>,
    /// The text that was printed last.
    printed: RefCell<Option<CString>>,
}

impl Thread {
    /// That of a thread which has made no call.
    #[expect(clippy::new_without_default, reason = "it is only for a constant")]
    pub const fn new() -> Self {
        Self {
            limits: Cell::new(None),
            last_error: RefCell::new(None),
            printed: RefCell::new(None),
        }
    }
}

/// One model. Several in a program may share this crate's code, but not their errors or budgets.
pub struct Library {
    /// Its program.
    pub environment: &'static Environment,
    /// What it keeps for each thread.
    pub thread: &'static LocalKey<Thread>,
}

impl Library {
    /// Runs the body of a function, and gives its status. No panic gets past this.
    #[inline]
    pub fn run(&self, body: impl FnOnce() -> Outcome) -> c_int {
        let (status, message) = match catch_unwind(AssertUnwindSafe(body)) {
            Ok(Ok(())) => return Status::Ok as c_int,
            Ok(Err(failure)) => (Status::of(&failure), failure.to_string()),
            Err(panic) => {
                let cause = panic.downcast_ref::<String>().map(String::as_str);
                let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
                (Status::Bug, format!("the library could not go on: {cause}"))
            }
        };
        _ = self.thread.try_with(|thread| thread.last_error.replace(Some(c_string(message))));
        status as c_int
    }

    /// The same for a function that makes an object, and gives null if it fails.
    pub fn make(&self, body: impl FnOnce() -> Outcome<Object>) -> Owned {
        let mut made = None;
        self.run(|| body().map(|object| made = Some(Box::new(object))));
        made
    }

    /// Frees an object.
    pub fn free(&self, object: Owned) {
        self.run(|| {
            drop(object);
            Ok(())
        });
    }

    /// Runs a call of ACL2 code under this thread's budget.
    #[inline]
    pub fn within_budget<T>(&self, call: impl FnOnce() -> T) -> T {
        let limits = self.thread.try_with(|thread| thread.limits.get());
        let Ok(Some(Limits { steps, bytes, milliseconds })) = limits else { return call() };
        let mut budget = Budget::new();
        if steps > 0 {
            budget = budget.steps(steps);
        }
        if bytes > 0 {
            budget = budget.memory(bytes.try_into().unwrap_or(usize::MAX));
        }
        if milliseconds > 0 {
            budget = budget.time(Duration::from_millis(milliseconds));
        }
        budget.run(call)
    }

    /// `NAME_set_budget`.
    pub fn set_budget(&self, steps: u64, bytes: u64, milliseconds: u64) {
        let has_limit = [steps, bytes, milliseconds] != [0; 3];
        let limits = has_limit.then_some(Limits { steps, bytes, milliseconds });
        _ = self.thread.try_with(|thread| thread.limits.set(limits));
    }

    /// `NAME_last_error`.
    pub fn last_error(&self) -> *const c_char {
        let message = |thread: &Thread| thread.last_error.borrow().as_ref().map(|it| it.as_ptr());
        self.thread.try_with(message).ok().flatten().unwrap_or(c"".as_ptr())
    }

    /// A pointer to `text`, which lasts until this thread keeps another.
    fn keep(&self, text: String) -> Outcome<*const c_char> {
        let keep = |thread: &Thread| thread.printed.borrow_mut().insert(c_string(text)).as_ptr();
        self.thread.try_with(keep).map_err(|_| Failure::conversion("the thread is ending"))
    }

    /// The stobj behind the parameter `name`, which must be the one at `index` in the program.
    #[inline]
    pub fn stobj<'a>(&self, handle: Handle<'a>, index: usize, name: &str) -> Outcome<&'a Stobj> {
        match handle.ok_or_else(|| pointers::null(name))? {
            Object::Stobj(stobj) => stobj.expect(self.environment, index),
            _ => Err(wrong_kind(name, "stobj")),
        }
    }
}

fn c_string(text: String) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}
