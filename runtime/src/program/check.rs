//! Whether a translated definition is well-formed.

use hashbrown::{HashMap, HashSet};

use crate::base::{Result, Symbol, deep, stack, try_deep};
use crate::data::package::{self, COMMON_LISP};
use crate::data::syntax::Abbreviated;
use crate::data::{Form, Version};
use crate::heap::Value;
use crate::program::{Builtin, Function, Node, Problem, SpecialForm};

/// The symbols of Common Lisp that ACL2 will not bind, as `scripts/record` gets them.
const SPECIAL_NAMES: &str = include_str!("../../data/common-lisp-specials.txt");

fn is_special(name: &[u8]) -> bool {
    package::names(SPECIAL_NAMES).any(|special| special == name)
}

/// The symbols of ACL2's `*common-lisp-specials-and-constants*`.
pub fn common_lisp_specials() -> impl Iterator<Item = Symbol> {
    package::names(SPECIAL_NAMES).map(Symbol::acl2)
}

/// Whether `symbol` has the shape of a constant's name, `*name*`.
pub fn is_constant_name(symbol: Symbol) -> bool {
    let name = symbol.name();
    name.starts_with(b"*")
        && name.ends_with(b"*")
        && !symbol.is_keyword()
        && symbol.package() != COMMON_LISP
}

/// An error message if there are too many variables to bind at once. The number is limited because
/// variables are found by linear search.
pub fn objection_to_variable_count(variables: &Value) -> Option<String> {
    const MOST: usize = 10_000;
    variables.iter().nth(MOST).map(|_| format!("more than {MOST} variables are bound at once"))
}

/// Why `symbol` cannot be a variable, if so.
pub fn objection_to_variable(symbol: Symbol) -> Option<String> {
    let name = symbol.name();
    let reason = match symbol.package() {
        _ if symbol == Symbol::NIL || symbol == Symbol::T || symbol.is_keyword() => {
            "it stands for itself"
        }
        _ if is_constant_name(symbol) => "a name between stars is for a constant",
        _ if name.starts_with(b"&") => "a name that starts with & is for a macro's argument list",
        COMMON_LISP if !package::acl2_imports(name) || is_special(name) => {
            "Common Lisp reserves it"
        }
        _ => return None,
    };
    Some(format!("{symbol} cannot be a variable: {reason}"))
}

/// Why `symbol` cannot name a new function, if so.
pub fn objection_to_function_name(symbol: Symbol) -> Option<String> {
    let reason = match symbol.package() {
        _ if symbol.is_keyword() => "it is a keyword",
        _ if Builtin::named(symbol).is_some() && !Version::is_optional(symbol) => "it is built in",
        COMMON_LISP => "Common Lisp reserves it",
        _ => return None,
    };
    Some(format!("{symbol} cannot be defined: {reason}"))
}

/// The message for a call with the wrong number of arguments.
pub fn arity_mismatch(function: impl std::fmt::Display, expected: usize, given: usize) -> String {
    let plural = if expected == 1 { "" } else { "s" };
    format!("{function} takes {expected} argument{plural}, but is given {given}")
}

/// All that is wrong with `function`, apart from its name and from calls of unknown functions.
pub fn check_function(
    function: &Function,
    arity: &dyn Fn(Symbol) -> Option<usize>,
) -> Vec<Problem> {
    let mut checker = Checker { arity, problems: Vec::new(), seen: HashSet::new() };
    let formals = Value::list(&function.formals);
    checker.formals(&formals);
    for term in function.terms() {
        checker.term(term.as_ref(), term.as_ref(), &formals);
        if checker.problems.is_empty() {
            let message = match size(term.as_ref(), &mut HashMap::new()) {
                Ok(..=MAX_TERMS) => continue,
                Ok(_) => format!("written out, this has more than {MAX_TERMS} subterms"),
                Err(error) => error.to_string(),
            };
            checker.report(term.as_ref(), message);
        }
    }
    checker.problems
}

