//! Macros: their definitions, their argument lists, and how a call fills those.

use std::cell::Cell;

use acl2_runtime::internals::{Abbreviated, Form, FunctionId};
use acl2_runtime::{Symbol, Value};

use super::declarations::{Declarations, variables};
use crate::source::{Fault, Trail};

pub(crate) struct Macro {
    pub trail: Trail,
    pub form: Value,
    pub arguments: MacroArguments,
    pub declarations: Declarations,
    pub body: Value,
    /// The function that computes the macro's expansion. The macro's first use sets this.
    pub expander: Cell<Option<FunctionId>>,
}

impl Macro {
    /// Reads `(name arguments declarations... body)`.
    pub fn parse(form: &Value, trail: &Trail) -> Result<Self, Fault> {
        if !form.cdr().is_cons() {
            return trail.fail("expected (defmacro name (arguments) body)");
        }
        let arguments = MacroArguments::parse(form.nth(1), &trail.to(form.nth(1)))?;
        let (declarations, body) =
            Declarations::parse(form.drop_first(2), &arguments.variables(), trail)?;
        Ok(Self {
            trail: trail.clone(),
            form: Value::list([form.nth(1), body]),
            arguments,
            declarations,
            body: body.clone(),
            expander: Default::default(),
        })
    }
}

#[derive(Default)]
pub(crate) struct MacroArguments {
    whole: Option<Symbol>,
    required: Vec<Symbol>,
    optional: Vec<Defaulted>,
    rest: Option<Symbol>,
    keys: Option<Vec<Defaulted>>,
    allows_other_keys: bool,
}

/// An argument that a call may leave out.
struct Defaulted {
    key: Symbol,
    variable: Symbol,
    default: Value,
    /// The variable that tells whether it was given.
    supplied: Option<Symbol>,
}

/// In the order that they must come in.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Section {
    Required,
    Optional,
    Rest,
    Keys,
    End,
}

impl MacroArguments {
    pub fn parse(mut list: &Value, trail: &Trail) -> Result<Self, Fault> {
        let mut arguments = Self::default();
        if list.car().acl2_name() == Some("&WHOLE") {
            arguments.whole = list.nth(1).as_symbol();
            list = list.drop_first(2);
        }
        let mut section = Section::Required;
        for item in list {
            let misplaced = || {
                trail.to(item).fault(format!(
                    "{} does not belong here in a macro's arguments",
                    Abbreviated(item)
                ))
            };
            let next = match item.acl2_name() {
                Some("&OPTIONAL") => Some(Section::Optional),
                Some("&REST" | "&BODY") => Some(Section::Rest),
                Some("&KEY") => Some(Section::Keys),
                Some("&ALLOW-OTHER-KEYS") => Some(Section::End),
                _ => None,
            };
            match (next, section) {
                (Some(next), _) if next <= section => return Err(misplaced()),
                (Some(next), _) => {
                    section = next;
                    arguments.allows_other_keys = next == Section::End;
                    if next == Section::Keys {
                        arguments.keys = Some(Vec::new());
                    }
                }
                (None, Section::Required) => {
                    arguments.required.push(item.as_symbol().ok_or_else(misplaced)?)
                }
                (None, Section::Optional) => {
                    arguments.optional.push(Defaulted::parse(item, trail)?)
                }
                (None, Section::Rest) if arguments.rest.is_none() => {
                    arguments.rest = Some(item.as_symbol().ok_or_else(misplaced)?)
                }
                (None, Section::Keys) => {
                    arguments.keys.get_or_insert_default().push(Defaulted::parse(item, trail)?)
                }
                (None, _) => return Err(misplaced()),
            }
        }
        if !list.is_true_list() {
            return trail.fail(
                "a macro's arguments are a list that ends in `nil`; use `&rest` for the rest",
            );
        }
        variables(&Value::list(arguments.variables()), trail)?;
        Ok(arguments)
    }

