//! A short run of the user's ACL2, which finds out what an image for a book must have in it.

use std::fs;
use std::path::Path;

use acl2_evidence::acl2::installed;
use anyhow::{Context, Result, ensure};

use super::book::BookPath;
use super::lisp::opening;
use super::watch::run_to_end;

/// What `survey.lsp` has found.
pub struct Survey {
    /// The commands that the book starts with, up to the last community book among them.
    pub commands: Vec<u8>,
    /// Those of them that include a community book.
    pub includes: Vec<u8>,
    /// Text that tells this ACL2, and its community books, from any other.
    pub identity: Vec<u8>,
    /// The Lisp's executable, and its options for memory.
    pub runtime: Vec<String>,
    /// Each variable of the environment that ACL2 heeds, as `NAME=VALUE`.
    pub variables: Vec<String>,
}

impl Survey {
    /// Runs ACL2 in `directory`, which has our Lisp files. There is no survey of a book that does
    /// not start with community books.
    pub fn of(book: &BookPath, directory: &Path) -> Result<Option<Self>> {
        let opening = opening(book, &[directory]);
        let input =
            format!("{opening}:q\n(load \"survey.lsp\")\n(a2rs-survey {})\n", book.location());
        run_to_end(&installed(), directory, &input, &format!("reading {book}"))?;

        let read = |file| fs::read(directory.join(file)).context("cannot read ACL2's output");
        let lines = |file| -> Result<Vec<String>> {
            let text = String::from_utf8(read(file)?).context("ACL2's settings are not UTF-8")?;
            Ok(text.lines().map(String::from).collect())
        };
        let includes = read("includes.lsp")?;
        if includes.is_empty() {
            return Ok(None);
        }
        ensure!(directory.join("identity").exists(), "this ACL2 does not run on SBCL");
        let variables = lines("variables")?;
        // We ask for none, but a script may insist. An image would not notice an edit to it.
        ensure!(
            variables.iter().any(|variable| variable == "ACL2_CUSTOMIZATION=NONE"),
            "this ACL2 loads a file of customizations"
        );
        Ok(Some(Self {
            commands: read("commands.lsp")?,
            includes,
            identity: read("identity")?,
            runtime: lines("runtime")?,
            variables,
        }))
    }
}
