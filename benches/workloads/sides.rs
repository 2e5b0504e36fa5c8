//! The programs that are raced.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use acl2::{GuardChecking, Value};
use acl2_evidence::acl2::{Answer, Running, command};
use acl2_oracle::acl2::{conversation, with_books_of};
use acl2_oracle::project::{Project, output, peak_mib};
use acl2_oracle::repository;
use acl2_runtime::internals::Version;
use anyhow::{Context, Result, bail};

/// A function of `workloads.lisp` and its argument.
#[derive(Clone)]
pub struct Call {
    pub function: String,
    pub argument: Value,
}

impl Call {
    pub fn new(name: &str, argument: impl Into<Value>) -> Self {
        Self { function: format!("bench-{name}"), argument: argument.into() }
    }
}

pub struct Measurement {
    pub answer: Value,
    pub milliseconds: f64,
    pub peak_mib: u64,
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

/// The processor time of all the processes that this one has waited for.
fn work_of_children() -> Result<Duration> {
    const TICK: Duration = Duration::from_millis(10);
    let status = fs::read_to_string("/proc/self/stat")?;
    let (_, after_name) = status.rsplit_once(')').context("the process has no name")?;
    let user_and_system = after_name.split_whitespace().skip(13).take(2);
    Ok(TICK * user_and_system.map(str::parse::<u32>).sum::<Result<_, _>>()?)
}

/// The export in a project's directory that its programs are built from.
pub const EXPORT: &str = "workloads.lsp";

/// One of our builds of the workloads.
pub struct Ours {
    program: PathBuf,
    pub build_time: Duration,
    /// The processor time of the build, on all cores.
    pub build_work: Duration,
}

impl Ours {
    pub fn build(project: &Project, name: &str, options: &str) -> Result<Self> {
        Self::build_with(project, name, options, || project.build_binary(name, true))
    }

    pub fn build_for_debugging(project: &Project, name: &str, options: &str) -> Result<Self> {
        Self::build_with(project, name, options, || project.build_binary(name, false))
    }

    fn build_with(
        project: &Project,
        name: &str,
        options: &str,
        build: impl FnOnce() -> Result<Command>,
    ) -> Result<Self> {
        let code = format!("mod code {{ acl2::include_acl2!({EXPORT:?}, {options}); }}\n");
        project.write(&format!("src/bin/{name}.rs"), code + include_str!("runner.rs.in"))?;
        let start = Instant::now();
        let work_before = work_of_children()?;
        let program = build()?.get_program().into();
        let build_work = work_of_children()? - work_before;
        Ok(Self { program, build_time: start.elapsed(), build_work })
    }

    /// The best of some runs, in a new process.
    pub fn run(&self, call: &Call, runs: usize, threads: usize) -> Result<Measurement> {
        let arguments = [
            call.function.clone(),
            call.argument.to_string(),
            runs.to_string(),
            threads.to_string(),
        ];
        let printed = output(Command::new(&self.program).args(arguments))?;
        // A program may print too.
        let last = printed.lines().last().unwrap_or_default();
        let [answer, nanoseconds, peak] = last.split_whitespace().collect::<Vec<_>>()[..] else {
            bail!("the runner printed {printed}")
        };
        let milliseconds = milliseconds(Duration::from_nanos(nanoseconds.parse()?));
        Ok(Measurement {
            answer: answer.parse()?,
            milliseconds,
            peak_mib: peak.parse::<u64>()? / 1024,
        })
    }

    /// From starting the process to its end, after one call.
    pub fn start_up(&self, call: &Call) -> Result<f64> {
        let start = Instant::now();
        self.run(call, 1, 1).map(|_| milliseconds(start.elapsed()))
    }

    /// The processor time of such a process, as the mean of ten.
    pub fn start_up_work(&self, call: &Call) -> Result<Duration> {
        let before = work_of_children()?;
        for _ in 0..10 {
            self.run(call, 1, 1)?;
        }
        Ok((work_of_children()? - before) / 10)
    }

