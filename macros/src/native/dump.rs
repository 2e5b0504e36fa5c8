//! The generated code, for people to read.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use proc_macro2::TokenStream;

/// The variable that names the directory to write it to.
pub const DUMP_VARIABLE: &str = "ACL2_DUMP_NATIVE";

/// Writes a file that is named after the crate and the code, if that was asked for.
pub fn dump(module: &TokenStream) -> io::Result<()> {
    let Some(directory) = env::var_os(DUMP_VARIABLE).filter(|directory| !directory.is_empty())
    else {
        return Ok(());
    };
    let text = module.to_string().replace("$crate", "acl2");
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let name = format!(
        "{}-{:08x}.rs",
        env::var("CARGO_CRATE_NAME").unwrap_or_default(),
        hasher.finish() as u32
    );
    let path = Path::new(&directory).join(name);
    fs::create_dir_all(&directory)?;
    fs::File::create(&path)?.write_all(text.as_bytes())?;
    // Without rustfmt it stays on long lines.
    _ = Command::new("rustfmt").args(["--edition", "2024"]).arg(path).output();
    Ok(())
}
