//! `serde`'s traits for values and symbols, which the fields of a book's types may be.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::base::Symbol;
use crate::data::Packages;
use crate::data::syntax::read_one;
use crate::heap::Value;

/// As a string of its text.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// From a string of its text, which may name any package.
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let mut packages = Packages::default();
        // A printed symbol names its home, so what a package imports does not matter.
        for before in text.rsplit("::").skip(1) {
            let name = match before.strip_suffix('|') {
                Some(between_bars) => between_bars.rsplit('|').next().map(String::from),
                None => before.rsplit([' ', '(', '\n', '=']).next().map(str::to_uppercase),
            };
            // What comes before two colons in a string need not be the name of a package.
            _ = packages.define(name.unwrap_or_default().as_bytes(), &[]);
        }
        read_one(&text, &packages).map_err(de::Error::custom)
    }
}

/// As a string of its text.
impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Value::from(self).serialize(serializer)
    }
}

/// From a string of its text, which may name any package.
impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Value::deserialize(deserializer)?.try_into().map_err(de::Error::custom)
    }
}
