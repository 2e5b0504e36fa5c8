//! Symbols and packages.

use super::text;
use crate::base::{Result, Symbol, budget};
use crate::data::Packages;
use crate::data::package::ACL2;
use crate::heap::Obj;

pub fn is_keyword(x: &Obj) -> bool {
    x.as_symbol().is_some_and(Symbol::is_keyword)
}

pub fn name(x: &Obj) -> Obj {
    x.as_symbol().map_or_else(|| Obj::string([]), |symbol| symbol.name_string().clone())
}

pub fn package_name(x: &Obj) -> Obj {
    x.as_symbol().map_or_else(|| Obj::string([]), |symbol| symbol.package_string().clone())
}

/// ACL2's `symbol<`, which gives the position of the first difference.
pub fn precedes(left: &Obj, right: &Obj) -> Option<usize> {
    let part = if name(left) == name(right) { package_name } else { name };
    text::precedes(&part(left), &part(right))
}

pub fn intern(packages: &Packages, name: &Obj, witness: &Obj) -> Result<Option<Symbol>> {
    let (Some(witness), Some(_)) = (witness.as_symbol(), name.as_string()) else { return Ok(None) };
    let package = witness.package();
    let name = text::bytes(name);
    budget::check()?;
    let home = packages.home(package, name);
    Symbol::new_within_budget(home, name).map(Some)
}

pub fn imports(packages: &Packages, name: &Obj) -> Result<Obj> {
    let Some(name) = name.as_string() else { return Ok(Obj::NIL) };
    Ok(packages.imports(packages.expect(name)?).into_iter().map(Obj::symbol).collect())
}

pub fn witness(packages: &Packages, name: &Obj) -> Result<Symbol> {
    let package = name.as_string().map_or(Ok(ACL2), |name| packages.expect(name))?;
    Ok(packages.intern(package, packages.witness_name()))
}

/// The fixnum by which a long `case` searches. It is the same in every process, since the macros
/// work out those of the keys.
#[inline]
pub(crate) fn case_key(x: &Obj) -> i64 {
    let of_symbol = || x.as_symbol().map_or(0, |symbol| symbol.name_hash().into());
    x.as_fixnum().or(x.as_character().map(i64::from)).unwrap_or_else(of_symbol)
}
