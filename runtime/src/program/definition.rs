//! The definition of a function, and the form that stores it in exports and in binaries.

use crate::base::Symbol;
use crate::data::Form;
use crate::data::syntax::Abbreviated;
use crate::heap::Value;
use crate::program::{Builtin, Node, Term, walk};
use crate::sym;

/// A function of an [`Environment`](crate::api::Environment).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub(crate) function: Function,
    /// A name that only our own code may use, if a term that was made by hand has one.
    pub(crate) reserved_name: Option<Symbol>,
}

/// A `%%` built-in that `term` calls, or a `%%` key that it gives to `return-last`.
fn reserved_name(term: &Term) -> Option<Symbol> {
    let mut found = None;
    walk(term.as_ref(), |_, node| {
        let Node::Call(name, arguments) = node else { return };
        match Builtin::named(name) {
            Some(Builtin::ReturnLast) => {
                let key = arguments.car().nth(1).as_symbol();
                found = found.or(key.filter(|key| key.name().starts_with(b"%%")));
            }
            Some(builtin) if builtin.is_internal() => found = found.or(Some(name)),
            _ => {}
        }
    });
    found
}

impl Definition {
    /// A function in logic mode with one result and the guard `t`.
    pub fn new(name: Symbol, formals: impl IntoIterator<Item = Symbol>, body: Term) -> Self {
        let reserved_name = reserved_name(&body);
        let function = Function::new(name, formals.into_iter().collect(), Body::Term(body));
        Self { function, reserved_name }
    }

    /// A definition that we made, which may use any name.
    pub(crate) fn of(function: Function) -> Self {
        Self { function, reserved_name: None }
    }

    /// Sets the guard.
    #[must_use]
    pub fn with_guard(mut self, guard: Term) -> Self {
        self.reserved_name = self.reserved_name.or(reserved_name(&guard));
        self.function.guard = guard;
        self
    }

    /// The function's name.
    pub fn name(&self) -> Symbol {
        self.function.name
    }

    /// The formal parameters.
    pub fn formals(&self) -> &[Symbol] {
        &self.function.formals
    }

    /// The guard, which is the constant `t` if there is none.
    pub fn guard(&self) -> &Term {
        &self.function.guard
    }

    /// The body. A function that is constrained or otherwise not executable has none.
    pub fn body(&self) -> Option<&Term> {
        self.function.term()
    }

    /// How many values the function returns: more than one for an `mv`.
    pub fn result_count(&self) -> usize {
        self.function.outputs.len()
    }

    /// Whether the guard is taken as verified, so that `:exec` code may run.
    pub fn is_guard_verified(&self) -> bool {
        self.function.class.is_verified()
    }
}

/// The fields of a [`Definition`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    /// The name.
    pub name: Symbol,
    /// The formal parameters.
    pub formals: Vec<Symbol>,
    /// What ACL2 has proved about the function.
    pub class: Class,
    /// The guard.
    pub guard: Term,
    /// An entry for each formal: the stobj, if it is one.
    pub inputs: Vec<Option<Symbol>>,
    /// Present if `apply$` may call the function. It says how each argument is used: a list of
    /// `:fn`, `:expr` and `nil`, or `t` if all are ordinary values.
    pub badge: Option<Value>,
    /// If the function is memoized, the condition under which a call is remembered.
    pub memoized: Option<Term>,
    /// Whether this was split out of another function, as a loop is. A part inherits its caller's
    /// way of checking guards.
    pub is_part: bool,
    /// Whether a call outside the guard might store a value of the wrong type in a stobj.
    pub risk: Risk,
    /// An entry for each result: the stobj, if it is one.
    pub outputs: Vec<Option<Symbol>>,
    /// What a call does.
    pub body: Body,
}

/// What ACL2 has proved about a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Termination only.
    Logic,
    /// Termination. The function comes from source text that asks ACL2 to verify its guards, but
    /// nothing confirms that ACL2 did.
    Claimed,
    /// Termination and guards.
    Verified,
    /// Nothing: it is in program mode.
    Program,
    /// One of ACL2's own functions, or of the library `oslib`, defined in our prelude. Its code is
    /// right outside the guard too.
    Library,
    /// It works on a stobj directly, so its guard is checked in every mode.
    Primitive,
}

impl Class {
    pub(crate) fn is_verified(self) -> bool {
        !matches!(self, Self::Logic | Self::Claimed | Self::Program)
    }
}

/// Whether a function can call, directly or not, the updater of a stobj field that has a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Default)]
pub enum Risk {
    /// It calls no such updater.
    #[default]
    None,
    /// It calls such an updater. ACL2's name for this is invariant risk.
    Type,
    /// It calls such an updater, and the type has a `satisfies`, whose test may take any time.
    Predicate,
}

/// What a call of a function does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// It evaluates a term.
    Term(Term),
    /// It fails.
    NonExecutable,
}

const CLASSES: [(Class, &str); 6] = [
    (Class::Logic, "LOGIC"),
    (Class::Claimed, "CLAIMED"),
    (Class::Verified, "VERIFIED"),
    (Class::Program, "PROGRAM"),
    (Class::Library, "LIBRARY"),
    (Class::Primitive, "PRIMITIVE"),
];

impl Risk {
    fn symbol(self) -> Symbol {
        match self {
            Self::None => Symbol::NIL,
            Self::Type => Symbol::T,
            Self::Predicate => sym!(":PREDICATE"),
        }
    }
}

/// A fault in a form.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The smallest list that holds the fault.
    pub form: Value,
    /// What is wrong.
    pub message: String,
}

impl Problem {
    pub(crate) fn new(form: &Value, message: impl Into<String>) -> Self {
        Self { form: form.clone(), message: message.into() }
    }
}

