//! `cargo acl2 profile`: where a form spends its time and its memory.

mod flame_graph;

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use acl2_runtime::internals::Profile;
use anyhow::{Context, Result};

use crate::eval::Prompt;
use crate::output::Output;

/// Evaluate ACL2 forms, and list the functions that take the time
#[derive(clap::Args)]
#[command(mut_arg("forms", |forms| forms.required(true).help("A form to evaluate")))]
pub struct ProfileCommand {
    #[command(flatten)]
    prompt: Prompt,

    /// Also draw a flame graph, as SVG
    #[arg(short, long, value_name = "FLAME.svg")]
    output: Option<PathBuf>,

    /// How many functions to list
    #[arg(long, value_name = "N", default_value_t = 30)]
    top: usize,
}

impl ProfileCommand {
    /// A form that fails still counts, so a budget can show where a runaway spends its time.
    pub fn run(self) -> Result<ExitCode> {
        let output = self.output.map(|path| Output::new(path, self.prompt.file.clone()));
        let output = output.transpose()?;
        let mut evaluator = self.prompt.evaluator()?;
        evaluator.profile = Some(Profile::default());
        let status = self.prompt.evaluate(&mut evaluator)?;
        let profile = evaluator.profile.unwrap_or_default();
        if profile.functions.is_empty() && status != ExitCode::SUCCESS {
            return Ok(status);
        }
        if let Some(output) = output {
            let title = self.prompt.forms.join(" ");
            output
                .replace_by(output.draft(flame_graph::draw(&title, &profile.stacks).as_bytes())?)?;
        }
        match io::stdout().write_all(table(&profile, self.top).as_bytes()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(error).context("cannot write the table")
            }
            _ => Ok(status),
        }
    }
}

fn table(profile: &Profile, most_rows: usize) -> String {
    let mut rows: Vec<_> = profile.functions.iter().collect();
    rows.sort_by_key(|(_, cost)| Reverse((cost.own_time, cost.total_time, cost.calls)));
    let whole: Duration = profile.stacks.values().sum();
    let mut text = format!(
        "\n{:>12} {:>10} {:>6} {:>10} {:>14}  function\n",
        "calls", "own ms", "own %", "total ms", "bytes"
    );
    for (name, cost) in rows.iter().take(most_rows) {
        text += &format!(
            "{:>12} {:>10.1} {:>6.1} {:>10.1} {:>14}  {}\n",
            cost.calls,
            milliseconds(cost.own_time),
            percentage(cost.own_time, whole),
            milliseconds(cost.total_time),
            cost.bytes,
            printable(&name.to_string()),
        );
    }
    if rows.len() > most_rows {
        text +=
            &format!("{} more functions were called; --top lists more\n", rows.len() - most_rows);
    }
    text + &format!(
        "{:.1} ms in all, and {:.1} ms more to compile for the evaluator\n",
        milliseconds(whole),
        milliseconds(profile.compiling)
    )
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn percentage(part: Duration, whole: Duration) -> f64 {
    if whole.is_zero() { 0.0 } else { 100.0 * part.div_duration_f64(whole) }
}

/// A name may have any character, but neither a terminal nor XML takes control characters as text.
fn printable(text: &str) -> String {
    let is_unfit = |it: char| it.is_control() || matches!(it, '\u{FFFE}' | '\u{FFFF}');
    text.replace(['\n', '\t'], " ").replace(is_unfit, "\u{FFFD}")
}
