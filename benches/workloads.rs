//! Races ACL2 on SBCL on the functions of `workloads.lisp`, and checks that the answers agree.
//!
//! `cargo bench --bench workloads`, after `scripts/install-acl2`. The library code is exported
//! afresh, and built into a crate of its own as a user's would be.

use std::process::Command;
use std::time::{Duration, Instant};

use acl2::{GuardChecking, Value};
use acl2_oracle::acl2::{Answer, Conversation};
use acl2_oracle::project::{Project, cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::Packages;
use anyhow::{Context, Result, ensure};

/// Each time is the best of this many calls, since other work on the machine only ever adds.
const RUNS: usize = 5;

struct Race {
    title: &'static str,
    /// The module of `runner.rs.in` that has our side.
    module: &'static str,
    peer_mode: GuardChecking,
    calls: &'static [(&'static str, u64)],
}

const WORKLOADS: &[(&str, u64)] = &[
    ("fib", 35),
    ("fact", 20_000),
    ("sha-256", 20_000),
    ("keccak", 2_000),
    ("secp256k1", 10),
    ("json", 20_000),
    ("abnf", 500),
    ("msort", 100_000),
    ("m1", 20_000),
    ("sieve", 10_000_000),
    ("fast-alist", 1_000_000),
];

/// Workloads whose time must grow as their size does.
const LINEAR: [(&str, u64); 2] = [("sieve", 10_000_000), ("fast-alist", 1_000_000)];

const RACES: [Race; 3] = [
    Race {
        title: "`engine = native` against ACL2's default guard checking",
        module: "native",
        peer_mode: GuardChecking::T,
        calls: WORKLOADS,
    },
    Race {
        title: "The evaluator against ACL2's default guard checking",
        module: "default",
        peer_mode: GuardChecking::T,
        calls: WORKLOADS,
    },
    Race {
        title: "`guard_checking = none` against ACL2's `:none`",
        module: "logic",
        peer_mode: GuardChecking::None,
        calls: &[("fib", 30), ("fact", 20_000), ("abnf", 10), ("msort", 100_000), ("m1", 20_000)],
    },
];

fn main() -> Result<()> {
    let runner = build_runner()?;
    for race in &RACES {
        println!(
            "\n{}\n\n| workload | ACL2, ms | ours, ms | ratio | our peak, MiB |\n|---|--:|--:|--:|--:|",
            race.title
        );
        let mut ratios = Vec::new();
        for (&(name, size), (expected, peer_time)) in race.calls.iter().zip(peer(race)?) {
            let (answer, time, peak) = ours(&runner, race.module, name, size)?;
            ensure!(answer == expected, "({name} {size}) is {answer}, but {expected} in ACL2");
            let ratio = time.div_duration_f64(peer_time);
            println!(
                "| {name} {size} | {:.1} | {:.1} | {ratio:.2} | {peak} |",
                milliseconds(peer_time),
                milliseconds(time)
            );
            ratios.push(ratio);
        }
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        println!("| geometric mean | | | {mean:.2} | |");
    }
    println!(
        "\nOur time, and its growth at each tenfold size\n\n| workload | a tenth, ms | as above | ten times |\n|---|--:|--:|--:|"
    );
    for (name, size) in LINEAR {
        let time =
            |size| ours(&runner, "default", name, size).map(|(_, time, _)| milliseconds(time));
        let [small, middle, large] = [time(size / 10)?, time(size)?, time(size * 10)?];
        println!(
            "| {name} {size} | {small:.1} | {middle:.1} (×{:.1}) | {large:.1} (×{:.1}) |",
            middle / small,
            large / middle
        );
    }
    Ok(())
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn best(times: impl Iterator<Item = Duration>) -> Duration {
    times.min().unwrap_or_default()
}

fn build_runner() -> Result<Command> {
    let project = Project::new("workloads")?;
    let mut functions: Vec<_> =
        RACES.iter().flat_map(|race| race.calls).map(|(name, _)| format!("bench-{name}")).collect();
    functions.sort();
    functions.dedup();
    output(
        cargo_acl2(["export", "benches/workloads.lisp", "-o"])
            .arg(project.directory.join("workloads.lsp"))
            .args(functions),
    )?;
    project.write("src/main.rs", include_str!("runner.rs.in"))?;
    // The first build also compiles the runtime and the macros.
    project.build(true)?;
    project.write("src/main.rs", include_str!("runner.rs.in"))?;
    let start = Instant::now();
    let runner = project.build(true)?;
    println!(
        "A release build of the workloads, once for each race, takes {:.0?}.",
        start.elapsed()
    );
    Ok(runner)
}

/// Our answer, time and peak memory in MiB, in a new process.
fn ours(runner: &Command, module: &str, name: &str, size: u64) -> Result<(Value, Duration, u64)> {
    let printed = output(Command::new(runner.get_program()).args([
        module,
        name,
        &size.to_string(),
        &RUNS.to_string(),
    ]))?;
    let mut words = printed.split_whitespace();
    let answer = words.next().context("the runner printed nothing")?.parse()?;
    let mut numbers = words.map(str::parse).collect::<Result<Vec<u64>, _>>()?;
    let peak = numbers.pop().context("the runner printed no peak")? / 1024;
    Ok((answer, best(numbers.into_iter().map(Duration::from_nanos)), peak))
}

/// ACL2's answer and time for each call.
fn peer(race: &Race) -> Result<Vec<(Value, Duration)>> {
    let acl2 = Conversation::new(&format!(
        "(ld {:?} :ld-skip-proofsp 'include-book)",
        repository("benches/workloads.lisp")
    ))
    .guard_checking(race.peer_mode);
    let questions: String = race
        .calls
        .iter()
        .map(|(name, size)| format!("(bench-{name} {size})\n").repeat(RUNS))
        .collect();
    let answers = acl2.ask(questions.as_bytes(), &Packages::default())?;
    ensure!(answers.len() == RUNS * race.calls.len(), "ACL2 stopped early");
    let summarise = |runs: &[(Answer, Duration)]| match &runs[0].0 {
        Answer::Value(value) => Ok((value.clone(), best(runs.iter().map(|&(_, time)| time)))),
        other => anyhow::bail!("ACL2 answered {other:?}"),
    };
    answers.chunks(RUNS).map(summarise).collect()
}