/// The most subterms in a term once it is written out. Labels and `Term::clone` share structure, so
/// a term that is small in memory may be huge to compile.
const MAX_TERMS: u64 = 1 << 22;

/// How many subterms the compiler may visit in `term`, counting a shared one at each use.
fn size(term: &Value, known: &mut HashMap<u64, u64>) -> Result<u64> {
    if let Some(&size) = known.get(&term.identity()) {
        return Ok(size);
    }
    let first = term.nth(1);
    let second = term.nth(2);
    let third = term.nth(3);
    let parts: Vec<_> = match (Node::of(term), term.car().acl2_name()) {
        (Node::Variable(_) | Node::Constant(_), _) => return Ok(1),
        (Node::Lambda { body, arguments, .. }, _) => arguments.iter().chain([body]).collect(),
        (_, Some("IF")) if first == second => vec![first, third],
        // Unless the mode is a constant, the body is compiled once for each of the four modes.
        _ if SpecialForm::of(term) == Some(SpecialForm::WithGuardChecking) => {
            vec![second, third, third, third, third]
        }
        (Node::Call(_, arguments), _) => arguments.iter().collect(),
    };
    let add = |sum: u64, part| try_deep(|| size(part, known)).map(|size| sum.saturating_add(size));
    let size = parts.into_iter().try_fold(1, add)?;
    if term.obj().is_aliased() {
        known.insert(term.identity(), size);
    }
    Ok(size)
}

struct Checker<'a> {
    arity: &'a dyn Fn(Symbol) -> Option<usize>,
    problems: Vec<Problem>,
    /// Shared terms, each with the formals that it was checked under.
    seen: HashSet<(u64, u64)>,
}

impl Checker<'_> {
    fn report(&mut self, form: &Value, message: String) {
        self.problems.push(Problem::new(form, message));
    }

    fn formals(&mut self, formals: &Value) {
        if let Some(message) = objection_to_variable_count(formals) {
            return self.report(formals, message);
        }
        let mut seen = HashSet::new();
        for formal in formals.iter().filter_map(Value::as_symbol) {
            let repeated =
                (!seen.insert(formal)).then(|| format!("the variable {formal} is bound twice"));
            if let Some(message) = objection_to_variable(formal).or(repeated) {
                self.report(formals, message);
            }
        }
    }

    fn term(&mut self, term: &Value, parent: &Value, scope: &Value) {
        if term.is_cons()
            && term.obj().is_aliased()
            && !self.seen.insert((term.identity(), scope.identity()))
        {
            return;
        }
        if let Err(error) = stack::check() {
            return self.report(parent, error.to_string());
        }
        let (callee, expected, arguments) = match Node::of(term) {
            Node::Variable(_) if scope.iter().any(|formal| formal == term) => return,
            Node::Variable(name) => {
                return self.report(parent, format!("the variable {name} is not bound here"));
            }
            Node::Constant(_) if term.parts::<2>().is_some() => return,
            Node::Call(function, arguments) if arguments.is_true_list() => {
                (term.car(), (self.arity)(function), arguments)
            }
            Node::Lambda { formals, body, arguments }
                if is_lambda(term.car()) && arguments.is_true_list() =>
            {
                self.formals(formals);
                deep(|| self.term(body, term.car(), formals));
                (term.car().car(), Some(formals.iter().count()), arguments)
            }
            _ => {
                return self
                    .report(parent, format!("{} is not a translated term", Abbreviated(term)));
            }
        };
        let given = arguments.iter().count();
        if let Some(expected) = expected.filter(|&expected| expected != given) {
            self.report(term, arity_mismatch(callee, expected, given));
        }
        for argument in arguments {
            deep(|| self.term(argument, term, scope));
        }
    }
}

fn is_lambda(form: &Value) -> bool {
    form.parts().is_some_and(|[head, formals, _]| {
        head.acl2_name() == Some("LAMBDA") && formals.as_symbols().is_some()
    })
}
