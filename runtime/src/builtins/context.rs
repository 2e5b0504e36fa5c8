//! What a built-in can see of the call from Rust that it is a part of.

use std::sync::LazyLock;

use super::sharing::{self, Owner, Tables};
use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::Packages;
use crate::heap::{Obj, Value};
use crate::program::{Builtin, FunctionId, Program};
use crate::state::State;

/// What `apply$` needs from whatever runs the program's functions.
pub(crate) trait Engine {
    /// The key under which this engine's [`Tables`] are kept between calls.
    fn id(&self) -> &Owner;

    /// Calls a function, within a call that has begun. Several results come as a list.
    fn call_within(&self, context: &mut Context, id: FunctionId, arguments: &[Obj]) -> Result<Obj>;

    /// A live stobj with this logical value, which its recognizer must accept.
    fn make_live(&self, name: Symbol, value: &Value) -> Result<Value>;
}

/// What belongs to one call from Rust.
pub struct Context<'a> {
    program: &'a Program,
    /// `None` while the compiler folds a call on constants.
    engine: Option<&'a dyn Engine>,
    /// The state that the call was given, if its function takes one.
    given_state: Option<&'a mut State>,
    /// Otherwise, one for `cw` and `with-local-state`, made when it is first needed.
    own_state: Option<Box<State>>,
    /// How many `:protect`ed functions of abstract stobjs have begun and not ended.
    pub(crate) unfinished_updates: usize,
    /// The stobjs that `with-global-stobj` has taken out of the state.
    pub(super) global_stobjs: Vec<Value>,
    /// Whether `with-global-stobj` has put back a different stobj from the one it took out, as
    /// happens after `swap-stobjs`.
    pub(super) has_swapped_global: bool,
    /// How many traced calls have begun and not ended.
    pub(super) trace_depth: usize,
    tables: Option<Box<Tables>>,
}

impl<'a> Context<'a> {
    #[inline]
    pub(crate) fn new(
        program: &'a Program,
        engine: Option<&'a dyn Engine>,
        given_state: Option<&'a mut State>,
    ) -> Self {
        Self {
            program,
            engine,
            given_state,
            own_state: None,
            unfinished_updates: 0,
            global_stobjs: Vec::new(),
            has_swapped_global: false,
            trace_depth: 0,
            tables: None,
        }
    }

    #[inline(always)]
    pub(super) fn tables(&mut self) -> &mut Tables {
        match self.tables {
            Some(ref mut tables) => tables,
            None => self.fetch_tables(),
        }
    }

    #[cold]
    fn fetch_tables(&mut self) -> &mut Tables {
        self.tables.insert(self.engine.map_or_else(Box::default, |engine| Tables::of(engine.id())))
    }

    #[inline]
    pub(super) fn state(&mut self) -> &mut State {
        match &mut self.given_state {
            Some(state) => state,
            None => self.own_state.get_or_insert_with(|| Box::new(State::printing())),
        }
    }

    /// Writes out what the call has left in buffers, and puts its tables away. A failed call
    /// drops the tables, since it may have changed a nested stobj without updating the parent
    /// stobj.
    #[inline(always)]
    pub(crate) fn finish(&mut self, has_failed: bool) -> Result<()> {
        match (self.engine, self.tables.take()) {
            (Some(engine), _) if has_failed => Tables::discard(engine.id()),
            (Some(engine), Some(tables)) => tables.put_away(engine.id()),
            _ => {}
        }
        sharing::release_keys();
        match self.given_state.as_deref_mut().or(self.own_state.as_deref_mut()) {
            Some(state) => state.end_call(),
            None => Ok(()),
        }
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
        self.call(&mut Context::new(&NO_FUNCTIONS, None, None), arguments)
    }
}
