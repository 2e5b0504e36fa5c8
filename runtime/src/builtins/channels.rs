//! The built-ins that open channels, and read and write them.

use super::{Context, expect, globals};
use crate::base::{Result, Symbol};
use crate::data::Form;
use crate::heap::{Obj, Value};
use crate::state::channels::Unit;
use crate::state::input::{Manner, Vocabulary};
use crate::sym;

fn unit_named(keyword: &Obj) -> Result<Unit> {
    let unit = keyword.as_symbol().and_then(Unit::named);
    unit.ok_or_else(|| expect::misfit(keyword, "one of :CHARACTER, :BYTE and :OBJECT"))
}

pub fn open_input(cx: &mut Context, file: &Obj, unit: &Obj) -> Result<Option<Symbol>> {
    let path = expect::path(cx, file)?;
    cx.state().open_input(&path, unit_named(unit)?)
}

pub fn open_output(cx: &mut Context, file: &Obj, unit: &Obj) -> Result<Option<Symbol>> {
    let is_file = file.as_symbol() != Some(sym!(":STRING"));
    let path = if is_file { Some(expect::path(cx, file)?) } else { None };
    cx.state().open_output(path.as_deref(), unit_named(unit)?)
}

#[inline]
pub fn read_byte(cx: &mut Context, channel: &Obj, unit: Unit) -> Result<Option<u8>> {
    cx.state().channels.read_byte(expect::symbol(channel)?, unit)
}

/// A list of the next object, or `nil` at the end of the file.
pub fn read_object(cx: &mut Context, channel: &Obj, manner: &Obj) -> Result<Value> {
    let manner = match manner.clone().share().keyword_name() {
        Some("SKIPPING") => Manner::Skipping,
        Some("KEEPING-CASE") => Manner::KeepingCase,
        _ => Manner::Usual,
    };
    let packages = cx.packages();
    let version = cx.program().version();
    let current = globals::get(cx, &Obj::symbol(sym!("CURRENT-PACKAGE")))?;
    let current_package = packages.expect(current.as_bytes().unwrap_or_default())?;
    let vocabulary = Vocabulary { packages, current_package, version };
    Ok(Value::list(cx.state().channels.read_object(
        expect::symbol(channel)?,
        vocabulary,
        manner,
    )?))
}

pub fn write_byte(cx: &mut Context, byte: &Obj, channel: &Obj) -> Result<()> {
    let code = byte.as_fixnum().and_then(|code| code.try_into().ok());
    let code = code.ok_or_else(|| expect::misfit(byte, "a byte"))?;
    cx.state().write(expect::symbol(channel)?, Unit::Byte, &[code])
}
