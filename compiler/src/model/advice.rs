//! The advice that an error gives when a book needs ACL2 itself.

use super::world::World;
use crate::source::Fault;

/// The two ways to give options, so that advice can be in the words of the right one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Front {
    /// As options of a macro.
    #[default]
    Macro,
    /// As flags of `cargo acl2`.
    CommandLine,
}

impl World {
    /// The command that exports the main file.
    pub fn export_command(&self) -> String {
        let book = self.sources.main_file.as_deref().unwrap_or("BOOK.lisp");
        let stem =
            book.rsplit(std::path::is_separator).next().unwrap_or(book).trim_end_matches(".lisp");
        let quote =
            |path: &str| if path.contains(' ') { format!("\"{path}\"") } else { path.to_owned() };
        format!("`cargo acl2 export {} --all -o {}`", quote(book), quote(&format!("{stem}.lsp")))
    }

    /// Adds the advice for what only ACL2 itself can do.
    pub fn advise_export(&self, fault: Fault, reason: &str) -> Fault {
        if let Some(note) = self.sources.emptiness() {
            return fault.note(note);
        }
        if self.export.is_some() {
            let fault =
                fault.note("an export has no macros, and only the functions that its roots reach");
            return fault.help(
                "if this is a function, export again with it among the roots; if it is a macro, \
                 use it in a function of the book, and export that",
            );
        }
        let verb = if self.front == Front::Macro { "include" } else { "use" };
        fault.help(format!(
            "{reason} go through the exporter: run {} and {verb} that file",
            self.export_command()
        ))
    }
}
