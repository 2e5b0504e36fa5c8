//! Processes and files that must not outlive the command that made them.
//!
//! Each ends when it is dropped. A signal drops nothing, so each is also in one list, for
//! [`end_all_and`]. [`manifest`] makes a scratch directory into a Cargo project.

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

/// It is locked while anything is made, so that nothing is ever alive and not in it.
static ALIVE: Mutex<Alive> = Mutex::new(Alive { groups: Vec::new(), paths: BTreeSet::new() });

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills every [`Process`], removes every [`Scratch`], and calls `exit`. Meanwhile a thread that
/// makes or drops one waits, so it does not report the loss as an error.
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
