//! When the recognizers of a value and of its parts are run.
//!
//! A type's recognizer vouches for all the parts. To run those of the parts too would take time
//! quadratic in the depth. So only the outermost is run, and the others only to say where a value
//! that it refuses goes wrong.

use std::mem;

use super::{Read, Reading};
use crate::heap::Value;

/// Reads a value by its structure.
type ShapeReader<T> = fn(&Value, &mut Reading) -> Read<T>;

/// What becomes of the check of a cons. An atom is always checked at once.
#[derive(Default)]
pub(super) enum Checking {
    /// The check is run, since no enclosing check covers this cons.
    #[default]
    Outermost,
    /// The check is skipped, since the outermost check covers this cons.
    Skipped,
    /// The check is added to this list, after the checks of the parts of the cons.
    Listed(Vec<Check>),
    /// Only one check is run: the one that follows this many more, in the order of `Listed`.
    OnlyAt(usize),
}

pub(super) struct Check {
    recognizer: usize,
    value: Value,
    /// Where the checks of its parts start in the list.
    first_part: usize,
}

impl Reading {
    /// Reads a value that the function at `recognizer` must also accept.
    #[inline]
    pub fn checked<T>(
        &mut self,
        recognizer: usize,
        value: &Value,
        read: ShapeReader<T>,
    ) -> Read<T> {
        let first_part = match &self.checking {
            Checking::Outermost if value.is_cons() => {
                return self.outermost(recognizer, value, read);
            }
            Checking::Listed(checks) => checks.len(),
            _ => 0,
        };
        let data = read(value, self)?;
        self.check_part(recognizer, value, first_part).map(|()| data)
    }

    /// Reads a value whose case only the checks inside it can tell.
    pub fn unvouched<T>(&mut self, value: &Value, read: ShapeReader<T>) -> Read<T> {
        self.read_with(Checking::Outermost, value, read).0
    }

    fn check_part(&mut self, recognizer: usize, value: &Value, first_part: usize) -> Read<()> {
        match &mut self.checking {
            _ if !value.is_cons() => return self.check(recognizer, value),
            Checking::Outermost | Checking::OnlyAt(0) => return self.check(recognizer, value),
            Checking::Skipped => {}
            Checking::Listed(checks) => {
                checks.push(Check { recognizer, value: value.clone(), first_part });
            }
            Checking::OnlyAt(place) => *place -= 1,
        }
        Ok(())
    }

    fn read_with<T>(
        &mut self,
        checking: Checking,
        value: &Value,
        read: ShapeReader<T>,
    ) -> (Read<T>, Checking) {
        let outer = mem::replace(&mut self.checking, checking);
        let data = read(value, self);
        (data, mem::replace(&mut self.checking, outer))
    }

    fn outermost<T>(&mut self, recognizer: usize, value: &Value, read: ShapeReader<T>) -> Read<T> {
        let bytes_left = self.bytes_left;
        let data = self.read_with(Checking::Skipped, value, read).0?;
        let Err(refusal) = self.check(recognizer, value) else { return Ok(data) };
        drop(data);
        // A case of a union is refused as a matter of course, and must not be read thrice at
        // each level.
        if self.is_locating {
            return Err(refusal);
        }
        self.bytes_left = bytes_left;
        self.is_locating = true;
        let located = self.locate(value, read);
        self.is_locating = false;
        located.and(Err(refusal))
    }

    /// Fails at the first part that its own recognizer refuses, if there is one.
    #[cold]
    fn locate<T>(&mut self, value: &Value, read: ShapeReader<T>) -> Read<()> {
        let bytes_left = self.bytes_left;
        let (data, listed) = self.read_with(Checking::Listed(Vec::new()), value, read);
        drop(data?);
        self.bytes_left = bytes_left;
        if let Checking::Listed(checks) = listed
            && let Some(place) = self.first_failure(&checks)
        {
            self.read_with(Checking::OnlyAt(place), value, read).0?;
        }
        Ok(())
    }

    /// A binary search, in which each probe takes about one pass over the value.
    fn first_failure(&self, checks: &[Check]) -> Option<usize> {
        let lengths: Vec<_> = (1..=checks.len()).collect();
        let place = lengths.partition_point(|&length| self.all_pass(&checks[..length]));
        (place < checks.len()).then_some(place)
    }

    /// Runs only the checks that no later one vouches for.
    fn all_pass(&self, mut checks: &[Check]) -> bool {
        while let Some(last) = checks.last() {
            if self.check(last.recognizer, &last.value).is_err() {
                return false;
            }
            checks = &checks[..last.first_part];
        }
        true
    }
}
