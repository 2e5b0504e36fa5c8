//! The reader, which parses text into values. It keeps unfinished lists and prefixes on an explicit
//! stack, so deep nesting cannot overflow the native one.

use hashbrown::HashMap;

use super::scanner::{Scanned, Scanner, Supply, is_blank};
use super::{Abbreviated, Host, Span, SyntaxError, backquote, sharp};
use crate::base::memory::{self, Charge};
use crate::base::{Error, budget};
use crate::data::package::{ACL2, KEYWORD};
use crate::data::{Packages, Version};
use crate::heap::Value;
use crate::sym;

/// Each level of backquote multiplies the size of a form.
const MAX_BACKQUOTES: usize = 8;
const MAX_DEPTH: usize = 1 << 20;
/// How many conses of a list are made between two looks at the budget.
const CONSES_AT_ONCE: usize = 1 << 12;

/// Where a form was written. A form is identified by the cons that holds it, because a symbol or a
/// small number is the same object wherever it occurs.
#[derive(Clone)]
pub struct Place {
    /// The cons whose car is the form.
    pub cell: Value,
    /// The form's text.
    pub span: Span,
}

/// Reads the forms of a text one at a time, since each may change how the next is read.
pub struct Reader<'t> {
    pub(super) scanner: Scanner<'t>,
    pub(super) package: Box<str>,
    pub(super) has_extensions: bool,
    pub(super) labels: HashMap<u64, Value>,
    /// How many of the unfinished forms are being left out by `#+` or `#-`. Nothing inside such a
    /// form is checked.
    pub(super) skipping: usize,
    /// See [`sharp::MAX_EXPONENTS`].
    pub(super) exponents_left: u64,
    /// Whether ACL2 code is reading, so that the call's budget applies.
    is_budgeted: bool,
    backquotes: usize,
    has_labelled_in_backquote: bool,
    form_start: usize,
    max_depth: usize,
    places: Option<Vec<Place>>,
    /// The elements of all the unfinished lists, the innermost last.
    elements: Vec<Value>,
    /// Where each of those was written, if places are recorded.
    spans: Vec<Span>,
    charge: Charge,
}

/// Something that has begun and needs more forms.
pub(super) enum Open {
    /// Its elements are the reader's from `first` on. A dot came before the one at `dot`.
    List {
        first: usize,
        dot: Option<usize>,
    },
    Prefix(Prefix),
}

/// Something that applies to the next form.
pub(super) enum Prefix {
    Quote,
    Function,
    Backquote,
    Comma {
        splices: bool,
    },
    Complex,
    Constant,
    Label(u64),
    /// After `#!`. The package's name comes next.
    PackageName,
    InPackage {
        outer: Box<str>,
    },
    /// After `#+` or `#-`. The features come next.
    Features {
        wanted: bool,
        outer: Box<str>,
        skipping: usize,
    },
    Skip,
    /// After `#$`.
    Symbol,
}

/// What a piece of text amounts to.
pub(super) enum Item {
    Form(Value),
    Open(Open),
    Close,
    Dot,
    Nothing,
}

impl<'t> Reader<'t> {
    /// Starts in the package `"ACL2"`.
    pub fn new(text: &'t [u8]) -> Self {
        Self {
            scanner: Scanner::new(text),
            package: ACL2.into(),
            has_extensions: false,
            labels: HashMap::new(),
            skipping: 0,
            exponents_left: sharp::MAX_EXPONENTS,
            is_budgeted: false,
            backquotes: 0,
            has_labelled_in_backquote: false,
            form_start: 0,
            max_depth: usize::MAX,
            places: None,
            elements: Vec::new(),
            spans: Vec::new(),
            charge: Charge::default(),
        }
    }

    /// Accepts the syntax that exports have for arbitrary bytes.
    pub fn with_extensions(self) -> Self {
        Self { has_extensions: true, ..self }
    }

    /// For a program's text: records the place of every form, and limits their nesting.
    pub fn with_places(self) -> Self {
        Self { places: Some(Vec::new()), max_depth: MAX_DEPTH, ..self }
    }

