//! One run of ACL2, in a scratch directory that holds the exporter's books and all they write.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{self, Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::book::Book;
use super::progress::Progress;
use super::symbol::Symbol;
use super::transcript::{Stage, Transcript};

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
    "layout.lisp",
    "loops.lisp",
    "printer.lisp",
    "spelling.lisp",
    "stobjs.lisp",
    "support.lisp",
    "walk.lisp",
    "writer.lisp",
];

// `command.lisp` writes these two.
const EXPORT_FILE: &str = "export.lsp";
const REPORT_FILE: &str = "report.txt";

const INPUT_FILE: &str = "input.lsp";
const LOG_FILE: &str = "log.txt";
const POLL_INTERVAL: Duration = Duration::from_millis(50);
const UNCERTIFIED_NOTE: &str =
    "note: a book is not certified, so ACL2 took its termination and guard proofs on trust\n";

#[derive(Clone, Copy)]
pub enum Roots<'a> {
    All,
    Named(&'a [Symbol]),
}

pub struct Exported {
    pub text: Vec<u8>,
    /// Lines for the user, such as the functions that `--all` left out.
    pub notes: String,
}

pub fn export(book: &Book, roots: Roots<'_>) -> Result<Exported> {
    let scratch = prepare(&input(book, roots)).context("cannot set up a scratch directory")?;
    let directory = scratch.path();
    let child = start(directory)?;
    let (transcript, status) = watch(child, directory, book).context("lost contact with ACL2")?;

    let read = |file| fs::read(directory.join(file)).context("cannot read ACL2's output");
    let report = || read(REPORT_FILE).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let failure = match transcript.stage() {
        Stage::Done => {
            let mut notes = report()?;
            if transcript.loaded_uncertified() {
                notes.push_str(UNCERTIFIED_NOTE);
            }
            let text = read(EXPORT_FILE)?;
            return Ok(Exported { text, notes });
        }
        Stage::Refused => bail!("cannot export from {book}:\n{}", indent(&report()?)),
        Stage::Starting => format!("`{}` did not load the exporter", acl2().display()),
        Stage::Loading => format!("ACL2 could not load {book}"),
        Stage::Exporting => format!("ACL2 failed while exporting from {book}"),
    };
    let cause = indent(&transcript.cause());
    if status.success() {
        bail!("{failure}:\n{cause}");
    }
    bail!("{failure} ({status}):\n{cause}");
}

/// The forms for ACL2's standard input. All that comes from the user is inside strings.
fn input(book: &Book, roots: Roots<'_>) -> String {
    let roots = match roots {
        Roots::All => ":all".to_owned(),
        Roots::Named(symbols) => {
            let pair = |s: &Symbol| format!("({} {})", quote(&s.package), quote(&s.name));
            format!("'({})", symbols.iter().map(pair).collect::<String>())
        }
    };
    let name = quote(&book.name);
    let system = if book.is_system { "t" } else { "nil" };
    // No form follows to end the session: a book that reads standard input would swallow it,
    // and ACL2 exits at the end of its input anyway.
    format!("(include-book \"command\")\n(a2rs-command {name} {system} {roots} state)\n")
}

fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn indent(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(|line| format!("  {line}")).collect();
    lines.join("\n")
}

fn prepare(input: &str) -> io::Result<tempfile::TempDir> {
    let scratch = tempfile::Builder::new().prefix("cargo-acl2-").tempdir()?;
    for (file, text) in BOOKS {
        fs::write(scratch.path().join(file), text)?;
    }
    fs::write(scratch.path().join(INPUT_FILE), input)?;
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
fn watch(mut child: Child, directory: &Path, book: &Book) -> io::Result<(Transcript, ExitStatus)> {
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
            Stage::Starting | Stage::Loading => progress.show(&format!("loading {book}")),
            _ => progress.show("exporting"),
        }
        thread::sleep(POLL_INTERVAL);
    }
}
