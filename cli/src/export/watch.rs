//! Running ACL2, and showing how far it has got.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::ExitStatus;
use std::thread;
use std::time::Duration;

use acl2_evidence::acl2::start_on;
use acl2_evidence::transient::Process;
use anyhow::{Context, Result, ensure};

use super::progress::Progress;
use super::transcript::{Phase, Transcript};

const LOG_FILE: &str = "log.txt";
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Runs an ACL2 in a scratch directory. `activity` is what to show until it starts to export.
pub fn run(
    program: &Path,
    directory: &Path,
    input: &str,
    activity: &str,
) -> Result<(Transcript, ExitStatus)> {
    let child = start_on(program, directory, input, &directory.join(LOG_FILE))?;
    watch(child, directory, activity).context("lost contact with ACL2")
}

/// Does the same, and fails unless ACL2 says that it is done and then exits well.
pub fn run_to_end(program: &Path, directory: &Path, input: &str, activity: &str) -> Result<()> {
    let (transcript, status) = run(program, directory, input, activity)?;
    ensure!(
        transcript.stage() == Phase::Done && status.success(),
        "`{}` stopped early ({status}):\n{}",
        program.display(),
        indent(&transcript.cause())
    );
    Ok(())
}

/// Sets ACL2's words apart from ours.
pub fn indent(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(|line| format!("  {line}")).collect();
    lines.join("\n")
}

/// Follows the log until ACL2 exits.
fn watch(
    mut child: Process,
    directory: &Path,
    activity: &str,
) -> io::Result<(Transcript, ExitStatus)> {
    let mut log = BufReader::new(File::open(directory.join(LOG_FILE))?);
    let mut transcript = Transcript::default();
    let mut progress = Progress::new();
    let mut line = Vec::new();
    loop {
        let status = child.try_wait()?;
        while log.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
            transcript.push(&String::from_utf8_lossy(&line));
            line.clear();
        }
        if let Some(status) = status {
            transcript.push(&String::from_utf8_lossy(&line));
            return Ok((transcript, status));
        }
        match transcript.stage() {
            Phase::Starting | Phase::Loading => progress.show(activity, transcript.book.as_deref()),
            Phase::Testing(_) | Phase::Exporting => progress.show("exporting", None),
            Phase::Done => {}
        }
        thread::sleep(POLL_INTERVAL);
    }
}
