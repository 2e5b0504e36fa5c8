//! `loop$` in guard-verified code, which ACL2 runs as a Common Lisp loop: with no guards checked
//! and no measure evaluated. An export has it as calls of `collect$` and the like on lambda objects.

use crate::internals::Form;
use crate::{Value, deep, sym};

const SCIONS: [&str; 7] = ["SUM$", "COLLECT$", "APPEND$", "ALWAYS$", "THEREIS$", "WHEN$", "UNTIL$"];

/// Whether `(return-last 'progn comment term)` is a translated `loop$`.
pub(crate) fn is_loop(comment: &Value) -> bool {
    comment.car().acl2_name() == Some("QUOTE") && comment.nth(1).car().acl2_name() == Some("LOOP$")
}

/// Whether a lambda object comes from [`verified`].
pub(super) fn is_verified(lambda: &Value) -> bool {
    lambda.car().as_symbol() == Some(sym!("%%VERIFIED"))
}

/// The term of a loop, with its lambda objects marked.
pub(crate) fn verified(term: &Value) -> Value {
    let marked = |index| Value::cons(sym!("%%VERIFIED"), term.nth(index).nth(1).cdr()).quoted();
    let name = term
        .car()
        .acl2_name()
        .filter(|_| term.nth(1).nth(1).car().acl2_name() == Some("LAMBDA"))
        .unwrap_or_default();
    if name == "DO$" {
        Value::list([sym!("%%DO").into(), term.nth(2).clone(), marked(3), marked(4)])
    } else if SCIONS.contains(&name.trim_end_matches('+')) {
        let mut parts: Vec<_> = term.iter().cloned().collect();
        parts[1] = marked(1);
        // The list may be a `when$` or an `until$` of the same loop.
        if let [_, _, .., list] = &mut parts[..] {
            *list = deep(|| verified(list));
        }
        parts.into()
    } else {
        term.clone()
    }
}
