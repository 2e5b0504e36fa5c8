//! Nothing takes the process down. Each test runs in a process of its own, under caps.

// Elsewhere memory does not go back to the system, as these require.
#![cfg(any(target_os = "linux", windows))]
#![allow(clippy::duplicate_mod)]

mod caps;
mod exports;
mod files;
mod text;

#[path = "."]
mod evaluator {
    macro_rules! in_engine {
        ($($input:tt)*) => { acl2::acl2! { engine = evaluator, $($input)* } };
    }

    mod budgets;
    mod memory;
    mod processes;
}

#[path = "."]
mod native {
    macro_rules! in_engine {
        ($($input:tt)*) => { acl2::acl2! { engine = native, $($input)* } };
    }

    mod budgets;
    mod memory;
    mod processes;
}

use caps::{capped, resident_mebibytes};