impl Function {
    /// A function in logic mode with one result and the guard `t`.
    pub fn new(name: Symbol, formals: Vec<Symbol>, body: Body) -> Self {
        Self {
            name,
            inputs: vec![None; formals.len()],
            formals,
            badge: None,
            memoized: None,
            is_part: false,
            risk: Risk::None,
            class: Class::Logic,
            guard: Term::constant(true),
            outputs: vec![None],
            body,
        }
    }

    /// The body, if it is a term.
    pub fn term(&self) -> Option<&Term> {
        match &self.body {
            Body::Term(term) => Some(term),
            Body::NonExecutable => None,
        }
    }

    /// All the terms that a call may evaluate, the guard first.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.guard].into_iter().chain(&self.memoized).chain(self.term())
    }

    /// Whether a call can succeed.
    pub fn is_executable(&self) -> bool {
        self.body != Body::NonExecutable
    }

    /// The stobjs that it takes or returns.
    pub fn stobjs(&self) -> impl Iterator<Item = Symbol> {
        self.inputs.iter().chain(&self.outputs).flatten().copied()
    }

    /// Whether the guard is other than `t`.
    pub fn has_guard(&self) -> bool {
        self.guard != Term::constant(true)
    }

    /// Reads a `(:function ...)` form of `docs/export-format.md`. The terms are not checked.
    pub fn from_form(form: &Value) -> Result<Self, Problem> {
        let fail = |message: &str| Problem::new(form, message);
        let name =
            form.nth(1).as_symbol().ok_or_else(|| fail("expected the name of a function"))?;
        let formals = form.nth(2).as_symbols().ok_or_else(|| fail("expected a list of formals"))?;
        let mut function = Self::new(name, formals, Body::NonExecutable);
        let mut keys = Vec::new();
        for cell in form.drop_first(3).cells().step_by(2) {
            let has_value = cell.cdr().is_cons();
            let key = if has_value { cell.car().keyword_name() } else { None };
            let value = cell.nth(1);
            let bad_value = || fail(&format!("{} cannot be {}", cell.car(), Abbreviated(value)));
            match key {
                _ if keys.contains(&key) => {
                    return Err(fail(&format!("{} is given twice", cell.car())));
                }
                Some("CLASS") => {
                    function.class = CLASSES
                        .iter()
                        .find(|(_, name)| value.keyword_name() == Some(name))
                        .ok_or_else(bad_value)?
                        .0;
                }
                Some("GUARD") => function.guard = Term(value.clone()),
                Some("OUTPUTS") => {
                    function.outputs =
                        stobjs_among(value).filter(|all| !all.is_empty()).ok_or_else(bad_value)?
                }
                Some("INPUTS") => {
                    function.inputs = stobjs_among(value)
                        .filter(|all| all.len() == function.formals.len())
                        .ok_or_else(bad_value)?
                }
                Some("BADGE") => function.badge = (!value.is_nil()).then(|| value.clone()),
                Some("MEMOIZED") if *value == Value::T => {
                    function.memoized = Some(Term::constant(true))
                }
                Some("MEMOIZED") => {
                    function.memoized = (!value.is_nil()).then(|| Term(value.clone()))
                }
                Some("PART") => function.is_part = !value.is_nil(),
                Some("RISK") => {
                    function.risk = [Risk::None, Risk::Type, Risk::Predicate]
                        .into_iter()
                        .find(|risk| value.as_symbol() == Some(risk.symbol()))
                        .ok_or_else(bad_value)?
                }
                Some("BODY") => function.body = Body::Term(Term(value.clone())),
                Some("NON-EXECUTABLE") if *value == Value::T => {}
                _ => {
                    return Err(fail(&format!(
                        "{} is not a key of a function, with its value",
                        Abbreviated(cell.car())
                    )));
                }
            }
            keys.push(key);
        }
        let has = |key| keys.contains(&Some(key));
        if !has("CLASS") || has("BODY") == has("NON-EXECUTABLE") {
            return Err(fail("a function needs :CLASS, and either :BODY or :NON-EXECUTABLE"));
        }
        Ok(function)
    }

    /// The reverse of [`from_form`](Self::from_form).
    pub fn to_form(&self) -> Value {
        let mut form = vec![sym!(":FUNCTION").into(), self.name.into(), Value::list(&self.formals)];
        let mut add = |key: &str, value: Value| form.extend([Symbol::keyword(key).into(), value]);
        for (_, name) in CLASSES.iter().filter(|(class, _)| *class == self.class) {
            add("CLASS", Symbol::keyword(name).into());
        }
        add("GUARD", self.guard.clone().into());
        for (key, stobjs) in [("INPUTS", &self.inputs), ("OUTPUTS", &self.outputs)] {
            add(key, stobjs.iter().map(|stobj| stobj.unwrap_or(Symbol::NIL)).collect());
        }
        add("BADGE", self.badge.clone().unwrap_or_default());
        add("MEMOIZED", self.memoized.clone().map(Value::from).unwrap_or_default());
        add("PART", self.is_part.into());
        add("RISK", self.risk.symbol().into());
        match &self.body {
            Body::Term(term) => add("BODY", term.clone().into()),
            Body::NonExecutable => add("NON-EXECUTABLE", Value::T),
        }
        form.into()
    }
}

/// The stobj, if any, for each entry of a list of inputs or outputs. `:df` marks a float, which is
/// an ordinary value to us.
fn stobjs_among(list: &Value) -> Option<Vec<Option<Symbol>>> {
    let as_stobj = |symbol| (symbol != Symbol::NIL && symbol != sym!(":DF")).then_some(symbol);
    Some(list.as_symbols()?.into_iter().map(as_stobj).collect())
}
