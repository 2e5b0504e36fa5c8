//! Runs a call without the GIL, within its thread's budget, until Ctrl-C.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use acl2_runtime::Budget;
use acl2_runtime::internals::interruptible;
use pyo3::prelude::*;

use crate::failure::Outcome;

/// How long a call runs between two looks for Ctrl-C, each of which needs the GIL.
const LOOK_INTERVAL: Duration = Duration::from_millis(50);

/// The steps, the bytes and the seconds that each call may take.
type Limits = (Option<u64>, Option<usize>, Option<f64>);

thread_local! {
    /// Those of each `with` that the thread is inside, the innermost last.
    static LIMITS: RefCell<Vec<Limits>> = const { RefCell::new(Vec::new()) };
    /// When the running call is next to look for Ctrl-C, once it has asked for the first time.
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
    static IS_INTERRUPTED: Cell<bool> = const { Cell::new(false) };
}

/// Limits this thread's calls. As in Rust, limits inside others can only be tighter.
#[pyfunction]
pub(super) fn push_limits(asked: Limits) {
    let (steps, bytes, seconds) = asked;
    let (outer_steps, outer_bytes, outer_seconds) = limits();
    let tightest = (
        steps.into_iter().chain(outer_steps).min(),
        bytes.into_iter().chain(outer_bytes).min(),
        seconds.into_iter().chain(outer_seconds).reduce(f64::min),
    );
    LIMITS.with_borrow_mut(|limits| limits.push(tightest));
}

#[pyfunction]
pub(super) fn pop_limits() {
    LIMITS.with_borrow_mut(Vec::pop);
}

fn limits() -> Limits {
    LIMITS.with_borrow(|limits| limits.last().copied().unwrap_or_default())
}

fn budget() -> Budget {
    let (steps, bytes, seconds) = limits();
    let mut budget = interruptible(Budget::new(), is_interrupted);
    if let Some(steps) = steps {
        budget = budget.steps(steps);
    }
    if let Some(bytes) = bytes {
        budget = budget.memory(bytes);
    }
    if let Some(time) = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
        budget = budget.time(time);
    }
    budget
}

fn is_interrupted() -> bool {
    let now = Instant::now();
    match NEXT_LOOK.get() {
        Some(next) if now < next => {}
        due => {
            NEXT_LOOK.set(Some(now + LOOK_INTERVAL));
            // Python's handler is not run here, since it could do anything in the middle of a step.
            // SAFETY: the thread is attached to Python, which is all that the function asks.
            let has_signal =
                || Python::attach(|_| unsafe { pyo3::ffi::PyOS_InterruptOccurred() != 0 });
            if due.is_some() && has_signal() {
                IS_INTERRUPTED.set(true);
            }
        }
    }
    IS_INTERRUPTED.get()
}

/// Other Python threads run while `call` does.
pub(super) fn run_detached<T: Send>(
    py: Python<'_>,
    call: impl FnOnce() -> Outcome<T> + Send,
) -> PyResult<T> {
    NEXT_LOOK.set(None);
    let outcome = py.detach(|| budget().run(call));
    if IS_INTERRUPTED.take() {
        // Looking for the signal took it away from Python's handler.
        // SAFETY: the function may be called at any time.
        unsafe { pyo3::ffi::PyErr_SetInterrupt() };
        py.check_signals()?;
    }
    Ok(outcome?)
}
