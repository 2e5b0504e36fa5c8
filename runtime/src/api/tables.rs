//! Keeping the tables of `hons` and `memoize` from one call to the next.

use crate::builtins::Keeper;

/// Runs `job`, in which each call starts with the tables of `hons` and `memoize` that the last one
/// left, as each form does in ACL2. Otherwise the tables last for one call.
///
/// Only calls on this thread take part, and each program has tables of its own. They are freed when
/// the outermost `keep_tables` ends, when a call fails, and with their environment. A call's
/// [`Budget`](super::Budget) covers what that call adds to them.
///
/// ```
/// # use acl2_runtime as acl2;
/// use acl2::{Budget, Value};
///
/// let environment = acl2::Environment::builder().build()?;
/// let list = [Value::list(0..10_000)];
/// let copy = || environment.call("hons-copy", &list);
/// // A second copy takes few steps only if the tables still have the first.
/// let copy_twice = || copy().and_then(|_| Budget::new().steps(100).run(copy));
/// assert!(acl2::keep_tables(copy_twice).is_ok());
/// assert!(copy_twice().is_err());
/// # Ok::<(), acl2::Error>(())
/// ```
pub fn keep_tables<T>(job: impl FnOnce() -> T) -> T {
    let _keeper = Keeper::start();
    job()
}
