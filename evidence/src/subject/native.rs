//! The same program as native code, in a process of its own.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};

use acl2_runtime::internals::{Abbreviated, Form, Reader, print};
use acl2_runtime::{Symbol, Value};
use anyhow::{Context, Result};

use crate::acl2::{Answer, WithOutput};
use crate::subject::Subject;
use crate::transient::Process;

/// A running process that was built from [`source`](Self::source).
pub struct Native {
    /// It is killed when this is dropped.
    _process: Process,
    questions: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Native {
    /// The `main.rs` of a crate that depends on `acl2` and `acl2-runtime`.
    pub fn source(subject: &Subject, file: &Path, options: &str) -> String {
        let roots = subject.roots.iter().enumerate();
        let names: String =
            roots.map(|(number, it)| format!("{:?} as f{number},", it.name.to_string())).collect();
        let input =
            format!("{file:?}, functions = [{names}], types = [], constants = [], {options}");
        include_str!("runner.rs.in").replace("$INPUT$", &input)
    }

    /// Starts the executable.
    pub fn start(executable: &Path) -> Result<Self> {
        let mut command = Command::new(executable);
        let mut process = Process::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()))
            .context("cannot run the native code; is Cargo set to build for another target?")?;
        let questions = process.take_stdin()?;
        let answers = process.take_stdout()?;
        Ok(Self { _process: process, questions, answers: BufReader::new(answers) })
    }

    /// Has the next calls start from new stobjs.
    pub(crate) fn renew(&mut self, subject: &Subject, stobjs: &[Symbol]) -> Result<()> {
        self.ask(subject, &Value::cons(Symbol::keyword("RENEW"), Value::list(stobjs))).map(drop)
    }

    /// The answer to a call of a root, whose arguments are quoted values and the names of stobjs.
    pub(crate) fn evaluate(&mut self, subject: &Subject, form: &Value) -> Result<WithOutput> {
        let root = subject.root(form).context("it is not a root")?;
        let reply = self.ask(subject, &Value::cons(root.function, form.cdr()))?;
        let answer = match reply.car().keyword_name() {
            Some("VALUE") => Answer::Value(reply.nth(1).clone()),
            _ => Answer::Error,
        };
        let printed = reply.nth(2).as_bytes().unwrap_or_default().into();
        Ok(WithOutput { answer, printed })
    }

    /// Each message is a line with its length, and then its text.
    fn ask(&mut self, subject: &Subject, question: &Value) -> Result<Value> {
        let text = print(question);
        let mut length = String::new();
        self.questions.write_all(&[format!("{}\n", text.len()).as_bytes(), &text].concat())?;
        self.answers.read_line(&mut length)?;
        let ended = || format!("the native code crashed in {}", Abbreviated(question));
        let mut text = vec![0; length.trim().parse().with_context(ended)?];
        self.answers.read_exact(&mut text)?;
        let place = Reader::new(&text).read(&mut subject.packages()).ok().flatten();
        Ok(place.with_context(ended)?.cell.car().clone())
    }
}
