//! Running a test in a process of its own, and measuring that process.

use std::process::{self, Command};
use std::time::{Duration, Instant};
use std::{env, thread};

const SECONDS: u64 = 200;
/// Linux can refuse a process memory. Elsewhere a thread has to watch it.
const HAS_ULIMIT: bool = cfg!(target_os = "linux");

/// Runs the present test again, with this many MiB for its data, and a limit on its time.
pub fn capped(mebibytes: usize, test: impl FnOnce()) {
    run_capped("-d", mebibytes, test);
}

/// The same with a cap on all its addresses, which an emulator's own would count against.
#[cfg(target_os = "linux")]
pub fn with_address_space(mebibytes: usize, test: impl FnOnce()) {
    run_capped("-v", mebibytes, test);
}

fn run_capped(ulimit_flag: &str, mebibytes: usize, test: impl FnOnce()) {
    if env::var_os("IS_CAPPED").is_some() {
        if !HAS_ULIMIT {
            thread::spawn(move || watch(mebibytes));
        }
        return test();
    }
    let mut command = this_program(ulimit_flag, mebibytes);
    command.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
    let output = command.env("IS_CAPPED", "1").env("RUST_BACKTRACE", "0").output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(printed.contains("1 passed"), "{}\n{printed:.3000}", output.status);
}

fn this_program(ulimit_flag: &str, mebibytes: usize) -> Command {
    let program = env::current_exe().unwrap();
    if !HAS_ULIMIT {
        return Command::new(program);
    }
    // An emulator is slower, and the cap on memory would be on the emulator's own.
    let start = match env::var("EMULATOR") {
        Ok(emulator) => format!("exec timeout {} {emulator}", 10 * SECONDS),
        Err(_) => format!("ulimit {ulimit_flag} {}; exec timeout {SECONDS}", mebibytes << 10),
    };
    let mut command = Command::new("sh");
    command.args(["-ec", &(start + r#" "$0" "$@""#)]).arg(program);
    command
}

/// Ends the process once it is too large or too old.
fn watch(mebibytes: usize) {
    let start = Instant::now();
    loop {
        let size = resident_mebibytes();
        let age = start.elapsed().as_secs();
        if size > mebibytes || age > SECONDS {
            eprintln!("the test has {size} MiB after {age} s, which is beyond its caps");
            process::exit(1);
        }
        thread::sleep(Duration::from_millis(20));
    }
}

pub fn resident_mebibytes() -> usize {
    memory_stats::memory_stats().expect("the system tells a process its size").physical_mem >> 20
}
