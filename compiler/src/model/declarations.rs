//! The lists of variables and the `declare` forms of a definition or a `let`.

use acl2_runtime::internals::{
    Abbreviated, Form, objection_to_variable, objection_to_variable_count,
};
use acl2_runtime::{Symbol, Value, sym};

use super::stobjs::state;
use crate::source::{Fault, Trail};

/// The keys of `xargs` that matter only to proofs.
const PROOF_KEYS: [&str; 13] = [
    "MEASURE",
    "MEASURE-DEBUG",
    "RULER-EXTENDERS",
    "WELL-FOUNDED-RELATION",
    "HINTS",
    "GUARD-HINTS",
    "GUARD-DEBUG",
    "GUARD-SIMPLIFY",
    "OTF-FLG",
    "NORMALIZE",
    "LOOP$-RECURSION",
    "TYPE-PRESCRIPTION",
    "STD-HINTS",
];

#[derive(Clone, Default)]
pub(crate) struct Declarations {
    /// The conjuncts of the guard, in order. Types are among them.
    pub guards: Vec<Value>,
    /// The tests that the `type` declarations amount to.
    pub types: Vec<Value>,
    /// Whether the types follow from the guard, rather than being part of it.
    pub splits_types: bool,
    pub stobjs: Vec<Symbol>,
    pub is_program_mode: Option<bool>,
    pub verifies_guards: Option<bool>,
    pub is_non_executable: bool,
    /// Whether we wrote the function, which may then handle stobjs as it likes.
    pub is_trusted: bool,
    /// For a loop, the variables that each iteration passes on unchanged.
    pub loop_arguments: Vec<Symbol>,
}

impl Declarations {
    /// Splits what follows the formals or the bindings into the declarations and the body.
    pub fn parse<'a>(
        forms: &'a Value,
        variables: &[Symbol],
        trail: &Trail,
    ) -> Result<(Self, &'a Value), Fault> {
        let mut declarations = Self::default();
        let is_declaration = |form: &Value| form.car().acl2_name() == Some("DECLARE");
        for cell in forms.cells() {
            let form = cell.car();
            if is_declaration(form) {
                for declaration in form.cdr() {
                    declarations.add(declaration, variables, &trail.to(declaration))?;
                }
            } else if cell.cdr().is_nil() {
                if declarations.splits_types {
                    declarations.guards.retain(|guard| !declarations.types.contains(guard));
                }
                return Ok((declarations, form));
            } else if form.as_bytes().is_none() {
                let fault =
                    trail.to(cell.nth(1)).fault("a body is a single form, and this comes after it");
                return Err(if is_declaration(cell.nth(1)) {
                    fault.help("declarations go before the body")
                } else {
                    fault
                });
            }
        }
        trail.fail("the body is missing")
    }

    /// A formal that is named `state` is that stobj, whether or not it is declared so.
    pub fn take_state_among(&mut self, formals: &[Symbol]) {
        if formals.contains(&state()) && !self.stobjs.contains(&state()) {
            self.stobjs.push(state());
        }
    }

    fn add(
        &mut self,
        declaration: &Value,
        variables: &[Symbol],
        trail: &Trail,
    ) -> Result<(), Fault> {
        let bound = |names: &Value| {
            let stray = names
                .iter()
                .find(|name| name.as_symbol().is_none_or(|name| !variables.contains(&name)));
            let Some(name) = stray else { return Ok(()) };
            trail.to(name).fail(format!("{} is declared, but not bound here", Abbreviated(name)))
        };
        match declaration.car().acl2_name() {
            Some("IGNORE" | "IGNORABLE" | "IRRELEVANT") => bound(declaration.cdr()),
            Some("OPTIMIZE" | "INLINE" | "NOTINLINE") => Ok(()),
            Some("TYPE") => {
                for variable in declaration.drop_first(2) {
                    let test = Value::list([&sym!("%%TYPEP").into(), variable, declaration.nth(1)]);
                    self.guards.push(test.clone());
                    self.types.push(test);
                }
                bound(declaration.drop_first(2))
            }
            Some("XARGS") => {
                for cell in declaration.cdr().cells().step_by(2) {
                    self.add_xarg(cell, &trail.to(cell.car()))?;
                }
                Ok(())
            }
            _ => trail.fail(
                "expected a declaration: \
                 `xargs`, `type`, `ignore`, `ignorable`, `irrelevant` or `optimize`",
            ),
        }
    }

    fn add_xarg(&mut self, cell: &Value, trail: &Trail) -> Result<(), Fault> {
        let value = cell.nth(1);
        match cell.car().keyword_name() {
            _ if !cell.cdr().is_cons() => {
                return trail.fail(format!("{} has no value", Abbreviated(cell.car())));
            }
            Some("GUARD") => self.guards.push(value.clone()),
            Some("SPLIT-TYPES") => self.splits_types = !value.is_nil(),
            Some("VERIFY-GUARDS") => self.verifies_guards = Some(!value.is_nil()),
            Some("NON-EXECUTABLE") => self.is_non_executable = !value.is_nil(),
            Some("MODE") => match value.keyword_name() {
                Some(mode @ ("PROGRAM" | "LOGIC")) => {
                    self.is_program_mode = Some(mode == "PROGRAM")
                }
                _ => return trail.fail(":MODE is :LOGIC or :PROGRAM"),
            },
            Some("STOBJS") => {
                let names = value.as_symbols().or_else(|| value.as_symbol().map(|name| vec![name]));
                self.stobjs.extend(
                    names.ok_or_else(|| trail.fault(":STOBJS takes a name or a list of names"))?,
                );
            }
            Some("DFS") => {
                let names = if value.is_cons() || value.is_nil() {
                    value.clone()
                } else {
                    Value::list([value])
                };
                self.guards
                    .extend(names.iter().map(|name| Value::list([&sym!("DFP").into(), name])));
            }
            Some(key) if PROOF_KEYS.contains(&key) => {}
            _ => {
                let fault =
                    trail.fault(format!("{} is not a key of `xargs`", Abbreviated(cell.car())));
                let known = PROOF_KEYS
                    .into_iter()
                    .chain(["GUARD", "VERIFY-GUARDS", "MODE", "STOBJS"])
                    .map(Symbol::keyword);
                return Err(match cell.car().as_symbol() {
                    Some(key) => fault.suggest(key, known),
                    None => fault,
                });
            }
        }
        Ok(())
    }
}

/// A list of distinct, legal variables.
pub(crate) fn variables(list: &Value, trail: &Trail) -> Result<Vec<Symbol>, Fault> {
    let trail = trail.to(list);
    if !list.is_true_list() {
        return trail
            .fail(format!("expected a list of variables, but found {}", Abbreviated(list)));
    }
    if let Some(message) = objection_to_variable_count(list) {
        return trail.fail(message);
    }
    let mut variables = Vec::new();
    for cell in list.cells() {
        let objection = match cell.car().as_symbol() {
            None => Some(format!(
                "{} cannot be a variable: it is not a symbol",
                Abbreviated(cell.car())
            )),
            Some(name) if variables.contains(&name) => {
                Some(format!("the variable {name} is bound twice"))
            }
            Some(name) => objection_to_variable(name),
        };
        if let Some(message) = objection {
            return trail.to(cell).to(cell.car()).fail(message);
        }
        variables.extend(cell.car().as_symbol());
    }
    Ok(variables)
}
