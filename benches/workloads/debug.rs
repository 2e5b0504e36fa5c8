//! What a user's debug build costs, with and without the README's profile setting.

use std::fs;

use acl2_oracle::project::{Project, cargo_acl2, output};
use anyhow::Result;

use crate::sides::{Call, EXPORT, ON_GCL, Ours};
use crate::{RUNS, header, race};

const SETTING: &str = "[profile.dev.package.\"*\"]\nopt-level = 3\n";
const ROUNDS: usize = 2;

/// Books, each with the names and the sizes of its workloads.
const BOOKS: [(&str, &[(&str, u64)]); 2] = [
    ("benches/large/yul.lisp", &[("yul", 10)]),
    ("benches/workloads.lisp", &[("sha-256", 20_000), ("keccak", 2_000)]),
];

pub fn measure() -> Result<()> {
    header("evaluator | release, ms | debug, ms | ratio | debug with the setting, ms | ratio");
    for (book, workloads) in BOOKS {
        let project = Project::new("debug")?;
        let mut export = cargo_acl2(["export", book, "-o"]);
        export.arg(project.directory.join(EXPORT)).env("ACL2", ON_GCL);
        output(export.args(workloads.iter().map(|(name, _)| format!("bench-{name}"))))?;

        let options = "non_executable = runtime";
        let release = Ours::build(&project, "release-build", options)?;
        let debug = Ours::build_for_debugging(&project, "debug-build", options)?;
        let manifest = fs::read_to_string(project.directory.join("Cargo.toml"))?;
        project.write("Cargo.toml", manifest + SETTING)?;
        let mended = Ours::build_for_debugging(&project, "mended-build", options)?;

        for &(name, size) in workloads {
            let run = |side: &Ours| side.run(&Call::new(name, size), RUNS, 1);
            let bests = race(ROUNDS, || Ok([run(&release)?, run(&debug)?, run(&mended)?]))?;
            let [release, debug, mended] = bests.map(|best| best.milliseconds);
            println!(
                "| {name} {size} | {release:.0} | {debug:.0} | {:.1} | {mended:.0} | {:.1} |",
                debug / release,
                mended / release
            );
        }
    }
    Ok(())
}
