//! Large programs from the community books, each driven from program mode.

use std::fs;

use acl2_oracle::acl2::executable;
use acl2_oracle::project::{Project, cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::Version::{self, V8_5, V8_7};
use anyhow::Result;

use crate::sides::{Call, EXPORT, Measurement, ON_GCL, Ours, Peer, run_on_gcl};
use crate::{ROUNDS, RUNS, Times, header, means, race, report_ratios};

struct Program {
    driver: &'static str,
    /// The ACL2 on SBCL that it is raced against, or `None` if only GCL can load it.
    peer: Option<Version>,
    size: u64,
    /// The size that is ten times the work, if there is one.
    larger: Option<u64>,
    /// Whether no tuning may look at its times or its profile, so that it shows how well tuning
    /// carries over.
    is_held_out: bool,
}

const fn tuned(driver: &'static str, peer: Version, size: u64) -> Program {
    Program { driver, peer: Some(peer), size, larger: Some(10 * size), is_held_out: false }
}

const fn held_out(driver: &'static str, peer: Version, size: u64) -> Program {
    Program { is_held_out: true, ..tuned(driver, peer, size) }
}

const PROGRAMS: [Program; 16] = [
    tuned("tests/programs/gauss", V8_7, 20),
    tuned("tests/programs/fp", V8_7, 2000),
    tuned("tests/programs/cfront", V8_7, 300),
    Program { larger: Some(101), ..tuned("benches/large/aignet", V8_5, 32) },
    tuned("benches/large/yul", V8_5, 80),
    tuned("tests/programs/arm", V8_7, 200_000),
    Program { larger: None, ..tuned("benches/large/queens", V8_5, 8) },
    tuned("benches/large/sv", V8_5, 2000),
    tuned("tests/programs/x86", V8_5, 20_000),
    Program { peer: None, ..tuned("tests/programs/verilog", V8_5, 200) },
    tuned("benches/large/jvm", V8_5, 2000),
    held_out("benches/large/dijkstra", V8_5, 50),
    held_out("benches/large/regex", V8_5, 2000),
    held_out("benches/large/leo", V8_7, 5),
    held_out("benches/large/pltp", V8_7, 90),
    held_out("benches/large/poseidon", V8_7, 15),
];

/// What follows the name of a program that is held out.
const HELD_OUT: &str = "†";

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
            // GCL loads books much faster, but is only 8.5.
            let acl2 = if self.peer == Some(V8_7) { executable(V8_7)? } else { ON_GCL.into() };
            let mut command = cargo_acl2(["export", &format!("{}.lisp", self.driver)]);
            output(command.args([&format!("bench-{name}"), "-o"]).arg(&export).env("ACL2", acl2))?;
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
        let mut peer =
            program.peer.map(|version| Peer::with_driver(version, &driver)).transpose()?;
        let mut round = |size, runs| -> Result<[Measurement; 3]> {
            let call = Call::new(name, size);
            let theirs = match &mut peer {
                Some(peer) => peer.run(&call, runs)?,
                None => run_on_gcl(&driver, &call, runs)?,
            };
            Ok([theirs, native.run(&call, runs, 1)?, evaluator.run(&call, runs, 1)?])
        };
        // GCL loads the books again for each round.
        let rounds = if program.peer.is_some() { ROUNDS } else { 1 };
        let bests = race(rounds, || round(program.size, RUNS))?;
        let larger = program.larger.map(|size| race(1, || round(size, 1))).transpose()?;
        let growth = [0, 1, 2].map(|side| match &larger {
            Some(larger) => format!("{:.1}", larger[side].milliseconds / bests[side].milliseconds),
            None => String::new(),
        });
        let their_peak = peer.map(|mut peer| peer.peak_mib(&Call::new(name, program.size)));
        details.push(format!(
            "| {name} | {} | {} | {} | {} | {functions} | {:.0} | {:.2} |",
            growth.join(" | "),
            their_peak.transpose()?.map(|peak| peak.to_string()).unwrap_or_default(),
            bests[1].peak_mib,
            bests[2].peak_mib,
            native.build_work.as_secs_f64(),
            evaluator.start_up_work(&Call::new(name, 1))?.as_secs_f64(),
        ));
        let label = format!("{name}{}", if program.is_held_out { HELD_OUT } else { "" });
        rows.push((label, program.size, bests.map(|best| best.milliseconds)));
    }
    let (held_out, tuned): (Vec<&Times>, _) = rows.iter().partition(|it| it.0.ends_with(HELD_OUT));
    let held_out_name = format!("never tuned on ({HELD_OUT})");
    let mut named_means = Vec::new();
    for (name, group) in [("tuned on", tuned), (&held_out_name, held_out)] {
        if !group.is_empty() {
            named_means.push((name, means(group)));
        }
    }
    named_means.push(("all", means(&rows)));
    report_ratios(&rows, &named_means, "target/large-programs.svg")?;
    header(
        "program | growth: ACL2 | native | evaluator | peak MiB: ACL2 | native | evaluator | \
         functions | native build, s | first answer, s",
    );
    for row in &details {
        println!("{row}");
    }
    Ok(())
}
