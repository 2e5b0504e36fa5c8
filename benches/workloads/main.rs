//! Races ACL2 on SBCL on the functions of `workloads.lisp`, and checks that the answers agree.
//!
//! `cargo bench --bench workloads [-- SECTION...]`, after `scripts/install-acl2`. It prints a table
//! for each section, and draws charts in `target/`. `docs/performance.md` has the method.
//! The section `large=NAME` has one of the large programs alone.

mod calls;
mod chart;
mod conversion;
mod debug;
mod hosts;
mod large;
mod loading;
mod sides;
mod stepping;

use std::{env, fs};

use acl2::{GuardChecking, Value};
use acl2_oracle::acl2::executable;
use acl2_oracle::project::{Project, cargo_acl2, output};
use acl2_oracle::repository;
use anyhow::{Result, ensure};
use sides::{Call, Measurement, Ours, Peer};

/// The sides take turns this often, so that a busy spell of the machine does not fall on one.
const ROUNDS: usize = 5;
/// The calls in a turn.
const RUNS: usize = 3;

/// A name, a size, and the size that is ten times the input.
const WORKLOADS: [(&str, u64, u64); 11] = [
    ("fib", 35, 40),
    ("fact", 20_000, 200_000),
    ("sha-256", 20_000, 200_000),
    ("keccak", 2_000, 20_000),
    ("secp256k1", 10, 100),
    ("json", 20_000, 200_000),
    ("abnf", 500, 5_000),
    ("msort", 100_000, 1_000_000),
    ("m1", 20_000, 200_000),
    ("sieve", 10_000_000, 100_000_000),
    ("fast-alist", 1_000_000, 10_000_000),
];

struct Sides {
    peer: Peer,
    native: Ours,
    evaluator: Ours,
    project: Project,
}

type Section = fn(&mut Sides) -> Result<()>;

/// The sections on the small kernels.
const SECTIONS: [(&str, Section); 8] = [
    ("ratios", ratios),
    ("plain", plain),
    ("scaling", scaling),
    ("sizes", sizes),
    ("budgets", budgets),
    ("loading", |sides| loading::measure(&sides.project)),
    ("grammars", grammars),
    ("paper", paper),
];

fn main() -> Result<()> {
    let wanted: Vec<_> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    if wanted.is_empty() || wanted.iter().any(|word| word.starts_with("large")) {
        large::measure(|name| is_wanted("large") || is_wanted(&format!("large={name}")))?;
    }
    if is_wanted("conversion") {
        conversion::measure()?;
    }
    if is_wanted("stepping") {
        stepping::measure()?;
    }
    if is_wanted("hosts") {
        hosts::measure()?;
    }
    if is_wanted("debug") {
        debug::measure()?;
    }
    if is_wanted("calls") {
        calls::measure()?;
    }
    let sections: Vec<_> = SECTIONS.iter().filter(|(name, _)| is_wanted(name)).collect();
    if sections.is_empty() {
        return Ok(());
    }
    let sides = &mut kernels()?;
    for (_, section) in sections {
        section(sides)?;
    }
    Ok(())
}

fn kernels() -> Result<Sides> {
    let project = Project::new("workloads")?;
    let names = WORKLOADS.iter().map(|(name, ..)| name).chain(&["tree"]);
    let mut export = cargo_acl2(["export", "benches/workloads.lisp", "-o"]);
    export.env("ACL2", executable(sides::PEER_VERSION)?);
    output(
        export
            .arg(project.directory.join(sides::EXPORT))
            .args(names.map(|name| format!("bench-{name}"))),
    )?;
    // The first build also compiles the runtime and the macros.
    Ours::build(&project, "evaluator", "")?;
    Ok(Sides {
        evaluator: Ours::build(&project, "evaluator", "")?,
        native: Ours::build(&project, "native", "engine = native")?,
        peer: Peer::start(GuardChecking::T)?,
        project,
    })
}

fn header(columns: &str) {
    println!("\n| {columns} |\n|---|{}", "--:|".repeat(columns.matches('|').count()));
}

/// The best of each side over some rounds, in all of which the answers must agree.
fn race<const N: usize>(
    rounds: usize,
    mut round: impl FnMut() -> Result<[Measurement; N]>,
) -> Result<[Measurement; N]> {
    let mut bests = round()?;
    let expected = bests[0].answer.clone();
    let agrees = |it: &Measurement| {
        ensure!(it.answer == expected, "{} is not {expected}", it.answer);
        Ok(())
    };
    for best in &bests {
        agrees(best)?;
    }
    for _ in 1..rounds {
        for (best, new) in bests.iter_mut().zip(round()?) {
            agrees(&new)?;
            best.milliseconds = best.milliseconds.min(new.milliseconds);
            best.peak_mib = best.peak_mib.max(new.peak_mib);
        }
    }
    Ok(bests)
}

