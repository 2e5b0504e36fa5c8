//! `cargo acl2 export`: has ACL2 load a book and write out some of its functions.

mod book;
mod compare;
mod image;
mod lisp;
mod more;
mod progress;
mod recipe;
mod session;
mod survey;
mod symbol;
mod transcript;
mod watch;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use acl2_compiler::{Diagnostic, NonExecutable, Options, Session};
use acl2_evidence::transient::Scratch;
use anyhow::{Context, Result, bail, ensure};

use crate::cache::Caching;
use crate::output::Output;
use crate::report::note;
use more::MoreExports;
use recipe::Recipe;
use session::Exported;

pub use book::BookPath;
pub use image::{Acl2, Purpose};
pub use recipe::Contents;
pub use session::loader;
pub use symbol::SymbolText;

/// Export functions of an ACL2 book, with all that they call (runs `$ACL2`, or else `acl2`)
#[derive(clap::Args)]
pub struct ExportCommand {
    /// Look for BOOK among the community books
    #[arg(long)]
    system: bool,

    /// The book to load, certified or not, with or without `.lisp`
    #[arg(required_unless_present = "check")]
    book: Option<PathBuf>,
    /// The functions to export, as ACL2 reads them in package "ACL2"
    #[arg(
        value_name = "FUNCTION",
        required_unless_present_any = ["all", "check", "types", "constants", "theorems"]
    )]
    functions: Vec<SymbolText>,
    /// Export every loaded function that can be exported, and list the rest
    #[arg(long, conflicts_with = "functions")]
    all: bool,
    /// Add a type of `fty` or `std`, and those that it mentions, to become Rust types
    #[arg(long = "type", value_name = "NAME")]
    types: Vec<SymbolText>,
    /// Add a constant, to become a Rust function
    #[arg(long = "constant", value_name = "NAME")]
    constants: Vec<SymbolText>,
    /// Store a theorem, which `include_acl2!` makes into a property test
    #[arg(long = "theorem", value_name = "NAME")]
    theorems: Vec<SymbolText>,
    /// Store ACL2's answer to a form, which `include_acl2!` makes into a `#[test]`
    #[arg(long = "test", value_name = "FORM", allow_hyphen_values = true)]
    tests: Vec<String>,
    /// The file to write, by convention `*.lsp`
    #[arg(short, long, value_name = "FILE", required_unless_present = "check")]
    output: Option<PathBuf>,
    #[command(flatten)]
    more: MoreExports,
    /// Write nothing, but fail if this export no longer matches its book
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["system", "book", "functions", "all", "types", "constants"])]
    #[arg(conflicts_with_all = ["theorems", "tests", "output", "and"])]
    check: Option<PathBuf>,
    #[command(flatten)]
    caching: Caching,
}

impl ExportCommand {
    /// Writes or checks the exports. The earlier file of one that fails is left as it was.
    pub fn run(self) -> Result<()> {
        let (book, given) = match (self.check, self.book, self.output) {
            (None, Some(book), Some(output)) => (book, output),
            (file, ..) => return check(&file.unwrap_or_default(), self.caching),
        };
        let book = BookPath::named(&book, self.system)?;
        let mut outputs = vec![Output::new(given, book.file())?];
        let Self { functions, tests, types, constants, theorems, .. } = self;
        let contents = Contents {
            functions: (!self.all).then_some(functions),
            tests,
            types,
            constants,
            theorems,
        };
        let first = Recipe::new(book.clone(), outputs[0].directory(), contents)?;
        let mut others = Vec::new();
        for (file, functions) in self.more.0 {
            let output = Output::new(file.clone(), book.file())?;
            ensure!(
                outputs.iter().all(|it| !it.is_same(&output)),
                "{} is named twice",
                file.display()
            );
            others.push(Recipe::new(
                book.clone(),
                output.directory(),
                Contents::functions(functions),
            )?);
            outputs.push(output);
        }
        let run = session::export(&first, &others, self.caching)?;
        note(&run.warning);
        let store = |(exported, output): (Result<Exported>, &Output)| match exported {
            Err(error) if outputs.len() > 1 => Err(error.context(output.complaint())),
            exported => store(&exported?, output),
        };
        let outcomes = run.exports.into_iter().zip(&outputs).map(store);
        let failures: Vec<_> =
            outcomes.filter_map(Result::err).map(|it| format!("{it:#}")).collect();
        ensure!(failures.is_empty(), failures.join("\nerror: "));
        Ok(())
    }
}

fn store(exported: &Exported, output: &Output) -> Result<()> {
    note(&exported.notes);
    let file = output.draft(&exported.text)?;
    let export = load(file.path()).context("ACL2 wrote an export that cannot be used")?;
    for test in export.tests().iter().filter(|test| test.value.is_none()) {
        note(&format!(
            "note: `{}` is an error in ACL2, so its test expects one\n",
            String::from_utf8_lossy(&test.text)
        ));
    }
    if let Err(errors) = crate::check::try_link(Some(file.path()), Options::default())? {
        note(&needs_an_option(output.name(), &errors));
    }
    output.replace_by(file)
}

/// The text of an export, for use at once. Notes go to standard error.
pub fn export_now(book: BookPath, contents: Contents, caching: Caching) -> Result<Vec<u8>> {
    let recipe = Recipe::new(book, Path::new("."), contents)?;
    let run = session::export(&recipe, &[], caching)?;
    note(&run.warning);
    let exported = run.exports.into_iter().next().context("ACL2 made no export")??;
    note(&exported.notes);
    Ok(exported.text)
}

/// The note on an export that loads only if the functions in `errors` are allowed.
fn needs_an_option(export: &Path, errors: &[Diagnostic]) -> String {
    let mut text = format!(
        "note: {} can reach a function that cannot be run, so it needs `--non-executable runtime`, \
         or `non_executable = runtime` or `attach` in the macro\n",
        export.display()
    );
    let (named, others) = errors.split_at(errors.len().min(5));
    for error in named {
        text += &format!("  {}\n", error.message);
    }
    if !others.is_empty() {
        text += "  and there are more, which `cargo acl2 check` lists\n";
    }
    text
}

fn load(export: &Path) -> Result<Session> {
    crate::check::load(
        Some(export),
        Options { non_executable: NonExecutable::Runtime, ..Options::default() },
    )
}

/// Makes the export again, and compares.
fn check(file: &Path, caching: Caching) -> Result<()> {
    let export = load(file)?;
    let name = file.display();
    let recipe =
        Recipe::of_export(&export, file).with_context(|| format!("cannot check {name}"))?;
    let run = session::export(&recipe, &[], caching)?;
    note(&run.warning);
    let exported = run.exports.into_iter().next().context("ACL2 made no export")??;
    let scratch = Scratch::directory("cargo-acl2-").context("cannot set up a scratch directory")?;
    let copy = scratch.path().join("current.lsp");
    fs::write(&copy, &exported.text).context("cannot write a scratch file")?;
    let current = load(&copy).context("ACL2 wrote an export that cannot be used")?;
    if let Some((old, new)) = export.export().zip(current.export())
        && old.release != new.release
    {
        note(&format!(
            "note: {name} is from ACL2 {} and keeps its meaning; this is {}, so ACL2's own \
             definitions are not compared, but a macro of its own may expand differently\n",
            old.release, new.release
        ));
    }
    if let Some(forms) = compare::differences(&export, &current) {
        bail!(
            "{name} no longer matches {}, so export it again. These forms differ:\n{forms}",
            recipe.book
        );
    }
    Ok(writeln!(io::stdout(), "{name}: matches {}", recipe.book)?)
}
