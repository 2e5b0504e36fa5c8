//! `cargo acl2 check`: the macros' checks.

mod emit;

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use acl2_compiler::{Diagnostic, Front, NonExecutable, Options, Session};
use acl2_runtime::GuardChecking;
use acl2_runtime::internals::ir::{NativePlan, Reason};
use acl2_runtime::internals::{Program, Version};
use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use clap::builder::PossibleValue;

use emit::Emit;

/// Check an export or ACL2 source as `include_acl2!` would
#[derive(clap::Args)]
pub struct Check {
    /// An export, or ACL2 source
    file: PathBuf,

    /// Print the optimised code of functions, in place of the summary
    #[arg(long, value_name = "WHAT")]
    emit: Option<Emit>,

    /// With --emit, a function to print [default: each root]
    #[arg(long = "function", value_name = "NAME", requires = "emit")]
    functions: Vec<String>,

    #[command(flatten)]
    settings: Settings,
}

/// The macros' options, as flags.
#[derive(Clone, Copy, clap::Args)]
pub struct Settings {
    /// When guards are checked, as with ACL2's `set-guard-checking` [default: nil, but t for a
    /// C library or a wheel]
    #[arg(long, value_name = "MODE", ignore_case = true)]
    guard_checking: Option<Mode>,

    /// When reaching a constrained or non-executable function is an error
    #[arg(long, value_name = "WHEN", default_value = "reject")]
    non_executable: When,

    /// Treat as guard-verified what ACL2 would have verified in certifying the source
    #[arg(long)]
    trust_guards: bool,

    /// The ACL2 that source text is for: 8.5, 8.6 or 8.7 [default: that of the book's certificate]
    #[arg(long, value_name = "VERSION")]
    acl2_version: Option<Version>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mode {
    Nil,
    None,
    T,
    All,
}

#[derive(Clone, Copy, ValueEnum)]
enum When {
    Reject,
    Runtime,
}

impl Settings {
    fn mode(self) -> Mode {
        self.guard_checking.unwrap_or(Mode::Nil)
    }

    /// The same, with guards checked unless a flag says otherwise.
    pub fn checking_guards(self) -> Self {
        Self { guard_checking: self.guard_checking.or(Some(Mode::T)), ..self }
    }

    pub fn options(self) -> Options {
        let guard_checking = match self.mode() {
            Mode::Nil => GuardChecking::Nil,
            Mode::None => GuardChecking::None,
            Mode::T => GuardChecking::T,
            Mode::All => GuardChecking::All,
        };
        let non_executable = match self.non_executable {
            When::Reject => NonExecutable::Reject,
            When::Runtime => NonExecutable::Runtime,
        };
        Options {
            guard_checking,
            non_executable,
            trust_guards: self.trust_guards,
            version: self.acl2_version,
            ..Options::default()
        }
    }

    pub fn allowing_non_executable(self) -> Self {
        Self { non_executable: When::Runtime, ..self }
    }

    /// The same, as the macros take them.
    pub fn macro_options(self) -> String {
        let word = |value: Option<PossibleValue>| value.unwrap_or_default().get_name().to_owned();
        let mut options = vec![
            format!("guard_checking = {}", word(self.mode().to_possible_value())),
            format!("non_executable = {}", word(self.non_executable.to_possible_value())),
        ];
        if self.trust_guards {
            options.push("trust_guards".into());
        }
        if let Some(version) = self.acl2_version {
            options.push(format!("acl2_version = {:?}", version.name()));
        }
        options.join(", ")
    }
}

impl Check {
    pub fn run(self) -> Result<()> {
        let (mut session, program) = link(Some(&self.file), self.settings.options())?;
        for note in session.notes() {
            writeln!(io::stderr(), "note: {note}")?;
        }
        if let Some(emit) = self.emit {
            return emit.print(&mut session, &program, &self.functions);
        }
        for (reason, name) in left_to_the_evaluator(&session, &program) {
            writeln!(
                io::stderr(),
                "note: with `engine = native`, the evaluator runs {name}: {reason}"
            )?;
        }
        let roots = session.roots().len();
        let size = match session.export() {
            Some(_) => {
                let functions = exported_functions(session.text());
                format!("{}, {}", counted(functions, "function"), counted(roots, "root"))
            }
            None => counted(roots, "function"),
        };
        Ok(writeln!(io::stdout(), "{}: ok, {size}", self.file.display())?)
    }
}

/// How many functions an export defines. Each of its forms starts a line.
fn exported_functions(text: &[u8]) -> usize {
    text.split(|&byte| byte == b'\n').filter(|line| line.starts_with(b"(:function")).count()
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Calls outside a guard are not listed, as that would name nearly every verified function.
fn left_to_the_evaluator(session: &Session, program: &Program) -> Vec<(Reason, String)> {
    let roots = session.roots();
    let plan = NativePlan::new(program, roots.iter().filter_map(|it| program.find(it.function)));
    let mut left_over = plan.left_over(program);
    left_over.retain(|&(reason, _)| reason != Reason::OutsideGuard);
    left_over
}

/// A session that has passed the checks.
pub fn load(file: Option<&Path>, options: Options) -> Result<Session> {
    link(file, options).map(|(session, _)| session)
}

/// The same, with its program.
pub fn link(file: Option<&Path>, options: Options) -> Result<(Session, Program)> {
    match try_link(file, options)? {
        Ok(linked) => Ok(linked),
        Err(faults) => {
            let messages: Vec<_> = faults.iter().map(ToString::to_string).collect();
            bail!(messages.join("\n\nerror: "))
        }
    }
}

/// A session with its program, or else what is wrong with the file.
type Linked = Result<(Session, Program), Vec<Diagnostic>>;

/// Like [`link`], but keeps the file's errors apart.
pub fn try_link(file: Option<&Path>, options: Options) -> Result<Linked> {
    let options = Options { front: Front::CommandLine, ..options };
    let directory = env::current_dir().context("cannot find the current directory")?;
    let mut session = Session::new(&directory, options);
    if let Some(file) = file {
        session.load_file(file);
    }
    Ok(session.link().map(|program| (session, program)))
}

/// Reads the value of `--max-memory`.
pub fn bytes(text: &str) -> Result<usize, &'static str> {
    let units = [("", 0), ("K", 10), ("M", 20), ("G", 30)];
    let text = text.to_ascii_uppercase();
    let in_unit = |(unit, bits): (&str, u32)| {
        let count: usize = text.strip_suffix(unit)?.parse().ok()?;
        count.checked_mul(1_usize << bits)
    };
    units.into_iter().find_map(in_unit).ok_or("expected a number of bytes, such as 1000000 or 64M")
}
