//! `fuzz-native SECONDS [SEED]` compares native code, the evaluator and the reference on generated
//! programs. Each round builds a crate. `scripts/fuzz native` has it use the address sanitizer.

use std::env;
use std::fs;
use std::time::{Duration, Instant};

use acl2_oracle::engines::{Suite, compare};
use acl2_oracle::fuzz::generator::case;
use acl2_oracle::fuzz::reference::Expected;
use acl2_oracle::fuzz::{evaluate, export_of};
use acl2_oracle::repository;
use acl2_runtime::GuardChecking;
use anyhow::{Context, Result, ensure};
use fastrand::Rng;

/// What `compare` gives for a call that fails.
const ERROR: &str = ":!ERROR";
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
    let mut cases = Vec::new();
    while cases.len() < CASES_PER_ROUND {
        let bytes: Vec<_> = (0..600).map(|_| random.u8(..)).collect();
        let case = case(&bytes, &format!("f{}-", cases.len()));
        match evaluate(&case) {
            Some(Ok(_)) => cases.push(case),
            // Errors come early, and so test little.
            Some(Err(_)) if random.u8(..4) == 0 => cases.push(case),
            _ => {}
        }
    }
    fs::create_dir_all(repository("target/scratch"))?;
    let mut suites = Vec::new();
    let mut called = Vec::new();
    for (mode, name) in MODES {
        let mut suite = Suite {
            file: repository(&format!("target/scratch/fuzzed-{name}.lsp")),
            options: format!("guard_checking = {name}"),
            may_run_out: true,
            ..Suite::default()
        };
        let mut functions = Vec::new();
        for case in cases.iter().filter(|case| case.guard_checking == mode) {
            functions.extend(case.functions.iter().cloned());
            suite.calls.push(case.call.clone());
            called.push(case);
        }
        fs::write(&suite.file, export_of(&functions, ""))?;
        suites.push(suite);
    }
    let values = compare("fuzzed", &suites, false)?;
    ensure!(values.len() == called.len(), "only {} calls answered", values.len());
    for (text, case) in values.iter().zip(called) {
        // Of a program that lies, it is enough that the engines agree. Native code may even run out
        // of memory alone, on a huge value that nothing uses and that the evaluator leaves out.
        if case.is_honest {
            let expected = Expected::of(case);
            ensure!(is_allowed(text, &expected), "{} is {text}, not {expected:?}", case.call);
        }
    }
    Ok(())
}

fn is_allowed(text: &str, expected: &Expected) -> bool {
    match &expected.outcome {
        Ok(value) => text == value.to_string() || expected.may_violate_guard && text == ERROR,
        Err(_) => text == ERROR,
    }
}
