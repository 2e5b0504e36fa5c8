//! The line on standard error that shows what ACL2 is doing.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// How often a line is printed about the same stage, where it cannot be redrawn.
const INTERVAL: Duration = Duration::from_secs(10);

/// Redraws one line on a terminal and erases it when dropped. Elsewhere, prints a line for each
/// new stage, and now and then during a long one.
pub struct Progress {
    start: Instant,
    on_terminal: bool,
    /// The line on a terminal, and elsewhere the stage.
    shown: String,
    last_line: Instant,
}

impl Progress {
    pub fn new() -> Self {
        let start = Instant::now();
        let on_terminal = io::stderr().is_terminal();
        Self { start, on_terminal, shown: String::new(), last_line: start }
    }

    /// `book` is the included one that ACL2 has come to.
    pub fn show(&mut self, stage: &str, book: Option<&str>) {
        let seconds = self.start.elapsed().as_secs();
        let book = book.map(|book| format!(", at {}", short_name(book))).unwrap_or_default();
        let line = format!("ACL2: {stage} ({seconds} s){book}");
        if self.on_terminal && line != self.shown {
            draw(&format!("{ERASE_LINE}{NO_WRAPPING}{line}{WRAPPING}"));
            self.shown = line;
        } else if !self.on_terminal && (stage != self.shown || self.last_line.elapsed() > INTERVAL)
        {
            draw(&(line + "\n"));
            self.shown = stage.into();
            self.last_line = Instant::now();
        }
    }
}

/// A community book goes by its path within that collection.
fn short_name(book: &str) -> &str {
    let book = book.strip_suffix(".lisp").unwrap_or(book);
    book.rsplit_once("/books/").map_or(book, |(_, within)| within)
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.on_terminal {
            draw(ERASE_LINE);
        }
    }
}

const ERASE_LINE: &str = "\r\x1b[K";
// A line that has wrapped could not be erased.
const NO_WRAPPING: &str = "\x1b[?7l";
const WRAPPING: &str = "\x1b[?7h";

fn draw(text: &str) {
    // Progress is not worth failing for.
    let _ = io::stderr().write_all(text.as_bytes());
}
