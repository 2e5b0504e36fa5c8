//! The passes that only native code needs.

pub(super) mod loops;
pub(super) mod pieces;
pub(super) mod plan;
pub(super) mod returning;
pub(super) mod twin;
