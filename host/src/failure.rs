//! Why something that a host asked for has failed.

use std::fmt;

use acl2_runtime::Error;

/// A result whose error is a [`Failure`].
pub type Outcome<T = ()> = Result<T, Failure>;

/// An error of ACL2's, or one that Rust's compiler would have prevented.
pub enum Failure {
    /// A call or a conversion has failed.
    Acl2(Error),
    /// The host has asked for something that makes no sense.
    Misuse(Misuse, String),
}

/// The kinds of request that make no sense.
#[derive(Clone, Copy, Debug)]
pub enum Misuse {
    /// An argument is missing, or is of the wrong type.
    Conversion,
    /// An index is beyond its array.
    Index,
    /// A stobj or a state is being used by another thread, or is given twice.
    InUse,
    /// An object would not fit in the machine's memory.
    MemoryLimit,
}

impl Failure {
    /// That an argument is missing or is of the wrong type.
    #[cold]
    pub fn conversion(message: impl Into<String>) -> Self {
        Self::Misuse(Misuse::Conversion, message.into())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Acl2(error)
    }
}

/// The message, with the chain of calls.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Acl2(error) => write!(f, "{error:#}"),
            Self::Misuse(_, message) => f.write_str(message),
        }
    }
}
