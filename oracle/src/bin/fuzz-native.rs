//! `fuzz-native SECONDS [SEED]` compares native code, the evaluator and the reference on generated
//! programs. Each round builds a crate. `scripts/fuzz native` has it use the address sanitizer.

use std::env;
use std::fs;
use std::time::{Duration, Instant};

use acl2_oracle::engines::{OUT_OF_MEMORY, Suite, compare};
use acl2_oracle::fuzz::generator::{Case, case};
use acl2_oracle::fuzz::{evaluate, export_of};
use acl2_oracle::repository;
use acl2_runtime::GuardChecking;
use anyhow::{Context, Result, ensure};
use fastrand::Rng;

const CASES_PER_ROUND: usize = 80;
const MODES: [(GuardChecking, &str); 4] = [
    (GuardChecking::None, "none"),
    (GuardChecking::Nil, "nil"),
    (GuardChecking::T, "t"),
    (GuardChecking::All, "all"),
];

fn main() -> Result<()> {
    let numbers: Vec<u64> =
        env::args().skip(1).map(|word| word.parse()).collect::<Result<_, _>>()?;
    let time = Duration::from_secs(*numbers.first().context("for how many seconds?")?);
    let first_seed = numbers.get(1).copied().unwrap_or(1);
    round(first_seed).with_context(|| format!("with the seed {first_seed}"))?;
    // The first round may also have built the runtime.
    let start = Instant::now();
    let mut seed = first_seed + 1;
    while start.elapsed() < time {
        round(seed).with_context(|| format!("with the seed {seed}"))?;
        seed += 1;
    }
    println!("{} programs agree", (seed - first_seed) as usize * CASES_PER_ROUND);
    Ok(())
}

fn round(seed: u64) -> Result<()> {
    let mut random = Rng::with_seed(seed);
    // Each with the text of its value, which the reference has confirmed if it is honest.
    let mut cases: Vec<(Case, String)> = Vec::new();
    while cases.len() < CASES_PER_ROUND {
        let bytes: Vec<_> = (0..600).map(|_| random.u8(..)).collect();
        let case = case(&bytes, &format!("f{}-", cases.len()));
        match evaluate(&case) {
            Some(Ok(value)) => cases.push((case, value.to_string())),
            // Errors come early, and so test little.
            Some(Err(_)) if random.u8(..4) == 0 => cases.push((case, ":!ERROR".into())),
            _ => {}
        }
    }
    fs::create_dir_all(repository("target/scratch"))?;
    let mut suites = Vec::new();
    let mut expected = Vec::new();
    for (mode, name) in MODES {
        let mut suite = Suite {
            file: repository(&format!("target/scratch/fuzzed-{name}.lsp")),
            options: format!("guard_checking = {name}"),
            may_run_out: true,
            ..Suite::default()
        };
        let mut functions = Vec::new();
        for (case, value) in cases.iter().filter(|(case, _)| case.guard_checking == mode) {
            functions.extend(case.functions.iter().cloned());
            suite.calls.push(case.call.clone());
            expected.push((case, value));
        }
        fs::write(&suite.file, export_of(&functions, ""))?;
        suites.push(suite);
    }
    let values = compare("fuzzed", &suites, false)?;
    ensure!(values.len() == expected.len(), "only {} calls answered", values.len());
    for (value, (case, expected)) in values.iter().zip(expected) {
        // One engine may leave out a huge value that nothing uses, and the other not. The reference
        // leaves out nothing, so it has ruled that out for an honest program.
        if value == OUT_OF_MEMORY && !case.is_honest {
            continue;
        }
        ensure!(value == expected, "{} is {value}, not {expected}", case.call);
    }
    Ok(())
}
