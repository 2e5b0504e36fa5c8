//! Processes and files that must not outlive the command that made them.
//!
//! Each is cleaned up when it is dropped. A signal ends the command without running destructors,
//! so each is also kept in a global list, which the signal handler cleans up with [`end_all_and`].
//! [`manifest`] makes a scratch directory into a Cargo project.

pub mod manifest;
mod process;
mod scratch;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use process::Group;

pub use process::Process;
pub use scratch::Scratch;

struct Alive {
    groups: Vec<Arc<Mutex<Group>>>,
    paths: BTreeSet<PathBuf>,
}

/// Every live process group and scratch path. Whoever creates one holds this lock until it is
/// listed, so that [`end_all_and`] finds them all.
static ALIVE: Mutex<Alive> = Mutex::new(Alive { groups: Vec::new(), paths: BTreeSet::new() });

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills every [`Process`], removes every [`Scratch`], and calls `exit`.
///
/// The list stays locked throughout. Any other thread that creates or drops a `Process` or a
/// `Scratch` therefore blocks, instead of reporting a killed process or a missing file as an error.
pub fn end_all_and(exit: impl FnOnce()) {
    let alive = lock(&ALIVE);
    for group in &alive.groups {
        lock(group).end();
    }
    for path in &alive.paths {
        scratch::remove(path);
    }
    exit();
}
