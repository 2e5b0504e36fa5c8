//! One run of ACL2, in a scratch directory that holds the exporter's books and all they write.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::Duration;
use std::{env, thread};

use acl2_evidence::acl2::{installed, quote, start_on, without_wildcards};
use acl2_evidence::transient::{Process, Scratch};
use anyhow::{Context, Result, bail};

use super::book::BookPath;
use super::progress::Progress;
use super::recipe::{Contents, Recipe};
use super::symbol::SymbolText;
use super::transcript::{Phase, Transcript};

macro_rules! books {
    ($($file:literal),* $(,)?) => {
        &[$(($file, include_str!(concat!("../../book/", $file)))),*]
    };
}

const BOOKS: &[(&str, &str)] = books![
    "built-ins.lisp",
    "closure.lisp",
    "command.lisp",
    "copy.lisp",
    "exporter.lisp",
    "extras.lisp",
    "fingerprints.lisp",
    "layout.lisp",
    "loader.lisp",
    "loops.lisp",
    "order.lisp",
    "printer.lisp",
    "progress.lisp",
    "properties.lisp",
    "replay.lisp",
    "spelling.lisp",
    "stobjs.lisp",
    "support.lisp",
    "tables.lisp",
    "tests.lisp",
    "types.lisp",
    "walk.lisp",
    "writer.lisp",
];

const LOG_FILE: &str = "log.txt";
const POLL_INTERVAL: Duration = Duration::from_millis(50);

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
pub fn export(first: &Recipe, others: &[Recipe]) -> Result<Run> {
    let book = &first.book;
    let recipes = Vec::from_iter([first].into_iter().chain(others));
    let scratch = prepare(&recipes).context("cannot set up a scratch directory")?;
    let directory = scratch.path();
    let input = opening(book, directory).to_owned() + &input(&recipes, directory);
    let child = start_on(&installed(), directory, &input, &directory.join(LOG_FILE))?;
    let (transcript, status) = watch(child, directory, book).context("lost contact with ACL2")?;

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
        Phase::Starting => format!("`{}` did not load the exporter", installed().display()),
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

/// The input that ACL2 needs before it can open `book` and our own books in `directory`.
fn opening(book: &BookPath, directory: &Path) -> &'static str {
    let real = book.file().and_then(|file| fs::canonicalize(file).ok()).unwrap_or_default();
    without_wildcards(&format!("{} {} {}", book.name, real.display(), directory.display()))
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
    let settings = "(set-slow-alist-action nil) (assign slow-array-action nil) (a2rs-show-books)";
    format!(
        "(include-book \"command\")\n{settings}\n(a2rs-command {name} {system} '({jobs}) state)\n"
    )
}

/// A test is read from a file of its own, once the book has defined its packages.
fn test_file(directory: &Path, index: usize) -> PathBuf {
    directory.join(format!("test-{index}.lsp"))
}

fn indent(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(|line| format!("  {line}")).collect();
    lines.join("\n")
}

/// Forms that load a book as an export would, or end ACL2. They need the directory.
pub fn loader(book: &BookPath) -> io::Result<(Scratch, String)> {
    let scratch = with_books()?;
    let command = quote(&scratch.path().join("command").to_string_lossy());
    let name = quote(&book.name);
    let system = if book.is_system { "t" } else { "nil" };
    let opening = opening(book, scratch.path());
    let forms = format!(
        "{opening}(include-book {command})
         (mv-let (erp value state) (a2rs-load-book {name} {system} state)
           (prog2$ (and erp (exit 1)) (mv erp value state)))
         (in-package \"ACL2\")"
    );
    Ok((scratch, forms))
}

fn with_books() -> io::Result<Scratch> {
    let scratch = Scratch::directory("cargo-acl2-")?;
    for (file, text) in BOOKS {
        fs::write(scratch.path().join(file), text)?;
    }
    Ok(scratch)
}

fn prepare(recipes: &[&Recipe]) -> io::Result<Scratch> {
    let scratch = with_books()?;
    for (index, test) in recipes[0].contents.tests.iter().enumerate() {
        fs::write(test_file(scratch.path(), index), test)?;
    }
    Ok(scratch)
}

/// Follows the log until ACL2 exits.
fn watch(
    mut child: Process,
    directory: &Path,
    book: &BookPath,
) -> io::Result<(Transcript, ExitStatus)> {
    let mut log = BufReader::new(File::open(directory.join(LOG_FILE))?);
    let mut transcript = Transcript::default();
    let mut progress = Progress::new();
    let mut line = Vec::new();
    loop {
        let status = child.try_wait()?;
        while log.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
            transcript.push(&String::from_utf8_lossy(&line));
            line.clear();
        }
        if let Some(status) = status {
            transcript.push(&String::from_utf8_lossy(&line));
            return Ok((transcript, status));
        }
        match transcript.stage() {
            Phase::Starting | Phase::Loading => {
                progress.show(&format!("loading {book}"), transcript.book.as_deref())
            }
            _ => progress.show("exporting", None),
        }
        thread::sleep(POLL_INTERVAL);
    }
}
