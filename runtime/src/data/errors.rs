//! The parts of an [`Error`] that need the names of symbols.

use std::fmt;

use crate::base::{Error, Symbol};

impl Error {
    /// Records that the error has passed through `function`. Functions whose names start with `%%`
    /// are left out: we generate them from pieces of the user's functions, such as loops.
    pub(crate) fn pass_through(&mut self, function: Symbol) {
        if !function.name().starts_with(b"%%") {
            self.add_active(function);
        }
    }
}

/// The message. `{:#}` adds a line with the active functions.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        if f.alternate() {
            for (index, function) in self.active_functions().iter().enumerate() {
                write!(f, "{}{function}", if index == 0 { "\n  in " } else { ", called by " })?;
            }
        }
        Ok(())
    }
}

/// Readable, since this is what a failing `main` or `unwrap` shows.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self:#}", self.kind())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.custom_source()
    }
}
