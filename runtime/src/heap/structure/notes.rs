//! What has been found out about large objects, kept under their addresses.

use hashbrown::HashMap;

use crate::base::memory::Charge;
use crate::heap::Obj;

/// A walk over a large value makes a note for one cons in this many. A later walk over any part of
/// the value then soon comes to one.
pub(crate) const CONSES_PER_NOTE: usize = 16;
/// A sweep is due when the weight of the new notes exceeds the number that survived the last sweep
/// by more than this.
const SPARE_NOTES: usize = 64;
/// This many bytes of an atom weigh as much as one note on a cons.
const BYTES_PER_WEIGHT: usize = 512;

/// A note for each of some objects. The table holds a reference to each object, so that the address
/// is not used again and the object is not changed in place. A later sweep drops the objects that
/// only the table still holds.
#[derive(Default)]
pub(crate) struct Notes {
    /// Each object with its note. A cons comes after its parts.
    entries: Vec<(Obj, Obj)>,
    places: HashMap<u64, usize>,
    /// Roughly how much memory the entries added since the last sweep keep alive. A note on a cons
    /// weighs 1.
    new_weight: usize,
    survivors: usize,
    charge: Charge,
}

impl Notes {
    #[inline]
    pub fn get(&self, object: &Obj) -> Option<&Obj> {
        if self.entries.is_empty() || !object.is_aliased() {
            return None;
        }
        self.places.get(&object.bits()).map(|&place| &self.entries[place].1)
    }

    pub fn set(&mut self, object: &Obj, note: Obj) {
        if let Some(&place) = self.places.get(&object.bits()) {
            self.entries[place].1 = note;
            return;
        }
        if self.new_weight > self.survivors + SPARE_NOTES {
            self.sweep();
        }
        self.new_weight +=
            object.as_boxed().map_or(1, |atom| 1 + atom.footprint() / BYTES_PER_WEIGHT);
        self.places.insert(object.bits(), self.entries.len());
        self.entries.push((object.clone(), note));
        let entry_bytes = self.entries.capacity() * size_of::<(Obj, Obj)>();
        self.charge.set_for_table(entry_bytes + self.places.allocation_size());
    }

    /// Drops the objects that only this refers to. It goes newest first, so that dropping a cons
    /// lets its parts be dropped in the same pass.
    #[cold]
    fn sweep(&mut self) {
        let before = self.entries.len();
        self.entries.reverse();
        self.entries.retain(|(object, _)| object.is_aliased());
        self.entries.reverse();
        self.survivors = self.entries.len();
        self.new_weight = 0;
        if self.survivors < before {
            let addresses = self.entries.iter().map(|(object, _)| object.bits());
            self.places = addresses.zip(0..).collect();
        }
    }
}