/// A name, a size, and the times of the three sides.
type Times = (String, u64, [f64; 3]);

/// The geometric means of the native engine's ratios and of the evaluator's.
fn means<'a>(times: impl IntoIterator<Item = &'a Times>) -> [f64; 2] {
    let mut products = [1.0; 2];
    let mut count = 0.0;
    for (_, _, [acl2, native, evaluator]) in times {
        products[0] *= native / acl2;
        products[1] *= evaluator / acl2;
        count += 1.0;
    }
    products.map(|product: f64| product.powf(1.0 / count))
}

/// Prints a table that ends in the named `means`, and draws it.
fn report_ratios(times: &[Times], means: &[(&str, [f64; 2])], chart: &str) -> Result<()> {
    header("workload | ACL2, ms | native, ms | ratio | evaluator, ms | ratio");
    let mut rows = Vec::new();
    for (name, size, [acl2, native, evaluator]) in times {
        let ratios @ [first, second] = [native / acl2, evaluator / acl2];
        println!(
            "| {name} {size} | {acl2:.1} | {native:.1} | {first:.2} | \
             {evaluator:.1} | {second:.2} |"
        );
        rows.push((name.as_str(), ratios));
    }
    for (name, [native, evaluator]) in means {
        println!("| {name} | | | **{native:.2}** | | **{evaluator:.2}** |");
    }
    rows.extend(means);
    Ok(fs::write(repository(chart), chart::svg(&rows))?)
}

fn ratios(Sides { peer, native, evaluator, .. }: &mut Sides) -> Result<()> {
    let mut rows = Vec::new();
    let mut peaks = Vec::new();
    for (name, size, _) in WORKLOADS {
        let call = Call::new(name, size);
        let bests = race(2 * ROUNDS, || {
            Ok([
                peer.run(&call, RUNS)?,
                native.run(&call, RUNS, 1)?,
                evaluator.run(&call, RUNS, 1)?,
            ])
        })?;
        rows.push((name.to_owned(), size, bests.each_ref().map(|best| best.milliseconds)));
        peaks.push((name, call, bests[1].peak_mib, bests[2].peak_mib));
    }
    report_ratios(&rows, &[("geometric mean", means(&rows))], "target/performance.svg")?;

    header("peak memory, MiB | ACL2 | native | evaluator");
    for (name, call, native, evaluator) in peaks {
        println!("| {name} | {} | {native} | {evaluator} |", peer.peak_mib(&call)?);
    }
    Ok(())
}

fn plain(Sides { native, .. }: &mut Sides) -> Result<()> {
    header("workload | plain Rust, ms | native, ms | ratio");
    for (name, size, _) in
        WORKLOADS.into_iter().filter(|(name, ..)| ["fib", "sieve"].contains(name))
    {
        let call = Call::new(name, size);
        let by_hand = Call { function: format!("plain-{name}"), ..call.clone() };
        let bests =
            race(4 * ROUNDS, || Ok([native.run(&by_hand, RUNS, 1)?, native.run(&call, RUNS, 1)?]))?;
        let [plain, ours] = bests.map(|best| best.milliseconds);
        println!("| {name} {size} | {plain:.1} | {ours:.1} | {:.2} |", ours / plain);
    }
    Ok(())
}

fn scaling(Sides { native, evaluator, .. }: &mut Sides) -> Result<()> {
    header("workload | native: growth | two threads | evaluator: growth | two threads");
    let mut products = [1.0; 2];
    for (name, size, larger) in WORKLOADS {
        let call = Call::new(name, size);
        print!("| {name} |");
        for (side, product) in [&*native, &*evaluator].into_iter().zip(&mut products) {
            let bests =
                race(ROUNDS, || Ok([side.run(&call, RUNS, 1)?, side.run(&call, RUNS, 2)?]))?;
            let [one, two] = bests.map(|best| best.milliseconds);
            let large = side.run(&Call::new(name, larger), 2, 1)?.milliseconds;
            print!(" {:.1} | {:.2} |", large / one, 2.0 * one / two);
            *product *= 2.0 * one / two;
        }
        println!();
    }
    let [first, second] = products.map(|product: f64| product.powf(1.0 / WORKLOADS.len() as f64));
    println!("| geometric mean | | **{first:.2}** | | **{second:.2}** |");
    Ok(())
}

