//! What a built-in can see of the call from Rust that it is a part of.

use std::sync::LazyLock;

use super::sharing::{Honses, Memos};
use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::Packages;
use crate::heap::{Obj, Value};
use crate::program::{Builtin, FunctionId, Program};

/// What `apply$` needs from whatever runs the program's functions.
pub(crate) trait Engine {
    /// Calls a function, within a call that has begun. Several results come as a list.
    fn call_within(&self, context: &mut Context, id: FunctionId, arguments: &[Obj]) -> Result<Obj>;

    /// A live stobj with this logical value, which its recognizer must accept.
    fn make_live(&self, name: Symbol, value: &Value) -> Result<Value>;
}

/// The state of one call from Rust.
pub struct Context<'a> {
    program: &'a Program,
    /// `None` while the compiler folds a call on constants.
    engine: Option<&'a dyn Engine>,
    /// How many `:protect`ed functions of abstract stobjs have begun and not ended.
    pub(crate) unfinished_updates: usize,
    pub(super) honses: Option<Box<Honses>>,
    pub(super) memos: Option<Box<Memos>>,
}

impl<'a> Context<'a> {
    #[inline]
    pub(crate) fn new(program: &'a Program, engine: Option<&'a dyn Engine>) -> Self {
        Self { program, engine, unfinished_updates: 0, honses: None, memos: None }
    }

    pub(super) fn program(&self) -> &'a Program {
        self.program
    }

    pub(super) fn packages(&self) -> &'a Packages {
        &self.program.packages
    }

    pub(super) fn engine(&self) -> Result<&'a dyn Engine> {
        self.engine
            .ok_or_else(|| Error::new(ErrorKind::NonExecutable, "no function can be called here"))
    }
}

impl Builtin {
    /// Runs a built-in whose value depends only on its arguments, outside any call.
    pub(crate) fn call_alone(self, arguments: impl IntoIterator<Item = Obj>) -> Result<Obj> {
        static NO_FUNCTIONS: LazyLock<Program> = LazyLock::new(Program::default);
        self.call(&mut Context::new(&NO_FUNCTIONS, None), arguments)
    }
}
