//! ACL2's language: reading source, and giving ACL2's answers. Those that ask ACL2 again are
//! ignored, and `cargo test -- --ignored` runs them.

mod computed;
mod faults;
mod floats;
mod printing;
mod prompt;
mod properties;
mod recorded;
mod reserved;
mod source_files;
mod source_growth;
mod stobjs;
mod tokens;
mod tracing;
mod versions;
