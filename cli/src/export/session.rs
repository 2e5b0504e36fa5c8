//! One run of ACL2, in a scratch directory that holds the exporter's books and all they write.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{self, Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::book::BookPath;
use super::progress::Progress;
use super::recipe::Recipe;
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
    "fingerprints.lisp",
    "layout.lisp",
    "loops.lisp",
    "order.lisp",
    "printer.lisp",
    "spelling.lisp",
    "stobjs.lisp",
    "support.lisp",
    "tests.lisp",
    "walk.lisp",
    "writer.lisp",
];

// `command.lisp` writes these two.
const EXPORT_FILE: &str = "export.lsp";
const REPORT_FILE: &str = "report.txt";

const INPUT_FILE: &str = "input.lsp";
const LOG_FILE: &str = "log.txt";
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub struct Exported {
    pub text: Vec<u8>,
    /// Lines for the user, such as the functions that `--all` left out.
    pub notes: String,
    /// A line for each book that is not certified.
    pub warning: String,
}

pub fn export(recipe: &Recipe) -> Result<Exported> {
    let book = &recipe.book;
    let scratch = prepare(recipe).context("cannot set up a scratch directory")?;
    let directory = scratch.path();
    let child = start(directory)?;
    let (transcript, status) = watch(child, directory, book).context("lost contact with ACL2")?;

    let read = |file| fs::read(directory.join(file)).context("cannot read ACL2's output");
    let report = || read(REPORT_FILE).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let failure = match transcript.stage() {
        Phase::Done => {
            let warning = transcript.uncertified().iter().map(|it| not_certified(it)).collect();
            return Ok(Exported { text: read(EXPORT_FILE)?, notes: report()?, warning });
        }
        Phase::Refused => bail!("cannot export from {book}:\n{}", indent(&report()?)),
        Phase::Starting => format!("`{}` did not load the exporter", acl2().display()),
        Phase::Loading => format!("ACL2 could not load {book}"),
        Phase::Testing(index) => format!(
            "ACL2 could not evaluate the test `{}`",
            recipe.tests.get(index).map_or("", String::as_str)
        ),
        Phase::Exporting => format!("ACL2 failed while exporting from {book}"),
    };
    let cause = indent(&transcript.cause());
    if status.success() {
        bail!("{failure}:\n{cause}");
    }
    bail!("{failure} ({status}):\n{cause}");
}

fn not_certified(book: &str) -> String {
    let here = env::current_dir().unwrap_or_default();
    let book = Path::new(book).strip_prefix(here).unwrap_or(Path::new(book)).display();
    format!(
        "note: {book} is not certified, so ACL2 took its termination and guard proofs on trust\n"
    )
}

/// The forms for ACL2's standard input. All that comes from the user is inside strings.
fn input(Recipe { book, recorded_name, functions, tests }: &Recipe, directory: &Path) -> String {
    let pair =
        |symbol: &SymbolText| format!("({} {})", quote(&symbol.package), quote(&symbol.name));
    let roots = match &functions[..] {
        [] => ":all".to_owned(),
        _ => format!("'({})", functions.iter().map(pair).collect::<String>()),
    };
    let (name, system) = (quote(&book.name), if book.is_system { "t" } else { "nil" });
    let names: String = functions.iter().map(|function| quote(&function.to_string())).collect();
    let source = format!("'({} {system} {names})", quote(recorded_name));
    let file = |index| quote(&test_file(directory, index).to_string_lossy());
    let tests: String = tests
        .iter()
        .enumerate()
        .map(|(index, text)| format!("({} . {})", quote(text), file(index)))
        .collect();
    // No form follows to end the session: a book that reads standard input would swallow it,
    // and ACL2 exits at the end of its input anyway.
    let quiet = "(set-slow-alist-action nil) (assign slow-array-action nil)";
    format!(
        "(include-book \"command\")\n{quiet}\n(a2rs-command {name} {source} {roots} '({tests}) state)\n"
    )
}

/// A test is read from a file of its own, once the book has defined its packages.
fn test_file(directory: &Path, index: usize) -> PathBuf {
    directory.join(format!("test-{index}.lsp"))
}

fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn indent(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(|line| format!("  {line}")).collect();
    lines.join("\n")
}

fn prepare(recipe: &Recipe) -> io::Result<tempfile::TempDir> {
    let scratch = tempfile::Builder::new().prefix("cargo-acl2-").tempdir()?;
    for (file, text) in BOOKS {
        fs::write(scratch.path().join(file), text)?;
    }
    for (index, test) in recipe.tests.iter().enumerate() {
        fs::write(test_file(scratch.path(), index), test)?;
    }
    fs::write(scratch.path().join(INPUT_FILE), input(recipe, scratch.path()))?;
    Ok(scratch)
}

fn acl2() -> PathBuf {
    let named = env::var_os("ACL2").filter(|name| !name.is_empty());
    named.map_or_else(|| "acl2".into(), PathBuf::from)
}

fn start(directory: &Path) -> Result<Child> {
    let mut program = acl2();
    // A relative path is meant from here, not from the scratch directory.
    if program.components().count() > 1 {
        program = path::absolute(program)?;
    }
    // Files rather than pipes, so that neither side can block the other.
    let log = File::create(directory.join(LOG_FILE))?;
    Command::new(&program)
        .current_dir(directory)
        .env("ACL2_CUSTOMIZATION", "NONE")
        .stdin(File::open(directory.join(INPUT_FILE))?)
        .stdout(log.try_clone()?)
        .stderr(log)
        .spawn()
        .with_context(|| {
            format!(
                "cannot run `{}`: install ACL2, or set ACL2 to the path of its executable",
                program.display()
            )
        })
}

/// Follows the log until ACL2 exits.
fn watch(
    mut child: Child,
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
            Phase::Starting | Phase::Loading => progress.show(&format!("loading {book}")),
            _ => progress.show("exporting"),
        }
        thread::sleep(POLL_INTERVAL);
    }
}
