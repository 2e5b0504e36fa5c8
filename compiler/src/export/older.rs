//! What exports of formats 1 and 2 got wrong about ACL2 8.6 and 8.7, and how it is put right.

use acl2_runtime::Value;
use acl2_runtime::internals::{Body, Builtin, Form, Function, Version, term};

use crate::model::terms::{call, nil};
use crate::model::{DefinedFunction, Meaning, World};
use crate::source::Trail;

/// The position of the fields in `(:stobj name recognizer creator congruent-to (field ...))`.
const FIELDS_POSITION: usize = 5;
/// A field's name, type and initial value come before its functions.
const FIRST_FUNCTION_POSITION: usize = 3;
/// ACL2 8.7 lists four of a table's functions before the one for its keys.
const OLD_KEYS_POSITION: usize = FIRST_FUNCTION_POSITION + 4;
/// A table has ten functions if one of them is for its keys.
const LENGTH_WITH_KEYS: usize = FIRST_FUNCTION_POSITION + 10;

/// A `(:stobj ...)` form as format 3 has it. The older ones listed a table's functions in ACL2's
/// order, which in 8.7 has one for the keys in the middle.
pub(super) fn stobj_form(form: &Value) -> Value {
    let field = |field: &Value| {
        let mut parts: Vec<_> = field.iter().cloned().collect();
        if parts.len() == LENGTH_WITH_KEYS {
            parts[OLD_KEYS_POSITION..].rotate_left(1);
        }
        Value::from(parts)
    };
    let part = |(index, part): (usize, &Value)| {
        if index == FIELDS_POSITION { part.iter().map(field).collect() } else { part.clone() }
    };
    form.iter().enumerate().map(part).collect()
}

/// The older formats left out every function that was built into ACL2 8.5, even where a later
/// version had dropped it and the book defined the name itself. That definition is not in the file,
/// so this adds one that fails and says why.
pub(super) fn mark_lost_definitions(world: &mut World, version: Version) {
    let is_dropped = |builtin: &Builtin| {
        let last_version_with_it = *Version::range_with(builtin.name()).end();
        last_version_with_it < version
    };
    for builtin in Builtin::all().filter(is_dropped) {
        let advice =
            "This export lacks the book's own definition of the function. Export it again.";
        let arguments = [Value::from(builtin.name()).quoted(), Value::from(advice).quoted(), nil()];
        let body = Body::Term(term(call("HARD-ERROR", arguments)));
        let function = Function::new(builtin.name(), builtin.formals(), body);
        let defined = DefinedFunction::translated(function, Vec::new(), Trail::default());
        world.definitions.meanings.entry(builtin.name()).or_insert(Meaning::Function(defined));
    }
}
