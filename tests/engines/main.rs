//! Tests that both engines must pass. What they expand to compiles under strict lints.

#![deny(warnings, missing_docs, clippy::pedantic)]
#![forbid(unsafe_code)]
#![allow(clippy::duplicate_mod)]

/// Runs `job` on a stack of this size, or on WebAssembly's only stack.
fn on_stack_of(bytes: usize, job: impl FnOnce() + Send + 'static) {
    if cfg!(target_family = "wasm") {
        return job();
    }
    std::thread::Builder::new().stack_size(bytes).spawn(job).unwrap().join().unwrap();
}

#[path = "."]
mod evaluator {
    macro_rules! in_engine {
        (file $path:literal) => { acl2::include_acl2! { $path, engine = evaluator } };
        ($($input:tt)*) => { acl2::acl2! { engine = evaluator, $($input)* } };
    }

    mod callbacks;
    mod calls;
    mod deep;
    mod effects;
    mod every_point;
    mod fields;
    mod inside;
    mod large;
    mod large_results;
    mod optimized;
    mod remembering;
    mod replaced;
    mod runaways;
    mod shared_stobjs;
    mod tables;
    mod typed;
    mod wide;
}

#[path = "."]
mod native {
    macro_rules! in_engine {
        (file $path:literal) => { acl2::include_acl2! { $path, engine = native } };
        ($($input:tt)*) => { acl2::acl2! { engine = native, $($input)* } };
    }

    mod callbacks;
    mod calls;
    mod deep;
    mod effects;
    mod every_point;
    mod fields;
    mod inside;
    mod large;
    mod large_results;
    mod optimized;
    mod remembering;
    mod replaced;
    mod runaways;
    mod shared_stobjs;
    mod tables;
    mod typed;
    mod wide;
}
