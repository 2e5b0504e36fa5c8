//! Running ACL2 on SBCL.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStderr, ChildStdin, Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use acl2_runtime::internals::{Form, Packages, Reader, Version, print};
use acl2_runtime::{GuardChecking, Value};
use anyhow::{Context, Result, bail, ensure};

use crate::paths::repository;

/// What became of a form.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// Its value. Several come as a list.
    Value(Value),
    /// ACL2 reported an error.
    Error,
    /// It was an event, and succeeded.
    Event,
    /// It took too long, or crashed in raw Lisp.
    Unknown,
}

/// An answer, and what was printed on the way to it.
pub type WithOutput = (Answer, Vec<u8>);

/// All that the driver says about a form.
struct Reply {
    answer: Answer,
    time: Duration,
    printed: Vec<u8>,
}

/// Whether the driver keeps what forms print.
#[derive(Clone, Copy, PartialEq)]
enum Output {
    Kept,
    Ignored,
}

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

/// An executable that has a community book loaded. It is kept, since SBCL takes minutes to load one.
pub fn with_book(version: Version, book: &str) -> Result<PathBuf> {
    let image = home(version).join("images").join(book.replace('/', "-"));
    if !image.is_file() {
        let input = tempfile::NamedTempFile::new()?;
        let load = format!("(include-book {book:?} :dir :system :ttags :all)");
        fs::write(&input, format!("{load}\n:q\n(save-exec {image:?} nil)\n"))?;
        fs::create_dir_all(home(version).join("images"))?;
        let output = Conversation::new(version, "").command()?.stdin(input.reopen()?).output()?;
        let printed = String::from_utf8_lossy(&output.stdout);
        if printed.contains("ACL2 Error") || !image.is_file() {
            _ = fs::remove_file(&image);
            bail!("ACL2 {version} cannot load {book}:\n{printed}");
        }
    }
    Ok(image)
}

/// How to start ACL2 before asking it something.
pub struct Conversation {
    version: Version,
    /// An executable with a book loaded, to run instead of the plain one.
    image: Option<PathBuf>,
    setup: String,
    seconds: f64,
}

impl Conversation {
    /// `setup` is typed at the prompt first.
    pub fn new(version: Version, setup: &str) -> Self {
        Self { version, image: None, setup: setup.into(), seconds: 600.0 }
    }

    /// Runs an executable from [`with_book`].
    pub fn starting_from(self, image: PathBuf) -> Self {
        Self { image: Some(image), ..self }
    }

    fn command(&self) -> Result<Command> {
        let mut command =
            Command::new(self.image.clone().map_or_else(|| executable(self.version), Ok)?);
        command.env("ACL2_CUSTOMIZATION", "NONE");
        Ok(command)
    }

    /// Sets the guard-checking mode.
    pub fn guard_checking(self, mode: GuardChecking) -> Self {
        let name = match mode {
            GuardChecking::None => ":none",
            GuardChecking::Nil => "nil",
            GuardChecking::All => ":all",
            _ => "t",
        };
        Self { setup: format!("{}\n(set-guard-checking {name})", self.setup), ..self }
    }

