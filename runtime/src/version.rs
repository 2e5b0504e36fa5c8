//! The releases of ACL2 that we know.

use std::fmt;
use std::str::FromStr;

/// A release of ACL2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    /// 8.5, whose answers a program gets if it does not say where it came from.
    #[default]
    V8_5,
    /// 8.6.
    V8_6,
    /// 8.7.
    V8_7,
}

impl Version {
    /// Oldest first.
    pub const ALL: [Self; 3] = [Self::V8_5, Self::V8_6, Self::V8_7];
    /// The last of them.
    pub const NEWEST: Self = Self::V8_7;

    /// Its number, such as `"8.7"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::V8_5 => "8.5",
            Self::V8_6 => "8.6",
            Self::V8_7 => "8.7",
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Version {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|version| version.name() == name).ok_or_else(|| {
            format!("the known versions of ACL2 are {}", Self::ALL.map(Self::name).join(", "))
        })
    }
}
