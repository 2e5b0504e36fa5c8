//! Evaluates forms for [`Environment::eval`]. The runtime has no macros, so the few that a short
//! form needs are carried out here.

use crate::api::Environment;
use crate::base::memory::Ceiling;
use crate::base::{Error, ErrorKind, Result, Symbol, budget, deep_within_budget};
use crate::data::syntax::Abbreviated;
use crate::data::{Form, symbol_named};
use crate::heap::Value;
use crate::program::check::objection_to_variable;

pub(super) fn evaluate(environment: &Environment, form: &Value) -> Result<Value> {
    let _memory = Ceiling::by_default();
    FormScope { environment, variables: Value::NIL }.value(form)
}

const ORDINALS: [&str; 10] =
    ["FIRST", "SECOND", "THIRD", "FOURTH", "FIFTH", "SIXTH", "SEVENTH", "EIGHTH", "NINTH", "TENTH"];

fn malformed(form: &Value) -> Error {
    Error::new(ErrorKind::IllFormed, format!("{} is not a well-formed form", Abbreviated(form)))
}

/// For a macro such as `cadr`, the letters `A` and `D` of its cars and cdrs, outermost first.
fn path(name: &str) -> Option<String> {
    let is_path =
        |path: &&str| (2..=4).contains(&path.len()) && path.trim_matches(['A', 'D']).is_empty();
    match ORDINALS.iter().position(|&ordinal| ordinal == name) {
        Some(index) => Some(format!("A{}", "D".repeat(index))),
        None if name == "REST" => Some("D".into()),
        None => name.strip_prefix('C')?.strip_suffix('R').filter(is_path).map(String::from),
    }
}

#[derive(Clone)]
struct FormScope<'e> {
    environment: &'e Environment,
    /// An alist.
    variables: Value,
}

