//! Puts an export where only `OUT_DIR` leads.

use std::path::Path;
use std::{env, fs};

fn main() {
    let export = "../../examples/acl2/varint.lsp";
    fs::copy(export, Path::new(&env::var_os("OUT_DIR").unwrap()).join("varint.lsp")).unwrap();
    println!("cargo:rerun-if-changed={}", export);
}
