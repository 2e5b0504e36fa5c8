//! A file that a command writes: whole, or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use acl2_evidence::transient::Scratch;
use anyhow::{Context, Result, ensure};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub struct Output {
    given: PathBuf,
    /// A link is written through, not replaced.
    resolved: PathBuf,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A plain file, or none yet. A draft takes its place.
    Replaced,
    /// A pipe or a device, such as `/dev/stdout`. A draft is copied into it.
    Stream,
}

impl Output {
    /// Checks the path now, so that a mistake does not show only after minutes of work. A path
    /// that would overwrite `input` is refused.
    pub fn new(given: PathBuf, input: Option<PathBuf>) -> Result<Self> {
        let output = if fs::metadata(&given).is_ok_and(|it| !it.is_file() && !it.is_dir()) {
            Self { resolved: given.clone(), given, kind: Kind::Stream }
        } else {
            Self { resolved: behind_links(&given), given, kind: Kind::Replaced }
        };
        let check = || {
            let input = input.and_then(|input| fs::canonicalize(input).ok());
            ensure!(!output.resolved.is_dir(), "it is a directory");
            ensure!(
                output.kind == Kind::Stream || !output.resolved.is_symlink(),
                "it is a link that leads round in a circle"
            );
            ensure!(input.as_ref() != Some(&output.resolved), "it is the book itself");
            ensure!(
                output.directory().is_dir(),
                "there is no directory {}",
                output.directory().display()
            );
            Ok(())
        };
        check().with_context(|| output.complaint())?;
        Ok(output)
    }

    pub fn complaint(&self) -> String {
        format!("cannot write {}", self.given.display())
    }

    /// The path as the user gave it.
    pub fn name(&self) -> &Path {
        &self.given
    }

    /// The directory that the file will be in. A stream's destination is unknown, so the current
    /// directory is assumed.
    pub fn directory(&self) -> &Path {
        match self.kind {
            Kind::Replaced => directory_of(&self.resolved),
            Kind::Stream => Path::new("."),
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let place = |it: &Self| {
            let directory = fs::canonicalize(directory_of(&it.resolved)).ok();
            (directory, it.resolved.file_name().map(PathBuf::from))
        };
        place(self) == place(other)
    }

    /// Writes a temporary file. Unless the output is a stream, the two share a directory, so that
    /// the rename is atomic.
    pub fn draft(&self, bytes: &[u8]) -> Result<Scratch> {
        let write = || -> io::Result<_> {
            let (draft, mut file) = match self.kind {
                Kind::Replaced => Scratch::file(".acl2-", self.directory())?,
                Kind::Stream => Scratch::file("cargo-acl2-", &std::env::temp_dir())?,
            };
            if let Some(earlier) = self.earlier_permissions() {
                file.set_permissions(earlier)?;
            }
            file.write_all(bytes)?;
            file.sync_all()?;
            Ok(draft)
        };
        write().with_context(|| self.complaint())
    }

    fn earlier_permissions(&self) -> Option<Permissions> {
        let earlier = fs::metadata(&self.resolved).ok()?;
        earlier.is_file().then(|| earlier.permissions())
    }

    pub fn replace_by(&self, draft: Scratch) -> Result<()> {
        let outcome = match self.kind {
            Kind::Replaced => fs::rename(draft.path(), &self.resolved),
            Kind::Stream => pour(draft.path(), &self.resolved),
        };
        outcome.with_context(|| self.complaint())
    }
}

fn pour(file: &Path, stream: &Path) -> io::Result<()> {
    File::options().write(true).open(stream)?.write_all(&fs::read(file)?)
}

/// Where `path` leads, even if nothing is there yet.
fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = directory_of(&path).join(target);
    }
    fs::canonicalize(&path).unwrap_or(path)
}

pub fn directory_of(file: &Path) -> &Path {
    match file.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}
