//! The Cargo project behind `cargo acl2 build` and `cargo acl2 test`.
//!
//! It lasts for one build. Its target directory is kept, so that the `acl2` crate is compiled once.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use acl2_evidence::acl2::absolute_search_path;
use acl2_evidence::transient::manifest::{Manifest, copy_lock_file, path_dependency};
use acl2_evidence::transient::{Process, Scratch};
use anyhow::{Context, Result, ensure};
use serde_json::Value as Json;

use crate::cache::create_private_directory;
use crate::report::note;

pub struct Project {
    directory: Scratch,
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

/// What a project's one source file is built into.
#[derive(Clone, Copy)]
pub enum Product<'a> {
    Executable,
    /// A static and a shared library for C, with this name.
    Library(&'a str),
    /// An extension module for Python.
    Extension,
}

impl Project {
    pub fn new(profile: Profile) -> io::Result<Self> {
        // The directory's name is the package's too, so builds at the same time do not collide.
        let directory = Scratch::directory("acl2-program-")?;
        let named = |variable| env::var_os(variable).filter(|it| !it.is_empty()).map(PathBuf::from);
        let cache = named("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        let target = named("CARGO_TARGET_DIR").or(cache.map(|cache| cache.join("cargo-acl2")));
        let target =
            std::path::absolute(target.unwrap_or_else(|| directory.path().join("target")))?;
        // It may be the cache's directory too, which only its user may write to.
        create_private_directory(&target)?;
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
        self.write(Product::Executable, main)?;
        let mut executables = self.build(|artifact| vec![&artifact["executable"]])?;
        let count = executables.len();
        ensure!(count == 1, "Cargo built {count} executables; set it to build for one target");
        Ok(executables.swap_remove(0))
    }

    /// The files of the C library that has this `lib.rs`. They last as long as the project.
    pub fn compile_library(&self, name: &str, source: &str) -> Result<Vec<PathBuf>> {
        self.write(Product::Library(name), source)?;
        // Two libraries of one name have the same files, and Cargo's lock ends before we copy them.
        let turn = fs::File::create(self.target.join("library.lock"));
        let _turn =
            turn.and_then(|file| file.lock().map(|()| file)).context("cannot lock a file")?;
        self.build(|artifact| {
            let kinds = artifact["target"]["kind"].as_array();
            let is_ours = kinds.is_some_and(|kinds| kinds.contains(&"staticlib".into()));
            artifact["filenames"].as_array().filter(|_| is_ours).into_iter().flatten().collect()
        })
    }

    /// Runs `job`, which compiles the project, and then removes what that leaves behind.
    pub fn compiling<T>(&self, job: impl FnOnce() -> T) -> T {
        note("compiling; the first time, that takes a few minutes\n");
        let result = job();
        // What is left only takes up room.
        _ = Process::start(self.cargo("clean").args(["--package", &self.name()]))
            .and_then(Process::wait);
        result
    }

    /// Builds the project. Only Cargo knows where it puts a file, so `files_of` picks them out of
    /// its messages. Gives copies of them in the project's directory.
    fn build(&self, files_of: fn(&Json) -> Vec<&Json>) -> Result<Vec<PathBuf>> {
        self.compiling(|| {
            let messages = self.run_build()?;
            messages
                .iter()
                .flat_map(files_of)
                .filter_map(Json::as_str)
                .map(|it| self.copy(it))
                .collect()
        })
    }

    /// Runs `cargo build`, and gives its messages.
    fn run_build(&self) -> Result<Vec<Json>> {
        let mut command = self.cargo("build");
        command.arg("--message-format=json-render-diagnostics").stdout(Stdio::piped());
        let mut cargo =
            Process::start(&mut command).context("cannot run `cargo`, which comes with Rust")?;
        let messages = io::read_to_string(cargo.take_stdout()?)?;
        ensure!(cargo.wait()?.success(), "Cargo could not build the program");
        Ok(messages.lines().filter_map(|line| serde_json::from_str(line).ok()).collect())
    }

    /// Copies a file into the project's directory.
    fn copy(&self, file: &str) -> Result<PathBuf> {
        let copy = self.directory().join(Path::new(file).file_name().unwrap_or_default());
        fs::copy(file, &copy)
            .with_context(|| format!("cannot copy {file} to {}", copy.display()))?;
        Ok(copy)
    }

    /// Writes the manifest and the one file of source.
    pub fn write(&self, product: Product, source: &str) -> Result<()> {
        if let Some(root) = own_sources() {
            // The project can be built without it.
            _ = copy_lock_file(root, self.directory());
        }
        let name = self.name();
        let mut dependencies = format!("acl2 = {}\n", our_crate("", &[]));
        if self.profile == Profile::Test {
            dependencies += &format!("acl2-runtime = {}\n", our_crate("runtime", &[]));
        }
        let target = match product {
            Product::Executable => format!("[[bin]]\nname = {name:?}"),
            Product::Library(name) => {
                dependencies += &format!("acl2-host = {}\n", our_crate("host", &[]));
                format!("[lib]\nname = {name:?}\ncrate-type = [\"staticlib\", \"cdylib\"]")
            }
            Product::Extension => {
                dependencies += &format!("acl2-host = {}\n", our_crate("host", &["python"]));
                format!("[lib]\nname = {:?}\ncrate-type = [\"cdylib\"]", name.replace('-', "_"))
            }
        };
        let other_tables =
            format!("{target}\npath = \"main.rs\"\n\n[profile.release]\nstrip = true\n");
        let manifest =
            Manifest { name: &name, dependencies: &dependencies, other_tables: &other_tables };
        let written = manifest.write(self.directory());
        let written = written.and_then(|()| fs::write(self.directory().join("main.rs"), source));
        written.context("cannot write a scratch file")
    }

    fn cargo(&self, verb: &str) -> Command {
        let mut command = self.tool(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), verb);
        match self.profile {
            Profile::Release => command.arg("--release"),
            // It is run here.
            Profile::Test => command.env_remove("CARGO_BUILD_TARGET"),
        };
        command
    }

