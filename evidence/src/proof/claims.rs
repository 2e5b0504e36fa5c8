//! What is claimed of a program, for the checker in `book/` to judge.
//!
//! This, `loops.rs`, `routines.rs` and the checker are what a proof trusts, with ACL2 and the printer.

use std::collections::BTreeSet;

use acl2_runtime::internals::{Class, Form, Function, Node, Program, function, symbol, walk};
use acl2_runtime::{Symbol, Value};

use super::loops;

const PART_IN_SOURCE: &str =
    "a `loop$`, or a condition for memoizing, is proved only from an export; export the book";

/// What a claim is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// A function in logic mode.
    Logic,
    /// A function in program mode.
    Program,
    /// A function that has no body here, so that a call is an error.
    Bodiless,
    /// One of ACL2's own functions that we implement, or one of `oslib`. Only its name is checked.
    BuiltIn,
    /// A function of a stobj.
    Primitive,
    /// What the `:returns` of a function says.
    Returns,
    /// A function as an engine runs it.
    Routine,
    /// The version, a package, a stobj or a constant.
    Declaration,
}

/// One thing for ACL2 to establish.
pub struct Claim {
    /// What it is about.
    pub topic: Topic,
    /// The name of that.
    pub name: String,
    /// The form for the checker, or why there can be none.
    pub form: Result<Value, &'static str>,
}

/// Where a program's terms come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Terms {
    /// ACL2 translated them, so they must be the same as its own.
    Exported,
    /// We did, so they must have the same values.
    Translated,
}

pub(super) fn tagged(keyword: &str, rest: impl Into<Value>) -> Value {
    Value::cons(Symbol::keyword(keyword), rest)
}

/// Whether it is a name of ours, which ACL2 does not have.
pub(super) fn is_ours(name: Symbol) -> bool {
    name.name().starts_with(b"%%")
}

pub(super) fn callees(function: &Function) -> BTreeSet<Symbol> {
    let mut names = BTreeSet::new();
    for term in function.terms() {
        walk(term.as_ref(), |_, node| {
            if let Node::Call(name, _) = node {
                names.insert(name);
            }
        });
    }
    names
}

/// The claims that `program` is the book's.
pub fn of_definitions(program: &Program, terms: Terms) -> Vec<Claim> {
    let declaration =
        |name: String, form| Claim { topic: Topic::Declaration, name, form: Ok(form) };
    let version = program.version().unwrap_or_default();
    let mut claims = vec![declaration(
        format!("ACL2 {version}"),
        tagged("VERSION", Value::list([version.name()])),
    )];
    for name in ["ACL2"].into_iter().chain(program.packages.defined_names()) {
        let parts = Value::list([name.into(), Value::list(program.packages.imports(name))]);
        claims.push(declaration(format!("the package {name:?}"), tagged("PACKAGE", parts)));
    }
    for (name, value) in &program.named_constants {
        claims.push(declaration(
            name.to_string(),
            tagged("CONSTANT", Value::list([&name.into(), value])),
        ));
    }

    let functions = program.definitions().iter().map(function);
    let (supplied, defined): (Vec<_>, Vec<_>) =
        functions.partition(|it| it.class == Class::Library);
    let mut built_ins: BTreeSet<_> = defined.iter().copied().flat_map(callees).collect();
    built_ins.retain(|&name| program.find(name).is_none());
    built_ins.extend(supplied.iter().map(|it| it.name));
    claims.extend(built_ins.into_iter().filter(|&name| !is_ours(name)).map(|name| Claim {
        topic: Topic::BuiltIn,
        name: name.to_string(),
        form: Ok(tagged("BUILT-IN", Value::list([name]))),
    }));
    let named = defined.into_iter().filter(|it| !is_ours(it.name));
    claims.extend(named.map(|it| of_function(program, it, terms)));
    claims
}

/// The claim that a stobj is declared as in ACL2. The image has only what is made from that.
pub fn of_stobj((name, recognizer, fields): (Symbol, Symbol, &Value)) -> Claim {
    let parts = Value::list([&name.into(), &recognizer.into(), fields]);
    let name = format!("the stobj {name}");
    Claim { topic: Topic::Declaration, name, form: Ok(tagged("STOBJ", parts)) }
}

/// The claim that `returns` holds of a root wherever its guard does, if a handle may rest on that.
/// `returns` is a list of each result's name and a term.
pub fn of_returns(root: &Function, returns: Value) -> Option<Claim> {
    let says_nothing = returns.iter().all(|result| *result.nth(1) == Value::T.quoted());
    if root.class != Class::Verified || says_nothing {
        return None;
    }
    let form = Ok(tagged("RETURNS", Value::list([root.name.into(), returns])));
    Some(Claim { topic: Topic::Returns, name: root.name.to_string(), form })
}

fn of_function(program: &Program, function: &Function, terms: Terms) -> Claim {
    let topic = match function.class {
        _ if !function.is_executable() => Topic::Bodiless,
        Class::Program => Topic::Program,
        Class::Primitive => Topic::Primitive,
        _ => Topic::Logic,
    };
    let parts = loops::parts_of(program, function);
    let mut fields: Vec<_> = function.to_form().cdr().iter().cloned().collect();
    if !parts.is_empty() {
        fields.push(Symbol::keyword("LOOPS").into());
        fields.push(loops::described(&parts));
    }
    let form = match terms {
        Terms::Exported => Ok(tagged("EXPORTED", fields)),
        Terms::Translated if parts.is_empty() => Ok(tagged("TRANSLATED", fields)),
        Terms::Translated => Err(PART_IN_SOURCE),
    };
    Claim { topic, name: function.name.to_string(), form }
}

/// Events that tell the checker the bodies of our own helpers, where they call no other.
pub fn helpers(program: &Program) -> impl Iterator<Item = Value> {
    let is_leaf = |it: &Function| callees(it).into_iter().all(|name| !is_ours(name));
    let functions = program.definitions().iter().map(function);
    functions
        .filter(move |it| is_ours(it.name) && is_leaf(it))
        .filter_map(|it| table_event("A2RP-HELPERS", it))
}

/// The list of a function's formals and its body, if it has one.
pub(super) fn definition(function: &Function) -> Option<Value> {
    Some(Value::list([Value::list(&function.formals), function.term()?.clone().into()]))
}

/// The event that puts a function's definition in one of the checker's tables.
pub(super) fn table_event(table: &str, function: &Function) -> Option<Value> {
    let name = Value::from(function.name).quoted();
    let definition = definition(function)?.quoted();
    Some(Value::list([symbol("TABLE").into(), symbol(table).into(), name, definition]))
}
