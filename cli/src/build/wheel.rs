//! Has maturin make a wheel of a Cargo project and a Python package.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, io};

use acl2_evidence::transient::Process;
use anyhow::{Context, Result, ensure};

use super::cargo::Project;
use crate::report::note;

/// The versions of maturin that are known to work.
const MATURIN: &str = "maturin>=1.9.4,<2";

/// The wheel, which lasts as long as the project. `package` has the name and the text of each file.
pub fn build(project: &Project, name: &str, package: &[(&str, String)]) -> Result<PathBuf> {
    write_package(project, name, package).context("cannot write a scratch file")?;
    let wheels = project.directory().join("wheels");
    let mut maturin = project.tool(maturin(project)?, "build");
    maturin.args(["--release", "--strip", "--out"]).arg(&wheels).stdout(Stdio::null());
    let status = project.compiling(|| Process::start(&mut maturin)?.wait());
    ensure!(status.context("cannot run maturin")?.success(), "maturin could not build the wheel");
    let wheel = fs::read_dir(wheels)?.next().context("maturin has made no wheel")?;
    Ok(wheel?.path())
}

fn write_package(project: &Project, name: &str, package: &[(&str, String)]) -> io::Result<()> {
    let folder = project.directory().join("python").join(name);
    fs::create_dir_all(&folder)?;
    for (file, text) in package {
        fs::write(folder.join(file), text)?;
    }
    let settings = format!(
        "[build-system]\nrequires = [{MATURIN:?}]\nbuild-backend = \"maturin\"\n\n\
         [project]\nname = {:?}\nversion = \"0.1.0\"\nrequires-python = \">=3.10\"\n\n\
         [tool.maturin]\npython-source = \"python\"\nmodule-name = \"{name}._native\"\n",
        name.trim_end_matches('_')
    );
    fs::write(project.directory().join("pyproject.toml"), settings)
}

/// The user's maturin, or else one that pip installs for this build alone.
fn maturin(project: &Project) -> Result<PathBuf> {
    let mut asking = Command::new("maturin");
    if asking.arg("--version").stdout(Stdio::null()).status().is_ok_and(|it| it.success()) {
        return Ok("maturin".into());
    }
    note("note: maturin is not installed, so pip is fetching it for this build\n");
    let folder = project.directory().join("maturin");
    let mut pip = Command::new(if cfg!(windows) { "python" } else { "python3" });
    // With `-I`, no module in the current directory can stand in for pip.
    pip.args(["-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
    pip.args([MATURIN, "--target"]).arg(&folder).stdin(Stdio::null());
    let status = Process::start(&mut pip).and_then(Process::wait);
    ensure!(
        status.is_ok_and(|it| it.success()),
        "a wheel needs maturin; `pip install maturin` installs it"
    );
    Ok(folder.join("bin").join(format!("maturin{}", env::consts::EXE_SUFFIX)))
}
