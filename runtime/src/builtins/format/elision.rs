//! Shortens (*eviscerates*) an object for printing, within the limits of an evisceration tuple.
//!
//! The result is an object too. A part that is left out becomes a *note*: a pair of
//! `:evisceration-mark` and the text to print in its place. A note must have exactly ACL2's form,
//! because in one case ACL2 prints the pair itself.

use hashbrown::HashMap;

use super::{count, fault, is_true_list};
use crate::base::{Result, Symbol, budget, deep_within_budget};
use crate::data::number;
use crate::heap::Obj;
use crate::sym;

fn note_keyword() -> Symbol {
    sym!(":EVISCERATION-MARK")
}

fn note(text: Obj) -> Obj {
    Obj::cons(Obj::symbol(note_keyword()), text)
}

/// The text of a part of a shortened object, if that is a note.
pub fn as_note(part: &Obj) -> Option<&[u8]> {
    let text = part.cdr().as_string()?;
    let is_note = part.car().as_symbol() == Some(note_keyword());
    is_note.then_some(text)
}

pub struct Elision<'a> {
    /// Alists from parts to what stands for them: the tuple's, and then the program's.
    replacements: [&'a Obj; 2],
    /// A list inside this many others is left out.
    depth: Option<i64>,
    /// How many elements of a list are shown.
    length: Option<i64>,
    /// A list that begins with one of these symbols is left out.
    hidden: Option<&'a Obj>,
    /// The results for shared parts, by the levels that were left, so that they stay shared.
    done: HashMap<(u64, Option<i64>), Obj>,
    has_cut: bool,
}

impl<'a> Elision<'a> {
    /// From `nil`, or `(replacements depth length hidden)`, and the program's abbreviations.
    pub fn new(tuple: &'a Obj, abbreviations: &'a Obj) -> Result<Option<Self>> {
        let only_replacing = |replacements| Self {
            replacements: [replacements, abbreviations],
            depth: None,
            length: None,
            hidden: None,
            done: HashMap::new(),
            has_cut: false,
        };
        let is_limit = |limit: &Obj| limit.is_nil() || number::is_integer(limit);
        let is_list_of = |list: &Obj, is_element: fn(&Obj) -> bool| {
            is_true_list(list) && list.iter().all(is_element)
        };
        match tuple.iter().take(5).collect::<Vec<_>>()[..] {
            _ if tuple.is_nil() => Ok(abbreviations.is_cons().then(|| only_replacing(tuple))),
            [replacements, depth, length, hidden]
                if is_true_list(tuple)
                    && is_list_of(replacements, Obj::is_cons)
                    && is_limit(depth)
                    && is_limit(length)
                    && is_list_of(hidden, |head| head.as_symbol().is_some()) =>
            {
                let depth = count(depth);
                let length = count(length);
                let hidden = Some(hidden);
                Ok(Some(Self { depth, length, hidden, ..only_replacing(replacements) }))
            }
            _ => Err(fault("the evisceration tuple is ill-formed")),
        }
    }

    /// Keeps only the replacements, which are all that `~f` obeys.
    pub fn replacements_only(self) -> Option<Self> {
        let elision = Self { depth: None, length: None, hidden: None, ..self };
        elision.replacements.into_iter().any(Obj::is_cons).then_some(elision)
    }

    /// Also tells whether a part was left out for its depth or its length.
    pub fn apply(mut self, object: &Obj) -> Result<(Obj, bool)> {
        Ok((self.element(object, self.depth)?, self.has_cut))
    }

    /// The result for an element or a tail that is an atom or has a replacement. `None` for a list
    /// that still has to be shortened.
    fn settled(&self, part: &Obj) -> Result<Option<Obj>> {
        let pairs = || self.replacements.into_iter().flat_map(Obj::iter);
        budget::spend(1 + pairs().count() as u64 / 16)?;
        for pair in pairs() {
            if pair.car().try_eq(part)? {
                match pair.cdr() {
                    none if none.is_nil() => break,
                    text if text.as_string().is_some() => return Ok(Some(note(text.clone()))),
                    other => return Ok(Some(other.clone())),
                }
            }
        }
        // The keyword itself must not be taken for the start of a note.
        if part.as_symbol() == Some(note_keyword()) {
            return Ok(Some(note(Obj::string(note_keyword().to_string().into_bytes()))));
        }
        Ok((!part.is_cons()).then(|| part.clone()))
    }

    fn element(&mut self, part: &Obj, levels: Option<i64>) -> Result<Obj> {
        if let Some(result) = self.settled(part)? {
            return Ok(result);
        }
        if levels == Some(0) {
            self.has_cut = true;
            return Ok(note(Obj::string(*b"#")));
        }
        if self.hidden.is_some_and(|heads| heads.iter().any(|head| head == part.car())) {
            return Ok(note(Obj::string(*b"<hidden>")));
        }
        let key = (part.bits(), levels);
        if let Some(result) = self.done.get(&key) {
            return Ok(result.clone());
        }
        let result = deep_within_budget(|| self.list(part, levels.map(|levels| levels - 1)))?;
        if part.is_aliased() {
            self.done.insert(key, result.clone());
        }
        Ok(result)
    }

    fn list(&mut self, mut rest: &Obj, levels: Option<i64>) -> Result<Obj> {
        let mut elements = Vec::new();
        let tail = loop {
            if self.length == Some(elements.len() as i64) {
                self.has_cut = true;
                break Obj::cons(note(Obj::string(*b"...")), Obj::NIL);
            }
            elements.push(self.element(rest.car(), levels)?);
            rest = rest.cdr();
            if let Some(tail) = self.settled(rest)? {
                break tail;
            }
        };
        Ok(Obj::list_onto(elements, tail))
    }
}
