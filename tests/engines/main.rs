//! Tests that both engines must pass. What they expand to compiles under strict lints.

#![deny(warnings, missing_docs, clippy::pedantic)]
#![forbid(unsafe_code)]
#![allow(clippy::duplicate_mod)]

#[path = "."]
mod evaluator {
    macro_rules! in_engine {
        ($($input:tt)*) => { acl2::acl2! { engine = evaluator, $($input)* } };
    }

    mod calls;
    mod deep;
    mod effects;
}

#[path = "."]
mod native {
    macro_rules! in_engine {
        ($($input:tt)*) => { acl2::acl2! { engine = native, $($input)* } };
    }

    mod calls;
    mod deep;
    mod effects;
}
