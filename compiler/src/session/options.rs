//! What a user may choose about checking and linking.

use acl2_runtime::GuardChecking;
use acl2_runtime::internals::Version;

use crate::model::Front;

/// What to do about a reachable function that cannot be run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NonExecutable {
    /// Report an error.
    #[default]
    Reject,
    /// Let a call of it fail.
    Runtime,
}

/// The options of the macros and the command line that concern checking.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The names of the roots, as ACL2 reads them.
    pub functions: Option<Vec<String>>,
    /// The names of more roots, which leave the default ones in place.
    pub signatures: Vec<String>,
    /// The names of the constrained functions that callbacks stand for.
    pub attached: Vec<String>,
    /// The names of the types to resolve, in place of those that an export was asked for.
    pub types: Option<Vec<String>>,
    /// The same for constants.
    pub constants: Option<Vec<String>>,
    /// The names of the functions whose definitions callbacks replace.
    pub replaced: Vec<String>,
    /// The names of the types for which typed functions take and give handles.
    pub handles: Vec<String>,
    /// Whether to find the types of the roots' parameters and results.
    pub is_typed: bool,
    /// When guards are checked.
    pub guard_checking: GuardChecking,
    /// What to do about functions that cannot be run.
    pub non_executable: NonExecutable,
    /// Whether source text counts as certified.
    pub trust_guards: bool,
    /// The ACL2 that source text is for. Without it, the book's certificate tells.
    pub version: Option<Version>,
    /// Where these options were given.
    pub front: Front,
}

/// The options that have names in them, in the order in which all those names are numbered.
#[derive(Clone, Copy)]
pub(super) enum Names {
    Functions,
    Signatures,
    Attached,
    Types,
    Constants,
    Replaced,
    Handles,
}

impl Options {
    /// The names in an option, each with its number.
    pub(super) fn numbered(&self, option: Names) -> Vec<(usize, String)> {
        let all = [
            self.functions.as_deref().unwrap_or_default(),
            &self.signatures,
            &self.attached,
            self.types.as_deref().unwrap_or_default(),
            self.constants.as_deref().unwrap_or_default(),
            &self.replaced,
            &self.handles,
        ];
        let first = all[..option as usize].iter().map(|names| names.len()).sum();
        (first..).zip(all[option as usize].iter().cloned()).collect()
    }
}
