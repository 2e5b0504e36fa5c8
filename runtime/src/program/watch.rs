//! What a copy of a program reports about its own running.

use hashbrown::HashSet;

use super::FunctionId;

/// The lowering adds steps for this. A program that is not watched has none of them.
#[derive(Clone, Default)]
pub(crate) enum Watch {
    #[default]
    Nothing,
    /// Each call of these functions is printed, and so is each return from one.
    Trace { functions: HashSet<FunctionId>, destination: TraceDestination },
    /// Each call is counted. `groups` has a number for each function, which it shares with those
    /// that are mutually recursive with it.
    Profile { groups: Vec<usize> },
}

/// Where the lines of a trace go, unless the thread has a sink for its output.
#[derive(Clone, Copy, PartialEq)]
pub enum TraceDestination {
    /// To standard error.
    StandardError,
    /// Where `cw` prints, as in ACL2.
    CommentWindow,
}

impl Watch {
    pub fn is_trace(&self) -> bool {
        matches!(self, Self::Trace { .. })
    }

    pub fn is_profile(&self) -> bool {
        matches!(self, Self::Profile { .. })
    }

    /// Whether a call in tail position may replace its caller's frame. A profile shows the caller,
    /// so there only a recursion may.
    pub fn allows_tail_call(&self, caller: FunctionId, callee: FunctionId) -> bool {
        match self {
            Self::Profile { groups } => groups[caller.0] == groups[callee.0],
            _ => true,
        }
    }

    pub fn traces(&self, function: FunctionId) -> bool {
        matches!(self, Self::Trace { functions, .. } if functions.contains(&function))
    }
}
