//! What a call costs from C and from Python, beside one from Rust and one to ACL2 over a pipe.

use std::fs;
use std::process::Command;
use std::time::Instant;

use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::{conversation, with_book};
use acl2_oracle::hosts::{Installed, build_arm, compile_arm};
use acl2_oracle::project::{Project, cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::Version;
use anyhow::{Result, ensure};

use crate::header;

const BOOK: &str = "kestrel/arm/step";
/// What ACL2 gives for `(bench-arm 200000)`.
const ANSWER: &str = "464911643";
const ROUNDS: usize = 15;
const QUESTIONS: u32 = 2000;

pub fn measure() -> Result<()> {
    let image = with_book(Version::V8_7, BOOK)?;
    let project = Project::new("hosts")?;
    let mut export = cargo_acl2(["export", "--system", BOOK, "arm::step", "arm::reg", "-o"]);
    output(export.arg(project.directory.join("arm.lsp")).env("ACL2", &image))?;
    project.write("src/main.rs", include_str!("hosts.rs.in"))?;
    let built = project.directory.join("built");
    _ = fs::remove_dir_all(&built);
    build_arm("--c", &built)?;
    build_arm("--python", &built)?;
    let mut python = Installed::new(&built)?.python();
    python.arg(repository("tests/hosts/arm.py"));
    let mut programs = [project.build(true)?, Command::new(compile_arm(&built)?), python];
    let mut acl2 = conversation(Version::V8_7, "").starting_from(image).start()?;
    // The book makes no live stobj of its own.
    acl2.ask("(add-global-stobj 'arm::arm state)")?;

    // A step from each language, a read from Python, and a read from ACL2.
    let mut bests = [f64::MAX; 5];
    for _ in 0..ROUNDS {
        let mut times = Vec::new();
        for program in &mut programs {
            let printed = output(program)?;
            let mut words = printed.split_whitespace();
            ensure!(words.next() == Some(ANSWER), "{program:?} printed {printed}");
            for word in words {
                times.push(word.parse()?);
            }
        }
        let start = Instant::now();
        for _ in 0..QUESTIONS {
            let (answer, _) = acl2.ask("(arm::reg 0 arm::arm)")?;
            ensure!(answer == Answer::Value(0.into()), "ACL2 gave {answer:?}");
        }
        times.push((start.elapsed() / QUESTIONS).as_nanos() as f64);
        for (best, time) in bests.iter_mut().zip(times) {
            *best = best.min(time);
        }
    }

    let [rust, c, python, python_read, acl2_read] = bests;
    header("job on the ARM model | ns | the peer | ns | ratio");
    for (job, ours, peer, theirs) in [
        ("a step from C", c, "a step from Rust", rust),
        ("a step from Python", python, "a step from Rust", rust),
        ("reading a register from Python", python_read, "asking ACL2 over a pipe", acl2_read),
    ] {
        println!("| {job} | {ours:.0} | {peer} | {theirs:.0} | {:.3} |", ours / theirs);
    }
    Ok(())
}
