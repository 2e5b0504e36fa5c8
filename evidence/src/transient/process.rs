//! A child process that takes its own children with it.

use std::io;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::{ALIVE, lock};

const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// A child process. On Unix, the child and its descendants are killed when this value is dropped,
/// or when our own process ends in any way.
pub struct Process(Arc<Mutex<Group>>);

impl Process {
    /// Starts `command`, which must not read the terminal.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let mut alive = lock(&ALIVE);
        let mut watchdog = start_watchdog(command);
        let child = match command.spawn() {
            Ok(child) => child,
            Err(error) => {
                release(&mut watchdog);
                return Err(error);
            }
        };
        let group = Arc::new(Mutex::new(Group { child, watchdog }));
        alive.groups.push(Arc::clone(&group));
        Ok(Self(group))
    }

    /// Its id.
    pub fn id(&self) -> u32 {
        lock(&self.0).child.id()
    }

    /// The pipe to its standard input, once.
    pub fn take_stdin(&mut self) -> io::Result<ChildStdin> {
        lock(&self.0).child.stdin.take().ok_or_else(|| io::ErrorKind::NotConnected.into())
    }

    /// The pipe from its standard output, once.
    pub fn take_stdout(&mut self) -> io::Result<ChildStdout> {
        lock(&self.0).child.stdout.take().ok_or_else(|| io::ErrorKind::NotConnected.into())
    }

    /// Its status, if it has ended.
    pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        lock(&self.0).child.try_wait()
    }

    /// Waits for the child to end. This polls, so that another thread can still kill the child.
    pub fn wait(mut self) -> io::Result<ExitStatus> {
        loop {
            if let Some(status) = self.try_wait()? {
                return Ok(status);
            }
            thread::sleep(POLL_INTERVAL);
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let mut alive = lock(&ALIVE);
        alive.groups.retain(|group| !Arc::ptr_eq(group, &self.0));
        lock(&self.0).end();
    }
}

/// A child, and the leader of the process group that it is in.
pub(super) struct Group {
    child: Child,
    watchdog: Option<Child>,
}

impl Group {
    pub fn end(&mut self) {
        release(&mut self.watchdog);
        // These fail only if it has ended already.
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// Has the watchdog kill its group. Waiting for a child closes its standard input.
fn release(watchdog: &mut Option<Child>) {
    if let Some(mut watchdog) = watchdog.take() {
        _ = watchdog.wait();
    }
}

/// Puts `command` in a new process group, whose leader kills the group when its standard input is
/// closed. The system does that even if we get SIGKILL.
#[cfg(unix)]
fn start_watchdog(command: &mut Command) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;

    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "trap '' HUP INT TERM; read -r line; kill -s KILL 0"]);
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let watchdog = shell.current_dir("/").process_group(0).spawn().ok()?;
    command.process_group(watchdog.id().cast_signed());
    Some(watchdog)
}

/// Windows sends Ctrl-C to every process of the console.
#[cfg(not(unix))]
fn start_watchdog(_: &mut Command) -> Option<Child> {
    None
}
