//! Keeping the tables of `hons` and `memoize` from one call to the next.

use crate::builtins::Keeper;

/// Runs `job`, in which each call starts with the tables of `hons` and `memoize` that the last one
/// left, as each form does in ACL2. Otherwise the tables last for one call.
///
/// Only calls on this thread take part, and each program has tables of its own. They are freed when
/// the outermost `keep_tables` ends, and when a call fails. A call's [`Budget`](super::Budget)
/// covers what that call adds to them.
///
/// ```
/// # use acl2_runtime as acl2;
/// let environment = acl2::Environment::builder().build()?;
/// let hons = || environment.call("hons", &[1.into(), 2.into()]);
/// let (first, second) = acl2::keep_tables(|| (hons(), hons()));
/// assert_eq!(first?, second?);
/// # Ok::<(), acl2::Error>(())
/// ```
pub fn keep_tables<T>(job: impl FnOnce() -> T) -> T {
    let _keeper = Keeper::start();
    job()
}
