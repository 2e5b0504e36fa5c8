//! The built-ins on what `state` holds in memory: its global variables and its stobjs.

use std::env;

use super::{Context, expect, recovery, stobjs};
use crate::base::{Error, ErrorKind, Result};
use crate::heap::{Obj, Value};
use crate::state::files::name_of;
use crate::sym;

pub fn get(cx: &mut Context, name: &Obj) -> Result<Value> {
    let name = expect::symbol(name)?;
    let program = cx.program();
    let globals = &cx.state().globals;
    match globals.changed(name) {
        Some(value) => Ok(value.clone()),
        None if name == sym!("GUARD-CHECKING-ON") => Ok(program.guard_checking.symbol().into()),
        None if name == sym!("CONNECTED-BOOK-DIRECTORY") => current_directory(),
        None => globals.get(name, program.version().unwrap_or_default()).cloned(),
    }
}

fn current_directory() -> Result<Value> {
    let directory = env::current_dir().map_err(|error| {
        Error::new(ErrorKind::Input, format!("cannot find the current directory: {error}"))
    })?;
    Ok(Value::string(name_of(&directory.join(""))))
}

pub fn is_bound(cx: &mut Context, name: &Obj) -> Result<bool> {
    let version = cx.program().version().unwrap_or_default();
    Ok(cx.state().globals.is_bound(expect::symbol(name)?, version))
}

pub fn set(cx: &mut Context, name: &Obj, value: Option<&Obj>) -> Result<()> {
    cx.state().globals.set(expect::symbol(name)?, value.map(|value| value.clone().share()));
    Ok(())
}

/// The one instance of a stobj that `with-global-stobj` reaches.
pub fn stobj(cx: &mut Context, name: &Obj) -> Result<Value> {
    let layout = cx.program().layout(expect::symbol(name)?)?;
    let live = match cx.state().stobjs.get(&layout.form) {
        Some(live) => live.clone(),
        None => {
            let live = stobjs::new(cx.program(), layout.name)?.share();
            cx.state().stobjs.insert(layout.form.clone(), live.clone());
            live
        }
    };
    recovery::check_finished(live.obj())?;
    if !cx.global_stobjs.contains(&live) {
        cx.global_stobjs.push(live.clone());
    }
    Ok(live)
}

pub fn set_stobj(cx: &mut Context, name: &Obj, live: &Obj) -> Result<()> {
    let layout = cx.program().layout(expect::symbol(name)?)?;
    let old = cx.state().stobjs.insert(layout.form.clone(), live.clone().share());
    if let Some(old) = old.filter(|old| old.obj() != live) {
        cx.has_swapped_global = true;
        cx.global_stobjs.retain(|taken| *taken != old);
    }
    Ok(())
}
