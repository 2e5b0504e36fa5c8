//! The passes over routines that both engines need.

pub(super) mod cases;
pub(super) mod immediates;
pub(super) mod liveness;
pub(super) mod ownership;
pub(super) mod returned;
pub(super) mod threading;
pub(super) mod tidy;
