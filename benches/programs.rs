//! Whole programs beside the newest ACL2: `cargo bench --bench programs`, after `scripts/install-acl2`.
//! It prints two tables of `docs/performance.md`, which has the method.

use std::fs;
use std::process::Command;
use std::time::Instant;

use acl2_oracle::acl2::{Answer, Conversation, executable};
use acl2_oracle::project::{Project, build_program, cargo_acl2, output, peak_mib};
use acl2_oracle::{repository, sat};
use acl2_runtime::internals::Version;
use anyhow::{Result, ensure};

const ROUNDS: usize = 7;

fn main() -> Result<()> {
    proof_checker()?;
    large_memory()
}

/// The milliseconds that it takes to verify a proof.
fn timed(check: impl FnOnce() -> Result<String>) -> Result<f64> {
    let start = Instant::now();
    let printed = check()?;
    ensure!(printed.ends_with("s VERIFIED\n"), "{printed}");
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

fn proof_checker() -> Result<()> {
    let (lrat, directory) =
        (build_program("lrat-main", &executable(Version::NEWEST)?)?, sat::proofs()?);
    let megabytes = |file| fs::metadata(file).map(|it| it.len() as f64 / 1e6);
    let image = megabytes(sat::image()?.with_extension("core"))?;
    println!("| the SAT-proof checker | ours | ACL2 |\n|---|--:|--:|");
    println!("| size, MB | {:.1} | {image:.0} |", megabytes(lrat.clone())?);
    for name in ["small", "random", "pigeons"] {
        let [formula, proof] = ["cnf", "clrat"].map(|extension| format!("{name}.{extension}"));
        let (files, mut ours, mut theirs) = ([&*formula, &*proof], f64::MAX, f64::MAX);
        for _ in 0..ROUNDS {
            let mut command = Command::new(&lrat);
            ours = ours.min(timed(|| output(command.args(files).current_dir(&directory)))?);
            theirs = theirs.min(timed(|| Ok(sat::check_in_acl2(&directory, files)?.0))?);
        }
        let size = megabytes(directory.join(&proof))?;
        println!("| `{name}` ({size:.3} MB), ms | {ours:.0} | {theirs:.0} |");
    }
    Ok(())
}

fn large_memory() -> Result<()> {
    let (project, book) = (Project::new("memory")?, repository("benches/memory.lisp"));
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

    let mut acl2 = Conversation::new(Version::NEWEST, &format!("(ld {book:?})")).start()?;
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
