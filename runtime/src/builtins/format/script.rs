//! The steps that write an object on several lines, while its layout is still being decided.

use super::objects::Syntax;
use super::page::{Column, Page};
use crate::base::memory::Charge;
use crate::base::{Result, budget};
use crate::heap::Obj;

#[derive(Clone, Copy)]
pub enum Stroke<'v> {
    /// A part on one line, with its width.
    Line(&'v Obj, Column),
    Sign(u8),
    Open,
    Close,
    /// A new line, indented this far from the parenthesis that is open.
    Break(Column),
    /// The space after the head of a list, which is broken if it is past the margin.
    Hang,
}

/// A space that may yet become another step.
#[derive(Clone, Copy)]
pub struct Gap(usize);

#[derive(Default)]
pub struct Script<'v> {
    steps: Vec<Stroke<'v>>,
    memory: Charge,
}

impl<'v> Script<'v> {
    pub fn push(&mut self, step: Stroke<'v>) -> Result<()> {
        self.steps.push(step);
        self.memory.set(self.steps.capacity() * size_of::<Stroke>());
        budget::spend(1).map(drop)
    }

    pub fn gap(&mut self) -> Result<Gap> {
        self.push(Stroke::Sign(b' '))?;
        Ok(Gap(self.steps.len() - 1))
    }

    pub fn settle(&mut self, Gap(index): Gap, step: Stroke<'v>) {
        self.steps[index] = step;
    }

    pub fn play(&self, page: &mut Page, syntax: Syntax) -> Result<()> {
        let mut open = Vec::new();
        for &step in &self.steps {
            let start = page.column;
            match step {
                Stroke::Line(part, width) => {
                    syntax.write(page, part)?;
                    page.column = start + width;
                }
                Stroke::Sign(sign) => page.write(&[sign])?,
                Stroke::Open => {
                    open.push(start);
                    page.write(b"(")?;
                }
                Stroke::Close => {
                    open.pop();
                    page.write(b")")?;
                }
                Stroke::Break(indent) => page.new_line_at(open.last().unwrap_or(&0) + indent)?,
                Stroke::Hang => {
                    page.spaces(1)?;
                    page.column = start + 1;
                }
            }
        }
        Ok(())
    }
}
