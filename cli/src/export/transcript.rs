//! What ACL2 has printed: how far it got, and its own words when it failed.

/// The stages that `command.lisp` announces.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Phase {
    #[default]
    Starting,
    Loading,
    /// With the position of the test.
    Testing(usize),
    Exporting,
    Done,
}

const STAGE_MARKER: &str = "a2rs-stage: ";
const UNCERTIFIED: &str = "uncertified ";
const BOOK: &str = "book ";
const ERROR_MARKERS: [&str; 5] =
    ["ACL2 Error", "ACL2 ERROR", "ABORTING from", "Error:", "Unhandled "];
/// How the general remarks that follow an error begin.
const AFTERWORDS: [&str; 4] = [
    "Summary",
    "The message above",
    "Backtrace for",
    "ACL2 Error in TOP-LEVEL:  Evaluation aborted",
];
const LONGEST_EXCERPT: usize = 40;

#[derive(Default)]
pub struct Transcript {
    stage: Phase,
    /// The lines of the current stage.
    lines: Vec<String>,
    uncertified: Vec<String>,
    /// Whether a `make-event` of such a book may not have seen all its local events.
    pub lacks_locals: bool,
    /// The included book that ACL2 was last seen to be in.
    pub book: Option<String>,
    /// The position of each test that ACL2 refused, with its words.
    pub failed_tests: Vec<(usize, String)>,
}

impl Transcript {
    pub fn push(&mut self, line: &str) {
        let line = line.trim_end();
        self.stage = match line.strip_prefix(STAGE_MARKER) {
            Some("loading") => Phase::Loading,
            Some("lacks-locals") => {
                self.lacks_locals = true;
                Phase::Loading
            }
            Some("exporting") => Phase::Exporting,
            Some(stage) if stage.starts_with("test ") => {
                Phase::Testing(stage[5..].parse().unwrap_or(0))
            }
            Some(stage) if stage.starts_with(UNCERTIFIED) => {
                self.uncertified.push(stage[UNCERTIFIED.len()..].into());
                return;
            }
            Some(stage) if stage.starts_with(BOOK) => {
                self.book = Some(stage[BOOK.len()..].into());
                return;
            }
            Some("failed") => {
                if let Phase::Testing(index) = self.stage {
                    self.failed_tests.push((index, self.cause()));
                }
                return;
            }
            Some("done") => Phase::Done,
            _ => {
                if !line.is_empty() {
                    self.lines.push(line.to_owned());
                }
                return;
            }
        };
        self.lines.clear();
    }

    pub fn stage(&self) -> Phase {
        self.stage
    }

    /// The books that were loaded with no certificate.
    pub fn uncertified(&self) -> &[String] {
        &self.uncertified
    }

    /// The last stage's output from its first error on, or else its last lines.
    pub fn cause(&self) -> String {
        let is_error = |line: &String| ERROR_MARKERS.iter().any(|marker| line.contains(marker));
        let start = self.lines.iter().position(is_error);
        let start = start.unwrap_or(self.lines.len().saturating_sub(LONGEST_EXCERPT));
        let excerpt: Vec<&str> = self.lines[start..]
            .iter()
            .map(String::as_str)
            .take_while(|line| !AFTERWORDS.iter().any(|start| line.starts_with(start)))
            .take(LONGEST_EXCERPT)
            .collect();
        if excerpt.is_empty() {
            return "it printed nothing".into();
        }
        excerpt.join("\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn transcript(text: &str) -> Transcript {
        let mut transcript = Transcript::default();
        for line in text.lines() {
            transcript.push(line);
        }
        transcript
    }

    #[test]
    fn the_cause_is_the_first_error_of_the_last_stage() {
        let transcript =
            transcript("Error: old\na2rs-stage: loading\nnoise\nACL2 Error: a\n\nb\nSummary\nc");
        assert_eq!(transcript.stage(), Phase::Loading);
        assert_eq!(transcript.cause(), "ACL2 Error: a\nb");
    }

    #[test]
    fn an_uncertified_book_does_not_end_the_stage() {
        let transcript = transcript("a2rs-stage: loading\na2rs-stage: uncertified a b.lisp");
        assert_eq!(transcript.stage(), Phase::Loading);
        assert_eq!(transcript.uncertified(), ["a b.lisp"]);
    }
}
