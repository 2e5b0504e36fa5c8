//! From a value to Rust data, and saying where it does not fit.

use super::checking::Checking;
use super::{Shape, template_parts};
use crate::api::Environment;
use crate::base::memory::{self, Ceiling};
use crate::base::{Error, ErrorKind, deep, stack};
use crate::data::Form;
use crate::data::value::mismatch;
use crate::heap::Value;
use crate::program::FunctionId;

/// How deep structs and enums may nest. Rust drops, compares and prints them by recursion.
const MAX_DEPTH: usize = 1000;
/// How many steps at each end of a long path are shown.
const PATH_ENDS: usize = 8;

/// Some data, or why the value is not of its shape.
pub type Read<T> = Result<T, Box<Mismatch>>;

/// Why a value does not fit. It is cheap to make, since a union tries each of its cases.
pub struct Mismatch {
    cause: Cause,
    /// Innermost first.
    path: Vec<PathStep>,
}

enum Cause {
    Expected(&'static str, Value),
    Failed(Error),
}

enum PathStep {
    /// Such as `.x` or `::Dot`.
    Named(&'static str),
    Index(usize),
}

impl Mismatch {
    #[cold]
    pub(super) fn expected(what: &'static str, found: &Value) -> Box<Self> {
        Box::new(Self { cause: Cause::Expected(what, found.clone()), path: Vec::new() })
    }

    #[cold]
    pub(super) fn failed(error: Error) -> Box<Self> {
        Box::new(Self { cause: Cause::Failed(error), path: Vec::new() })
    }

    #[cold]
    pub(super) fn at(mut self: Box<Self>, index: usize) -> Box<Self> {
        self.path.push(PathStep::Index(index));
        self
    }

    /// Whether it says nothing of the value, as when a budget is exceeded.
    pub(super) fn is_fatal(&self) -> bool {
        matches!(&self.cause, Cause::Failed(error) if error.kind() != ErrorKind::Conversion)
    }

    /// Whether it says where the value goes wrong.
    pub(super) fn is_located(&self) -> bool {
        !self.is_fatal() && self.path.len() < MAX_DEPTH
    }

    #[cold]
    pub(super) fn into_error(self, root: &str) -> Error {
        let spell = |step: &PathStep| match step {
            PathStep::Named(name) => (*name).to_owned(),
            PathStep::Index(index) => format!("[{index}]"),
        };
        let mut steps: Vec<_> = self.path.iter().rev().map(spell).collect();
        if steps.len() > 2 * PATH_ENDS + 1 {
            steps.splice(PATH_ENDS..steps.len() - PATH_ENDS, [" ... ".into()]);
        }
        let error = match self.cause {
            Cause::Expected(what, found) => mismatch(&found, what),
            Cause::Failed(error) => error,
        };
        Error::new(error.kind(), format!("at `{root}{}`: {error}", steps.concat()))
    }
}

/// The state of one conversion.
pub struct Reading {
    pub(super) environment: &'static Environment,
    pub(super) constants: &'static [Value],
    depth: usize,
    /// A value may share its parts, and the data cannot, so the data may be vast.
    pub(super) bytes_left: usize,
    pub(super) checking: Checking,
    /// Whether the value has been refused already, and is being read again to find where.
    pub(super) is_locating: bool,
    /// Whether what is read as a handle is known to be of its type.
    pub(super) trusts_handles: bool,
    _memory: Option<Ceiling>,
}

impl Reading {
    #[inline]
    pub(super) fn new(environment: &'static Environment) -> Self {
        let constants = environment.machine().constants();
        let _memory = Ceiling::by_default();
        let bytes_left = memory::spare_bytes();
        Self {
            environment,
            constants,
            depth: 0,
            bytes_left,
            checking: Checking::default(),
            is_locating: false,
            trusts_handles: false,
            _memory,
        }
    }

    /// Counts memory that the data is about to take.
    #[inline]
    pub(super) fn take(&mut self, bytes: usize) -> Read<()> {
        let left = self.bytes_left.checked_sub(bytes);
        self.bytes_left = left.ok_or_else(|| Mismatch::failed(memory::exhausted()))?;
        Ok(())
    }