    /// Gives up on a form after this long.
    pub fn patience(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    fn preamble(&self) -> String {
        let quiet = "(set-slow-alist-action nil) (assign slow-array-action nil)
            (set-check-invariant-risk t) (set-inhibit-output-lst '(warning warning! observation))";
        format!(
            "{}\n{quiet}\n:q\n(load {:?})\n",
            self.setup,
            repository("oracle/src/acl2/driver.lsp")
        )
    }

    /// Starts ACL2, to be asked one form at a time.
    pub fn start(&self) -> Result<Running> {
        let mut process = self
            .command()?
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()?;
        let (mut questions, answers) =
            process.stdin.take().zip(process.stderr.take()).context("no pipes")?;
        writeln!(
            questions,
            "{}(oracle-serve sb-sys:*stdin* sb-sys:*stderr* {})",
            self.preamble(),
            self.seconds.ceil()
        )?;
        Ok(Running { process, questions, answers: BufReader::new(answers) })
    }

    /// The answer to each form of `questions`, with the time that it took.
    pub fn ask(&self, questions: &[u8], packages: &Packages) -> Result<Vec<(Answer, Duration)>> {
        let replies = self.replies(questions, packages, Output::Ignored)?;
        Ok(replies.into_iter().map(|reply| (reply.answer, reply.time)).collect())
    }

    /// The answer to each form of `questions`, with what it printed to the comment window. After
    /// an error, that may include ACL2's report of it.
    pub fn ask_with_output(
        &self,
        questions: &[u8],
        packages: &Packages,
    ) -> Result<Vec<WithOutput>> {
        let replies = self.replies(questions, packages, Output::Kept)?;
        Ok(replies.into_iter().map(|reply| (reply.answer, reply.printed)).collect())
    }

    fn replies(&self, questions: &[u8], packages: &Packages, output: Output) -> Result<Vec<Reply>> {
        let directory = tempfile::tempdir()?;
        let file = |name| directory.path().join(name);
        fs::write(file("questions"), questions)?;
        let input = format!(
            "{}(oracle-run {:?} {:?} {}/1000 {})\n",
            self.preamble(),
            file("questions"),
            file("answers"),
            (self.seconds * 1000.0) as u64,
            if output == Output::Kept { "t" } else { "nil" },
        );
        fs::write(file("input"), input)?;
        let output = self
            .command()?
            .current_dir(&directory)
            .stdin(fs::File::open(file("input"))?)
            .output()?;
        let tail = || {
            String::from_utf8_lossy(&output.stdout[output.stdout.len().saturating_sub(3000)..])
                .into_owned()
        };
        if let Some(log) = env::var_os("ORACLE_LOG") {
            fs::write(log, &output.stdout)?;
        }
        let answers = fs::read(file("answers"))
            .with_context(|| format!("ACL2 gave no answers:\n{}", tail()))?;
        Ok(answers
            .split_inclusive(|&byte| byte == b'\n')
            .map(|line| read_reply(line, packages))
            .collect())
    }

    /// The answer to each call: a list of a function's name and its arguments' values.
    pub fn call(&self, calls: &[Value], packages: &Packages) -> Result<Vec<Answer>> {
        let answers = self.call_with_output(calls, packages)?;
        Ok(answers.into_iter().map(|(answer, _)| answer).collect())
    }

    /// The answer to each call, with what it printed, as for [`Self::ask_with_output`].
    pub fn call_with_output(
        &self,
        calls: &[Value],
        packages: &Packages,
    ) -> Result<Vec<WithOutput>> {
        let form = |call: &Value| {
            vec![Value::cons(call.car(), Value::list(call.cdr().iter().map(Form::quoted)))]
        };
        Ok(self.evaluate(&calls.iter().map(form).collect::<Vec<_>>(), packages)?.concat())
    }

    /// The same for groups of forms. A form can end the process, by using up the heap, and then
    /// the rest of its group has no answers.
    pub fn evaluate(
        &self,
        groups: &[Vec<Value>],
        packages: &Packages,
    ) -> Result<Vec<Vec<WithOutput>>> {
        let mut answered = Vec::new();
        while answered.len() < groups.len() {
            let left = &groups[answered.len()..];
            let questions = left.iter().flatten().map(print).collect::<Vec<_>>().join(&b'\n');
            let mut answers = self.ask_with_output(&questions, packages)?.into_iter();
            for group in left {
                let mut some: Vec<_> = answers.by_ref().take(group.len()).collect();
                let has_ended = some.len() < group.len();
                some.resize(group.len(), (Answer::Unknown, Vec::new()));
                answered.push(some);
                if has_ended {
                    break;
                }
            }
        }
        Ok(answered)
    }
}

fn read_reply(line: &[u8], mut packages: &Packages) -> Reply {
    // A symbol of a package that we were not told about cannot be our answer either.
    let form = Reader::new(line).with_extensions().read(&mut packages).ok().flatten();
    let form = form.map_or_else(Value::default, |place| place.cell.car().clone());
    let answer = match form.car().keyword_name() {
        Some("VALUE") => Answer::Value(form.nth(2).clone()),
        Some("ERROR") => Answer::Error,
        Some("EVENT") => Answer::Event,
        _ => Answer::Unknown,
    };
    let time = Duration::from_micros(form.nth(1).try_into().unwrap_or(0));
    Reply { answer, time, printed: form.nth(3).as_string().unwrap_or_default().into() }
}

/// An ACL2 that waits for the next question.
pub struct Running {
    process: Child,
    questions: ChildStdin,
    answers: BufReader<ChildStderr>,
}

impl Running {
    /// The answer to one form, with the time that it took.
    pub fn ask(&mut self, form: &str) -> Result<(Answer, Duration)> {
        writeln!(self.questions, "{form}")?;
        for line in self.answers.by_ref().split(b'\n') {
            if let line @ [b'(', b':', ..] = &line?[..] {
                let reply = read_reply(line, &Packages::default());
                return Ok((reply.answer, reply.time));
            }
        }
        bail!("ACL2 ended at {form}")
    }

    /// Its process's id.
    pub fn id(&self) -> u32 {
        self.process.id()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
