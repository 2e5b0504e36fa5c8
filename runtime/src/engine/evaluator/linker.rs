//! Keeps register code, once it has been verified and its calls have their addresses.
//!
//! The loop starts only from an [`Entry`], and only this module makes one. So no code runs that
//! [`verify`] has not accepted.

#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use super::code::{Instruction, Register, RegisterCode, Signature};
use super::verify::verify;
use crate::base::Result;
use crate::ir::Instance;

/// The way into a routine. It keeps alive all the code that the routine may call.
#[derive(Clone)]
pub(crate) struct Entry {
    start: *const Instruction,
    size: Register,
    signature: Arc<Signature>,
    store: Arc<Mutex<Store>>,
}

/// Code, by the address of its first instruction. None of it ever moves or is removed.
#[derive(Default)]
pub(super) struct Store(BTreeMap<usize, RegisterCode>);

/// All the register code of one program.
#[derive(Default)]
pub(crate) struct Linker {
    entries: HashMap<Instance, Entry>,
    store: Arc<Mutex<Store>>,
}

// SAFETY: the pointers are to shared values and to instructions, which only `Linker::add` changes,
// before there is an `Entry` for them outside it.
unsafe impl Send for Store {}
// SAFETY: as for `Store`.
unsafe impl Send for Entry {}
// SAFETY: as for `Store`.
unsafe impl Sync for Entry {}

fn lock(store: &Mutex<Store>) -> MutexGuard<'_, Store> {
    store.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Store {
    /// The code that has an instruction at `address`.
    pub fn code_at(&self, address: usize) -> Option<&RegisterCode> {
        self.0.range(..=address).next_back().map(|(_, code)| code)
    }
}

impl Entry {
    pub(super) fn store(&self) -> MutexGuard<'_, Store> {
        lock(&self.store)
    }

    pub(super) fn start(&self) -> *const Instruction {
        self.start
    }

    pub(super) fn size(&self) -> Register {
        self.size
    }

    pub(super) fn signature(&self) -> &Signature {
        &self.signature
    }
}

impl Linker {
    /// Adds routines that call only each other and earlier ones. If any is unsound, it adds none.
    pub fn add(&mut self, routines: Vec<(Instance, RegisterCode)>) -> Result<()> {
        let new: HashMap<_, _> =
            routines.iter().map(|(instance, code)| (*instance, self.entry_to(code))).collect();
        let entry = |instance| new.get(&instance).or_else(|| self.entries.get(&instance));
        for (_, code) in &routines {
            let mut callees = HashMap::new();
            for &(at, callee) in &code.calls {
                if let Some(entry) = entry(callee) {
                    callees.insert(at, entry);
                }
            }
            verify(code, &|at| callees.get(&at).map(|entry| entry.signature()))?;
            for (at, entry) in callees {
                link_call(code, at, entry);
            }
        }
        lock(&self.store).0.extend(routines.into_iter().map(|(_, code)| (code.address(), code)));
        self.entries.extend(new);
        Ok(())
    }

    pub fn entry(&self, instance: Instance) -> Option<&Entry> {
        self.entries.get(&instance)
    }

    fn entry_to(&self, code: &RegisterCode) -> Entry {
        Entry {
            start: code.instructions.as_ptr().cast(),
            size: code.size,
            signature: Arc::clone(&code.signature),
            store: Arc::clone(&self.store),
        }
    }
}

fn link_call(code: &RegisterCode, at: usize, callee: &Entry) {
    let Some(cell) = code.instructions.get(at) else { return };
    let mut instruction = cell.get();
    instruction.aim(callee.start, callee.size);
    cell.set(instruction);
}