    pub fn stripped_bytes(&self) -> Result<u64> {
        let stripped = self.program.with_extension("stripped");
        output(Command::new("strip").arg(&self.program).arg("-o").arg(&stripped))?;
        Ok(fs::metadata(stripped)?.len())
    }
}

/// The workloads include books by the names that they have in this version.
pub const PEER_VERSION: Version = Version::V8_5;

/// Debian's own ACL2.
pub const ON_GCL: &str = "acl2";

/// ACL2 on SBCL, with the workloads loaded.
pub struct Peer {
    acl2: Running,
    /// From starting the process to its first answer.
    pub start_up: f64,
}

impl Peer {
    pub fn start(mode: GuardChecking) -> Result<Self> {
        let load = format!(
            "(ld {:?} :ld-skip-proofsp 'include-book)",
            repository("benches/workloads.lisp")
        );
        let start = Instant::now();
        let mut acl2 = conversation(PEER_VERSION, &load).guard_checking(mode).start()?;
        acl2.ask("(bench-fib 1)")?;
        Self::warm(acl2, start)
    }

    /// With a driver loaded instead. It starts from a saved image that has the driver's books.
    pub fn with_driver(version: Version, driver: &Path) -> Result<Self> {
        let image = with_books_of(version, driver)?;
        let start = Instant::now();
        let conversation = conversation(version, &format!("(ld {driver:?})"));
        let mut acl2 = conversation.starting_from(image).start()?;
        acl2.ask("nil")?;
        Self::warm(acl2, start)
    }

    /// Has ACL2 fill its nursery of 1.6 GB once. Until then, page faults slow it down.
    fn warm(mut acl2: Running, start: Instant) -> Result<Self> {
        let start_up = milliseconds(start.elapsed());
        for _ in 0..12 {
            acl2.ask("(consp (make-list 10000000))")?;
        }
        Ok(Self { acl2, start_up })
    }

    /// The best of some runs.
    pub fn run(&mut self, call: &Call, runs: usize) -> Result<Measurement> {
        let mut answer = Value::NIL;
        let mut best = Duration::MAX;
        for _ in 0..runs {
            self.acl2.ask("(progn$ (clear-memoize-tables) (hons-clear nil))")?;
            match self.acl2.ask(&format!("({} '{})", call.function, call.argument))? {
                (Answer::Value(value), time) => {
                    answer = value;
                    best = best.min(time);
                }
                (other, _) => bail!("ACL2 answered {other:?}"),
            }
        }
        let status = fs::read_to_string(format!("/proc/{}/status", self.acl2.id()))?;
        Ok(Measurement { answer, milliseconds: milliseconds(best), peak_mib: peak_mib(&status)? })
    }

    /// The peak of one call, without the garbage of earlier ones.
    pub fn peak_mib(&mut self, call: &Call) -> Result<u64> {
        self.acl2.ask("(gc$ :full t)")?;
        fs::write(format!("/proc/{}/clear_refs", self.acl2.id()), "5")?;
        Ok(self.run(call, 1)?.peak_mib)
    }
}

/// The best of some runs in Debian's own ACL2, which is on GCL. Its memory is not measured.
pub fn run_on_gcl(driver: &Path, call: &Call, runs: usize) -> Result<Measurement> {
    let Call { function, argument } = call;
    let timed = format!(
        "(mv-let (start state) (read-run-time state)
           (let ((answer ({function} '{argument})))
             (mv-let (end state) (read-run-time state)
               (prog2$ (cw \"~%TIMED ~x0 ~x1~%\" answer (floor (* 1000 (- end start)) 1))
                       state))))\n"
    );
    let input = tempfile::NamedTempFile::new()?;
    fs::write(&input, format!("(ld {driver:?})\n{}", timed.repeat(runs)))?;
    let printed = output(command(Path::new(ON_GCL)).stdin(input.reopen()?))?;
    let results = printed.lines().filter_map(|line| line.strip_prefix("TIMED ")?.split_once(' '));
    let results = results.filter_map(|(answer, time)| Some((time.parse::<u32>().ok()?, answer)));
    let (time, answer) = results.min().context("ACL2 on GCL gave no answer")?;
    Ok(Measurement { answer: answer.parse()?, milliseconds: time.into(), peak_mib: 0 })
}
