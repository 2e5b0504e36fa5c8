//! Runs the tests in an export: the results that ACL2 recorded, and theorems as properties. It also
//! compares a replacement with its definition.

pub(crate) mod arguments;
mod atoms;
mod constants;
pub(crate) mod drawing;
mod properties;
pub(crate) mod shrinking;
pub(crate) mod solver;
mod varying;

use crate::api::Environment;
use crate::base::ErrorKind;
use crate::data::syntax::Abbreviated;
use crate::program::GuardChecking;

pub use properties::{run_comparison, run_property};

/// What happened when ACL2 evaluated a test's form.
pub struct Expected {
    /// The index of a function that gives its value under guard checking `nil`, unless it failed.
    pub value: Option<usize>,
    /// Whether it failed under guard checking `t`.
    pub violates_guard: bool,
}

/// Calls the function at `index`, whose body is `form`.
///
/// # Panics
///
/// Unless that gives ACL2's answer.
#[track_caller]
pub fn run_test(environment: &Environment, index: usize, form: &str, expected: Expected) {
    let call = |index| super::call(environment, index, [], None).map(|[value]| value);
    let mode = environment.machine().program().guard_checking;
    let must_fail = expected.violates_guard && mode.is_strict();
    let value = if must_fail { None } else { expected.value };
    match (call(index), value.map(|index| call(index).expect("it is a constant"))) {
        (Ok(ours), Some(theirs)) => {
            assert!(
                ours == theirs,
                "{form} is {}, but {} in ACL2",
                Abbreviated(&ours),
                Abbreviated(&theirs)
            );
        }
        (Ok(ours), None) => panic!("{form} is {}, but an error in ACL2", Abbreviated(&ours)),
        (Err(error), theirs) => {
            let is_expected = match error.kind() {
                ErrorKind::MemoryLimit | ErrorKind::StepLimit => false,
                // The export does not record what ACL2 does under guard checking `:all`.
                ErrorKind::GuardViolation if mode == GuardChecking::All => true,
                _ => theirs.is_none(),
            };
            assert!(is_expected, "{form} fails otherwise than in ACL2: {error:#}");
        }
    }
}
