//! Tracing from Rust.

use std::io;

use crate::engine::with_trace;
use crate::state::comment_window;

/// Prints each call of some ACL2 functions, and what it returns, as ACL2's `trace$` does.
///
/// The lines go to standard error, or to the sink of [`with_output`](comment_window::with_output) if the
/// thread has one.
///
/// ```
/// # use acl2_runtime as acl2;
/// # use acl2::{Definition, Environment, Term};
/// # let x = "x".parse()?;
/// # let body = Term::call("cons".parse()?, [Term::variable(x), Term::variable(x)]);
/// # let twice = Definition::new("twice".parse()?, [x], body);
/// # let environment = Environment::builder().definition(twice).build()?;
/// let trace = acl2::Trace::new(["twice"]);
/// let (result, lines) =
///     acl2::with_output(Vec::new(), || trace.run(|| environment.call("twice", &[7.into()])));
/// assert_eq!(result?.to_string(), "(7 . 7)");
/// assert_eq!(lines, b"1> (ACL2_*1*_ACL2::TWICE 7)\n<1 (ACL2_*1*_ACL2::TWICE (7 . 7))\n");
/// # Ok::<(), acl2::Error>(())
/// ```
///
/// A traced call runs in the evaluator, also where the module has native code, and a traced
/// function takes memory for each of its tail calls. Calls outside [`run`](Self::run), and those of
/// other threads, are as fast as ever.
#[derive(Clone, Debug)]
pub struct Trace {
    names: Vec<String>,
}

impl Trace {
    /// A trace of these functions. Each name is read as ACL2 reads it in the package `"ACL2"`:
    /// `"fib"`, `"abnf::parse-grammar"`. ACL2's built-in functions cannot be traced.
    pub fn new(functions: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { names: functions.into_iter().map(|name| name.as_ref().to_owned()).collect() }
    }

    /// Runs `job`, and traces the calls that it makes on this thread, in any module or environment.
    /// A trace inside another adds its functions to that one's.
    ///
    /// If no program that `job` calls has one of the functions, a last line says so.
    pub fn run<T>(&self, job: impl FnOnce() -> T) -> T {
        let (result, missing) = with_trace(&self.names, job);
        for name in missing {
            let line = format!("{name} was not traced: no program that was called defines it\n");
            // The result matters more than a note about it.
            _ = comment_window::write(line.as_bytes(), &mut io::stderr());
        }
        result
    }
}
