//! The clock, which WebAssembly on its own does not have.

use std::time::Instant;

use super::{Error, ErrorKind, Result};

/// The time, or an error where `Instant::now` would panic.
pub(crate) fn now() -> Result<Instant> {
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return Err(Error::new(ErrorKind::Unsupported, "this platform has no clock"));
    }
    Ok(Instant::now())
}
