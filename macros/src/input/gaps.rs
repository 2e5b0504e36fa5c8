//! What the Rust file has between two tokens, found by reading that file.
//!
//! The positions of tokens are not enough. They do not show a comment. And when a `macro_rules!`
//! fills in `k-$v`, the tokens come from two places, and only the macro's own text shows that they
//! touch.

use std::collections::HashMap;
use std::fs;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::{LineColumn, Span};

const BLANKS: [char; 2] = [' ', '\t'];
const REPEATERS: [char; 3] = ['*', '+', '?'];

/// The files that tokens have come from.
#[derive(Default)]
pub struct RustFiles(HashMap<PathBuf, Option<Rc<RustFile>>>);

struct RustFile {
    text: String,
    /// The offset of each character of each line.
    lines: Vec<Vec<usize>>,
}

/// Where a token is written.
pub struct TokenPlace {
    file: Rc<RustFile>,
    bytes: Range<usize>,
}

#[derive(Debug, PartialEq)]
pub enum TokenGap<'a> {
    /// The tokens are neighbours in the file, with these blanks and comments between them.
    Written(&'a str),
    /// A `macro_rules!` brought them together, and its text has this kind of separator.
    Spliced(&'static str),
    /// Its text joins parts whose ends cannot be told, after the left token.
    UnclearAfter,
    /// The same before the right token.
    UnclearBefore,
    Unknown,
}

impl RustFiles {
    /// There is none if the file does not have the token there, as in a doc test.
    pub fn place(&mut self, token: &str, span: Span) -> Option<TokenPlace> {
        let read = |path: &PathBuf| Some(RustFile::new(&fs::read_to_string(path).ok()?).into());
        let file = self.0.entry(span.local_file()?).or_insert_with_key(read).clone()?;
        file.place(token, span.start()..span.end())
    }
}

impl RustFile {
    fn new(text: &str) -> Self {
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n") + "\n";
        let offsets: Vec<_> = text.char_indices().map(|(offset, _)| offset).collect();
        let lines = offsets.split_inclusive(|&offset| text.as_bytes()[offset] == b'\n');
        Self { lines: lines.map(Vec::from).collect(), text }
    }

    fn place(self: Rc<Self>, token: &str, position: Range<LineColumn>) -> Option<TokenPlace> {
        let offset = |at: LineColumn| self.lines.get(at.line.checked_sub(1)?)?.get(at.column);
        let start = *offset(position.start)?;
        let end = *offset(position.end)?;
        // Two tokens may share a span: those of `'x`, or of a `$x` that is no variable.
        let start = start + self.text.get(start..end)?.find(token)?;
        Some(TokenPlace { bytes: start..start + token.len(), file: self })
    }
}

impl TokenPlace {
    /// As far as the start of its line.
    fn before(&self) -> &str {
        self.file.text[..self.bytes.start].rsplit('\n').next().unwrap_or_default()
    }

    fn after(&self) -> &str {
        &self.file.text[self.bytes.end..]
    }

    /// Whether this token and text that touches it would be read as one symbol.
    fn joins(&self) -> bool {
        !self.file.text[self.bytes.clone()].ends_with(['(', ')', '"', ';'])
    }

    /// Whether it is the `-` of `k-$($x)*` or of `$($x)-*`.
    fn precedes_repetition(&self) -> bool {
        let is_separator = closes_repetition(self.before()) && self.after().starts_with(REPEATERS);
        self.joins() && (self.after().starts_with("$(") || is_separator)
    }

    /// Whether it is the `k` of `$($x)*k`.
    fn follows_repetition(&self) -> bool {
        self.joins() && self.before().strip_suffix(REPEATERS).is_some_and(closes_repetition)
    }
}

impl<'a> TokenGap<'a> {
    pub fn between(left: Option<&'a TokenPlace>, right: Option<&TokenPlace>) -> Self {
        let (Some(left), Some(right)) = (left, right) else { return Self::Unknown };
        let next = skip_comments(left.after());
        let written = &left.after()[..left.after().len() - next.len()];
        if Rc::ptr_eq(&left.file, &right.file)
            && next.len() == right.bytes.len() + right.after().len()
        {
            return Self::Written(written);
        }
        let separator = |text: &str| match text {
            "" => Self::Spliced(""),
            _ if text.contains('\n') => Self::Spliced("\n"),
            _ => Self::Spliced(" "),
        };
        let lead = right.before().trim_end_matches(BLANKS);
        if left.precedes_repetition() || joins_variables(next) {
            Self::UnclearAfter
        } else if right.follows_repetition() {
            Self::UnclearBefore
        } else if next.starts_with('$') {
            separator(written)
        } else if lead.trim_end_matches(is_in_name).ends_with('$') && !lead.ends_with('$') {
            separator(&right.before()[lead.len()..])
        } else if written.contains('\n') {
            separator(written)
        } else {
            Self::Unknown
        }
    }
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn closes_repetition(line: &str) -> bool {
    line.ends_with(')') && line.contains("$(")
}

/// Whether the variables that the text starts with have a `$a$b` among them.
fn joins_variables(text: &str) -> bool {
    text.split_whitespace().map_while(|word| word.strip_prefix('$')).any(|word| {
        let name = word.trim_start_matches(['$', '(']);
        name.trim_start_matches(is_in_name).starts_with('$')
    })
}

/// The text from its first token on.
fn skip_comments(mut text: &str) -> &str {
    let mut depth = 0;
    loop {
        text = text.trim_start();
        let length = match text.as_bytes() {
            [b'/', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b'/', ..] if depth > 0 => {
                depth -= 1;
                2
            }
            [b'/', b'/', ..] if depth == 0 => text.find('\n').unwrap_or(text.len()),
            _ => match text.chars().next() {
                Some(character) if depth > 0 => character.len_utf8(),
                _ => return text,
            },
        };
        text = &text[length..];
    }
}

#[test]
fn a_file_is_read_as_rustc_reads_it() {
    let file = Rc::new(RustFile::new("\u{FEFF}é /* /* a */ // */ // b\r\n c"));
    let place = |token, line, column| {
        let at = |column| LineColumn { line, column };
        file.clone().place(token, at(column)..at(column + 1))
    };
    let left = place("é", 1, 0);
    let right = place("c", 2, 1);
    assert_eq!(
        TokenGap::between(left.as_ref(), right.as_ref()),
        TokenGap::Written(" /* /* a */ // */ // b\n ")
    );
    assert!(place("x", 2, 1).is_none() && place("c", 3, 1).is_none());
}