fn sizes(Sides { peer, native, evaluator, .. }: &mut Sides) -> Result<()> {
    header(
        "all the workloads | release build, s | stripped binary, MB | \
         a new process's first call, ms",
    );
    for (name, side) in [("native", native), ("evaluator", evaluator)] {
        let times =
            (0..10).map(|_| side.start_up(&Call::new("abnf", 1))).collect::<Result<Vec<_>>>()?;
        let best = times.into_iter().fold(f64::MAX, f64::min);
        let megabytes = side.stripped_bytes()? as f64 / 1e6;
        println!("| {name} | {:.0} | {megabytes:.1} | {best:.1} |", side.build_time.as_secs_f64());
    }
    println!("| ACL2, loading the books | | | {:.0} |", peer.start_up);
    Ok(())
}

fn budgets(Sides { native, evaluator, .. }: &mut Sides) -> Result<()> {
    header("with steps counted, over without | native | evaluator");
    for (name, size, _) in WORKLOADS {
        let call = Call::new(name, size);
        let counted = Call { function: format!("counted-{}", call.function), ..call.clone() };
        print!("| {name} |");
        for side in [&*native, &*evaluator] {
            let [without, with] =
                race(3, || Ok([side.run(&call, 2, 1)?, side.run(&counted, 2, 1)?]))?;
            print!(" {:.2} |", with.milliseconds / without.milliseconds);
        }
        println!();
    }
    Ok(())
}

/// The name and the text of each grammar in the directory `$ABNF_GRAMMARS`.
fn grammar_files() -> Result<Vec<(String, Vec<u8>)>> {
    let Some(directory) = env::var_os("ABNF_GRAMMARS") else {
        println!("\nThe parser is left out, since ABNF_GRAMMARS names no directory of grammars.");
        return Ok(Vec::new());
    };
    let mut grammars = Vec::new();
    for file in fs::read_dir(directory)? {
        let file = file?;
        let name = file.file_name().display().to_string();
        if name.ends_with(".abnf") {
            grammars.push((name, fs::read(file.path())?));
        }
    }
    grammars.sort();
    Ok(grammars)
}

/// Each side parses a grammar many times running, so that ACL2's collector counts.
fn grammars(Sides { peer, native, evaluator, .. }: &mut Sides) -> Result<()> {
    const PARSES: u16 = 400;
    let files = grammar_files()?;
    header("mean of a parse | ACL2, ms | native, ms | ratio | evaluator, ms | ratio");
    for (name, text) in files {
        let call = Call::new("grammars", Value::cons(PARSES, text));
        let bests = race(3, || {
            Ok([peer.run(&call, 1)?, native.run(&call, 1, 1)?, evaluator.run(&call, 1, 1)?])
        })?;
        let [acl2, native, evaluator] = bests.map(|best| best.milliseconds / f64::from(PARSES));
        println!(
            "| {name} | {acl2:.2} | {native:.2} | {:.2} | {evaluator:.2} | {:.2} |",
            native / acl2,
            evaluator / acl2
        );
    }
    Ok(())
}

/// The experiments of the paper that this project starts from.
fn paper(Sides { peer, native, evaluator, project }: &mut Sides) -> Result<()> {
    let logic = Ours::build(project, "logic", "guard_checking = none")?;
    let mut logic_peer = Peer::start(GuardChecking::None)?;
    let sized = |name, sizes: &[u64]| {
        sizes.iter().map(|&size| (format!("{name} {size}"), Call::new(name, size))).collect()
    };
    let mut calls = Vec::<Vec<_>>::from([
        sized("fact", &[1000, 5000, 10_000, 50_000, 100_000]),
        sized("fib", &[10, 20, 30, 40]),
    ])
    .concat();
    for (name, text) in grammar_files()? {
        calls.push((name, Call::new("grammar", text)));
    }
    header("ms | ACL2 | native | evaluator | ACL2 under `:none` | evaluator under `none`");
    for (name, call) in calls {
        let runs = if native.run(&call, 1, 1)?.milliseconds < 100.0 { 10 } else { 2 };
        let bests = race(2, || {
            Ok([
                peer.run(&call, runs)?,
                native.run(&call, runs, 1)?,
                evaluator.run(&call, runs, 1)?,
                logic_peer.run(&call, runs.div_ceil(5))?,
                logic.run(&call, runs.div_ceil(5), 1)?,
            ])
        })?;
        let show = |best: Measurement| {
            format!("{:.1$}", best.milliseconds, if best.milliseconds < 1.0 { 3 } else { 1 })
        };
        println!("| {name} | {} |", bests.map(show).join(" | "));
    }
    Ok(())
}
