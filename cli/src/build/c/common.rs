//! The functions that each C library has, whatever its book.

use super::entry::{Entry, Returns};
use super::types::CType::{self, Changed, Owned, Read, Source, Text};
use super::types::{Object, Scalar};

/// In the order of their numbers in the crate `acl2-host`, each with what it means.
pub const STATUSES: [(&str, &str); 6] = [
    ("OK", "The function has succeeded."),
    (
        "BAD_ARGUMENT",
        "A pointer is null or is in use, a value is of the wrong kind, or an index is out of range.",
    ),
    ("GUARD_VIOLATION", "A guard does not hold."),
    ("OVER_BUDGET", "The call needs more steps, memory or time than its budget."),
    ("FAILED", "The ACL2 code has failed in some other way."),
    ("BUG", "The library itself has failed, or the machine has no memory for a stobj."),
];

/// In the order of their numbers in the crate `acl2-host`.
pub const KINDS: [&str; 7] =
    ["INTEGER", "RATIO", "COMPLEX", "CHARACTER", "STRING", "SYMBOL", "CONS"];

const UINT64: CType = CType::Scalar(Scalar::Unsigned(64));
const SIZE: CType = CType::Scalar(Scalar::Size);
const BYTES: CType = Source(Scalar::Unsigned(8));
const VALUE: CType = Read(Object::Value);
const STATE: CType = Changed(Object::State);

pub fn errors_and_budgets() -> Vec<Entry> {
    vec![
        Entry::new(
            "last_error",
            "The message of this thread's last failure. It lasts until the next.",
            &[],
            "LIBRARY.last_error()",
        )
        .returning(Returns::Plainly(Some(Text))),
        Entry::new(
            "set_budget",
            "Limits each later call on this thread. Zero is no limit, or for memory the default of 2 GiB.",
            &[("steps", UINT64), ("bytes", UINT64), ("milliseconds", UINT64)],
            "LIBRARY.set_budget(p_steps, p_bytes, p_milliseconds)",
        )
        .returning(Returns::Plainly(None)),
    ]
}

pub fn free(object: Object) -> Entry {
    let name = format!("{}_free", object.name());
    let doc = "Frees it, and does nothing for null. No other thread may be using it.";
    Entry::new(&name, doc, &[("object", Owned(object))], "LIBRARY.free(p_object)")
        .returning(Returns::Plainly(None))
}

/// A function whose result is the value of a Rust expression.
fn making(name: &str, doc: &str, parameters: &[(&str, CType)], value: &str) -> Entry {
    let parameters = [parameters, &[("result", Owned(Object::Value).out())]].concat();
    Entry::new(name, doc, &parameters, &format!("p_result.set(c::owned({value}));"))
}

/// A function that tells something of a value.
fn asking(name: &str, doc: &str, result: CType, answer: &str) -> Entry {
    let parameters = [("value", VALUE), ("result", result.out())];
    Entry::new(name, doc, &parameters, &format!("p_result.set({answer});"))
}

