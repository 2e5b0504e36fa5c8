//! What is known of a frame's registers at one instruction, on every way there.

use crate::engine::evaluator::code::{Passing, Register, WIDE};

/// The error says what an instruction does wrong.
pub type Checked<T = ()> = Result<T, &'static str>;

pub fn require(holds: bool, fault: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(fault) }
}

/// What a register holds.
#[derive(Clone, PartialEq)]
// Gives the enum a separate tag. Otherwise valgrind reports that the optimised `clone` branches on
// uninitialised bytes.
#[repr(u8)]
pub enum RegisterState {
    /// Nothing that may be read.
    Dead,
    /// An `f64`, which is not a value.
    Float,
    /// A constant with no count, which may be given up any number of times.
    Uncounted,
    /// A value, and one reference to it.
    Owned,
    /// A value that outlives the frame.
    Lasting,
    /// A value that is alive as long as these registers keep their references.
    View(Vec<Register>),
}

#[derive(Clone)]
pub struct FrameState {
    size: Register,
    /// Those beyond the end are dead.
    slots: Vec<RegisterState>,
}

fn has_bit(mask: u8, index: usize) -> bool {
    index < WIDE && (mask >> index) & 1 == 1
}

/// Whether `mask` has no bit set at position `bits` or above.
fn fits_in_bits(mask: u8, bits: u32) -> bool {
    mask.checked_shr(bits).unwrap_or(0) == 0
}

impl FrameState {
    pub fn new(size: Register) -> Self {
        Self { size, slots: Vec::new() }
    }

    fn slot(&self, register: Register) -> &RegisterState {
        self.slots.get(usize::from(register)).unwrap_or(&RegisterState::Dead)
    }

    /// Applies `change` to each view that depends on `owner`.
    fn for_views_of(&mut self, owner: Register, change: impl Fn(&mut RegisterState)) {
        for slot in &mut self.slots {
            if matches!(slot, RegisterState::View(owners) if owners.contains(&owner)) {
                change(slot);
            }
        }
    }

    /// Makes the views of `owner` depend on `heir` instead. With no heir, `owner`'s reference is
    /// leaked, so the views no longer depend on it.
    fn bequeath(&mut self, owner: Register, heir: Option<Register>) {
        self.for_views_of(owner, |slot| {
            if let RegisterState::View(owners) = slot {
                owners.retain(|&other| other != owner);
                if let Some(heir) = heir {
                    owners.push(heir);
                }
            }
        });
    }

    pub fn set(&mut self, to: Register, slot: RegisterState) -> Checked {
        require(to < self.size, "writes beyond its frame")?;
        let index = usize::from(to);
        self.slots.resize(self.slots.len().max(index + 1), RegisterState::Dead);
        if std::mem::replace(&mut self.slots[index], slot) == RegisterState::Owned {
            self.bequeath(to, None);
        }
        Ok(())
    }

    pub fn read(&self, registers: &[Register]) -> Checked {
        let is_live = |&register: &Register| {
            !matches!(self.slot(register), RegisterState::Dead | RegisterState::Float)
        };
        require(registers.iter().all(is_live), "reads a register that holds no live value")
    }

    pub fn read_floats(&self, registers: &[Register]) -> Checked {
        let is_float = |&register: &Register| *self.slot(register) == RegisterState::Float;
        require(registers.iter().all(is_float), "reads a register that holds no float")
    }

    /// The slot for a register that borrows the value in `from`, or a part of that value.
    pub fn part_of(&self, from: Register) -> Checked<RegisterState> {
        self.read(&[from])?;
        Ok(match self.slot(from) {
            RegisterState::Owned => RegisterState::View(vec![from]),
            other => other.clone(),
        })
    }

    pub fn view(&mut self, to: Register, from: Register) -> Checked {
        self.set(to, self.part_of(from)?)
    }

    /// Copies the word in `from`, which keeps its reference.
    pub fn lend(&mut self, to: Register, from: Register) -> Checked {
        if *self.slot(from) == RegisterState::Float {
            return self.set(to, RegisterState::Float);
        }
        self.view(to, from)
    }

    /// Moves a value with its reference, if it has one. The old register still shows the value.
    pub fn transfer(&mut self, to: Register, from: Register) -> Checked {
        if *self.slot(from) != RegisterState::Owned || to == from {
            return self.lend(to, from);
        }
        self.set(to, RegisterState::Owned)?;
        // `from` joins its own views, so that `bequeath` makes them all depend on `to`.
        self.slots[usize::from(from)] = RegisterState::View(vec![from]);
        self.bequeath(from, Some(to));
        Ok(())
    }

    fn release(&mut self, register: Register) -> Checked {
        match self.slot(register) {
            RegisterState::Uncounted => return Ok(()),
            RegisterState::Owned => self.slots[usize::from(register)] = RegisterState::Dead,
            _ => return Err("gives up a reference that it does not have"),
        }
        self.for_views_of(register, |slot| *slot = RegisterState::Dead);
        Ok(())
    }

