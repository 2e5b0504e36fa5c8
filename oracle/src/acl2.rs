//! The versions of ACL2 on SBCL that `scripts/install-acl2` installs.

use std::fs;
use std::path::{Path, PathBuf};

use acl2_evidence::acl2::{Conversation, command};
use acl2_runtime::internals::Version;
use anyhow::{Result, bail, ensure};

use crate::paths::repository;

/// Where `scripts/install-acl2` leaves a version.
fn home(version: Version) -> PathBuf {
    repository(&format!("target/acl2-{version}"))
}

/// The executable of a version.
pub fn executable(version: Version) -> Result<PathBuf> {
    let path = home(version).join("acl2");
    ensure!(path.is_file(), "there is no ACL2 at {}; run scripts/install-acl2", path.display());
    Ok(path)
}

/// The directory of a version's community books.
pub fn system_books(version: Version) -> PathBuf {
    home(version).join("books")
}

/// An executable that has a community book loaded. It is kept, since SBCL takes minutes to load
/// one.
pub fn with_book(version: Version, book: &str) -> Result<PathBuf> {
    with_books(version, &[book])
}

/// The same with the community books that a driver includes.
pub fn with_books_of(version: Version, driver: &Path) -> Result<PathBuf> {
    let text = fs::read_to_string(driver)?;
    let includes = text.lines().filter_map(|line| line.strip_prefix("(include-book \""));
    let books: Vec<_> = includes.filter_map(|rest| rest.split('"').next()).collect();
    with_books(version, &books)
}

/// The same with several books.
pub fn with_books(version: Version, books: &[&str]) -> Result<PathBuf> {
    let images = home(version).join("images");
    let name = books.join("+").replace('/', "-");
    let image = images.join(&name);
    fs::create_dir_all(&images)?;
    // ACL2 writes the script before the image that it runs, so another test must wait for both.
    let turn = fs::File::create(images.join(format!("{name}.lock")))?;
    turn.lock()?;
    if !image.is_file() {
        let input = tempfile::NamedTempFile::new()?;
        let include = |book| format!("(include-book {book:?} :dir :system :ttags :all)\n");
        let load = books.iter().map(include).collect::<Vec<_>>().concat();
        fs::write(&input, format!("{load}:q\n(save-exec {image:?} nil)\n"))?;
        let output = command(&executable(version)?).stdin(input.reopen()?).output()?;
        let printed = String::from_utf8_lossy(&output.stdout);
        if printed.contains("ACL2 Error") || !image.is_file() {
            _ = fs::remove_file(&image);
            bail!("ACL2 {version} cannot load {books:?}:\n{printed}");
        }
    }
    Ok(image)
}

/// A version that is given `setup` at its prompt first.
pub fn conversation(version: Version, setup: &str) -> Conversation {
    Conversation::new(home(version).join("acl2"), setup)
}
