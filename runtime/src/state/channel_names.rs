//! The symbols that stand for channels.
//!
//! As in ACL2, a name is that of the file with the time of the file clock. But symbols are never
//! freed, and a server may open files for ever. So the time wraps round, and only the first few
//! names in a process have the file's in them.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::base::{Result, Symbol};

/// A name has a number as high as this only while many channels are open.
pub(super) const PERIOD: u64 = 64;
/// The most bytes that names with a file's in them may take, each counting [`OVERHEAD`] more.
const FULL_NAME_BYTES: usize = 1 << 16;
const OVERHEAD: usize = 64;

/// The names with a file's in them that have been given out.
struct FullNames {
    names: BTreeSet<Vec<u8>>,
    bytes_left: usize,
}

static FULL_NAMES: Mutex<FullNames> =
    Mutex::new(FullNames { names: BTreeSet::new(), bytes_left: FULL_NAME_BYTES });

impl FullNames {
    fn admits(&mut self, name: &[u8]) -> bool {
        if self.names.contains(name) {
            return true;
        }
        let Some(left) = self.bytes_left.checked_sub(OVERHEAD + name.len()) else { return false };
        self.bytes_left = left;
        self.names.insert(name.into())
    }
}

/// Only a high number can fail, since the other names are too few to count against a budget.
pub(super) fn name(package: &str, file: Option<&Path>, number: u64) -> Result<Symbol> {
    let digits = number.to_string().into_bytes();
    if let Some(file) = file {
        let name = [file.as_os_str().as_encoded_bytes(), b"-", &digits].concat();
        if FULL_NAMES.lock().unwrap_or_else(PoisonError::into_inner).admits(&name) {
            return Ok(Symbol::new(package, &name));
        }
    }
    if number < 2 * PERIOD {
        Ok(Symbol::new(package, &digits))
    } else {
        Symbol::new_within_budget(package, &digits)
    }
}
