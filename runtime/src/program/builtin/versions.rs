//! Which built-in a name stands for in each version of ACL2.
//!
//! Where ACL2 has changed a function, the table has a row for each meaning, under the same name.

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::Builtin::{self, *};
use crate::base::Symbol;
use crate::data::{Dialect, Version};

/// A test on a dialect, and pairs of an 8.5 built-in and the built-in that replaces it where the
/// test holds. If two replacements apply, the first wins.
type Replacements = (fn(&Dialect) -> bool, &'static [(Builtin, Builtin)]);

const REPLACEMENTS: [Replacements; 4] = [
    (
        |dialect| dialect.has_capital_beyond_latin_1,
        &[
            (LowerCasep, UnicodeLowerCasep),
            (CharUpcase, UnicodeCharUpcase),
            (StringUpcase, UnicodeStringUpcase),
        ],
    ),
    (
        |dialect| dialect.has_latin_1_letters,
        &[
            (AlphaCharp, Latin1AlphaCharp),
            (UpperCasep, Latin1UpperCasep),
            (LowerCasep, Latin1LowerCasep),
            (CharUpcase, Latin1CharUpcase),
            (CharDowncase, Latin1CharDowncase),
            (CharEqual, Latin1CharEqual),
            (StringUpcase, Latin1StringUpcase),
            (StringDowncase, Latin1StringDowncase),
            (StringEqual, Latin1StringEqual),
        ],
    ),
    (
        |dialect| dialect.fixnum_bits == 61,
        &[(Zpf, WideZpf), (Array1p, WideArray1p), (Array2p, WideArray2p)],
    ),
    (|dialect| dialect.explodes_conses, &[(ExplodeAtom, ExplodeAnything)]),
];

fn replacements(version: Version) -> impl Iterator<Item = (Builtin, Builtin)> {
    let applying = REPLACEMENTS.into_iter().filter(move |(applies, _)| applies(version.dialect()));
    applying.flat_map(|(_, pairs)| pairs).copied()
}

impl Builtin {
    /// The built-in with this name in a program that states no version: 8.5's, or a later one's.
    pub fn named(name: Symbol) -> Option<Self> {
        Self::named_in(None, name)
    }

    pub(crate) fn named_in(version: Option<Version>, name: Symbol) -> Option<Self> {
        const CHOICES: usize = 1 + Version::ALL.len();
        static BY_NAME: [OnceLock<HashMap<Symbol, Builtin>>; CHOICES] =
            [const { OnceLock::new() }; CHOICES];
        let by_name =
            BY_NAME[version.map_or(0, |version| 1 + version as usize)].get_or_init(|| {
                let offered = |builtin: Self| version.map_or(Some(builtin), |v| builtin.as_in(v));
                Self::all().filter_map(offered).map(|builtin| (builtin.name(), builtin)).collect()
            });
        by_name.get(&name).copied()
    }

    /// The built-in that has this one's name in `version`, if any.
    pub fn as_in(self, version: Version) -> Option<Self> {
        let replacement = replacements(version).find(|&(old, _)| old == self);
        let builtin = replacement.map_or(self, |(_, new)| new);
        let exists = Version::range_with(self.name()).contains(&version);
        exists.then_some(builtin)
    }

    /// Whether another version has something else under its name.
    pub fn differs_between_versions(self) -> bool {
        Version::ALL.into_iter().flat_map(replacements).any(|(old, _)| old == self)
    }

    /// All the built-ins that ACL2 code can call, one for each name.
    pub fn all() -> impl Iterator<Item = Self> {
        let is_replacement = |builtin: Self| {
            Version::ALL.into_iter().flat_map(replacements).any(|(_, new)| new == builtin)
        };
        let named =
            Self::ALL.iter().copied().filter(|builtin| !builtin.declaration().name.is_empty());
        named.filter(move |&builtin| !is_replacement(builtin))
    }
}
