//! Limits on the work of compiling, so that a macro that never ends gives an error and does not
//! hang the build. `translate` also puts each single evaluation under a budget.

use crate::source::{Fault, Trail};

/// How deep macro calls may stand inside the expansions of others.
const MAX_DEPTH: usize = 5_000;

/// How many macro calls and evaluations may wait for the values of constants. Each takes stack.
const MAX_WAITING: usize = 200_000;

/// How many macro calls one outermost call may lead to.
const MAX_EXPANSIONS: usize = 200_000;

/// The memory that the values of all constants together may take.
const MAX_KEPT_BYTES: i64 = 2 << 30;

/// How many events one top-level form may expand to. With the reader's labels (`#1=`, `#1#`), a
/// short `progn` may stand for a vast one.
const MAX_EVENTS: usize = 1_000_000;

#[derive(Default)]
pub(crate) struct Effort {
    /// How many macro calls and compile-time evaluations are under way.
    depth: usize,
    /// How many calls and evaluations have begun since `depth` was last 0.
    expansions: usize,
    /// How many further calls and evaluations are waiting for the constant being evaluated.
    waiting: usize,
    /// How many events the present top-level form has expanded to.
    events: usize,
    /// The memory that the values of constants have taken.
    kept_bytes: i64,
}

/// The counts of the macro calls that a constant was needed in.
pub(crate) struct Interrupted {
    depth: usize,
    expansions: usize,
}

impl Effort {
    /// Gives a constant limits of its own. A constant is evaluated at its first use, and the
    /// outcome must not depend on where that use is. On success, the caller must later call
    /// [`end_constant`](Self::end_constant).
    pub fn start_constant(&mut self, trail: &Trail) -> Result<Interrupted, Fault> {
        if self.waiting + self.depth > MAX_WAITING {
            return trail
                .fail(format!("constants depend on each other more than {MAX_WAITING} deep"));
        }
        self.waiting += self.depth;
        Ok(Interrupted { depth: std::mem::take(&mut self.depth), expansions: self.expansions })
    }

    pub fn end_constant(&mut self, outer: Interrupted) {
        self.waiting -= outer.depth;
        self.depth = outer.depth;
        self.expansions = outer.expansions;
    }

    /// Goes one level further inside macros. Unless it fails, [`ascend`](Self::ascend) must follow.
    pub fn descend(&mut self, trail: &Trail) -> Result<(), Fault> {
        if self.depth == 0 {
            self.expansions = 0;
        }
        self.expansions += 1;
        if self.expansions > MAX_EXPANSIONS {
            return trail
                .fail(format!("one macro call leads to more than {MAX_EXPANSIONS} others"));
        }
        if self.depth == MAX_DEPTH {
            return Err(trail
                .fault(format!("macros expand to macro calls more than {MAX_DEPTH} deep"))
                .note("does one expand without end?"));
        }
        self.depth += 1;
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn start_top_level_form(&mut self) {
        self.events = 0;
    }

    pub fn count_event(&mut self, trail: &Trail) -> Result<(), Fault> {
        self.events += 1;
        if self.events > MAX_EVENTS {
            return trail.fail(format!("one form comes to more than {MAX_EVENTS} events"));
        }
        Ok(())
    }

    /// Fails if the constants so far leave no room for another.
    pub fn check_kept_bytes(&self, trail: &Trail) -> Result<(), Fault> {
        if self.kept_bytes > MAX_KEPT_BYTES {
            return trail
                .fail(format!("the constants take more than {} GiB", MAX_KEPT_BYTES >> 30));
        }
        Ok(())
    }

    pub fn keep_bytes(&mut self, bytes: i64) {
        self.kept_bytes += bytes;
    }
}
