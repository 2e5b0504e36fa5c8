//! Checking that dropping Rust's comments from bare tokens has not changed the program.
//!
//! To Rust, `/* b */` is a comment, but to ACL2 it is three symbols. So the text is compiled again
//! with its comments put back. Mostly that fails, and then they were plainly meant as comments. If
//! it gives another valid program, we cannot know which was meant, and refuse the text.

use acl2_compiler::{Origin, Session};
use acl2_runtime::Definition;
use acl2_runtime::internals::{Node, Program, encode, function, walk};
use syn::{Error, Result};

use super::text::{Comment, Text};

/// `program` is what the text is without its comments.
pub fn check_comments(
    text: &Text,
    program: Option<&Program>,
    session: impl Fn() -> Session,
) -> Result<()> {
    let read = |kept: &[&Comment]| {
        let mut session = session();
        session.load_text("acl2!", text.with(kept));
        session.link()
    };
    let mut kept: Vec<_> = text.comments.iter().collect();
    let other = loop {
        if kept.is_empty() {
            return Ok(());
        }
        let diagnostics = match read(&kept) {
            Ok(other) => break other,
            Err(diagnostics) => diagnostics,
        };
        // A form that is wrong with its comments must not hide one that is right with them.
        let count = kept.len();
        for diagnostic in diagnostics {
            if let Origin::Text(bytes) = diagnostic.origin {
                kept.retain(|comment| text.form_at(comment.start) != text.form_at(bytes.start));
            }
        }
        if kept.len() == count {
            return Ok(());
        }
    };
    let image = encode(&other);
    if program.is_some_and(|program| encode(program) == image)
        || other.definitions().iter().any(has_unused_comment)
    {
        return Ok(());
    }
    let matters = |&index: &usize| {
        let others = [&kept[..index], &kept[index + 1..]].concat();
        !read(&others).is_ok_and(|program| encode(&program) == image)
    };
    let comment = kept[(0..kept.len()).find(matters).unwrap_or(0)];
    let message = format!(
        "Rust takes `{}` after this for a comment, but ACL2 would read it as part of the program\n\
         help: for a comment, use `;`; for symbols, put the ACL2 text in a string",
        comment.text.trim().lines().next().unwrap_or_default()
    );
    Err(Error::new(comment.follows, message))
}

/// Whether a `/*` comment was read as a formal that the body never uses. ACL2 refuses an unused
/// formal, but our compiler accepts one.
fn has_unused_comment(definition: &Definition) -> bool {
    let Some(body) = function(definition).term() else { return false };
    let mut unused: Vec<_> =
        definition.formals().iter().filter(|formal| formal.name().starts_with(b"/*")).collect();
    walk(body.as_ref(), |_, node| {
        unused.retain(|&&formal| !matches!(node, Node::Variable(used) if used == formal));
    });
    !unused.is_empty()
}
