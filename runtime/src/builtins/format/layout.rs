//! Decides where an object that takes several lines is broken, and how far each line is indented.
//!
//! The object becomes a [`Script`] from left to right, with a gap between any two elements. How a
//! list is indented depends on how wide its elements turn out, so its gaps are settled afterwards.

use super::objects::{Part, Syntax};
use super::page::{Column, Page};
use super::script::{Gap, Script, Stroke};
use crate::base::{Result, Symbol, deep_within_budget};
use crate::data::Form;
use crate::heap::{Obj, Value};

/// Arguments that have no room beside their function are indented at most this far.
const MAX_INDENT: Column = 5;

/// Writes an object from the page's column on, leaving room for `trailing` more after it.
pub fn write(page: &mut Page, syntax: Syntax, object: &Obj, trailing: Column) -> Result<()> {
    let mut layout = Typesetter { page, syntax, script: Script::default() };
    let room = layout.less(page.margins.hard, page.column);
    layout.block(object, room, trailing)?;
    let script = layout.script;
    page.column = page.margins.hard - room;
    script.play(page, syntax)
}

/// What decides whether neighbours share a line.
#[derive(Clone, Copy, PartialEq)]
enum Outline {
    /// An atom or a note, other than a keyword.
    Leaf,
    Keyword,
    /// The dot before a tail.
    Dot,
    /// A list on one line.
    Short,
    /// Leaves, and whatever follows them on their line.
    Run,
    /// A keyword that has a value, on its line or the next.
    Option,
    /// A list on several lines.
    Tall,
    /// A list on several lines, laid out as a heading and a body.
    Headed,
}

#[derive(Clone, Copy)]
struct Extent {
    width: Column,
    shape: Outline,
}

/// Which elements of a list are being laid out.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    /// Those of a heading, or of a list that has none.
    Arguments,
    /// Those after a heading.
    Body,
}

/// One or more elements that begin a line.
struct Row {
    /// The gap before it.
    gap: Gap,
    block: Extent,
}

fn widest(rows: &[Row]) -> Option<Column> {
    rows.iter().map(|row| row.block.width).max()
}

struct Typesetter<'p, 'v> {
    page: &'p Page,
    syntax: Syntax,
    script: Script<'v>,
}

