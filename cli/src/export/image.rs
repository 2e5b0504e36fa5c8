//! An ACL2 that has a book's community books loaded already, from a saved image.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use acl2_evidence::acl2::{NoAcl2, absolute_search_path, installed, quote};
use anyhow::{Context, Result};

use super::book::BookPath;
use super::lisp::{self, opening};
use super::survey::Survey;
use super::watch::run_to_end;
use crate::cache::{Cache, Caching, Entry};
use crate::report::note;

/// Our script that starts an image, beside it.
const LAUNCHER: &str = "acl2";
/// ACL2 writes a script of this name, and the image with `.core` added.
const STEM: &str = "image";
/// A form by which ACL2 tells us that it has come so far.
const SAY_DONE: &str = "(cw \"~%a2rs-stage: done~%\")";

/// What ACL2 is wanted for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// To load a book with our loader.
    Loading,
    /// To certify a book, whose portcullis must have nothing of ours in it.
    Certifying,
}

/// The ACL2 to run for a book. Its image stays in place for as long as this lives.
pub struct Acl2 {
    image: Option<Entry>,
}

impl Acl2 {
    /// Finds or makes an image. If neither can be done, a note says why, and this is the user's
    /// ACL2 as it is.
    pub fn for_book(book: &BookPath, purpose: Purpose, caching: Caching) -> Result<Self> {
        let bound = caching.bound()?;
        if bound == 0 {
            return Ok(Self { image: None });
        }
        let image = find_or_make(book, purpose, bound).unwrap_or_else(|error| {
            // The run itself reports that.
            if !error.is::<NoAcl2>() {
                note(&format!("note: going on as with --no-cache: {error:#}\n"));
            }
            None
        });
        Ok(Self { image })
    }

    /// Its executable.
    pub fn program(&self) -> PathBuf {
        match &self.image {
            Some(image) => image.directory().join(LAUNCHER),
            None => installed(),
        }
    }

    /// Whether it has our books, if it is for [`Purpose::Loading`].
    pub(super) fn is_image(&self) -> bool {
        self.image.is_some()
    }
}

fn find_or_make(book: &BookPath, purpose: Purpose, bound: u64) -> Result<Option<Entry>> {
    let scratch = lisp::directory().context("cannot set up a scratch directory")?;
    let directory = scratch.path();
    let Some(survey) = Survey::of(book, directory)? else { return Ok(None) };
    let cache = Cache::open(bound)?;
    let launcher = launcher(&survey);
    let (setup, commands) = match purpose {
        Purpose::Loading => (loading_setup(), &survey.commands),
        Purpose::Certifying => (ld("includes.lsp", "nil"), &survey.includes),
    };
    let script = installed_file();
    let version = env!("CARGO_PKG_VERSION");
    let ours = format!("{version}\n{script:?}\n{launcher}{setup}{}", lisp::text());
    let key = [&survey.identity, commands, ours.as_bytes()].join(&0);
    if let Some(image) = cache.find(&key)? {
        return Ok(Some(image));
    }

    let mut draft = cache.draft(&key)?;
    save(book, directory, &setup, draft.directory())?;
    let program = draft.directory().join(LAUNCHER);
    write_script(&program, &launcher).context("cannot write to the cache")?;
    run_to_end(&program, directory, SAY_DONE, "trying the image")
        .context("the saved image does not start")?;
    let mut sources = sources(directory)?;
    sources.push(script);
    cache.keep(&mut draft, &sources)?;
    Ok(Some(draft))
}

/// The file that runs as the user's ACL2, which is usually a script.
fn installed_file() -> PathBuf {
    let program = installed();
    // Joining leaves an absolute path as it is.
    for directory in env::split_paths(&absolute_search_path().unwrap_or_default()) {
        if directory.join(&program).is_file() {
            return directory.join(program);
        }
    }
    program
}

/// The commands run as the loader would run them, after the same start.
fn loading_setup() -> String {
    let has_exporter = "(or (function-symbolp 'a2rs-command (w state)) (exit 1))\n";
    [lisp::START, has_exporter, &ld("commands.lsp", "'include-book")].concat()
}

/// A form that runs the commands in a file, and ends ACL2 if one fails.
fn ld(file: &str, skip_proofs: &str) -> String {
    format!(
        "(mv-let (erp value state)
           (ld {file:?} :ld-skip-proofsp {skip_proofs} :ld-error-action :error)
           (prog2$ (and erp (exit 1)) (mv erp value state)))\n"
    )
}

/// Has ACL2 run `setup` in the scratch `directory`, and save itself in `draft`.
fn save(book: &BookPath, directory: &Path, setup: &str, draft: &Path) -> Result<()> {
    let stem = draft.join(STEM);
    let name = quote(stem.to_str().context("the path of the cache is not UTF-8")?);
    let opening = opening(book, &[directory, draft]);
    let input = format!(
        "{opening}:q\n(load \"save.lsp\")\n(lp)\n{setup}{SAY_DONE}\n:q\n(a2rs-save {name})\n"
    );
    run_to_end(&installed(), directory, &input, &format!("saving the community books of {book}"))
        .context("ACL2 could not save an image")?;
    // That script has the draft's path in it.
    fs::remove_file(stem).context("ACL2 saved no image")
}

/// A script that starts the image beside it as the user's own script started ACL2.
fn launcher(survey: &Survey) -> String {
    let word = |text: &String| format!("'{}' ", text.replace('\'', r"'\''"));
    let variables: String = survey.variables.iter().map(word).collect();
    let runtime: String = survey.runtime.iter().map(word).collect();
    format!(
        "#!/bin/sh\nexport {variables}\nexec {runtime}--core \"${{0%/*}}/{STEM}.core\" \
         --disable-ldb --end-runtime-options --no-userinit --eval '(acl2::sbcl-restart)'\n"
    )
}

fn write_script(file: &Path, text: &str) -> Result<()> {
    fs::write(file, text)?;
    #[cfg(unix)]
    fs::set_permissions(file, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
    Ok(())
}

/// The files that went into an image, from the list that `save.lsp` left in `directory`.
fn sources(directory: &Path) -> Result<Vec<PathBuf>> {
    let list = fs::read_to_string(directory.join("sources"))
        .context("cannot read the list of the files that ACL2 loaded")?;
    // Our own files are in the key, and the system's are different at each reading.
    let real = fs::canonicalize(directory)?;
    let ignored = [directory, &real, Path::new("/dev"), Path::new("/proc"), Path::new("/sys")];
    let mut sources = BTreeSet::new();
    for file in list.lines().map(Path::new) {
        if ignored.iter().any(|directory| file.starts_with(directory)) {
            continue;
        }
        sources.insert(file.to_owned());
        // ACL2 would load this if it were there.
        if file.extension().is_some_and(|extension| extension == "cert") {
            sources.insert(file.with_extension("fasl"));
        }
    }
    Ok(sources.into_iter().collect())
}
