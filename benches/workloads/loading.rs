//! How the time to read, check and expand an export grows with its size.

use std::collections::HashSet;
use std::fs;
use std::time::Instant;

use acl2_oracle::project::{Project, cargo, cargo_acl2, output};
use anyhow::{Context, Result};

/// The export with each function `count` times, under other names.
fn multiplied(export: &str, count: usize) -> Result<String> {
    let (head, rest) = export.split_at(export.find("\n(:function").context("no function")?);
    let (functions, roots) = rest.split_once("(:roots").context("no roots")?;
    let roots = roots.split_once(')').context("no end")?.0.to_owned() + " ";
    let is_break = |c: char| c.is_whitespace() || c == '(' || c == ')';
    let names: HashSet<_> =
        functions.split("\n(:function ").filter_map(|form| form.split(is_break).next()).collect();
    let rename = |piece: &str, copy: usize| match piece.trim_end_matches(is_break) {
        name if copy > 0 && !name.is_empty() && names.contains(name) => {
            format!("{name}-copy-{copy}{}", &piece[name.len()..])
        }
        _ => piece.to_owned(),
    };
    let copies = |text: &str| -> String {
        let mut copies = String::new();
        for copy in 0..count {
            for piece in text.split_inclusive(is_break) {
                copies += &rename(piece, copy);
            }
        }
        copies
    };
    let text = format!("{head}{}(:roots {})\n", copies(functions), copies(&roots));
    Ok(format!("{text}(:end {})\n", text.lines().filter(|line| line.starts_with("(:")).count()))
}

pub fn measure(workloads: &Project) -> Result<()> {
    crate::header(
        "the workloads' export | MB | `cargo acl2 check`, s | `cargo check`, s | \
         with `engine = native`, s",
    );
    let project = Project::new("loading")?;
    let export = fs::read_to_string(workloads.directory.join("workloads.lsp"))?;
    let seconds = |job: &dyn Fn() -> Result<String>| -> Result<f64> {
        // The first time may build the tools.
        job()?;
        let start = Instant::now();
        job().map(|_| start.elapsed().as_secs_f64())
    };
    for (name, count) in [("once", 1), ("ten times", 10)] {
        let text = multiplied(&export, count)?;
        project.write("export.lsp", &text)?;
        let expand = |engine: &str| {
            project.write(
                "src/lib.rs",
                format!("acl2::include_acl2!(\"export.lsp\", engine = {engine});"),
            )?;
            output(cargo(&project.directory).arg("check").env("CARGO_INCREMENTAL", "0"))
        };
        let check =
            seconds(&|| output(cargo_acl2(["check"]).arg(project.directory.join("export.lsp"))))?;
        let evaluator = seconds(&|| expand("evaluator"))?;
        let native = seconds(&|| expand("native"))?;
        println!(
            "| {name} | {:.1} | {check:.2} | {evaluator:.1} | {native:.1} |",
            text.len() as f64 / 1e6
        );
    }
    Ok(())
}
