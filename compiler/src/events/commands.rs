//! What a file for ACL2's prompt may have besides events: keyword commands, and visits to raw Lisp.

use acl2_runtime::Value;
use acl2_runtime::internals::{Form, symbol};

use super::{Book, Role};
use crate::source::{Fault, Trail};

/// Keyword commands that take one argument and only show something.
const QUERIES: [&str; 12] =
    ["ARGS", "DOC", "PBT", "PC", "PCB", "PE", "PF", "PL", "PR", "PROPS", "TRANS", "TRANS1"];

/// Events that are often written as keyword commands with one argument. So is any `set-...`.
const UNARY_EVENTS: [&str; 3] = ["COMP", "MEMOIZE", "UNMEMOIZE"];

const UNDOING: [&str; 5] = ["U", "UBT", "UBT!", "UBU", "UBU!"];

/// Turns the forms of one file into events.
#[derive(Default)]
pub(super) struct Commands {
    expected: Expected,
    has_had_event: bool,
}

/// What the next form is.
#[derive(Default)]
enum Expected {
    #[default]
    Command,
    /// The argument of this keyword command.
    Argument(&'static str, Trail),
    /// A command, or `state` as one more argument of the last.
    CommandOrState,
    /// Raw Lisp, which is no part of a portcullis, until `(lp)`.
    RawLisp,
}

impl Commands {
    /// The event that `form` is or completes, if any.
    pub fn event(
        &mut self,
        form: Value,
        trail: &Trail,
        book: &mut Book,
    ) -> Result<Option<Value>, Fault> {
        // `include-book` takes only events.
        if book.role == Role::Included {
            return Ok(Some(form));
        }
        let event = match std::mem::take(&mut self.expected) {
            Expected::RawLisp => {
                if form.car().acl2_name() != Some("LP") {
                    self.expected = Expected::RawLisp;
                }
                None
            }
            Expected::Argument(name, _) if QUERIES.contains(&name) => None,
            Expected::Argument(name, _) => {
                self.expected = Expected::CommandOrState;
                Some(Value::list([symbol(name).into(), form.quoted()]))
            }
            Expected::CommandOrState if form.acl2_name() == Some("STATE") => None,
            Expected::Command | Expected::CommandOrState => self.command(form, trail, book)?,
        };
        let Some(event) = event else { return Ok(None) };
        // A portcullis may start by clearing a session in which it has done nothing.
        let name = event.car().acl2_name().unwrap_or_default();
        if UNDOING.contains(&name) && book.role == Role::Portcullis && !self.has_had_event {
            return Ok(None);
        }
        self.has_had_event |= name != "IN-PACKAGE";
        Ok(Some(event))
    }

    fn command(
        &mut self,
        form: Value,
        trail: &Trail,
        book: &mut Book,
    ) -> Result<Option<Value>, Fault> {
        let is_value = form.car().acl2_name() == Some("VALUE");
        let result = if is_value { form.nth(1) } else { &form };
        if result.keyword_name() == Some("Q") {
            self.expected = Expected::RawLisp;
            // A `.acl2` file is typed at the prompt, but `ld` ends here.
            book.is_finished = book.role == Role::Main;
            return Ok(None);
        }
        match form.keyword_name() {
            None => Ok(Some(form)),
            Some(name @ ("PROGRAM" | "LOGIC" | "U" | "EXIT" | "GOOD-BYE" | "QUIT")) => {
                Ok(Some(Value::list([symbol(name)])))
            }
            Some(name) if takes_one_argument(name) => {
                self.expected = Expected::Argument(name, trail.to(&form));
                Ok(None)
            }
            Some(_) => {
                let message = format!("the keyword command {form} cannot be read without ACL2");
                Err(trail.to(&form).fault(message).help("write it as a call, in parentheses"))
            }
        }
    }

    /// Fails if the file has ended in the middle of a command.
    pub fn finish(self) -> Result<(), Fault> {
        match self.expected {
            Expected::Argument(name, trail) => trail.fail(format!(":{name} needs an argument")),
            _ => Ok(()),
        }
    }
}

fn takes_one_argument(name: &str) -> bool {
    name.starts_with("SET-")
        || QUERIES.contains(&name)
        || UNARY_EVENTS.contains(&name)
        || UNDOING.contains(&name)
}

/// Obeys `form` if it is one of the commands that only a portcullis file has.
pub(super) fn portcullis_command(form: &Value, book: &mut Book) -> bool {
    let name = form.car().acl2_name();
    book.is_finished =
        matches!(name, Some("CERTIFY-BOOK" | "CERTIFY-BOOK!" | "EXIT" | "GOOD-BYE" | "QUIT"));
    book.is_finished || matches!(name, Some("VALUE" | "LP" | "ASSIGN" | "F-PUT-GLOBAL" | "CW"))
}