impl<'v> Typesetter<'_, 'v> {
    fn less(&self, room: Column, used: Column) -> Column {
        if self.page.style.has_negative_room { room - used } else { (room - used).max(0) }
    }

    /// Lays out an object in `room` columns. Its width includes the `trailing` ones that follow it.
    fn block(&mut self, object: &'v Obj, room: Column, trailing: Column) -> Result<Extent> {
        let width = self.syntax.end(self.page, object, trailing, room)?;
        let shape = match self.syntax.part(object) {
            Part::Atom if object.as_symbol().is_some_and(Symbol::is_keyword) => Outline::Keyword,
            Part::Atom | Part::Note(_) => Outline::Leaf,
            _ if width <= room.min(self.page.margins.piece) => Outline::Short,
            Part::Quotation(quoted) => {
                self.script.push(Stroke::Sign(b'\''))?;
                let room = self.less(room, 1);
                let quoted = deep_within_budget(|| self.block(quoted, room, trailing))?;
                return Ok(Extent { width: quoted.width + 1, shape: Outline::Tall });
            }
            Part::List(head, rest) => {
                self.script.push(Stroke::Open)?;
                let block = deep_within_budget(|| self.list(head, rest, room, trailing + 1))?;
                self.script.push(Stroke::Close)?;
                return Ok(block);
            }
        };
        self.script.push(Stroke::Line(object, width))?;
        Ok(Extent { width, shape })
    }

    /// What is inside the parentheses. `trailing` counts the closing one.
    fn list(
        &mut self,
        head: &'v Obj,
        rest: &'v Obj,
        room: Column,
        trailing: Column,
    ) -> Result<Extent> {
        let inside = self.less(room, 1);
        let head_width = self.block(head, inside, if rest.is_nil() { trailing } else { 0 })?.width;
        if let Some(count) = self.heading_length(head, rest) {
            return self.heading_and_body(head_width, count, rest, inside, trailing);
        }
        let rows = self.rows(rest, usize::MAX, inside, trailing, Section::Arguments)?;
        // With no arguments, the head's width has the parenthesis already, and no space follows.
        let mut widest = widest(&rows).unwrap_or(-1);
        let indent = if !self.syntax.is_leaf(head) {
            widest = widest.max(head_width);
            self.stack(&rows, 1)
        } else if head_width + 2 + widest <= room {
            self.hang(&rows, head_width)
        } else {
            self.stack(&rows, (room - widest).clamp(1, MAX_INDENT))
        };
        Ok(Extent { width: indent + widest, shape: Outline::Tall })
    }

    /// How many arguments belong to the heading, if the form has one.
    fn heading_length(&self, head: &Obj, arguments: &Obj) -> Option<usize> {
        let head = head.as_symbol()?;
        if self.page.style.headings.is_empty() {
            return None;
        }
        let is_for_head = |entry: &&Value| {
            entry.car().as_bytes() == Some(head.package().as_bytes())
                && entry.nth(1).as_bytes() == Some(head.name())
        };
        let count = match self.page.headings.iter().find(is_for_head) {
            Some(entry) => entry.nth(2).as_count()?,
            None => {
                let mut headings = self.page.style.headings.iter();
                let (_, count) = headings.find(|(name, _)| head.acl2_name() == Some(*name))?;
                *count
            }
        };
        let has_enough = super::is_true_list(arguments) && arguments.iter().count() >= count;
        has_enough.then_some(count)
    }

    fn heading_and_body(
        &mut self,
        head_width: Column,
        mut count: usize,
        mut arguments: &'v Obj,
        room: Column,
        trailing: Column,
    ) -> Result<Extent> {
        let mut title_width = head_width;
        if count > 0 && arguments.car().as_symbol().is_some() {
            let name = arguments.car();
            let width = self.page.notation.width(name)?;
            if head_width + 1 + width <= room {
                self.script.push(Stroke::Sign(b' '))?;
                self.script.push(Stroke::Line(name, width))?;
                title_width = head_width + 1 + width;
                count -= 1;
                arguments = arguments.cdr();
            }
        }
        let body = (0..count).fold(arguments, |rest, _| rest.cdr());
        let after_heading = if body.is_nil() { trailing } else { 0 };
        let heading = self.rows(arguments, count, room, after_heading, Section::Arguments)?;
        let body = self.rows(body, usize::MAX, room, trailing, Section::Body)?;
        if body.is_empty() {
            // The parenthesis gets the body's line, and no indentation.
            self.script.push(Stroke::Sign(b'\n'))?;
        }
        let heading_width = widest(&heading).unwrap_or(0);
        let heading_indent = if heading.is_empty() || title_width + heading_width < room {
            self.hang(&heading, title_width)
        } else if head_width + heading_width < room {
            self.stack(&heading, head_width + 2)
        } else {
            self.stack(&heading, (room - heading_width).max(1))
        };
        let body_width = widest(&body).unwrap_or(-1);
        let is_tight = body_width >= room || heading_indent == 1;
        let body_indent = self.stack(&body, if is_tight { 1 } else { 2 });
        let width =
            (head_width + 1).max(heading_indent + heading_width).max(body_indent + body_width);
        Ok(Extent { width, shape: Outline::Headed })
    }

    /// Begins each row on a new line. Returns the indentation.
    fn stack(&mut self, rows: &[Row], indent: Column) -> Column {
        for row in rows {
            self.script.settle(row.gap, Stroke::Break(indent));
        }
        indent
    }

    /// Like [`stack`](Self::stack), but the first row stays beside the head.
    fn hang(&mut self, rows: &[Row], head_width: Column) -> Column {
        let indent = self.stack(rows, head_width + 2);
        if let Some(first) = rows.last() {
            self.script.settle(first.gap, Stroke::Hang);
        }
        indent
    }

    /// Lays out up to `count` elements of a list, or its tail. Returns their rows, last first.
    fn rows(
        &mut self,
        mut rest: &'v Obj,
        count: usize,
        room: Column,
        trailing: Column,
        section: Section,
    ) -> Result<Vec<Row>> {
        let mut elements = Vec::new();
        while elements.len() < count && !self.syntax.is_leaf(rest) {
            let is_last = rest.cdr().is_nil() || elements.len() + 1 == count;
            let gap = self.script.gap()?;
            let block = self.block(rest.car(), room, if is_last { trailing } else { 0 })?;
            elements.push(Row { gap, block });
            rest = rest.cdr();
        }
        if elements.len() < count && !rest.is_nil() {
            let dot = Extent { width: 1, shape: Outline::Dot };
            elements.push(Row { gap: self.script.gap()?, block: dot });
            self.script.push(Stroke::Sign(b'.'))?;
            let gap = self.script.gap()?;
            let block = self.block(rest, room, trailing)?;
            elements.push(Row { gap, block });
        }
        Ok(gather(elements, room, self.page.margins.piece, section))
    }
}

/// Puts elements into rows, from the last to the first. The gaps inside a row stay spaces.
fn gather(elements: Vec<Row>, room: Column, longest_run: Column, section: Section) -> Vec<Row> {
    use Outline::{Dot, Keyword, Leaf, Option, Run, Short, Tall};

    let mut rows = Vec::<Row>::new();
    for mut element in elements.into_iter().rev() {
        if let Some((next, later)) = rows.split_last() {
            let width = element.block.width + 1 + next.block.width;
            // Outside a body, only the keywords that end a list are taken for options.
            let may_be_option = section == Section::Body
                || later.last().is_none_or(|row| row.block.shape == Option);
            let shares_row = match (element.block.shape, next.block.shape) {
                (Keyword, Leaf | Keyword | Short | Tall) if may_be_option => {
                    element.block.shape = Option;
                    width <= room
                }
                (Leaf | Keyword | Dot, Leaf | Keyword | Short | Run)
                    if width <= room.min(longest_run) =>
                {
                    element.block.shape = Run;
                    true
                }
                _ => false,
            };
            if shares_row {
                element.block.width = width;
                rows.pop();
            }
        }
        rows.push(element);
    }
    rows
}
