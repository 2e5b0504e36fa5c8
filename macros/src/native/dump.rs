//! The generated code, for people to read.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

use super::Native;

/// The variable that names the directory to write it to.
pub const DUMP_VARIABLE: &str = "ACL2_DUMP_NATIVE";

/// Writes a file that is named after the crate and the code, if that was asked for. It starts
/// with what is left to the evaluator.
pub fn dump(Native { module, left_over, .. }: &Native) -> io::Result<()> {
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
    let line = |(reason, name): &(_, _)| format!("// The evaluator runs {name}: {reason}.\n");
    fs::write(path, left_over.iter().map(line).collect::<String>() + &formatted(text))
}

/// Code that does not parse is left as it is, since that is when someone most needs to see it.
fn formatted(code: String) -> String {
    syn::parse_file(&code).map_or(code, |file| prettyplease::unparse(&file))
}

#[test]
fn the_code_is_formatted_if_it_parses() {
    assert_eq!(formatted("mod native { fn f () { } }".into()), "mod native {\n    fn f() {}\n}\n");
    assert_eq!(formatted("mod {".into()), "mod {");
}
