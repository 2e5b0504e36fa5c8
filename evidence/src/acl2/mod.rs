//! Running ACL2, and asking it for the values of forms.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{self, Path, PathBuf};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;
use std::{env, fmt, fs};

use acl2_compiler::{PROJECTS, SYSTEM_BOOKS};
use acl2_runtime::internals::{Form, Packages, Reader, print};
use acl2_runtime::{GuardChecking, Symbol, Value};
use anyhow::{Context, Result, bail};

use crate::transient::{Process, Scratch};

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

impl Answer {
    /// The value, or else a keyword for what became of the form.
    pub fn spelled(&self) -> Value {
        let marker = |name| Symbol::keyword(name).into();
        match self {
            Self::Value(value) => value.clone(),
            Self::Error => marker("!ERROR"),
            Self::Event => marker("!EVENT"),
            Self::Unknown => marker("!UNKNOWN"),
        }
    }
}

/// An answer, and what was printed on the way to it.
#[derive(Clone, Debug)]
pub struct WithOutput {
    /// What became of the form.
    pub answer: Answer,
    /// What the form printed.
    pub printed: Vec<u8>,
}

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

/// ACL2 is not installed, or `$ACL2` names nothing.
#[derive(Debug)]
pub struct NoAcl2(pub PathBuf);

impl fmt::Display for NoAcl2 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let program = self.0.display();
        write!(f, "cannot run `{program}`: install ACL2, or set ACL2 to the path of its executable")
    }
}

/// The user's ACL2: `$ACL2`, or else `acl2`.
pub fn installed() -> PathBuf {
    let named = env::var_os("ACL2").filter(|name| !name.is_empty());
    let program = named.map_or_else(|| "acl2".into(), PathBuf::from);
    // A relative path is meant from here, not from a scratch directory.
    let is_path = program.components().count() > 1;
    if is_path { path::absolute(&program).unwrap_or(program) } else { program }
}

/// The variables in which ACL2 finds a path.
const PATH_VARIABLES: [&str; 2] = [PROJECTS, SYSTEM_BOOKS];

/// Runs an ACL2 without the user's file of customizations.
pub fn command(program: &Path) -> Command {
    let mut command = Command::new(program);
    command.env("ACL2_CUSTOMIZATION", "NONE");
    // Relative paths are meant from here, wherever ACL2 runs.
    for name in PATH_VARIABLES {
        if let Some(path) = env::var_os(name).and_then(|path| path::absolute(path).ok()) {
            command.env(name, path);
        }
    }
    if let Some(directories) = absolute_search_path() {
        command.env("PATH", directories);
    }
    command
}

/// `$PATH`, with the same meaning from any directory.
pub fn absolute_search_path() -> Option<OsString> {
    let here = env::current_dir().ok()?;
    env::join_paths(env::split_paths(&env::var_os("PATH")?).map(|it| here.join(it))).ok()
}

/// Starts an ACL2 in a scratch directory, with `input` typed at its prompt. All that it prints goes
/// to the file `log`: with files rather than pipes, neither side can block the other.
pub fn start_on(program: &Path, directory: &Path, input: &str, log: &Path) -> Result<Process> {
    let file = directory.join("input");
    fs::write(&file, input).context("cannot write a scratch file")?;
    let log = fs::File::create(log).context("cannot write a scratch file")?;
    let mut acl2 = command(program);
    acl2.current_dir(directory).env("TMPDIR", directory);
    acl2.stdin(fs::File::open(file)?).stdout(log.try_clone()?).stderr(log);
    Process::start(&mut acl2).context(NoAcl2(program.into()))
}

/// Does the same, and gives what ACL2 has printed by the time it ends.
pub(crate) fn run_on(program: &Path, directory: &Path, input: &str) -> Result<Vec<u8>> {
    let log = directory.join("log");
    start_on(program, directory, input, &log)?.wait().context("lost contact with ACL2")?;
    let printed = fs::read(log).context("cannot read ACL2's output")?;
    if let Some(log) = env::var_os("ORACLE_LOG") {
        fs::write(log, &printed)?;
    }
    Ok(printed)
}

/// What to type first, if ACL2 is to open files whose names are in `text`. SBCL takes some
/// characters of a name for wildcards, and ACL2 drops the backslashes that would escape them.
pub fn without_wildcards(text: &str) -> &'static str {
    if text.contains(['[', '*', '?']) { include_str!("wildcards.lsp") } else { "" }
}

/// A string as ACL2 reads it.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The end of what ACL2 has printed, which is where it says what went wrong.
pub(crate) fn last_words(printed: &[u8]) -> String {
    String::from_utf8_lossy(&printed[printed.len().saturating_sub(3000)..]).into_owned()
}

/// What the driver writes before each answer.
const MARKER: &[u8] = b"oracle-answer: ";

/// How to start ACL2 before asking it something.
#[derive(Clone)]
pub struct Conversation {
    program: PathBuf,
    setup: String,
    seconds: f64,
}

impl Conversation {
    /// `setup` is typed at the prompt first.
    pub fn new(program: PathBuf, setup: &str) -> Self {
        Self { program, setup: setup.into(), seconds: 600.0 }
    }