pub fn values() -> Vec<Entry> {
    let of_value = &[("value", VALUE)];
    let mut entries = vec![
        making(
            "value_read",
            "The value that some ACL2 text stands for, such as \"(1 2/3 :key)\".",
            &[("text", Text)],
            "ENVIRONMENT.read(p_text.to_str(\"text\")?)?",
        ),
        asking(
            "value_print",
            "Text that reads as the value. It lasts until this thread prints another.",
            Text,
            "c::values::print(&LIBRARY, p_value)?",
        ),
        making(
            "value_clone",
            "The same value, to be freed apart from this one.",
            of_value,
            "p_value.clone()",
        ),
        free(Object::Value),
        asking(
            "value_kind",
            "Which kind of value it is.",
            CType::Scalar(Scalar::Int),
            "c::values::kind(p_value)",
        ),
        Entry::new(
            "value_equal",
            "Whether two values are equal.",
            &[("left", VALUE), ("right", VALUE), ("result", CType::Scalar(Scalar::Boolean).out())],
            "p_result.set((p_left == p_right).into());",
        ),
        making(
            "value_cons",
            "A pair.",
            &[("car", VALUE), ("cdr", VALUE)],
            "Value::cons(p_car, p_cdr)",
        ),
        making("value_car", "The first part of a pair.", of_value, "c::values::parts(p_value)?.0"),
        making("value_cdr", "The second part of a pair.", of_value, "c::values::parts(p_value)?.1"),
        making(
            "value_from_string",
            "A string.",
            &[("text", Text)],
            "Value::string(p_text.bytes(\"text\")?)",
        ),
        making(
            "value_from_bytes",
            "A string of any bytes.",
            &[("bytes", BYTES), ("count", SIZE)],
            "c::values::string(&p_bytes)",
        ),
        Entry::new(
            "value_to_bytes",
            "The bytes of a string, which last as long as the value. No zero follows them.",
            &[("value", VALUE), ("bytes", BYTES.out()), ("count", SIZE.out())],
            "let bytes = c::values::bytes(p_value)?; p_bytes.set(bytes.as_ptr()); p_count.set(bytes.len());",
        ),
        making(
            "value_symbol",
            "The symbol whose name is a string, in a package such as \"ACL2\" or \"KEYWORD\".",
            &[("package_name", Text), ("name", VALUE)],
            "c::values::symbol(&LIBRARY, p_package_name.to_str(\"package_name\")?, p_name)?",
        ),
        making(
            "value_symbol_name",
            "A symbol's name, as a string.",
            of_value,
            "c::values::symbol_name(p_value)?",
        ),
        making(
            "value_symbol_package",
            "The name of a symbol's package, as a string.",
            of_value,
            "c::values::symbol_package(p_value)?",
        ),
    ];
    for (name, scalar, what) in [
        ("int64", Scalar::Signed(64), "an integer"),
        ("uint64", Scalar::Unsigned(64), "a natural number"),
        ("double", Scalar::Float, "the rational that a float equals"),
        ("bool", Scalar::Boolean, "T or NIL"),
        ("character", Scalar::Character, "a character"),
    ] {
        let scalar = CType::Scalar(scalar);
        let given = &[("given", scalar.clone())];
        entries.push(making(
            &format!("value_from_{name}"),
            &format!("Makes {what}."),
            given,
            "p_given.to_value()?",
        ));
        let doc = format!("Reads {what}, and fails for any value that does not fit.");
        entries.push(asking(&format!("value_to_{name}"), &doc, scalar, "Scalar::of(p_value)?"));
    }
    entries
}

pub fn states() -> Vec<Entry> {
    let new = |name, doc, state| {
        let body = format!("c::states::object({state})");
        Entry::new(name, doc, &[], &body).returning(Returns::New(Object::State))
    };
    let setting = |name, doc, parameters: &[(&str, CType)], body| {
        Entry::new(name, doc, &[&[("state", STATE)], parameters].concat(), body)
    };
    vec![
        new("state_new", "A state that reaches nothing outside the process.", "State::new()"),
        new("state_host", "A state that reaches all that the process does.", "State::host()"),
        free(Object::State),
        setting(
            "state_allow_read",
            "Lets the code read the files in a directory and below it.",
            &[("directory", Text)],
            "c::states::allow_read(p_state, p_directory.to_str(\"directory\")?)?;",
        ),
        setting(
            "state_allow_write",
            "Lets the code create, replace and delete files there.",
            &[("directory", Text)],
            "c::states::allow_write(p_state, p_directory.to_str(\"directory\")?)?;",
        ),
        setting(
            "state_allow_clock",
            "Lets the code read the clock.",
            &[],
            "p_state.change(State::allow_clock)?;",
        ),
        setting(
            "state_allow_stdio",
            "Gives the code the process's standard input and output.",
            &[],
            "c::states::allow_stdio(p_state)?;",
        ),
        setting(
            "state_set_stdin",
            "Gives the code these bytes as its standard input.",
            &[("bytes", BYTES), ("count", SIZE)],
            "c::states::set_stdin(p_state, &p_bytes)?;",
        ),
        setting(
            "state_set_file",
            "Gives the code a file that exists only in memory.",
            &[("name", Text), ("bytes", BYTES), ("count", SIZE)],
            "c::states::set_file(p_state, p_name.to_str(\"name\")?, &p_bytes)?;",
        ),
        making(
            "state_file",
            "The contents of such a file, as a string.",
            &[("state", STATE), ("name", Text)],
            "c::states::file(p_state, p_name.to_str(\"name\")?)?",
        ),
        setting(
            "state_set_env",
            "Sets an environment variable for the code.",
            &[("name", Text), ("text", Text)],
            "let [name, text] = [p_name.bytes(\"name\")?, p_text.bytes(\"text\")?];
             p_state.change(|state| state.with_env(name, text))?;",
        ),
        setting(
            "state_set_args",
            "Sets the code's command line, from a list of strings.",
            &[("list", VALUE)],
            "c::states::set_arguments(p_state, p_list)?;",
        ),
        setting(
            "state_set_seed",
            "Chooses the code's random numbers.",
            &[("seed", UINT64)],
            "p_state.change(|state| state.with_seed(p_seed))?;",
        ),
    ]
}