impl FormScope<'_> {
    fn value(&self, form: &Value) -> Result<Value> {
        budget::spend(1)?;
        match form.as_symbol() {
            Some(name) => self.variable(name),
            None if !form.is_cons() => Ok(form.clone()),
            None if !form.is_true_list() => Err(malformed(form)),
            None => deep_within_budget(|| self.compound(form)),
        }
    }

    fn variable(&self, name: Symbol) -> Result<Value> {
        let constants = &self.environment.machine().program().named_constants;
        let bound = self.variables.iter().find(|pair| pair.car().as_symbol() == Some(name));
        let constant = || constants.iter().find(|(it, _)| *it == name).map(|(_, value)| value);
        match bound.map(Value::cdr).or_else(constant) {
            Some(value) => Ok(value.clone()),
            None if name.is_keyword() || name == Symbol::T || name == Symbol::NIL => {
                Ok(name.into())
            }
            None => {
                let message =
                    format!("{name} is not a variable, or a constant of this environment");
                Err(Error::new(ErrorKind::IllFormed, message))
            }
        }
    }

    fn bind(&mut self, name: &Value, value: Value) -> Result<()> {
        if let Some(objection) = objection_to_variable(name.try_into()?) {
            return Err(Error::new(ErrorKind::IllFormed, objection));
        }
        self.variables = Value::cons(Value::cons(name, value), &self.variables);
        Ok(())
    }

    /// The forms that do not evaluate all their arguments, and then the rest.
    fn compound(&self, form: &Value) -> Result<Value> {
        let parts: Vec<_> = form.cdr().iter().collect();
        match (form.car().acl2_name().unwrap_or_default(), &parts[..]) {
            ("QUOTE", &[value]) => Ok(value.clone()),
            ("IF", &[test, yes, no]) => {
                self.value(if self.value(test)?.is_nil() { no } else { yes })
            }
            (name @ ("AND" | "OR"), _) => {
                let mut value = Value::from(name == "AND");
                for part in parts {
                    value = self.value(part)?;
                    if value.is_nil() == (name == "AND") {
                        break;
                    }
                }
                Ok(value)
            }
            ("COND", _) => self.cond(form),
            (name @ ("LET" | "LET*"), &[bindings, body]) if bindings.is_true_list() => {
                let mut inner = self.clone();
                for binding in bindings {
                    let [variable, part] = binding.parts().ok_or_else(|| malformed(form))?;
                    let scope = if name == "LET" { self } else { &inner };
                    let value = scope.value(part)?;
                    inner.bind(variable, value)?;
                }
                inner.value(body)
            }
            ("MV-LET", &[variables, part, body]) => {
                let mut inner = self.clone();
                let values = self.value(part)?;
                if variables.iter().count() != values.iter().count().max(2) {
                    return Err(malformed(form));
                }
                for (variable, value) in variables.iter().zip(&values) {
                    inner.bind(variable, value.clone())?;
                }
                inner.value(body)
            }
            ("QUOTE" | "IF" | "LET" | "LET*" | "MV-LET", _) => Err(malformed(form)),
            _ => {
                let values = parts.into_iter().map(|part| self.value(part));
                self.operation(form, &values.collect::<Result<Vec<_>>>()?)
            }
        }
    }

    fn cond(&self, form: &Value) -> Result<Value> {
        for clause in form.cdr() {
            if !clause.is_cons() {
                return Err(malformed(form));
            }
            let test = self.value(clause.car())?;
            if test.is_nil() {
                continue;
            }
            return match clause.cdr().parts() {
                Some([result]) => self.value(result),
                None if clause.cdr().is_nil() => Ok(test),
                None => Err(malformed(form)),
            };
        }
        Ok(Value::NIL)
    }

    fn call(&self, function: &str, arguments: &[&Value]) -> Result<Value> {
        let arguments: Vec<_> = arguments.iter().copied().cloned().collect();
        self.environment.apply(symbol_named(function).into(), &arguments)
    }

    /// What a macro such as `+` expands to: `function` on each value and on the result for the
    /// rest.
    fn fold(&self, function: &str, values: &[Value], empty: Value) -> Result<Value> {
        let Some((last, others)) = values.split_last() else { return Ok(empty) };
        others.iter().try_rfold(last.clone(), |rest, value| self.call(function, &[value, &rest]))
    }

    fn operation(&self, form: &Value, values: &[Value]) -> Result<Value> {
        let name = form.car().acl2_name().unwrap_or_default();
        let integer = |n: i8| Value::from(n);
        let less = |x, y| self.call("<", &[x, y]);
        match (name, values) {
            ("LIST", _) | ("MV", [_, _, ..]) => Ok(values.into()),
            ("LIST*", [_, ..]) => self.fold("CONS", values, Value::NIL),
            ("APPEND", _) => self.fold("BINARY-APPEND", values, Value::NIL),
            ("+", [x]) => self.call("BINARY-+", &[&integer(0), x]),
            ("*", [x]) => self.call("BINARY-*", &[&integer(1), x]),
            ("+", _) => self.fold("BINARY-+", values, integer(0)),
            ("*", _) => self.fold("BINARY-*", values, integer(1)),
            ("-", [x]) => self.call("UNARY--", &[x]),
            ("/", [x]) => self.call("UNARY-/", &[x]),
            ("-", [x, y]) => self.call("BINARY-+", &[x, &self.call("UNARY--", &[y])?]),
            ("/", [x, y]) => self.call("BINARY-*", &[x, &self.call("UNARY-/", &[y])?]),
            ("1+", [x]) => self.call("BINARY-+", &[&integer(1), x]),
            ("1-", [x]) => self.call("BINARY-+", &[&integer(-1), x]),
            (">", [x, y]) => less(y, x),
            ("<=", [x, y]) => Ok(less(y, x)?.is_nil().into()),
            (">=", [x, y]) => Ok(less(x, y)?.is_nil().into()),
            ("LOGAND", _) => self.fold("BINARY-LOGAND", values, integer(-1)),
            ("LOGIOR", _) => self.fold("BINARY-LOGIOR", values, integer(0)),
            ("LOGXOR", _) => self.fold("BINARY-LOGXOR", values, integer(0)),
            ("MV" | "LIST*" | "-" | "/" | "1+" | "1-" | ">" | "<=" | ">=", _) => {
                Err(malformed(form))
            }
            _ => match (path(name), values) {
                (Some(path), [x]) => path
                    .chars()
                    .try_rfold(x.clone(), |x, letter| self.call(&format!("C{letter}R"), &[&x])),
                (Some(_), _) => Err(malformed(form)),
                (None, _) => self.environment.apply(self.function(form.car()), values),
            },
        }
    }

    /// The name itself, or that of the function that `defun-inline` made for it.
    fn function(&self, name: &Value) -> Value {
        let program = self.environment.machine().program();
        if let Some(symbol) = name.as_symbol()
            && program.callee(symbol).is_none()
        {
            let inlined_name = [symbol.name(), b"$INLINE"].concat();
            let inlined = program.packages.intern(symbol.package(), &inlined_name);
            if program.find(inlined).is_some() {
                return inlined.into();
            }
        }
        name.clone()
    }
}
