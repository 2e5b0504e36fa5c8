//! Large programs from the community books, each driven from program mode.

use std::fs;

use acl2_oracle::project::{Project, cargo_acl2, output};
use acl2_oracle::repository;
use anyhow::Result;

use crate::sides::{Call, EXPORT, Measurement, ON_GCL, Ours, Peer, run_on_gcl};
use crate::{ROUNDS, RUNS, header, race, report_ratios};

struct Program {
    driver: &'static str,
    /// The book that takes ACL2 longest to load, or `None` if only GCL can load it.
    book: Option<&'static str>,
    size: u64,
    /// The size that is ten times the work, if there is one.
    larger: Option<u64>,
}

const fn linear(driver: &'static str, book: &'static str, size: u64) -> Program {
    Program { driver, book: Some(book), size, larger: Some(10 * size) }
}

/// No tuning may look at a profile of `dijkstra` or `regex`, so that they show how well it carries
/// over.
const PROGRAMS: [Program; 9] = [
    Program { larger: Some(101), ..linear("benches/large/aignet", "centaur/aignet/rewrite", 32) },
    linear("benches/large/yul", "kestrel/yul/language/dynamic-semantics", 80),
    linear("benches/large/sv", "centaur/sv/svex/eval", 2000),
    Program { larger: None, ..linear("benches/large/queens", "centaur/ubdds/extra-operations", 8) },
    linear("tests/programs/x86", "projects/x86isa/tools/execution/init-state", 20_000),
    Program { driver: "tests/programs/verilog", book: None, size: 200, larger: Some(2000) },
    linear("benches/large/jvm", "models/jvm/m5/demo", 2000),
    linear("benches/large/dijkstra", "misc/dijkstra-shortest-path", 50),
    linear("benches/large/regex", "projects/regex/regex-ui", 2000),
];

impl Program {
    fn name(&self) -> &'static str {
        self.driver.rsplit('/').next().unwrap_or_default()
    }

    /// Both engines, and how many functions they have. The export is kept from run to run.
    fn build(&self) -> Result<([Ours; 2], usize)> {
        let name = self.name();
        let project = Project::new(&format!("large-{}", self.name()))?;
        let export = project.directory.join(EXPORT);
        if !export.is_file() {
            let mut command = cargo_acl2(["export", &format!("{}.lisp", self.driver)]);
            output(
                command.args([&format!("bench-{name}"), "-o"]).arg(&export).env("ACL2", ON_GCL),
            )?;
        }
        let build = |engine| {
            let options = format!("engine = {engine}, non_executable = runtime");
            Ours::build(&project, &format!("{name}-{engine}"), &options)
        };
        // The first build may also compile the runtime and the macros.
        let evaluator = build("evaluator")?;
        let functions = fs::read(export)?.windows(11).filter(|it| it == b"\n(:function").count();
        Ok(([build("native")?, evaluator], functions))
    }
}

/// Races the programs that `is_wanted` accepts by name.
pub fn measure(is_wanted: impl Fn(&str) -> bool) -> Result<()> {
    let mut rows = Vec::new();
    let mut details = Vec::new();
    for program in PROGRAMS.iter().filter(|program| is_wanted(program.name())) {
        let name = program.name();
        let driver = repository(&format!("{}.lisp", program.driver));
        let ([native, evaluator], functions) = program.build()?;
        let mut peer = program.book.map(|book| Peer::with_driver(&driver, book)).transpose()?;
        let mut round = |size, runs| -> Result<[Measurement; 3]> {
            let call = Call::new(name, size);
            let theirs = match &mut peer {
                Some(peer) => peer.run(&call, runs)?,
                None => run_on_gcl(&driver, &call, runs)?,
            };
            Ok([theirs, native.run(&call, runs, 1)?, evaluator.run(&call, runs, 1)?])
        };
        // GCL loads the books again for each round.
        let rounds = if program.book.is_some() { ROUNDS } else { 1 };
        let bests = race(rounds, || round(program.size, RUNS))?;
        let larger = program.larger.map(|size| race(1, || round(size, 1))).transpose()?;
        let growth = [0, 1, 2].map(|side| match &larger {
            Some(larger) => format!("{:.1}", larger[side].milliseconds / bests[side].milliseconds),
            None => String::new(),
        });
        let their_peak = peer.map(|mut peer| peer.peak_mib(&Call::new(name, program.size)));
        details.push(format!(
            "| {name} | {} | {} | {} | {} | {functions} | {:.0} |",
            growth.join(" | "),
            their_peak.transpose()?.map(|peak| peak.to_string()).unwrap_or_default(),
            bests[1].peak_mib,
            bests[2].peak_mib,
            native.build_time.as_secs_f64(),
        ));
        rows.push((name, program.size, bests.map(|best| best.milliseconds)));
    }
    report_ratios(&rows, "target/large-programs.svg")?;
    header(
        "program | growth: ACL2 | native | evaluator | peak MiB: ACL2 | native | evaluator | \
         functions | native build, s",
    );
    for row in &details {
        println!("{row}");
    }
    Ok(())
}
