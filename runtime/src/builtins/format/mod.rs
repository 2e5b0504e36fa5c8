//! The tilde directives of ACL2's `fmt`.
//!
//! Objects are printed on one line and text is not refilled, so line breaks may differ from ACL2's.

use super::text;
use crate::internals::Form;
use crate::repr::meter;
use crate::syntax::{Abbreviated, Base, DECIMAL};
use crate::{Error, ErrorKind, Obj, Result, Value, budget, deep, syntax};

/// How deep messages may stand inside each other. One can refer to itself.
const MAX_DEPTH: usize = 10_000;
const NUMBER_WORDS: [&str; 14] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve", "thirteen",
];
const ORDINAL_WORDS: [&str; 14] = [
    "zeroth",
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
];

/// The most that one `cw` prints.
const PRINTED_BYTES: usize = 1 << 28;

/// `base` is `nil`, or the base for integers, alone or in a pair with whether to show it.
pub fn print(text: &Obj, alist: &Obj, base: &Obj) -> Result<()> {
    let (digits, shows_base) =
        base.as_cons().map_or((base, true), |(digits, shows)| (digits, !shows.is_nil()));
    let base = text::print_base(digits)
        .map(|digits| (digits, shows_base && (digits != 10 || base.is_cons())));
    let [text, alist] = [text, alist].map(|part| part.clone().share());
    let limit = PRINTED_BYTES.min(meter::available().max(0) as usize / 4);
    let formatter = Formatter::run(&text, &alist, limit, base.unwrap_or(DECIMAL));
    let is_cut = formatter.output.len() >= limit || formatter.directives_left == 0;
    if let Some(error) = formatter.exceeded {
        return Err(error);
    }
    if is_cut && formatter.fault.is_none() && limit < PRINTED_BYTES {
        return Err(meter::exhausted());
    }
    budget::spend(formatter.output.len() as u64 / 16)?;
    match formatter.fault.or(is_cut.then_some("the text is too long")) {
        Some(fault) => Err(Error::new(
            ErrorKind::HardError,
            format!("hard error in FMT: {fault}, in {}", Abbreviated(&text)),
        )),
        None => crate::output::write(&formatter.output),
    }
}

/// The formatted text, cut off at about `limit` bytes.
pub fn message(text: &Value, alist: &Value, limit: usize) -> Vec<u8> {
    Formatter::run(text, alist, limit, DECIMAL).output
}

struct Formatter {
    output: Vec<u8>,
    limit: usize,
    base: Base,
    directives_left: usize,
    depth: usize,
    /// What ACL2 would refuse. The message of an error is still worth having without it.
    fault: Option<&'static str>,
    /// The budget that has stopped it.
    exceeded: Option<Error>,
}

impl Formatter {
    fn run(text: &Value, alist: &Value, limit: usize, base: Base) -> Self {
        let mut formatter = Self {
            output: Vec::new(),
            limit,
            base,
            directives_left: limit,
            depth: 0,
            fault: None,
            exceeded: None,
        };
        match text.as_string() {
            Some(text) => formatter.text(text, alist),
            None => formatter.misfit(text),
        }
        formatter
    }

    fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.output.extend_from_slice(bytes.as_ref());
    }

    fn room(&self) -> usize {
        self.limit.saturating_sub(self.output.len())
    }

    fn column(&self) -> usize {
        self.output.iter().rev().take_while(|&&byte| byte != b'\n').count()
    }

    fn spaces(&mut self, count: usize) {
        self.write(" ".repeat(count.min(self.room())));
    }

    fn object(&mut self, object: &Value) {
        self.write(syntax::print_in_base(object, self.room(), self.base));
    }

    fn spelled(&self, atom: &Value) -> Vec<u8> {
        match crate::number::is_number(atom.obj()) {
            true => syntax::print_as_code(atom, self.room()),
            false => text::spell(atom.obj(), &Obj::small(10)),
        }
    }

    fn misfit(&mut self, object: &Value) {
        self.fault = Some("a directive is given a value of the wrong kind");
        self.object(object);
    }

    /// Tells whether there is enough left for one.
    fn count_directive(&mut self) -> bool {
        if self.directives_left > 0 {
            self.exceeded = budget::spend(1).err();
            self.directives_left =
                if self.exceeded.is_some() { 0 } else { self.directives_left - 1 };
        }
        self.directives_left > 0
    }

    fn text(&mut self, mut text: &[u8], alist: &Value) {
        if self.depth == MAX_DEPTH {
            self.fault = Some("messages are nested too deep");
            self.directives_left = 0;
            return;
        }
        self.depth += 1;
        while self.room() > 0 && self.directives_left > 0 {
            text = match text {
                [b'~', directive, rest @ ..] => {
                    if !self.count_directive() {
                        break;
                    }
                    deep(|| self.directive(*directive, rest, alist))
                }
                [byte, rest @ ..] => {
                    self.output.push(*byte);
                    rest
                }
                [] => break,
            };
        }
        self.depth -= 1;
    }

    /// Obeys `~directive`, and returns the text after it.
    fn directive<'t>(&mut self, directive: u8, rest: &'t [u8], alist: &Value) -> &'t [u8] {
        match directive {
            b'%' => self.write("\n"),
            b'|' if self.column() > 0 => self.write("\n"),
            b'|' | b'-' => {}
            b'~' | b' ' => self.write([directive]),
            b'\n' => return rest.trim_ascii_start(),
            _ => {
                let variable = rest.first().map(|&name| Value::character(name));
                let Some(pair) = alist.iter().find(|pair| Some(pair.car()) == variable.as_ref())
                else {
                    self.fault = Some("a directive's variable has no value");
                    self.write([b'~', directive]);
                    return rest;
                };
                return self.show(directive, pair.cdr(), &rest[1..], alist);
            }
        }
        rest
    }

    /// Obeys a directive that has a variable.
    fn show<'t>(
        &mut self,
        directive: u8,
        value: &Value,
        rest: &'t [u8],
        alist: &Value,
    ) -> &'t [u8] {
        match directive {
            b'x' | b'p' | b'f' | b'F' | b'X' | b'P' => self.object(value),
            b'y' | b'q' | b'Y' | b'Q' => {
                self.object(value);
                // Punctuation stays on the object's line.
                let rest =
                    rest.get(usize::from(directive.is_ascii_uppercase())..).unwrap_or_default();
                let (marks, rest) = rest.split_at(
                    rest.iter().take(1).filter(|mark| b".,:;?!)]}".contains(mark)).count(),
                );
                self.write([marks, b"\n"].concat());
                return rest;
            }
            b's' | b'S' if value.is_cons() || value.obj().as_character().is_some() => {
                self.misfit(value)
            }
            b's' | b'S' if value.as_symbol().is_some() => self.object(value),
            b's' | b'S' => self.write(self.spelled(value)),
            b'@' => self.nested(value, alist),
            b'&' => self.series(value, " and "),
            b'v' => self.series(value, " or "),
            b'*' => self.iterate(value, alist),
            b'n' | b'N' => self.number_in_words(value, directive == b'N'),
            b'_' => self.spaces(value.as_count().unwrap_or(0)),
            b't' => self.tab(value.as_count().unwrap_or(0)),
            b'c' => {
                let digits = self.spelled(value.car());
                self.spaces(value.cdr().as_count().unwrap_or(0).saturating_sub(digits.len()));
                self.write(digits);
            }
            b'#' => {
                let (cases, rest) = cases(rest);
                let chosen = value
                    .as_count()
                    .unwrap_or_else(|| usize::from(!value.is_cons() || value.cdr().is_cons()));
                self.text(cases.get(chosen).copied().unwrap_or_default(), alist);
                return rest;
            }
            _ => {
                self.fault = Some("there is an unknown directive");
                self.write([b'~', directive]);
            }
        }
        // These have a second variable, for ACL2's own way of abbreviating.
        if b"XP".contains(&directive) { rest.get(1..).unwrap_or_default() } else { rest }
    }

    /// A string, or a string with bindings of its own.
    fn nested(&mut self, message: &Value, alist: &Value) {
        match (message.as_string(), message.car().as_string()) {
            (Some(text), _) => self.text(text, alist),
            (_, Some(text)) => self.text(text, &prepend(message.cdr(), alist)),
            _ => self.misfit(message),
        }
    }

    fn series(&mut self, list: &Value, conjunction: &str) {
        for cell in list.cells() {
            if self.room() == 0 {
                return;
            }
            self.object(cell.car());
            if cell.cdr().is_cons() {
                self.write(if cell.cdr().cdr().is_cons() { ", " } else { conjunction });
            }
        }
    }

    /// `(empty last next-to-last other list . bindings)`, whose strings see an element as `*`.
    fn iterate(&mut self, recipe: &Value, alist: &Value) {
        let (list, alist) = (recipe.nth(4), prepend(recipe.drop_first(5), alist));
        if !list.is_cons() {
            self.nested(recipe.nth(0), &alist);
        }
        for cell in list.cells() {
            if self.room() == 0 || !self.count_directive() {
                return;
            }
            let binding = Value::cons(Value::character(b'*'), cell.car());
            self.nested(recipe.nth(cell.iter().take(3).count()), &Value::cons(binding, &alist));
        }
    }

    /// A number in a list is an ordinal.
    fn number_in_words(&mut self, value: &Value, is_capitalised: bool) {
        let (number, words) =
            if value.is_cons() { (value.car(), ORDINAL_WORDS) } else { (value, NUMBER_WORDS) };
        match number.as_count().and_then(|n| words.get(n)) {
            Some(word) if is_capitalised => self.write(word[..1].to_uppercase() + &word[1..]),
            Some(word) => self.write(word),
            None => {
                self.object(number);
                self.write(match number.as_count().map(|n| (n / 10 % 10, n % 10)) {
                    _ if !value.is_cons() => "",
                    Some((1, _) | (_, 0 | 4..)) | None => "th",
                    Some((_, 1)) => "st",
                    Some((_, 2)) => "nd",
                    Some((_, 3)) => "rd",
                });
            }
        }
    }

    fn tab(&mut self, column: usize) {
        if self.column() >= column && self.column() > 0 {
            self.write("\n");
        }
        self.spaces(column - self.column());
    }
}

fn prepend(bindings: &Value, alist: &Value) -> Value {
    Obj::list_onto(bindings.obj().iter().cloned(), alist.obj().clone()).share()
}

/// Splits `~[a~/b~]rest` into its cases and the rest.
fn cases(text: &[u8]) -> (Vec<&[u8]>, &[u8]) {
    let (mut cases, mut start, mut depth, mut at) = (Vec::new(), 0, 0_usize, 0);
    while let Some(pair) = text.get(at..at + 2) {
        match (pair, depth) {
            (b"~[", 0) => (start, depth) = (at + 2, 1),
            (_, 0) => break,
            (b"~[", _) => depth += 1,
            (b"~/" | b"~]", 1) => {
                cases.push(&text[start..at]);
                start = at + 2;
                if pair == b"~]" {
                    break;
                }
            }
            (b"~]", _) => depth -= 1,
            _ => {}
        }
        at += if pair[0] == b'~' { 2 } else { 1 };
    }
    (cases, &text[start..])
}