    /// A command of Cargo's for this project, or of a program that takes Cargo's flags.
    pub fn tool(&self, program: impl AsRef<OsStr>, verb: &str) -> Command {
        let mut command = Command::new(program);
        command.args([verb, "--quiet", "--target-dir"]).arg(&self.target);
        command.arg("--manifest-path").arg(self.directory().join("Cargo.toml"));
        // Cargo and rustup obey files in the directory that they start in and in all above it, and
        // anyone can write to the one for temporary files.
        let root = self.directory().ancestors().last().unwrap_or(self.directory());
        command.current_dir(root).stdin(Stdio::null());
        if let Some(directories) = absolute_search_path() {
            command.env("PATH", directories);
        }
        // A linker that is killed leaves its files.
        command.env("TMPDIR", self.directory());
        command
    }
}

/// The TOML for a dependency on one of our crates, which in a checkout is in `folder`.
pub fn our_crate(folder: &str, features: &[&str]) -> String {
    match own_sources() {
        Some(root) => path_dependency(&root.join(folder), features),
        None => {
            format!("{{ version = \"={}\", features = {features:?} }}", env!("CARGO_PKG_VERSION"))
        }
    }
}

/// The `acl2` crate in the checkout that this command was built from. There is none if it came from
/// a registry, and then so does that crate.
fn own_sources() -> Option<&'static Path> {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().filter(|root| root.join("runtime").is_dir())
}

/// Where the tests for Windows run, there is no Cargo.
#[test]
#[cfg(unix)]
fn cargo_reads_the_path_of_a_dependency_as_it_is() {
    // Rust writes the combining accent as an escape that TOML lacks.
    let directory = tempfile::Builder::new().prefix("it's cafe\u{301} ").tempdir().unwrap();
    let dependency = path_dependency(directory.path(), &[]);
    let package = "[package]\nname = 'b'\nedition = '2024'\n[lib]\npath = 'b.rs'\n";
    fs::write(directory.path().join("Cargo.toml"), package).unwrap();
    let project = tempfile::tempdir().unwrap();
    let manifest = package.replace("'b'", "'a'") + "[dependencies]\nb = " + &dependency;
    fs::write(project.path().join("Cargo.toml"), manifest).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo.arg("read-manifest").current_dir(&project).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let package: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(package["dependencies"][0]["path"].as_str(), directory.path().to_str());
}
