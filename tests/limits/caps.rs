//! Running a test in a process of its own, and measuring that process.

use std::process::Command;
use std::{env, fs, thread};

/// Runs the present test again, with this many MiB for its data and 200 s.
pub fn capped(mebibytes: u32, test: impl FnOnce()) {
    if env::var_os("IS_CAPPED").is_some() {
        return test();
    }
    // An emulator is slower, and the cap on memory would be on the emulator's own.
    let start = match env::var("EMULATOR") {
        Ok(emulator) => format!("exec timeout 2000 {emulator}"),
        Err(_) => format!("ulimit -d {}; exec timeout 200", mebibytes << 10),
    };
    let script = start + " \"$0\" --exact \"$1\"";
    let mut command = Command::new("sh");
    command
        .args(["-ec", &script])
        .arg(env::current_exe().unwrap())
        .arg(thread::current().name().unwrap());
    let output = command.env("IS_CAPPED", "1").env("RUST_BACKTRACE", "0").output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(printed.contains("1 passed"), "{}\n{printed:.3000}", output.status);
}

pub fn resident_mebibytes() -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let mut words = status.split_whitespace().skip_while(|word| *word != "VmRSS:");
    words.nth(1).unwrap().parse::<usize>().unwrap() >> 10
}
