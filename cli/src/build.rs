//! `cargo acl2 build`: from a book or an export to one executable, with no Rust to write.

pub mod cargo;

use std::fs;
use std::path::{self, Path, PathBuf};

use acl2_compiler::{Options, Root, is_export_file, state};
use acl2_evidence::acl2::NoAcl2;
use anyhow::{Context, Result, bail, ensure};

use crate::cache::Caching;
use crate::check::{self, Settings};
use crate::export::{BookPath, SymbolText, export_one};
use crate::output::Output;
use crate::report::note;

/// The program's `main.rs`, with names between `$`s for what is filled in.
const MAIN: &str = include_str!("build/main.rs.in");

/// Build an executable that runs an ACL2 function, and needs no Lisp
#[derive(clap::Args)]
pub struct Build {
    /// Look for BOOK among the community books
    #[arg(long)]
    system: bool,
    /// A book, with or without `.lisp`, or an export
    book: PathBuf,
    /// The function to run: it takes the list of arguments and `state`, and returns `state` or an
    /// error triple
    #[arg(long, value_name = "FUNCTION")]
    main: SymbolText,
    /// The file to write
    #[arg(short, long, value_name = "EXECUTABLE")]
    output: PathBuf,
    /// Limit the program's memory; K, M and G multiply by 1024
    #[arg(long, value_name = "BYTES", value_parser = check::bytes, default_value = "2G")]
    max_memory: usize,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    caching: Caching,
}

impl Build {
    /// After an error, an earlier executable is as it was.
    pub fn run(self) -> Result<()> {
        let is_export = !self.system && is_export_file(&self.book);
        let book = if is_export { None } else { Some(BookPath::named(&self.book, self.system)?) };
        let input = book.as_ref().map_or_else(|| Some(self.book.clone()), BookPath::file);
        let output = Output::new(self.output.clone(), input)?;
        let project = cargo::Project::new(cargo::Profile::Release)
            .context("cannot set up a scratch directory")?;
        let file = match book {
            Some(book) => self.definitions(book, project.directory())?,
            None => path::absolute(&self.book)?,
        };

        ensure!(file.to_str().is_some(), "the path {} is not UTF-8", file.display());
        let functions = Some(vec![self.main.to_string()]);
        let session = check::load(Some(&file), Options { functions, ..self.settings.options() })?;
        let has_failed = failure_test(&session.roots()[0])?;
        let main = MAIN
            .replace("$OPTIONS$", &self.settings.macro_options())
            .replace("$MEMORY$", &self.max_memory.to_string())
            .replace("$HAS_FAILED$", has_failed)
            .replace(
                "$DEFINITIONS$",
                &format!("{file:?}, functions = [{:?} as main]", self.main.to_string()),
            );
        let executable = project.compile(&main)?;
        let draft = output.draft(&fs::read(&executable)?)?;
        let permissions = fs::metadata(&executable)?.permissions();
        fs::set_permissions(draft.path(), permissions)
            .context("cannot make the file executable")?;
        output.replace_by(draft)
    }

    /// The file to take the definitions from: an export, or without ACL2, the book itself.
    fn definitions(&self, book: BookPath, directory: &Path) -> Result<PathBuf> {
        match (book.file(), export_one(book, self.main.clone(), self.caching)) {
            (_, Ok(text)) => {
                let file = directory.join("program.lsp");
                fs::write(&file, text).context("cannot write a scratch file")?;
                Ok(file)
            }
            (Some(source), Err(error)) if error.is::<NoAcl2>() => {
                note(&format!("note: {error}\nnote: reading the book as plain source instead\n"));
                Ok(source)
            }
            (_, Err(error)) => Err(error),
        }
    }
}

/// Rust for a closure that tells from the function's results whether it reports an error.
fn failure_test(Root { name, inputs, outputs, .. }: &Root) -> Result<&'static str> {
    let state = Some(state());
    match &outputs[..] {
        _ if *inputs != [None, state] => {
            bail!(
                "{name} must take the list of arguments and then `state`, \
                 as in (defun main (arguments state) ...)"
            )
        }
        [only] if *only == state => Ok("|()| false"),
        [None, None, last] if *last == state => Ok("|(error, _)| !error.is_nil()"),
        _ => bail!("{name} must return `state`, or an error triple such as (mv nil value state)"),
    }
}
