//! The names of the passes, and a switch for each.

use std::fmt;

/// An optimisation. Routines are right without any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// While lowering, puts a small function's body in the place of its call.
    Inlining,
    /// While lowering, leaves out a call or a read whose result is known.
    Folding,
    /// While lowering, uses cheaper arithmetic where the operands' types allow it.
    Words,
    /// While lowering, has a `cons` give back the old cons that it is likely to be a copy of.
    Hints,
    /// Leaves out the results that are only a parameter handed back.
    Returned,
    /// Finds the types of each routine's results.
    ResultTypes,
    /// Finds the fields of stobjs that each routine may change.
    Effects,
    /// Folds again, with the summaries of the routine's callees.
    Simplifying,
    /// Reads a field once in a loop that does not write it.
    Hoisting,
    /// For native code, assumes that the integers from which indexes are computed are small.
    Indexes,
    /// For native code, copies a recursion so that it can count in machine integers.
    Twin,
    /// Removes steps whose results nothing uses.
    DeadSteps,
    /// Skips a test whose answer is known on the way to it.
    Threading,
    /// Moves a step to the side of a branch that uses it.
    Sinking,
    /// Moves `car` and `cdr` up to their `consp`.
    Projections,
    /// Turns a long `case` into a binary search.
    Cases,
    /// For native code, splits a large routine.
    Pieces,
    /// For native code, makes a loop of a recursion under `cons`.
    Loops,
    /// For native code, has a loop own a list that it reverses.
    Reversals,
    /// Keeps floats, and in native code integers, as machine numbers.
    Unboxing,
    /// Lets a routine borrow the parameters that it only looks at.
    Borrowing,
    /// Has a cons remember that it has passed a recursive test.
    Recognizers,
    /// Leaves out the release of a value that is known to have no count.
    Uncounted,
    /// For native code, looks up a stobj's array once for a whole loop.
    Windows,
}

impl Pass {
    /// All the passes, in the order in which they run.
    pub const EVERY: [Self; 24] = [
        Self::Inlining,
        Self::Folding,
        Self::Words,
        Self::Hints,
        Self::Returned,
        Self::ResultTypes,
        Self::Effects,
        Self::Simplifying,
        Self::Hoisting,
        Self::Indexes,
        Self::Twin,
        Self::DeadSteps,
        Self::Threading,
        Self::Sinking,
        Self::Projections,
        Self::Cases,
        Self::Pieces,
        Self::Loops,
        Self::Reversals,
        Self::Unboxing,
        Self::Borrowing,
        Self::Recognizers,
        Self::Uncounted,
        Self::Windows,
    ];
}

impl fmt::Display for Pass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// The passes that are to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Passes {
    /// A bit for each pass.
    skipped: u32,
}

impl Passes {
    /// With the feature `verify-code`, this environment variable may name a pass to leave out.
    pub const VARIABLE: &str = "ACL2_SKIP_PASS";

    /// Every pass.
    pub const ALL: Self = Self { skipped: 0 };

    /// These passes, apart from one.
    pub fn without(self, pass: Pass) -> Self {
        Self { skipped: self.skipped | 1 << pass as u32 }
    }

    /// Whether a pass is to run.
    pub fn has(self, pass: Pass) -> bool {
        self.without(pass) != self
    }
}

impl Default for Passes {
    /// Every pass, apart from one that [`VARIABLE`](Self::VARIABLE) names.
    fn default() -> Self {
        if cfg!(feature = "verify-code")
            && let Ok(name) = std::env::var(Self::VARIABLE)
            && !name.is_empty()
        {
            let Some(pass) = Pass::EVERY.into_iter().find(|pass| pass.to_string() == name) else {
                panic!("{} is {name}, and must be one of {:?}", Self::VARIABLE, Pass::EVERY);
            };
            return Self::ALL.without(pass);
        }
        Self::ALL
    }
}
