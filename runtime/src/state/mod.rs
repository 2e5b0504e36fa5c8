//! The layer that reaches outside a call. It may use `data` and the layers below that.

pub(crate) mod comment_window;