    /// Reads a struct or an enum, one level further in.
    #[inline]
    pub fn level<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_DEPTH {
            let message = format!("the value is nested more than {MAX_DEPTH} levels deep");
            return Err(Mismatch::failed(Error::new(ErrorKind::Conversion, message)));
        }
        stack::check().map_err(Mismatch::failed)?;
        self.depth += 1;
        let data = deep(|| read(self));
        self.depth -= 1;
        data
    }

    /// Reads a part, which a path calls `name`.
    #[inline]
    pub fn part<S: Shape>(&mut self, name: &'static str, value: &Value) -> Read<S::Rust> {
        S::read(value, self).map_err(|mut mismatch| {
            mismatch.path.push(PathStep::Named(name));
            mismatch
        })
    }

    /// The fields of a product whose template is the constant at `index`.
    #[inline]
    pub fn fields<'v, const N: usize>(
        &self,
        index: usize,
        what: &'static str,
        value: &'v Value,
    ) -> Read<[&'v Value; N]> {
        let mut fields = [value; N];
        let fits = find_fields(&self.constants[index], value, &mut fields);
        if fits { Ok(fields) } else { Err(Mismatch::expected(what, value)) }
    }

    /// The place of `key` in the list that is the constant at `index`, or else its length.
    #[inline]
    pub fn position(&self, index: usize, key: &Value) -> usize {
        self.constants[index].iter().take_while(|&member| member != key).count()
    }

    /// That `value` is not `what` it should be.
    #[cold]
    pub fn refuse<T>(&self, what: &'static str, value: &Value) -> Read<T> {
        Err(Mismatch::expected(what, value))
    }

    /// The first case of a union that fits. If none does, the fault that lies deepest is the one.
    pub fn first<T>(
        &mut self,
        what: &'static str,
        value: &Value,
        cases: &[fn(&Value, &mut Reading) -> Read<T>],
    ) -> Read<T> {
        let mut deepest = None::<Box<Mismatch>>;
        let bytes_left = self.bytes_left;
        for case in cases {
            self.bytes_left = bytes_left;
            match case(value, self) {
                Ok(data) => return Ok(data),
                Err(it) if it.is_fatal() => return Err(it),
                Err(it) if it.path.len() > deepest.as_ref().map_or(1, |it| it.path.len()) => {
                    deepest = Some(it)
                }
                Err(_) => {}
            }
        }
        match deepest {
            Some(mismatch) => Err(mismatch),
            None => self.refuse(what, value),
        }
    }

    /// Runs the recognizer that is the function at `index`.
    pub fn check(&self, index: usize, value: &Value) -> Read<()> {
        let machine = self.environment.machine();
        let id = FunctionId(index);
        if !machine.call(id, std::slice::from_ref(value)).map_err(Mismatch::failed)?.is_nil() {
            return Ok(());
        }
        let function = machine.program()[id].name.to_string();
        let recognizer = function.strip_suffix("$INLINE").unwrap_or(&function);
        let what = format!("a value that satisfies {recognizer}");
        Err(Mismatch::failed(mismatch(value, &what)))
    }
}

/// Whether `value` is just as the template has it. If so, `fields` then has its fields.
pub fn find_fields<'v>(
    mut template: &Value,
    mut value: &'v Value,
    fields: &mut [&'v Value],
) -> bool {
    while template.is_cons() {
        let (first, second, is_prod) = template_parts(template);
        let is_empty = || value.car().is_nil() && value.cdr().is_nil();
        let fits = if is_prod && is_empty() { value.is_nil() } else { value.is_cons() };
        if !fits || !find_fields(first, value.car(), fields) {
            return false;
        }
        template = second;
        value = value.cdr();
    }
    match template.as_count() {
        Some(field) => {
            let Some(place) = fields.get_mut(field) else { return false };
            *place = value;
            true
        }
        None => template.is_identical(value),
    }
}
