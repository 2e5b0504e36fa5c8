//! The Cargo project behind `cargo acl2 build` and `cargo acl2 test`.
//!
//! It lasts for one build. Its target directory is kept, so that the `acl2` crate is compiled once.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::report::note;

pub struct Project {
    directory: TempDir,
    target: PathBuf,
    profile: Profile,
}

/// What a project is built for.
#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    /// To be fast.
    Release,
    /// To be built quickly, and to use the runtime's internals.
    Test,
}

impl Project {
    pub fn new(profile: Profile) -> io::Result<Self> {
        // The directory's name is the package's too, so builds at the same time do not collide.
        let directory = tempfile::Builder::new().prefix("acl2-program-").tempdir()?;
        let named = |variable| env::var_os(variable).filter(|it| !it.is_empty()).map(PathBuf::from);
        let cache = named("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        let target = named("CARGO_TARGET_DIR").or(cache.map(|cache| cache.join("cargo-acl2")));
        let target =
            std::path::absolute(target.unwrap_or_else(|| directory.path().join("target")))?;
        Ok(Self { directory, target, profile })
    }

    pub fn directory(&self) -> &Path {
        self.directory.path()
    }

    fn name(&self) -> String {
        self.directory().file_name().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// The executable that has this `main.rs`. It lasts as long as the project.
    pub fn compile(&self, main: &str) -> Result<PathBuf> {
        self.write(main).context("cannot write a scratch file")?;
        note("compiling; the first time, that takes a few minutes\n");
        let status =
            self.cargo("build").status().context("cannot run `cargo`, which comes with Rust")?;
        let name = self.name() + env::consts::EXE_SUFFIX;
        let folder = if self.profile == Profile::Release { "release" } else { "debug" };
        let (file, copy) = (self.target.join(folder).join(&name), self.directory().join(&name));
        let built = fs::copy(&file, &copy).map(|_| copy);
        // What this leaves behind only takes up room.
        _ = self.cargo("clean").args(["--package", &self.name()]).status();
        ensure!(status.success(), "Cargo could not build the program");
        built.with_context(|| format!("cannot read {}", file.display()))
    }

    fn write(&self, main: &str) -> io::Result<()> {
        let source = |folder| match own_sources() {
            Some(root) => format!("{{ path = {:?} }}", root.join(folder)),
            None => format!("\"={}\"", env!("CARGO_PKG_VERSION")),
        };
        if let Some(root) = own_sources() {
            // Without it, Cargo chooses the newest versions of the dependencies.
            _ = fs::copy(root.join("Cargo.lock"), self.directory().join("Cargo.lock"));
        }
        let mut dependencies = format!("acl2 = {}\n", source(""));
        if self.profile == Profile::Test {
            dependencies += &format!("acl2-runtime = {}\n", source("runtime"));
        }
        let name = self.name();
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n\n\
             [[bin]]\nname = {name:?}\npath = \"main.rs\"\n\n\
             [dependencies]\n{dependencies}\n\
             [profile.release]\nstrip = true\n\n\
             [workspace]\n"
        );
        fs::write(self.directory().join("Cargo.toml"), manifest)?;
        fs::write(self.directory().join("main.rs"), main)
    }

    fn cargo(&self, verb: &str) -> Command {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.args([verb, "--quiet", "--target-dir"]).arg(&self.target);
        command.args((self.profile == Profile::Release).then_some("--release"));
        command.current_dir(self.directory());
        command
    }
}

/// The `acl2` crate in the checkout that this command was built from. There is none if it came from
/// a registry, and then so does that crate.
fn own_sources() -> Option<&'static Path> {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().filter(|root| root.join("runtime").is_dir())
}
