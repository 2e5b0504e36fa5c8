//! One run of ACL2, in a scratch directory that holds the exporter's books and all they write.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use acl2_evidence::acl2::quote;
use acl2_evidence::transient::Scratch;
use anyhow::{Context, Result, bail};

use super::book::BookPath;
use super::image::{Acl2, Purpose};
use super::lisp::{self, opening};
use super::recipe::{Contents, Recipe};
use super::symbol::SymbolText;
use super::transcript::Phase;
use super::watch::{self, indent};
use crate::cache::Caching;

const LACKS_LOCALS: &str = "note: ACL2 could not run all the local events, so `make-event` may \
    have seen less than it would in a certified book; certify the book to be sure\n";

/// What came of one recipe.
pub struct Exported {
    pub text: Vec<u8>,
    /// Lines for the user, such as the functions that `--all` left out.
    pub notes: String,
}

/// What came of one run of ACL2.
pub struct Run {
    /// For each recipe, its export or all that stands in the way of it.
    pub exports: Vec<Result<Exported>>,
    /// Lines about the books that are not certified.
    pub warning: String,
}

/// Loads a book once, for recipes that are all of it. Only the first may have tests.
pub fn export(first: &Recipe, others: &[Recipe], caching: Caching) -> Result<Run> {
    let book = &first.book;
    let recipes = Vec::from_iter([first].into_iter().chain(others));
    let scratch = prepare(&recipes).context("cannot set up a scratch directory")?;
    let directory = scratch.path();
    let acl2 = Acl2::for_book(book, Purpose::Loading, caching)?;
    let program = acl2.program();
    let start = if acl2.is_image() { "" } else { lisp::START };
    let input = [opening(book, &[directory]), start, &input(&recipes, directory)].concat();
    let (transcript, status) = watch::run(&program, directory, &input, &format!("loading {book}"))?;

    let about_test = |index: usize| {
        let test = first.contents.tests.get(index).map_or("", String::as_str);
        format!("ACL2 could not evaluate the test `{test}`")
    };
    let failure = match transcript.stage() {
        Phase::Done => {
            let explain = |(index, cause): &(usize, String)| {
                format!("{}:\n{}\n", about_test(*index), indent(cause))
            };
            let failed_tests: String = transcript.failed_tests.iter().map(explain).collect();
            let collect =
                |job| collect(directory, job, if job == 0 { &failed_tests } else { "" }, book);
            let mut warning = not_certified(transcript.uncertified());
            if transcript.lacks_locals {
                warning += LACKS_LOCALS;
            }
            return Ok(Run { exports: (0..recipes.len()).map(collect).collect(), warning });
        }
        Phase::Starting => format!("`{}` did not load the exporter", program.display()),
        Phase::Loading => format!("ACL2 could not load {book}"),
        Phase::Testing(index) => about_test(index),
        Phase::Exporting => format!("ACL2 failed while exporting from {book}"),
    };
    let cause = indent(&transcript.cause());
    if status.success() {
        bail!("{failure}:\n{cause}");
    }
    bail!("{failure} ({status}):\n{cause}");
}

/// Reads the two files that `command.lisp` writes for a job.
fn collect(directory: &Path, job: usize, failed_tests: &str, book: &BookPath) -> Result<Exported> {
    let read = |extension| fs::read(directory.join(format!("{job}.{extension}")));
    let notes =
        String::from_utf8_lossy(&read("txt").context("cannot read ACL2's output")?).into_owned();
    match read("lsp") {
        Ok(text) if failed_tests.is_empty() => Ok(Exported { text, notes }),
        _ => bail!("cannot export from {book}:\n{}", indent(&format!("{failed_tests}{notes}"))),
    }
}

/// A large library may have dozens, which would bury the other notes.
fn not_certified(books: &[String]) -> String {
    let here = env::current_dir().unwrap_or_default();
    let (named, others) = books.split_at(books.len().min(5));
    let line = |book: &String| {
        let book = Path::new(book).strip_prefix(&here).unwrap_or(Path::new(book)).display();
        format!(
            "note: {book} is not certified, \
             so ACL2 took its termination and guard proofs on trust\n"
        )
    };
    let mut notes: String = named.iter().map(line).collect();
    if !others.is_empty() {
        notes += &format!("note: nor are {} more\n", others.len());
    }
    notes
}

/// The forms for ACL2's standard input. All that comes from the user is inside strings.
fn input(recipes: &[&Recipe], directory: &Path) -> String {
    let book = &recipes[0].book;
    let name = quote(&book.name);
    let system = if book.is_system { "t" } else { "nil" };
    let job = |Recipe { recorded_name, contents, .. }: &&Recipe| {
        let Contents { functions, tests, types, constants, theorems } = contents;
        let pair = |it: &SymbolText| format!("({} {})", quote(&it.package), quote(&it.name));
        let pairs = |names: &Vec<_>| format!("({})", names.iter().map(pair).collect::<String>());
        let roots = functions.as_ref().map_or(":all".into(), pairs);
        let mut source = quote(recorded_name) + if book.is_system { " :system t" } else { "" };
        for (key, names) in contents.recorded() {
            let names: String = names.iter().map(|name| quote(&name.to_string())).collect();
            source += &format!(" :{key} ({names})");
        }
        let file = |index| quote(&test_file(directory, index).to_string_lossy());
        let test = |(index, text): (usize, &String)| format!("({} . {})", quote(text), file(index));
        let tests: String = tests.iter().enumerate().map(test).collect();
        let [types, constants, theorems] = [types, constants, theorems].map(pairs);
        format!("(({source}) {roots} ({tests}) {types} {constants} {theorems})")
    };
    let jobs: String = recipes.iter().map(job).collect();
    // No form follows to end the session: a book that reads standard input would swallow it,
    // and ACL2 exits at the end of its input anyway.
    format!("(a2rs-command {name} {system} '({jobs}) state)\n")
}

/// A test is read from a file of its own, once the book has defined its packages.
fn test_file(directory: &Path, index: usize) -> PathBuf {
    directory.join(format!("test-{index}.lsp"))
}

/// Forms that load a book as an export would, or end ACL2. They need the directory.
pub fn loader(book: &BookPath, acl2: &Acl2) -> io::Result<(Scratch, String)> {
    let scratch = lisp::directory()?;
    let command = quote(&scratch.path().join("command").to_string_lossy());
    let start = if acl2.is_image() { String::new() } else { format!("(include-book {command})") };
    let name = quote(&book.name);
    let system = if book.is_system { "t" } else { "nil" };
    let opening = opening(book, &[scratch.path()]);
    let forms = format!(
        "{opening}{start}
         (mv-let (erp value state) (a2rs-load-book {name} {system} state)
           (prog2$ (and erp (exit 1)) (mv erp value state)))
         (in-package \"ACL2\")"
    );
    Ok((scratch, forms))
}

fn prepare(recipes: &[&Recipe]) -> io::Result<Scratch> {
    let scratch = lisp::directory()?;
    for (index, test) in recipes[0].contents.tests.iter().enumerate() {
        fs::write(test_file(scratch.path(), index), test)?;
    }
    Ok(scratch)
}
