//! Has ACL2 check and test a program that the `acl2` crate embeds. This is behind
//! `cargo acl2 prove` and `cargo acl2 test`, and nothing here is stable.
//!
//! Each layer uses only those before it: [`transient`], [`acl2`], [`subject`], [`compare`],
//! [`proof`].

#![forbid(unsafe_code)]

pub mod acl2;
pub mod compare;
pub mod proof;
pub mod subject;
pub mod transient;
