//! The releases of ACL2 that we support, and which of the names that we provide exist in each.

mod differences;
pub(crate) mod printing;

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::base::Symbol;

pub use differences::Dialect;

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

    /// The version to treat any release as: the newest that is not after it, or else the oldest.
    pub fn nearest(release: &str) -> Option<Self> {
        let numbers = |name: &str| {
            let mut parts = name.split(|c: char| !c.is_ascii_digit()).map(str::parse::<u32>);
            let major = parts.next()?.ok()?;
            let minor = parts.next()?.ok()?;
            Some((major, minor))
        };
        let wanted = Some(numbers(release)?);
        let known = Self::ALL.into_iter().rfind(|version| numbers(version.name()) <= wanted);
        Some(known.unwrap_or_default())
    }

    /// The versions that have `name`, which is one that we provide.
    pub fn range_with(name: Symbol) -> RangeInclusive<Self> {
        OPTIONAL_NAMES.get(&name).cloned().unwrap_or(Self::V8_5..=Self::NEWEST)
    }

    /// Whether a program may define `name`, which is one that we provide, in its own way.
    pub fn is_optional(name: Symbol) -> bool {
        OPTIONAL_NAMES.contains_key(&name)
    }
}

static OPTIONAL_NAMES: LazyLock<HashMap<Symbol, RangeInclusive<Version>>> = LazyLock::new(|| {
    let unreserved = (Version::V8_5, Version::NEWEST, differences::UNRESERVED);
    let entries = |(first, last, names): (Version, Version, &'static str)| {
        let symbol = |name: &str| Symbol::acl2(name.to_ascii_uppercase().as_bytes());
        names.split_ascii_whitespace().map(move |name| (symbol(name), first..=last))
    };
    differences::LIFETIMES.into_iter().chain([unreserved]).flat_map(entries).collect()
});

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

#[test]
fn a_release_is_taken_for_the_nearest_version() {
    let nearest = ["8.4", "8.6", "8.7(r)", "8.10", "9.0", "new"].map(Version::nearest);
    let names = nearest.map(|version| version.map_or("", Version::name));
    assert_eq!(names, ["8.5", "8.6", "8.7", "8.7", "8.7", ""]);
}
