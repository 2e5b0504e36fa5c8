//! Where the cache is, and whether anyone else could put a program of theirs into it.

use std::path::{self, Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result};
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

const VARIABLE: &str = "CARGO_ACL2_CACHE_DIR";

/// The directory that the user has named, or else ours among the platform's caches.
pub fn directory() -> Result<PathBuf> {
    if let Some(named) = env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
        return Ok(path::absolute(named)?);
    }
    let platform = choose_native_strategy()
        .with_context(|| format!("there is no home directory, and {VARIABLE} is not set"))?;
    Ok(platform.cache_dir().join("cargo-acl2"))
}

/// Makes the directory and any missing parents, for the user alone.
pub fn create(directory: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(directory)
}

/// The directory's path with no links in it, unless another user could change what is there.
#[cfg(unix)]
pub fn private(directory: &Path) -> Result<PathBuf> {
    use std::os::unix::fs::MetadataExt;

    use anyhow::ensure;

    const ROOT: u32 = 0;
    const GROUP_WRITES: u32 = 0o020;
    const ALL_WRITE: u32 = 0o002;
    const STICKY: u32 = 0o1000;

    let name = directory.display();
    let real = fs::canonicalize(directory).with_context(|| format!("cannot read {name}"))?;
    let user = rustix::process::geteuid().as_raw();
    let own = fs::metadata(&real)?;
    ensure!(own.uid() == user, "{name} belongs to another user");
    ensure!(
        own.mode() & (GROUP_WRITES | ALL_WRITE) == 0,
        "other users can write to {name}; `chmod go-w` on it mends that"
    );
    for parent in real.ancestors().skip(1) {
        let above = fs::metadata(parent)?;
        let is_foreign = above.uid() != user && above.uid() != ROOT;
        // Many systems give each user a group of their own, which has the user's number.
        let others_write = if above.gid() == user { ALL_WRITE } else { ALL_WRITE | GROUP_WRITES };
        let is_open = above.mode() & others_write != 0 && above.mode() & STICKY == 0;
        ensure!(
            !is_foreign && !is_open,
            "another user can write to {}, and so replace {name}",
            parent.display()
        );
    }
    Ok(real)
}

/// Only Unix permissions are understood.
#[cfg(not(unix))]
pub fn private(directory: &Path) -> Result<PathBuf> {
    anyhow::bail!("cannot tell on this system whether {} is private", directory.display())
}