    /// Runs another executable, such as one that has a book loaded.
    pub fn starting_from(self, program: PathBuf) -> Self {
        Self { program, ..self }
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

    /// Has a call of a macro that is an alias stand for a call of its function, as in an export.
    pub fn following_aliases(self) -> Self {
        Self { setup: format!("{}\n(assign oracle-follows-aliases t)", self.setup), ..self }
    }

    /// Gives up on a form after this long.
    pub fn patience(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    /// A scratch directory with the driver in it, and the forms that load it.
    fn prepare(&self) -> Result<(Scratch, String)> {
        let directory =
            Scratch::directory("cargo-acl2-").context("cannot set up a scratch directory")?;
        let driver = directory.path().join("driver.lsp");
        fs::write(&driver, include_str!("driver.lsp"))?;
        let quiet = "(set-slow-alist-action nil) (assign slow-array-action nil)
            (set-check-invariant-risk t) (set-inhibit-output-lst '(warning warning! observation))";
        let driver = quote(&driver.to_string_lossy());
        Ok((directory, format!("{}\n{quiet}\n:q\n(load {driver})\n", self.setup)))
    }

    /// Starts ACL2, to be asked one form at a time.
    pub fn start(&self) -> Result<Running> {
        let (directory, preamble) = self.prepare()?;
        let mut acl2 = command(&self.program);
        acl2.env("TMPDIR", directory.path());
        let mut running =
            Running::start(&mut acl2, directory).context(NoAcl2(self.program.clone()))?;
        let serve =
            format!("(oracle-serve *standard-input* *standard-output* {})", self.seconds.ceil());
        writeln!(running.questions, "{preamble}{serve}")?;
        Ok(running)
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
        Ok(replies
            .into_iter()
            .map(|Reply { answer, printed, .. }| WithOutput { answer, printed })
            .collect())
    }

    fn replies(&self, questions: &[u8], packages: &Packages, output: Output) -> Result<Vec<Reply>> {
        let (directory, preamble) = self.prepare()?;
        let file = |name| directory.path().join(name);
        fs::write(file("questions"), questions)?;
        let input = format!(
            "{preamble}(oracle-run {} {} {}/1000 {})\n",
            quote(&file("questions").to_string_lossy()),
            quote(&file("answers").to_string_lossy()),
            (self.seconds * 1000.0) as u64,
            if output == Output::Kept { "t" } else { "nil" },
        );
        let printed = run_on(&self.program, directory.path(), &input)?;
        let Ok(answers) = fs::read(file("answers")) else {
            bail!("ACL2 gave no answers:\n{}", last_words(&printed))
        };
        let lines = answers.split(|&byte| byte == b'\n');
        Ok(lines.filter_map(|line| read_reply(line, packages)).collect())
    }

    /// The answer to each call: a list of a function's name and its arguments' values.
    pub fn call(&self, calls: &[Value], packages: &Packages) -> Result<Vec<Answer>> {
        let answers = self.call_with_output(calls, packages)?;
        Ok(answers.into_iter().map(|it| it.answer).collect())
    }

    /// The answer to each call, with what it printed, as for [`Self::ask_with_output`].
    pub fn call_with_output(
        &self,
        calls: &[Value],
        packages: &Packages,
    ) -> Result<Vec<WithOutput>> {
        let form = |call| vec![form_of(call)];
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
                let unknown = WithOutput { answer: Answer::Unknown, printed: Vec::new() };
                some.resize(group.len(), unknown);
                answered.push(some);
                if has_ended {
                    break;
                }
            }
        }
        Ok(answered)
    }
}

/// The form for a list of a function's name and its arguments' values.
pub(crate) fn form_of(call: &Value) -> Value {
    Value::cons(call.car(), Value::list(call.cdr().iter().map(Form::quoted)))
}

fn read_reply(line: &[u8], mut packages: &Packages) -> Option<Reply> {
    let line = line.strip_prefix(MARKER)?;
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
    Some(Reply { answer, time, printed: form.nth(3).as_bytes().unwrap_or_default().into() })
}

/// An ACL2 that waits for the next question.
pub struct Running {
    process: Process,
    questions: ChildStdin,
    answers: BufReader<ChildStdout>,
    /// Kept until the process ends.
    _directory: Scratch,
}

impl Running {
    fn start(program: &mut Command, directory: Scratch) -> Result<Self> {
        program.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = Process::start(program)?;
        let questions = process.take_stdin()?;
        let answers = process.take_stdout()?;
        Ok(Self { process, questions, answers: BufReader::new(answers), _directory: directory })
    }

    /// The answer to one form, with the time that it took.
    pub fn ask(&mut self, form: &str) -> Result<(Answer, Duration)> {
        self.reply(form.as_bytes(), &Packages::default()).map(|it| (it.answer, it.time))
    }

    pub(crate) fn evaluate(&mut self, form: &Value, packages: &Packages) -> Result<Answer> {
        self.reply(&print(form), packages).map(|it| it.answer)
    }

    fn reply(&mut self, form: &[u8], packages: &Packages) -> Result<Reply> {
        self.questions.write_all(&[form, b"\n"].concat())?;
        for line in self.answers.by_ref().split(b'\n') {
            if let Some(reply) = read_reply(&line?, packages) {
                return Ok(reply);
            }
        }
        bail!("the process ended at {}", String::from_utf8_lossy(form))
    }

    /// Its process's id.
    pub fn id(&self) -> u32 {
        self.process.id()
    }
}
