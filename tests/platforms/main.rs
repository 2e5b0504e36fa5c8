//! What could differ between platforms. These are quick, so CI runs them on each.

#![allow(clippy::duplicate_mod)]

#[path = "."]
mod evaluator {
    macro_rules! in_engine {
        ($($input:tt)*) => { acl2::acl2! { engine = evaluator, $($input)* } };
    }

    mod nested_stobjs;
    mod webassembly;
    mod widths;
}

#[path = "."]
mod native {
    macro_rules! in_engine {
        ($($input:tt)*) => { acl2::acl2! { engine = native, $($input)* } };
    }

    mod nested_stobjs;
    mod webassembly;
    mod widths;
}