    /// The variables, in the order of [`bind`](Self::bind).
    pub fn variables(&self) -> Vec<Symbol> {
        let defaulted = self.optional.iter().chain(self.keys.iter().flatten());
        let mut variables: Vec<_> =
            self.whole.iter().chain(&self.required).chain(&self.rest).copied().collect();
        for argument in defaulted {
            variables.push(argument.variable);
            variables.extend(argument.supplied);
        }
        variables
    }

    /// A value for each variable.
    pub fn bind(&self, name: Symbol, call: &Value, trail: &Trail) -> Result<Vec<Value>, Fault> {
        let least = self.required.len();
        let most = self.required.len() + self.optional.len();
        let given = call.cdr().iter().count();
        let rest = call.drop_first(1 + most);
        let is_open = self.rest.is_some() || self.keys.is_some();
        if given < least || (given > most && !is_open) {
            let (bound, count) = if least == most && !is_open {
                ("", least)
            } else if given < least {
                ("at least ", least)
            } else {
                ("at most ", most)
            };
            return trail.fail(format!(
                "{name} takes {bound}{count} argument{}, but is given {given}",
                if count == 1 { "" } else { "s" }
            ));
        }
        let mut values = Vec::new();
        if self.whole.is_some() {
            values.push(call.clone());
        }
        values.extend(call.cdr().iter().take(least).cloned());
        if self.rest.is_some() {
            values.push(rest.clone());
        }
        let mut optional = call.drop_first(1 + least).iter();
        for argument in &self.optional {
            argument.bind(optional.next(), &mut values);
        }
        if let Some(keys) = &self.keys {
            self.check_keys(name, keys, rest, trail)?;
            for argument in keys {
                let cell = rest
                    .cells()
                    .step_by(2)
                    .find(|cell| cell.car().as_symbol() == Some(argument.key));
                argument.bind(cell.map(|cell| cell.nth(1)), &mut values);
            }
        }
        Ok(values)
    }

    fn check_keys(
        &self,
        name: Symbol,
        keys: &[Defaulted],
        given: &Value,
        trail: &Trail,
    ) -> Result<(), Fault> {
        let allows_others = self.allows_other_keys
            || given.property("ALLOW-OTHER-KEYS").is_some_and(|value| !value.is_nil());
        for cell in given.cells().step_by(2) {
            let trail = trail.to(cell.car());
            let is_pair = cell.car().keyword_name().is_some() && cell.cdr().is_cons();
            let key = if is_pair { cell.car().as_symbol() } else { None };
            let Some(key) = key else {
                return trail.fail(format!("{name} takes a keyword and its value here"));
            };
            if !allows_others && keys.iter().all(|known| known.key != key) {
                return Err(trail
                    .fault(format!("{name} has no keyword {key}"))
                    .suggest(key, keys.iter().map(|known| known.key)));
            }
        }
        Ok(())
    }
}

impl Defaulted {
    /// `x`, `(x 'default)` or `(x 'default supplied)`. A keyword argument may have `(:key x)` for
    /// `x`.
    fn parse(item: &Value, trail: &Trail) -> Result<Self, Fault> {
        let name = if item.is_cons() { item.car() } else { item };
        let variable = if name.is_cons() { name.nth(1) } else { name }.as_symbol();
        let variable = variable
            .ok_or_else(|| trail.to(item).fault("expected a variable, or (variable 'default)"))?;
        if item.cdr().is_cons() && item.nth(1).car().acl2_name() != Some("QUOTE") {
            return trail.to(item).fail("the default of a macro's argument must be quoted");
        }
        let stated_key = if name.is_cons() { name.car().as_symbol() } else { None };
        let key = stated_key.unwrap_or_else(|| Symbol::keyword(variable.name()));
        let supplied = item.drop_first(2).iter().next().and_then(Value::as_symbol);
        Ok(Self { key, variable, default: item.nth(1).nth(1).clone(), supplied })
    }

    fn bind(&self, given: Option<&Value>, values: &mut Vec<Value>) {
        values.push(given.unwrap_or(&self.default).clone());
        if self.supplied.is_some() {
            values.push(given.is_some().into());
        }
    }
}