    /// Gives up a reference to each value. Those with a bit in `retain` first gain one.
    pub fn give(&mut self, registers: &[Register], retain: u8) -> Checked {
        self.read(registers)?;
        for (index, &register) in registers.iter().enumerate() {
            if !has_bit(retain, index) {
                self.release(register)?;
            }
        }
        Ok(())
    }

    /// Makes a new value from `operands`, and gives up those with a bit in `release`.
    pub fn compute(&mut self, to: Register, operands: &[Register], release: u8) -> Checked {
        require(fits_in_bits(release, operands.len() as u32), "has a stray bit")?;
        self.give(operands, !release)?;
        self.set(to, RegisterState::Owned)
    }

    /// Whether unwinding may drop these.
    pub fn can_drop(&self, registers: &[Register]) -> Checked {
        let mut distinct = registers.to_vec();
        distinct.sort_unstable();
        distinct.dedup();
        let has_reference = |&it: &Register| {
            matches!(self.slot(it), RegisterState::Owned | RegisterState::Uncounted)
        };
        require(
            distinct.len() == registers.len() && registers.iter().all(has_reference),
            "would be unwound by dropping a reference that it does not have",
        )
    }

    /// Passes arguments to a new frame at `base`, which takes them as `parameters` says.
    /// The first arguments are in the registers `named`, and any others are already in place. The
    /// call overwrites every register from `base - 1` up.
    pub fn pass(
        &mut self,
        named: &[Register],
        retain: u8,
        base: Register,
        parameters: &[Passing],
    ) -> Checked {
        let end = usize::from(base) + named.len().max(parameters.len());
        let is_inside = end <= self.size.into() && named.iter().all(|&it| it < self.size);
        require(is_inside, "passes values beyond its frame")?;
        // Only the arguments that are named can be retained.
        let retainable = named.len().min(parameters.len()) as u32;
        require(fits_in_bits(retain, retainable), "has a stray bit")?;
        let in_place = (base..self.size).skip(named.len());
        let values: Vec<_> = named.iter().copied().chain(in_place).take(parameters.len()).collect();
        for (index, (&value, &passing)) in values.iter().zip(parameters).enumerate() {
            if passing == Passing::Float {
                require(!has_bit(retain, index), "counts a reference to a float")?;
                self.read_floats(&[value])?;
            } else {
                self.read(&[value])?;
            }
        }
        for (index, (&value, &passing)) in values.iter().zip(parameters).enumerate() {
            if passing == Passing::Owned && !has_bit(retain, index) {
                self.release(value)?;
            }
        }
        // What is lent must outlast what has been handed over.
        for (&value, &passing) in values.iter().zip(parameters) {
            if passing == Passing::Borrowed {
                self.read(&[value])?;
            }
        }
        let first_lost = base.saturating_sub(1);
        for lost in first_lost..self.slots.len() as Register {
            self.set(lost, RegisterState::Dead)?;
        }
        self.slots.truncate(first_lost.into());
        Ok(())
    }

    /// What holds whichever of the two ways was taken.
    pub fn merge(mut self, mut other: Self) -> Self {
        let length = self.slots.len().max(other.slots.len());
        self.slots.resize(length, RegisterState::Dead);
        other.slots.resize(length, RegisterState::Dead);
        // A reference that is owned on only one of the two paths can never be given up, so treat it
        // as leaked.
        for register in 0..length as Register {
            let can_give = |frame: &Self| {
                matches!(frame.slot(register), RegisterState::Owned | RegisterState::Uncounted)
            };
            if !can_give(&self) || !can_give(&other) {
                for frame in [&mut self, &mut other] {
                    if *frame.slot(register) == RegisterState::Owned {
                        frame.slots[usize::from(register)] = RegisterState::Lasting;
                        frame.bequeath(register, None);
                    }
                }
            }
        }
        for (ours, theirs) in self.slots.iter_mut().zip(other.slots) {
            *ours = match (std::mem::replace(ours, RegisterState::Dead), theirs) {
                (RegisterState::Dead, _) | (_, RegisterState::Dead) => RegisterState::Dead,
                (RegisterState::Float, RegisterState::Float) => RegisterState::Float,
                (RegisterState::Float, _) | (_, RegisterState::Float) => RegisterState::Dead,
                (RegisterState::View(mut owners), RegisterState::View(more)) => {
                    owners.extend(more);
                    owners.sort_unstable();
                    owners.dedup();
                    RegisterState::View(owners)
                }
                (RegisterState::Uncounted, slot) | (slot, RegisterState::Uncounted) => slot,
                (RegisterState::Lasting, theirs) => theirs,
                // Both are owned, or ours is a view and theirs is lasting.
                (ours, _) => ours,
            };
        }
        self
    }
}
