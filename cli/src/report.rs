//! How an error reaches the user.

use std::io::{self, Write};

pub fn report(error: &str) {
    // With standard error closed, the exit status still tells.
    let _ = writeln!(io::stderr(), "error: {error}");
}
