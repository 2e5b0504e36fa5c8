//! `cargo acl2 build`: from a book or an export to an executable, a C library or a Python wheel,
//! with no Rust to write.

mod c;
pub mod cargo;
mod description;
mod library;
mod names;
mod own_definitions;
mod python;
mod wheel;

use std::fs;
use std::path::{self, Path, PathBuf};

use acl2_compiler::{Options, Root, is_export_file, state};
use acl2_evidence::acl2::NoAcl2;
use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::cache::Caching;
use crate::check::{self, Settings};
use crate::export::{BookPath, Contents, SymbolText, export_now};
use crate::output::Output;
use crate::report::note;
use library::{Host, Library, identifier};
use own_definitions::OwnDefinitions;

/// The program's `main.rs`, with names between `$`s for what is filled in.
const MAIN: &str = include_str!("main.rs.in");

/// Build an executable, a C library or a Python wheel, which needs no Lisp
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("product").required(true))]
pub struct Build {
    /// Look for BOOK among the community books
    #[arg(long)]
    system: bool,
    /// A book, with or without `.lisp`, or an export
    book: PathBuf,
    /// Build an executable that runs FUNCTION, which takes the list of arguments and `state`, and
    /// returns `state` or an error triple
    #[arg(long, value_name = "FUNCTION", group = "product")]
    main: Option<SymbolText>,
    /// Build libNAME.a, a shared library, NAME.h, and NAME.sv for SystemVerilog
    #[arg(long, value_name = "NAME", value_parser = identifier, group = "product")]
    c: Option<String>,
    /// Build a wheel of the Python package NAME
    #[arg(long, value_name = "NAME", value_parser = identifier, group = "product")]
    python: Option<String>,
    /// The executable to write, or the directory for a library or a wheel
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    /// Limit the executable's memory; K, M and G multiply by 1024
    #[arg(long, value_name = "BYTES", value_parser = check::bytes, default_value = "2G")]
    #[arg(conflicts_with_all = ["c", "python"])]
    max_memory: usize,
    /// A function for the library [default: the roots of an export, or the book's own]
    #[arg(long = "function", value_name = "NAME", conflicts_with = "main")]
    functions: Vec<SymbolText>,
    /// A type of the book for the library [default: the book's own]
    #[arg(long = "type", value_name = "NAME", conflicts_with = "main")]
    types: Vec<SymbolText>,
    /// Give a function, a type, a stobj or a field another name in the library
    #[arg(long, num_args = 2, value_names = ["ACL2-NAME", "NAME"], conflicts_with = "main")]
    rename: Vec<String>,
    /// Run the code in the evaluator, which is slower than native code but quick to build
    #[arg(long)]
    evaluator: bool,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    caching: Caching,
}

impl Build {
    /// After an error, what an earlier build has made is as it was.
    pub fn run(self) -> Result<()> {
        let is_export = !self.system && is_export_file(&self.book);
        let book = if is_export { None } else { Some(BookPath::named(&self.book, self.system)?) };
        match (&self.main, self.c.clone().map(Host::C).or(self.python.clone().map(Host::Python))) {
            (Some(main), _) => self.executable(book, main),
            (None, Some(host)) => self.library(book, host),
            (None, None) => unreachable!("clap asks for one product"),
        }
    }

    fn engine(&self) -> &'static str {
        if self.evaluator { "evaluator" } else { "native" }
    }

    fn library(&self, book: Option<BookPath>, host: Host) -> Result<()> {
        let mut renamed = Vec::new();
        for pair in self.rename.chunks(2) {
            let complaint = |why: &str| anyhow!("cannot rename {} to {}: {why}", pair[0], pair[1]);
            let old = pair[0].parse().map_err(|why: String| complaint(&why))?;
            renamed.push((old, identifier(&pair[1]).map_err(complaint)?));
        }
        let contents = match &book {
            Some(book) => self.contents_of(book)?,
            None => {
                ensure!(
                    self.types.is_empty(),
                    "an export has its types already; `export --type` adds one"
                );
                Contents::default()
            }
        };
        fs::create_dir_all(&self.output)
            .with_context(|| format!("cannot make the directory {}", self.output.display()))?;
        let project = project()?;
        let library = Library {
            host,
            file: self.definitions(book, contents, project.directory())?,
            functions: Some(self.functions.clone()).filter(|functions| !functions.is_empty()),
            renamed,
            settings: self.settings.checking_guards(),
            engine: self.engine(),
        };
        for file in library.build(&project, &self.output)? {
            note(&format!("wrote {}\n", file.display()));
        }
        Ok(())
    }

    /// What to export from a book for a library.
    fn contents_of(&self, book: &BookPath) -> Result<Contents> {
        let mut own = OwnDefinitions::default();
        if let Some(file) = book.file() {
            let text =
                fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
            own = OwnDefinitions::in_text(&String::from_utf8_lossy(&text));
        }
        let functions =
            if self.functions.is_empty() { own.functions } else { self.functions.clone() };
        let types = if self.types.is_empty() { own.types } else { self.types.clone() };
        ensure!(
            !functions.is_empty(),
            "say with `--function NAME` which functions of {book} to build"
        );
        Ok(Contents { types, constants: own.constants, ..Contents::functions(functions) })
    }

    fn executable(&self, book: Option<BookPath>, main: &SymbolText) -> Result<()> {
        let input = book.as_ref().map_or_else(|| Some(self.book.clone()), BookPath::file);
        let output = Output::new(self.output.clone(), input)?;
        let project = project()?;
        let contents = Contents::functions(vec![main.clone()]);
        let file = self.definitions(book, contents, project.directory())?;
        let functions = Some(vec![main.to_string()]);
        let session = check::load(Some(&file), Options { functions, ..self.settings.options() })?;
        let has_failed = failure_test(&session.roots()[0])?;
        let source = MAIN
            .replace("$ENGINE$", self.engine())
            .replace("$OPTIONS$", &self.settings.macro_options())
            .replace("$MEMORY$", &self.max_memory.to_string())
            .replace("$HAS_FAILED$", has_failed)
            .replace(
                "$DEFINITIONS$",
                &format!("{file:?}, functions = [{:?} as main]", main.to_string()),
            );
        let executable = project.compile(&source)?;
        let draft = output.draft(&fs::read(&executable)?)?;
        let permissions = fs::metadata(&executable)?.permissions();
        fs::set_permissions(draft.path(), permissions)
            .context("cannot make the file executable")?;
        output.replace_by(draft)
    }

    /// The file to take the definitions from: the export that was named, a new one of the book, or
    /// without ACL2, the book itself.
    fn definitions(
        &self,
        book: Option<BookPath>,
        contents: Contents,
        scratch: &Path,
    ) -> Result<PathBuf> {
        let file = match book.map(|book| (book.file(), export_now(book, contents, self.caching))) {
            None => path::absolute(&self.book)?,
            Some((_, Ok(text))) => {
                let file = scratch.join("program.lsp");
                fs::write(&file, text).context("cannot write a scratch file")?;
                file
            }
            Some((Some(source), Err(error))) if error.is::<NoAcl2>() => {
                note(&format!("note: {error}\nnote: reading the book as plain source instead\n"));
                source
            }
            Some((_, Err(error))) => return Err(error),
        };
        ensure!(file.to_str().is_some(), "the path {} is not UTF-8", file.display());
        Ok(file)
    }
}

fn project() -> Result<cargo::Project> {
    cargo::Project::new(cargo::Profile::Release).context("cannot set up a scratch directory")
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
