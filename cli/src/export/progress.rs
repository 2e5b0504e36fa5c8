//! The line on standard error that shows what ACL2 is doing.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

/// Redraws one line on a terminal and erases it when dropped. Elsewhere, prints a line for each
/// new activity.
pub struct Progress {
    start: Instant,
    on_terminal: bool,
    shown: String,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            start: Instant::now(),
            on_terminal: io::stderr().is_terminal(),
            shown: String::new(),
        }
    }

    pub fn show(&mut self, activity: &str) {
        let line = if self.on_terminal {
            let seconds = self.start.elapsed().as_secs();
            format!("{ERASE_LINE}ACL2: {activity} ({seconds} s)")
        } else {
            format!("ACL2: {activity}\n")
        };
        if line != self.shown {
            draw(&line);
            self.shown = line;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.on_terminal {
            draw(ERASE_LINE);
        }
    }
}

const ERASE_LINE: &str = "\r\x1b[K";

fn draw(text: &str) {
    // Progress is not worth failing for.
    let _ = io::stderr().write_all(text.as_bytes());
}
