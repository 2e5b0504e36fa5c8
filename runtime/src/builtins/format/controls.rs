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
        let is_set = |name, default| setting(name).map_or(default, |it| !it.is_nil());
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
        let package = setting(sym!("CURRENT-PACKAGE")).map(|it| it.as_string().unwrap_or_default());
        let package = package.map(|name| program.packages.expect(name)).transpose()?;
        let keeps_case = is_set(sym!(":KEEP-CASE"), false);
        let notation = Notation {
            base: Base::new(setting(sym!("PRINT-BASE")), is_set(sym!("PRINT-RADIX"), false))?,
            is_downcase: is_downcase && !keeps_case,
            keeps_case,
            has_bars: is_set(sym!("PRINT-ESCAPE"), true) || is_set(sym!("PRINT-READABLY"), false),
            package: package
                .filter(|&it| it != ACL2)
                .map(|it| (program.packages.clone(), it.into())),
            style: program.dialect().printing,
        };
        let is_readable = is_set(sym!("WRITE-FOR-READ"), false);
        let breaks = if is_readable { Breaks::Readable } else { Breaks::Anywhere };
        Ok(Self { margins, breaks, notation })
    }

    /// For the message of an error, whose lines are never broken.
    pub fn unbroken() -> Self {
        Self { margins: Margins::NONE, breaks: Breaks::Never, notation: Notation::plain() }
    }
}