    /// For a channel that a running call reads, from `at` in the `text` that has arrived. It stops
    /// when the call is over its budget.
    pub(crate) fn of_channel(text: Vec<u8>, at: usize, supply: &'t mut dyn Supply) -> Self {
        let scanner = Scanner::supplied(text, at, supply);
        Self { scanner, is_budgeted: true, max_depth: MAX_DEPTH, ..Self::new(&[]) }
    }

    /// All the text that has arrived, and the supply's error if it had one.
    pub(crate) fn finish(self) -> (Vec<u8>, Option<Error>) {
        self.scanner.finish()
    }

    /// Passes over one blank if it comes next, as Lisp's `read` does after an object.
    pub(crate) fn take_blank(&mut self) {
        if self.scanner.peek().is_some_and(is_blank) {
            self.scanner.at += 1;
        }
    }

    /// Takes the letters of symbols as they are written, rather than as capitals.
    pub(crate) fn keep_case(&mut self) {
        self.scanner.keeps_case = true;
    }

    /// How many bytes of the text have been read.
    pub(crate) fn position(&self) -> usize {
        self.scanner.at
    }

    /// Passes over the next form without making sense of it, and tells whether there was one.
    pub(crate) fn skip(&mut self, host: &mut dyn Host) -> Result<bool, SyntaxError> {
        self.skipping = 1;
        self.read_form(host).map(|form| form.is_some())
    }

    /// Sets the current package, which must exist.
    pub fn set_package(&mut self, package: &str) {
        self.package = package.into();
    }

