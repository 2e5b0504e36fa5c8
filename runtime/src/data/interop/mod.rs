//! Conversions to and from other crates' types, each behind the feature of its name.

#[cfg(feature = "lexpr")]
mod lexpr;
#[cfg(feature = "serde")]
pub(crate) mod serde;
