//! The passes over routines that both engines need.

pub(super) mod cases;
pub(super) mod hoisting;
pub(super) mod liveness;
pub(super) mod ownership;
pub(super) mod recognizers;
pub(super) mod result_types;
pub(super) mod returned;
pub(super) mod side_effects;
pub(super) mod threading;
pub(super) mod tidy;
pub(super) mod unboxing;
pub(super) mod uncounted;
