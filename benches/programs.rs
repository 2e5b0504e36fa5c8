//! Whole programs beside the newest ACL2: `cargo bench --bench programs`, after
//! `scripts/install-acl2`. It prints two tables of `docs/performance.md`, which has the method.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::{conversation, executable};
use acl2_oracle::project::{Project, build_program, cargo_acl2, output, peak_mib};
use acl2_oracle::{repository, sat};
use acl2_runtime::internals::Version;
use anyhow::{Result, ensure};

const ROUNDS: usize = 5;

fn main() -> Result<()> {
    proof_checker()?;
    large_memory()
}

/// The milliseconds that it takes to verify a proof.
fn timed(mut check: Command) -> Result<f64> {
    let start = Instant::now();
    let printed = output(&mut check)?;
    ensure!(printed.contains(" VERIFIED\n") && !printed.contains("NOT VERIFIED"), "{printed}");
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

/// The last peak that is seen before the process ends, in MiB.
fn peak_of(mut check: Command) -> Result<u64> {
    let mut process = check.stdout(Stdio::null()).spawn()?;
    let mut peak = 0;
    while process.try_wait()?.is_none() {
        peak = peak_mib(&fs::read_to_string(format!("/proc/{}/status", process.id()))?)
            .unwrap_or(peak);
        thread::sleep(Duration::from_millis(1));
    }
    Ok(peak)
}

fn proof_checker() -> Result<()> {
    let lrat = build_program("lrat-main", &executable(Version::NEWEST)?, &[])?;
    let directory = sat::proofs()?;
    output(Command::new(repository("scripts/sat-proofs")).arg(&directory).arg("large"))?;
    let megabytes = |file| fs::metadata(file).map(|it| it.len() as f64 / 1e6);
    let image = megabytes(sat::image()?.with_extension("core"))?;
    println!(
        "The executable has {:.1} MB, and ACL2's image {image:.0} MB.\n",
        megabytes(lrat.clone())?
    );
    println!(
        "| proof | MB | ours, ms | ACL2, ms | C, ms | ours, MiB | ACL2, MiB |\n|---|{}",
        "--:|".repeat(6)
    );
    for (name, rounds) in [("small", ROUNDS), ("random", ROUNDS), ("pigeons", ROUNDS), ("large", 1)]
    {
        let [formula, proof, text] = ["cnf", "clrat", "lrat"].map(|it| format!("{name}.{it}"));
        let commands = || -> Result<_> {
            let mut ours = Command::new(&lrat);
            let mut in_c = Command::new(directory.join("tool"));
            ours.args([&formula, &proof]).current_dir(&directory);
            in_c.args(["lrat-check", &formula, &text]).current_dir(&directory);
            Ok([ours, sat::acl2_command(&directory, [&formula, &proof])?, in_c])
        };
        let mut bests = [f64::MAX; 3];
        for _ in 0..rounds {
            for (best, command) in bests.iter_mut().zip(commands()?) {
                *best = best.min(timed(command)?);
            }
        }
        let [ours, theirs, _] = commands()?;
        let size = megabytes(directory.join(&proof))?;
        let times = bests.map(|best| format!("{best:.0}")).join(" | ");
        println!("| `{name}` | {size:.2} | {times} | {} | {} |", peak_of(ours)?, peak_of(theirs)?);
    }
    Ok(())
}

fn large_memory() -> Result<()> {
    let project = Project::new("memory")?;
    let book = repository("benches/memory.lisp");
    let export = project.directory.join("memory.lsp");
    output(cargo_acl2(["export"]).arg(&book).args(["poke", "-o"]).arg(export))?;
    let main = r#"acl2::include_acl2!("memory.lsp");
        fn main() {
            let status = || std::fs::read_to_string("/proc/self/status").unwrap();
            let before = status();
            assert_eq!(poke(4096).unwrap(), 7.into());
            print!("{before}\0{}", status());
        }"#;
    project.write("src/main.rs", main)?;
    let statuses = output(&mut project.build(true)?)?;
    let ours = statuses.split('\0').map(peak_mib).collect::<Result<Vec<_>>>()?;

    let mut acl2 = conversation(Version::NEWEST, &format!("(ld {book:?})")).start()?;
    acl2.ask("(gc$ :full t)")?;
    let process = format!("/proc/{}", acl2.id());
    fs::write(format!("{process}/clear_refs"), "5")?;
    let peak = || peak_mib(&fs::read_to_string(format!("{process}/status"))?);
    let before = peak()?;
    ensure!(acl2.ask("(poke 4096)")?.0 == Answer::Value(7.into()));
    println!("\n| the x86 model's memory | ours | ACL2 |\n|---|--:|--:|");
    println!("| made and written once, MiB | {} | {} |", ours[1] - ours[0], peak()? - before);
    Ok(())
}
