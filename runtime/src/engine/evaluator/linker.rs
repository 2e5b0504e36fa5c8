//! Keeps register code, once it has been verified and its calls have their addresses.
//!
//! The loop starts only from an [`Entry`], and a gate leads only to a [`Destination`]. Only this
//! module makes those, so no code runs that [`verify`] has not accepted.

#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use super::code::{Instruction, Register, RegisterCode, Signature};
use super::gate::{Gate, Tier};
use super::probe::Code;
use super::verify::{fault, verify};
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

/// Code that has the signature of the gate that leads to it, and is in the same store.
#[derive(Clone, Copy)]
pub(crate) struct Destination {
    start: *const Instruction,
    size: Register,
}

/// Code, by the address of its first instruction. None of it ever moves or is removed.
#[derive(Default)]
pub(super) struct Store(BTreeMap<usize, RegisterCode>);

/// All the register code of one program.
#[derive(Default)]
pub(crate) struct Linker {
    /// The optimised routines, which call only each other.
    entries: HashMap<Instance, Entry>,
    gates: HashMap<Instance, (Entry, Arc<Gate>)>,
    store: Arc<Mutex<Store>>,
}

// SAFETY: the pointers are to shared values and to instructions, which only the `Linker` changes,
// before anything outside it leads to them.
unsafe impl Send for Store {}
// SAFETY: as for `Store`.
unsafe impl Send for Entry {}
// SAFETY: as for `Store`.
unsafe impl Sync for Entry {}
// SAFETY: as for `Store`.
unsafe impl Send for Destination {}
// SAFETY: as for `Store`.
unsafe impl Sync for Destination {}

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

    /// All the code of the machine that this is an entry of.
    pub fn code(&self) -> Code<'_> {
        Code(self.store())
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

impl Destination {
    pub(super) fn start(self) -> *const Instruction {
        self.start
    }

    pub(super) fn size(self) -> Register {
        self.size
    }
}

impl Linker {
    /// Adds routines that call only each other and earlier ones. If any is unsound, it adds none.
    pub fn add(&mut self, routines: Vec<(Instance, RegisterCode)>) -> Result<()> {
        let new: HashMap<_, _> =
            routines.iter().map(|(instance, code)| (*instance, self.entry_to(code))).collect();
        for (_, code) in &routines {
            link(code, |callee| new.get(&callee).or_else(|| self.entries.get(&callee)))?;
        }
        lock(&self.store).0.extend(routines.into_iter().map(|(_, code)| (code.address(), code)));
        self.entries.extend(new);
        Ok(())
    }

    /// Adds the code of a gate that leads nowhere yet.
    pub fn add_gate(&mut self, instance: Instance, code: RegisterCode) -> Result<()> {
        verify(&code, &|_| None)?;
        let gate = code.gate.clone().expect("it is the code of a gate");
        self.gates.insert(instance, (self.entry_to(&code), gate));
        lock(&self.store).0.insert(code.address(), code);
        Ok(())
    }

    /// Makes a gate lead to `code`, which calls the routines of the same tier.
    pub fn lead(&mut self, instance: Instance, tier: Tier, code: RegisterCode) -> Result<()> {
        let (entry, gate) = &self.gates[&instance];
        if code.signature != entry.signature {
            return Err(fault(&code, "takes other arguments than its gate"));
        }
        link(&code, |callee| self.entry(callee, tier))?;
        let Entry { start, size, .. } = self.entry_to(&code);
        lock(&self.store).0.insert(code.address(), code);
        gate.place(tier).get_or_init(|| Destination { start, size });
        Ok(())
    }

    pub fn has_destination(&self, instance: Instance, tier: Tier) -> bool {
        self.gates.get(&instance).is_some_and(|(_, gate)| gate.place(tier).get().is_some())
    }

    /// Where code of this tier goes to call a routine.
    pub fn entry(&self, instance: Instance, tier: Tier) -> Option<&Entry> {
        match tier {
            Tier::Alone => self.gates.get(&instance).map(|(entry, _)| entry),
            Tier::Optimized => self.entries.get(&instance),
        }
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

/// Verifies code, and gives each of its calls the address of its callee.
fn link<'a>(code: &RegisterCode, entry: impl Fn(Instance) -> Option<&'a Entry>) -> Result<()> {
    // Only a gate's own code has the signature that its destinations are checked against.
    if code.gate.is_some() {
        return Err(fault(code, "has a gate of its own"));
    }
    let mut callees = HashMap::new();
    for &(at, callee) in &code.calls {
        if let Some(entry) = entry(callee) {
            callees.insert(at, entry);
        }
    }
    verify(code, &|at| callees.get(&at).map(|entry| entry.signature()))?;
    for (at, callee) in callees {
        if let Some(cell) = code.instructions.get(at) {
            let mut instruction = cell.get();
            instruction.aim(callee.start, callee.size);
            cell.set(instruction);
        }
    }
    Ok(())
}
