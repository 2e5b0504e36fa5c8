//! C libraries and Python wheels, built and installed as a user would. `scripts/install-hosts`
//! installs the tools.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use acl2_runtime::internals::Version;
use anyhow::{Context, Result};

use crate::acl2::with_book;
use crate::paths::repository;
use crate::project::{cargo_acl2, output};

/// The flags with which a header must compile.
pub const STRICT: [&str; 5] = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-O2"];

/// One of the programs in `target/python`.
pub fn python_tool(name: &str) -> PathBuf {
    repository("target/python/bin").join(name)
}

/// Runs `cargo acl2 build` into `directory`, with an ACL2 that has loaded a community book.
pub fn build(library: &str, arguments: &[&str], directory: &Path) -> Result<()> {
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([python_tool("")].into_iter().chain(env::split_paths(&others)))?;
    let mut command = cargo_acl2(["build"]);
    command.args(arguments).arg("-o").arg(directory).env("PATH", path);
    output(command.env("ACL2", with_book(Version::NEWEST, library)?)).map(drop)
}

/// Builds the ARM model under the name `cpu`. `flag` is `--c` or `--python`.
pub fn build_arm(flag: &str, directory: &Path) -> Result<()> {
    let book = "kestrel/arm/step";
    let functions = ["--function", "arm::step", "--function", "arm::reg"];
    let others = ["--system", book, flag, "cpu", "--non-executable", "runtime"];
    build(book, &[&functions[..], &others].concat(), directory)
}

/// Compiles `tests/hosts/arm.c` against the static library in `directory`, and gives the executable.
pub fn compile_arm(directory: &Path) -> Result<PathBuf> {
    let mut compiler = Command::new("cc");
    compiler.current_dir(directory).args(STRICT).args(["-std=c99", "-I.", "-o", "arm"]);
    output(compiler.arg(repository("tests/hosts/arm.c")).args([
        "libcpu.a",
        "-lm",
        "-lpthread",
        "-ldl",
    ]))?;
    Ok(directory.join("arm"))
}

/// A new environment of Python's, which has only one wheel.
pub struct Installed(PathBuf);

impl Installed {
    /// Installs the wheel that is in `directory`, into an environment beside it.
    pub fn new(directory: &Path) -> Result<Self> {
        let mut files = fs::read_dir(directory)?.flatten().map(|entry| entry.path());
        let wheel = files.find(|file| file.extension().is_some_and(|it| it == "whl"));
        let installed = Self(directory.join("environment"));
        output(Command::new(python_tool("python")).args(["-m", "venv"]).arg(&installed.0))?;
        let mut pip = installed.python();
        output(
            pip.args(["-m", "pip", "install", "--no-index"])
                .arg(wheel.context("there is no wheel")?),
        )?;
        Ok(installed)
    }

    /// Its Python, which has neither Rust nor ACL2 on its path.
    pub fn python(&self) -> Command {
        let mut python = Command::new(self.0.join("bin/python"));
        python.env_clear().env("PATH", self.0.join("bin")).arg("-B");
        python
    }

    /// Has `mypy --strict` check a program against the wheel's stubs, and then runs it.
    pub fn check_and_run(&self, program: &Path) -> Result<String> {
        let mut mypy = Command::new(python_tool("mypy"));
        mypy.current_dir(&self.0).args(["--strict", "--python-executable", "bin/python"]);
        let checked = mypy.arg(program).output()?;
        anyhow::ensure!(checked.status.success(), "{}", String::from_utf8_lossy(&checked.stdout));
        output(self.python().arg(program))
    }
}
