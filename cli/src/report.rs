//! How errors and notes reach the user.

use std::io::{self, Write};

pub fn report(error: &str) {
    // With standard error closed, the exit status still tells.
    let _ = writeln!(io::stderr(), "error: {error}");
}

/// Writes lines that are not about a failure.
pub fn note(lines: &str) {
    // A closed standard error is no reason to stop.
    let _ = io::stderr().write_all(lines.as_bytes());
}
