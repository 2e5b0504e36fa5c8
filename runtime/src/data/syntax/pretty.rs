//! The pretty-printer behind `{:#}`, which breaks a value into indented lines.

use super::printer::{one_line, within};
use crate::base::Symbol;
use crate::heap::Obj;

const WIDTH: usize = 80;
/// Indentation stops growing here, which keeps the text linear in the value.
const MAX_INDENT: usize = 60;
/// After a symbol no longer than this, the rest of a list lines up under the second element.
const SHORT_HEAD: usize = 14;

/// A list that has been begun.
struct OpenList<'a> {
    rest: &'a Obj,
    indent: usize,
    previous: &'a Obj,
    /// Whether the next element stays on this line, whatever its length.
    hangs: bool,
}

#[derive(Default)]
struct Lines {
    text: String,
    line_start: usize,
}

impl Lines {
    fn column(&self) -> usize {
        self.text.len() - self.line_start
    }

    /// The value's text on one line, if that fits in the current line after `gap` more columns.
    fn fitting(&self, value: &Obj, gap: usize) -> Option<String> {
        within(value, WIDTH.saturating_sub(self.column() + gap))
    }

    fn separate(&mut self, is_on_same_line: bool, indent: usize) {
        if is_on_same_line {
            return self.text.push(' ');
        }
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text.extend(std::iter::repeat_n(' ', indent.min(MAX_INDENT)));
    }
}

fn is_keyword(value: &Obj) -> bool {
    value.as_symbol().is_some_and(Symbol::is_keyword)
}

pub(super) fn lines(root: &Obj) -> String {
    if super::labels::is_vast(root) {
        return one_line(root, usize::MAX);
    }
    let mut page = Lines::default();
    let mut open = Vec::<OpenList>::new();
    let mut next = Some(root);
    loop {
        while let Some(value) = next.take() {
            match (page.fitting(value, 0), value.as_cons()) {
                (Some(line), _) => page.text += &line,
                (None, None) => page.text += &one_line(value, usize::MAX),
                (None, Some((first, rest))) => {
                    page.text.push('(');
                    let head = first.as_symbol().map(|_| one_line(first, SHORT_HEAD).len() + 1);
                    let head = head.filter(|&width| width <= SHORT_HEAD && !is_keyword(first));
                    open.push(OpenList {
                        rest,
                        indent: page.column() + head.unwrap_or(0),
                        previous: first,
                        hangs: head.is_some(),
                    });
                    next = Some(first);
                }
            }
        }
        let Some(list) = open.last_mut() else { return page.text };
        if let Some((element, rest)) = list.rest.as_cons() {
            let goes_with_previous =
                is_keyword(list.previous) && !is_keyword(element) && page.column() < MAX_INDENT;
            let fills = !list.previous.is_cons()
                && !element.is_cons()
                && page.fitting(element, 1).is_some();
            page.separate(list.hangs || goes_with_previous || fills, list.indent);
            *list = OpenList { rest, previous: element, hangs: false, ..*list };
            next = Some(element);
        } else {
            if !list.rest.is_nil() {
                page.text += &format!(" . {}", one_line(list.rest, usize::MAX));
            }
            page.text.push(')');
            open.pop();
        }
    }
}
