//! The stobjs of the generated programs, and what their functions are in ACL2's logic.

use acl2_runtime::Value;
use acl2_runtime::internals::Form;

/// The forms that declare them in an export.
pub const DECLARATIONS: &str = include_str!("stobjs.lsp");
/// How many forms those are.
pub const DECLARATION_COUNT: usize = 3;
/// The logical value of a new `st` or `twin`.
pub const INITIAL: &str = "(nil (0) (0 0 0 0) (0 0 0 0) (0 0 0 0) nil)";
/// The names of the arrays, which are the fields from the third on.
pub const ARRAYS: [&str; 3] = ["bytes", "words", "items"];
/// The functions that generated programs call, and the recognizers of their arguments.
pub const FUNCTIONS: &str =
    "stp twinp kidp create-st age update-age any update-any child update-child
    bytesi update-bytesi bytes-length resize-bytes wordsi update-wordsi words-length resize-words
    itemsi update-itemsi items-length resize-items pairs-get pairs-put pairs-rem pairs-count";

const PAIRS: usize = 5;

fn update_nth(index: usize, new: Value, list: &Value) -> Value {
    let mut elements: Vec<_> = list.iter().cloned().collect();
    elements[index] = new;
    elements.into()
}

/// The value of a call of one of [`FUNCTIONS`], or `None` outside its guard. A table is an alist in
/// the order of its keys.
pub fn logic(name: &str, arguments: &[Value]) -> Option<Value> {
    let Some(stobj) = arguments.last() else { return INITIAL.parse().ok() };
    let first = &arguments[0];
    if let Some(array) = ARRAYS.iter().position(|array| name.contains(array)) {
        return on_array(name, 2 + array, arguments);
    }
    let pairs = || stobj.nth(PAIRS).iter();
    let other_pairs = || pairs().filter(|pair| pair.car() != first).cloned();
    Some(match name {
        "age" | "any" => stobj.car().clone(),
        "child" => stobj.nth(1).clone(),
        "update-age" | "update-any" => update_nth(0, first.clone(), stobj),
        "update-child" => update_nth(1, first.clone(), stobj),
        "pairs-get" => {
            pairs().find(|pair| pair.car() == first).map_or(Value::NIL, |pair| pair.cdr().clone())
        }
        "pairs-count" => pairs().count().into(),
        "pairs-rem" => update_nth(PAIRS, other_pairs().collect(), stobj),
        "pairs-put" => {
            let mut pairs: Vec<_> = other_pairs().collect();
            pairs.push(Value::cons(first, &arguments[1]));
            pairs.sort();
            update_nth(PAIRS, pairs.into(), stobj)
        }
        _ => panic!("{name} is not a function of the stobjs"),
    })
}

fn on_array(name: &str, field: usize, arguments: &[Value]) -> Option<Value> {
    let stobj = arguments.last()?;
    let mut elements: Vec<_> = stobj.nth(field).iter().cloned().collect();
    if name.ends_with("-length") {
        return Some(elements.len().into());
    }
    let index = usize::try_from(&arguments[0]).ok()?;
    if name.starts_with("resize-") {
        elements.resize(index, 0.into());
    } else if name.starts_with("update-") {
        let new = &arguments[1];
        let is_of_type = match name {
            "update-bytesi" => u8::try_from(new).is_ok(),
            "update-wordsi" => i64::try_from(new).is_ok(),
            _ => true,
        };
        if !is_of_type {
            return None;
        }
        *elements.get_mut(index)? = new.clone();
    } else {
        return elements.get(index).cloned();
    }
    Some(update_nth(field, elements.into(), stobj))
}
