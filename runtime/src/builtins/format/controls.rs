//! The *print controls*: the globals of `state` that say how things are printed.

use super::atoms::{Base, Notation};
use super::page::{Breaks, Margins};
use super::{count, fault};
use crate::base::{Result, Symbol};
use crate::data::package::ACL2;
use crate::heap::Obj;
use crate::program::Program;
use crate::sym;

pub struct Controls {
    pub margins: Margins,
    pub breaks: Breaks,
    pub notation: Notation,
}

impl Controls {
    /// `setting` gives the value of each control that is not as ACL2 starts with it.
    pub fn new<'s>(program: &Program, setting: impl Fn(Symbol) -> Option<&'s Obj>) -> Result<Self> {
        let is_on = |name| setting(name).is_some_and(|it| !it.is_nil());
        let is_off = |name| setting(name).is_some_and(Obj::is_nil);
        let margin = |name, default| match setting(name) {
            Some(margin) => count(margin)
                .filter(|&margin| margin > 0)
                .ok_or_else(|| fault("a margin is not a positive integer")),
            None => Ok(default),
        };
        let margins = Margins {
            soft: margin(sym!("FMT-SOFT-RIGHT-MARGIN"), 65)?,
            hard: margin(sym!("FMT-HARD-RIGHT-MARGIN"), 77)?,
            piece: margin(sym!("PPR-FLAT-RIGHT-MARGIN"), 40)?,
        };
        let is_downcase = match setting(sym!("PRINT-CASE")).map(Obj::as_symbol) {
            Some(case) if case == Some(sym!(":DOWNCASE")) => true,
            Some(case) if case != Some(sym!(":UPCASE")) => {
                return Err(fault("the case is not :UPCASE or :DOWNCASE"));
            }
            _ => false,
        };
        let package = match setting(sym!("CURRENT-PACKAGE")) {
            Some(name) => program.packages.expect(name.as_string().unwrap_or_default())?,
            None => ACL2,
        };
        let keeps_case = is_on(sym!(":KEEP-CASE"));
        let notation = Notation {
            base: Base::new(setting(sym!("PRINT-BASE")), is_on(sym!("PRINT-RADIX")))?,
            is_downcase: is_downcase && !keeps_case,
            keeps_case,
            has_bars: !is_off(sym!("PRINT-ESCAPE")) || is_on(sym!("PRINT-READABLY")),
            package: (package != ACL2).then(|| (program.packages.clone(), package.into())),
            style: program.dialect().printing,
        };
        let is_readable = is_on(sym!("WRITE-FOR-READ"));
        let breaks = if is_readable { Breaks::Readable } else { Breaks::Anywhere };
        Ok(Self { margins, breaks, notation })
    }

    /// For the message of an error, whose lines are never broken.
    pub fn unbroken() -> Self {
        Self { margins: Margins::NONE, breaks: Breaks::Never, notation: Notation::plain() }
    }
}
