//! Tables and settings that cannot be passed over, since they change what a call gives or costs.

use acl2_runtime::Value;
use acl2_runtime::internals::Form;

use super::Book;
use crate::model::World;
use crate::source::{Fault, Trail};
use crate::translate::evaluate;

/// Whether a `table` event changes a table that says how functions are called.
pub(super) fn is_about_calls(form: &Value) -> bool {
    let is_update = form.drop_first(3).is_cons() && form.nth(4).keyword_name() != Some("GUARD");
    is_update && matches!(form.nth(1).acl2_name(), Some("MACRO-ALIASES-TABLE" | "MEMOIZE-TABLE"))
}

pub(super) fn table_about_calls(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    if form.nth(1).acl2_name() == Some("MEMOIZE-TABLE") {
        let fault = trail.fault("only `memoize` and `unmemoize` can change MEMOIZE-TABLE here");
        return Err(world.advise_export(fault, "books that change that table themselves"));
    }
    // A book may compute an alias in a way that only ACL2 can. `memoize` refuses one that is lost.
    let [name, function] = [2, 3].map(|place| evaluate(world, form.nth(place), "this", trail).ok());
    if let Some(name) = name.and_then(|it| it.as_symbol())
        && let Some(function) = function.and_then(|it| it.as_symbol())
    {
        world.definitions.aliases.insert(name, function);
    }
    Ok(())
}

/// Fails if the event would make later calls in ACL2's session fail, or run raw Lisp. One in a
/// portcullis lasts only while the book is certified.
pub(super) fn pass_over(form: &Value, trail: &Trail, book: &Book) -> Result<(), Fault> {
    let is_off = form.nth(1).is_nil() || *form.nth(1) == Value::NIL.quoted();
    let changes_calls = match form.car().acl2_name() {
        Some("SET-WARNINGS-AS-ERRORS" | "SET-RAW-MODE") => !is_off,
        Some("SET-RAW-MODE-ON" | "SET-RAW-MODE-ON!") => true,
        _ => false,
    };
    if changes_calls && !book.precedes_book {
        return trail.fail(format!(
            "{} would change how later calls run, which only ACL2 can do",
            form.car()
        ));
    }
    Ok(())
}
