//! The `Cargo.toml` and `Cargo.lock` of a scratch Cargo project.

use std::path::Path;
use std::{fs, io};

use toml_writer::ToTomlValue;

/// The manifest of a package that is a workspace of its own, wherever it is put.
pub struct Manifest<'a> {
    /// The package's name.
    pub name: &'a str,
    /// The lines under `[dependencies]`.
    pub dependencies: &'a str,
    /// Any other tables, in TOML.
    pub other_tables: &'a str,
}

impl Manifest<'_> {
    /// Writes it as `Cargo.toml` in the project's directory.
    pub fn write(&self, project: &Path) -> io::Result<()> {
        let Self { name, dependencies, other_tables } = self;
        let text = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n\n\
             [dependencies]\n{dependencies}\n\
             {other_tables}\n\
             [workspace]\n"
        );
        fs::write(project.join("Cargo.toml"), text)
    }
}

/// The TOML for a dependency on the crate in `directory`, with these of its features.
pub fn path_dependency(directory: &Path, features: &[&str]) -> String {
    let path = (*directory.to_string_lossy()).to_toml_value();
    let features = features.to_toml_value();
    format!("{{ path = {path}, features = {features} }}")
}

/// Gives a project the `Cargo.lock` of a workspace. Without one, Cargo chooses the newest versions
/// of the dependencies.
pub fn copy_lock_file(workspace: &Path, project: &Path) -> io::Result<()> {
    let versions = fs::read(workspace.join("Cargo.lock"))?;
    fs::write(project.join("Cargo.lock"), versions)
}