    /// The places recorded since this was last called.
    pub fn take_places(&mut self) -> Vec<Place> {
        self.places.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// The next form, or `None` at the end of the text.
    pub fn read(&mut self, host: &mut dyn Host) -> Result<Option<Place>, SyntaxError> {
        self.skipping = 0;
        self.backquotes = 0;
        self.labels.clear();
        self.has_labelled_in_backquote = false;
        self.form_start = self.scanner.at;
        self.read_form(host)
    }

    /// After an error, skips the form that caused it. Returns false if the text ends inside that
    /// form.
    pub fn skip_faulty_form(&mut self) -> bool {
        self.scanner.at = self.form_start;
        self.skipping = 1;
        match self.read_form(&mut &Packages::default()) {
            Ok(_) => true,
            Err(error) => !error.is_incomplete,
        }
    }

    /// Counts the remaining forms, or gives `None` if the text ends inside one. Any other syntax
    /// error counts as one last form.
    pub fn count_forms(mut self) -> Option<usize> {
        let mut count = 0;
        loop {
            self.skipping = 1;
            match self.read_form(&mut &Packages::default()) {
                Ok(Some(_)) => count += 1,
                Ok(None) => return Some(count),
                Err(error) => return (!error.is_incomplete).then_some(count + 1),
            }
        }
    }

    fn read_form(&mut self, host: &mut dyn Host) -> Result<Option<Place>, SyntaxError> {
        let mut stack: Vec<(Open, usize)> = Vec::new();
        self.elements.clear();
        self.spans.clear();
        loop {
            self.scanner.skip_blanks()?;
            let mut start = self.scanner.at;
            let Some(first) = self.scanner.peek() else {
                return stack
                    .first()
                    .map_or(Ok(None), |(open, start)| Err(unfinished(open, *start)));
            };
            if self.is_budgeted {
                let stack_bytes = stack.capacity() * size_of::<(Open, usize)>();
                self.pay_for_item(stack_bytes)
                    .map_err(|error| SyntaxError::of(&error, start..start))?;
            }
            let mut item = self.item(first, host)?;
            // Hand the item to whatever is open, for as long as that completes something.
            loop {
                let depth = stack.len();
                item = match (item, stack.last_mut()) {
                    (Item::Nothing, _) => break,
                    (Item::Open(_), _) if depth == self.max_depth => {
                        return self
                            .scanner
                            .fail(start, format!("forms are nested more than {MAX_DEPTH} deep"));
                    }
                    (Item::Open(open), _) => {
                        stack.push((open, start));
                        break;
                    }
                    (Item::Form(form), None) => {
                        // Only a label can carry a comma out of its backquote.
                        if self.has_labelled_in_backquote && backquote::has_comma(&form) {
                            return self.scanner.fail(start, ESCAPED_COMMA);
                        }
                        return Ok(Some(self.place(form, Value::NIL, start..self.scanner.at)));
                    }
                    (Item::Form(form), Some((Open::List { .. }, _))) => {
                        self.elements.push(form);
                        if self.places.is_some() {
                            self.spans.push(start..self.scanner.at);
                        }
                        break;
                    }
                    (Item::Dot, Some((Open::List { first, dot: dot @ None }, _)))
                        if *first < self.elements.len() =>
                    {
                        *dot = Some(self.elements.len());
                        break;
                    }
                    (Item::Dot, _) => return self.scanner.fail(start, MISPLACED_DOT),
                    (item, _) => {
                        let (open, opened_at) = stack.pop().ok_or_else(|| {
                            SyntaxError::new(start..start + 1, "this `)` closes nothing")
                        })?;
                        let inner = std::mem::replace(&mut start, opened_at)..self.scanner.at;
                        match (open, item) {
                            (Open::Prefix(prefix), Item::Form(form)) => {
                                self.apply(prefix, form, start, inner, host)?
                            }
                            (Open::List { first, dot }, _) => {
                                Item::Form(self.close_list(first, dot, start)?)
                            }
                            _ => {
                                return self
                                    .scanner
                                    .fail(start, "a form is missing before this `)`");
                            }
                        }
                    }
                };
            }
        }
    }

    /// Counts a step, and the memory of the unfinished forms with room for one more element.
    fn pay_for_item(&mut self, stack_bytes: usize) -> Result<(), Error> {
        if self.elements.len() == self.elements.capacity() {
            let more = self.elements.len().max(16);
            memory::reserve(more * size_of::<Value>())?;
            self.elements.try_reserve_exact(more).map_err(|_| memory::exhausted())?;
        }
        let element_bytes = self.elements.capacity() * size_of::<Value>();
        self.charge.set(stack_bytes + element_bytes + self.labels.allocation_size());
        budget::spend(1).map(drop)
    }

    pub(super) fn open_list(&self) -> Item {
        Item::Open(Open::List { first: self.elements.len(), dot: None })
    }

    fn item(&mut self, first: u8, host: &dyn Host) -> Scanned<Item> {
        let start = self.scanner.at;
        if !b"()'`,\"#".contains(&first) {
            let token = self.scanner.token()?;
            return Ok(match () {
                () if self.skipping > 0 => Item::Form(Value::NIL),
                () if token.is_dot() => Item::Dot,
                () => Item::Form(token.value(
                    start..self.scanner.at,
                    &self.package,
                    host.packages(),
                    self.is_budgeted,
                )?),
            });
        }
        self.scanner.at += 1;
        let prefix = match first {
            b'(' => return Ok(self.open_list()),
            b')' => return Ok(Item::Close),
            b'#' => return self.sharp(start, host),
            b'"' => {
                let mut bytes = Vec::new();
                self.scanner.quoted(start, b'"', "string", &mut bytes)?;
                return Ok(Item::Form(Value::string(bytes)));
            }
            _ if self.skipping > 0 => return Ok(Item::Nothing),
            b'\'' => Prefix::Quote,
            b'`' if self.backquotes == MAX_BACKQUOTES => {
                return self
                    .scanner
                    .fail(start, format!("backquotes are nested more than {MAX_BACKQUOTES} deep"));
            }
            b'`' => {
                self.backquotes += 1;
                Prefix::Backquote
            }
            _ if self.backquotes == 0 => {
                return self.scanner.fail(start, "this comma is not inside a backquote");
            }
            _ if self.scanner.eat(b".") => {
                return self.scanner.fail(start, "ACL2 does not allow `,.`; write `,@`");
            }
            _ => {
                self.backquotes -= 1;
                Prefix::Comma { splices: self.scanner.eat(b"@") }
            }
        };
        Ok(Item::Open(Open::Prefix(prefix)))
    }

    /// Applies a prefix that began at `start` to the form written at `inner`.
    fn apply(
        &mut self,
        prefix: Prefix,
        form: Value,
        start: usize,
        inner: Span,
        host: &mut dyn Host,
    ) -> Scanned<Item> {
        let form = match prefix {
            Prefix::Quote => {
                Ok(Value::cons(sym!("QUOTE"), self.place(form, Value::NIL, inner).cell))
            }
            Prefix::Function => Ok(Value::list([sym!("FUNCTION").into(), form])),
            Prefix::Backquote => {
                self.backquotes -= 1;
                backquote::expand(&form)
            }
            Prefix::Comma { splices } => {
                self.backquotes += 1;
                Ok(backquote::comma(form, splices))
            }
            Prefix::Complex => sharp::complex(&form),
            Prefix::Constant => sharp::constant(&form, host),
            Prefix::Symbol => sharp::symbol(&form, host.packages()),
            Prefix::Label(label) => {
                self.has_labelled_in_backquote |= self.backquotes > 0;
                self.labels.insert(label, form.clone());
                Ok(form)
            }
            Prefix::PackageName => {
                let package = sharp::package(&form, inner, host.packages())?;
                let outer = std::mem::replace(&mut self.package, package.into());
                return Ok(Item::Open(Open::Prefix(Prefix::InPackage { outer })));
            }
            Prefix::InPackage { outer } => {
                self.package = outer;
                Ok(form)
            }
            Prefix::Features { wanted, outer, skipping } => {
                self.package = outer;
                self.skipping = skipping;
                if self.is_budgeted
                    && skipping == 0
                    && let Some(feature) = sharp::host_feature(&form)
                {
                    let message = format!(
                        "the feature {feature} depends on the Lisp that ACL2 runs on, \
                         and here there is none"
                    );
                    return self.scanner.fail(start, message);
                }
                let has_in = |version: Version| sharp::has_features(&form, version.dialect());
                let has = has_in(host.version().unwrap_or_default());
                if skipping == 0 && Version::ALL.into_iter().any(|other| has_in(other) != has) {
                    host.note_difference(format!("the feature {}", Abbreviated(&form)));
                }
                match has {
                    Ok(has) if has == wanted => return Ok(Item::Nothing),
                    Ok(_) => {
                        self.skipping += 1;
                        return Ok(Item::Open(Open::Prefix(Prefix::Skip)));
                    }
                    Err(message) => Err(message),
                }
            }
            Prefix::Skip => {
                self.skipping -= 1;
                return Ok(Item::Nothing);
            }
        };
        form.map(Item::Form).or_else(|message| self.scanner.fail(start, message))
    }

    pub(super) fn features(&mut self, wanted: bool) -> Prefix {
        Prefix::Features {
            wanted,
            outer: std::mem::replace(&mut self.package, KEYWORD.into()),
            skipping: std::mem::take(&mut self.skipping),
        }
    }

    fn close_list(&mut self, first: usize, dot: Option<usize>, start: usize) -> Scanned<Value> {
        let mut list = match dot {
            Some(before) if self.elements.len() != before + 1 => {
                return self.scanner.fail(start, MISPLACED_DOT);
            }
            Some(_) => self.pop_element().0,
            None => Value::NIL,
        };
        for made in 1..=self.elements.len() - first {
            if self.is_budgeted && made % CONSES_AT_ONCE == 0 {
                budget::spend(1).map_err(|error| SyntaxError::of(&error, start..start))?;
            }
            let (form, span) = self.pop_element();
            list = self.place(form, list, span).cell;
        }
        Ok(list)
    }

    fn pop_element(&mut self) -> (Value, Span) {
        (self.elements.pop().unwrap_or_default(), self.spans.pop().unwrap_or_default())
    }

    fn place(&mut self, form: Value, rest: Value, span: Span) -> Place {
        let place = Place { cell: Value::cons(form, rest), span };
        if let Some(places) = &mut self.places {
            places.push(place.clone());
        }
        place
    }
}

const ESCAPED_COMMA: &str = "a label in this form takes a comma out of its backquote";
const MISPLACED_DOT: &str = "a dot belongs only before the last element of a list";

fn unfinished(open: &Open, start: usize) -> SyntaxError {
    let message = match open {
        Open::List { .. } => "this `(` is never closed",
        Open::Prefix(_) => "a form is missing after this",
    };
    SyntaxError::incomplete(start..start + 1, message)
}
