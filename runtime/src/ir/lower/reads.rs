//! What is known to be in the fields of stobjs at one point, so that they need not be read again.

use std::rc::Rc;

use crate::ir::effects::FieldSet;
use crate::ir::{Atom, Effects, Operand};
use crate::program::Builtin::{self, *};

/// How many reads are kept. The limit keeps lowering linear.
const MAX_READS: usize = 24;

/// The knowledge that `reader` would give `result` on `operands`.
pub struct KnownRead {
    pub reader: Builtin,
    /// The stobj, the field and, for an element, its index.
    pub operands: Vec<Atom>,
    pub result: Atom,
    /// Whether this is known from a write, and not from a read.
    pub was_stored: bool,
    field: FieldSet,
}

/// The reads that still hold, newest first.
#[derive(Clone, Default)]
pub struct Reads(Rc<[Rc<KnownRead>]>);

impl Reads {
    pub fn iter(&self) -> impl Iterator<Item = &KnownRead> {
        self.0.iter().map(Rc::as_ref)
    }

    pub fn find(&self, reader: Builtin, operands: &[Atom]) -> Option<&Atom> {
        let read = self.iter().find(|read| read.reader == reader && read.operands == operands)?;
        Some(&read.result)
    }

    /// Keeps those that also hold on another path.
    pub fn keep_common(&mut self, other: &Self) {
        self.retain(|read| other.find(read.reader, &read.operands) == Some(&read.result));
    }

    /// Forgets those that a step with these effects may change.
    pub fn forget(&mut self, effects: Effects) {
        self.retain(|read| !effects.may_change(read.reader, read.field));
    }

    /// Takes account of a step that calls a built-in.
    pub fn follow(&mut self, builtin: Builtin, operands: &[Operand], result: &Atom) {
        match (builtin, operands) {
            (StobjGet | StobjLength | StobjElement | StobjFloat, _) => {
                self.add(KnownRead::new(builtin, operands, result))
            }
            (StobjSet, [place @ .., new]) => {
                let read =
                    KnownRead { was_stored: true, ..KnownRead::new(StobjGet, place, &new.atom) };
                // `stobj-let` writes back the child that it read, which changes nothing.
                if self.find(StobjGet, &read.operands) != Some(&new.atom) {
                    self.forget(Effects::of_builtin(builtin, operands));
                    self.add(read);
                }
            }
            _ => self.forget(Effects::of_builtin(builtin, operands)),
        }
    }

    fn add(&mut self, read: KnownRead) {
        let mut reads = vec![Rc::new(read)];
        reads.extend_from_slice(&self.0);
        reads.truncate(MAX_READS);
        self.0 = reads.into();
    }

    fn retain(&mut self, holds: impl Fn(&KnownRead) -> bool) {
        if !self.iter().all(&holds) {
            self.0 = self.0.iter().filter(|read| holds(read)).cloned().collect();
        }
    }
}

impl KnownRead {
    fn new(reader: Builtin, operands: &[Operand], result: &Atom) -> Self {
        Self {
            reader,
            operands: operands.iter().map(|operand| operand.atom.clone()).collect(),
            result: result.clone(),
            was_stored: false,
            field: FieldSet::named_by(&operands[1]),
        }
    }
}
