//! Events that define stobjs. `prelude/stobjs.lisp` writes out their functions.

use std::collections::HashMap;
use std::rc::Rc;

use acl2_runtime::internals::{Class, Form, Layout, deep, is_constant_name};
use acl2_runtime::{Symbol, Value, sym};

use super::{Book, Declarations, variables};
use crate::diagnostic::{Fault, Trail};
use crate::shapes::Shape;
use crate::world::{Code, FunctionEntry, Stobj, World};

/// A function that works on a stobj directly.
struct Primitive {
    name: Value,
    formals: Vec<Symbol>,
    inputs: Shape,
    outputs: Option<Shape>,
    guard: Value,
    body: Value,
}

fn shape(list: &Value) -> Shape {
    list.iter().map(|stobj| stobj.as_symbol().filter(|_| !stobj.is_nil())).collect()
}

impl World {
    pub fn stobj(&self, name: Symbol) -> Option<&Stobj> {
        self.stobjs.iter().find(|stobj| stobj.layout.name == name)
    }

    pub fn expect_stobj(&self, name: &Value, trail: &Trail) -> Result<&Stobj, Fault> {
        name.as_symbol()
            .and_then(|name| self.stobj(name))
            .ok_or_else(|| trail.to(name).fault(format!("{name} is not a stobj")))
    }

    pub fn defstobj(&mut self, form: &Value, trail: &Trail, book: &mut Book) -> Result<(), Fault> {
        let malformed = || {
            trail.fault("expected a stobj's name and fields, with a natural number for the length of each array")
        };
        let [_, name, recognizer, creator, congruent, fields] =
            form.parts().ok_or_else(malformed)?;
        variables(&Value::list([name]), trail)?;
        let fields = fields
            .iter()
            .map(|field| self.with_known_length(field, trail))
            .collect::<Result<Value, _>>()?;
        let earlier = self
            .stobjs
            .iter()
            .map(|stobj| Value::list([stobj.layout.name, stobj.recognizer, stobj.creator]))
            .collect();
        let arguments = [name, recognizer, creator, &fields, &earlier].map(Form::quoted);
        let parts =
            self.evaluate(&Value::cons(sym!("%%STOBJ-PARTS"), arguments), "this stobj", trail)?;
        let layout = Layout::from_form(parts.car()).ok_or_else(malformed)?;
        let family = if congruent.is_nil() {
            layout.name
        } else {
            self.expect_stobj(congruent, trail)?.family
        };
        let creator = creator.as_symbol().ok_or_else(malformed)?;
        self.add_stobj(Stobj { recognizer: layout.recognizer, layout, creator, family }, trail)?;
        for function in parts.cdr() {
            let [name, formals, inputs, outputs, guard, body] =
                function.parts().ok_or_else(malformed)?;
            let (formals, outputs) = (variables(formals, trail)?, Some(shape(outputs)));
            let primitive = Primitive {
                name: name.clone(),
                formals,
                inputs: shape(inputs),
                outputs,
                guard: guard.clone(),
                body: body.clone(),
            };
            self.add_primitive(primitive, trail, book)?;
        }
        Ok(())
    }

    /// The length of an array may be given by a constant.
    fn with_known_length(&mut self, field: &Value, trail: &Trail) -> Result<Value, Fault> {
        let field_type = field.nth(1);
        match field_type
            .nth(2)
            .car()
            .as_symbol()
            .filter(|&name| is_constant_name(name) && field_type.car().acl2_name() == Some("ARRAY"))
        {
            Some(name) => {
                let known = Value::list([
                    field_type.car().clone(),
                    field_type.nth(1).clone(),
                    Value::list([self.constant(name, trail)?]),
                ]);
                Ok(Value::cons(field.car(), Value::cons(known, field.drop_first(2))))
            }
            None => Ok(field.clone()),
        }
    }

    fn add_stobj(&mut self, stobj: Stobj, trail: &Trail) -> Result<(), Fault> {
        match self.stobj(stobj.layout.name) {
            Some(earlier) if earlier.layout.form == stobj.layout.form => {}
            Some(_) => {
                return trail
                    .fail(format!("{} is already defined, in a different way", stobj.layout.name));
            }
            None => {
                self.machine.define_stobj(stobj.layout.clone());
                self.stobjs.push(stobj);
            }
        }
        Ok(())
    }

    fn add_primitive(
        &mut self,
        primitive: Primitive,
        trail: &Trail,
        book: &Book,
    ) -> Result<(), Fault> {
        let Primitive { name, formals, inputs, outputs, guard, body } = primitive;
        let name = self.new_name(&name, trail, book)?;
        // Those that make a stobj or reach into a child need `with-local-stobj` or `stobj-let`.
        let is_plain = inputs.iter().flatten().count() == 1
            && outputs.iter().flatten().flatten().all(|stobj| inputs.contains(&Some(*stobj)));
        let stobjs = inputs.iter().flatten().copied().collect();
        let declarations = Declarations {
            guards: vec![guard],
            stobjs,
            is_trusted: true,
            ..Declarations::default()
        };
        let code = Code::Source { declarations: Rc::new(declarations), is_executable: true };
        let source = Some(Value::list([Value::list(&formals), body]));
        let entry = FunctionEntry {
            trail: trail.clone(),
            formals,
            inputs,
            outputs,
            class: Class::Primitive,
            clique: Rc::new([name]),
            source,
            code,
        };
        self.add_function(name, entry)?;
        if is_plain {
            self.note_own(name, book);
        }
        Ok(())
    }

    /// Declares a stobj that has the fields of `foundation`.
    pub fn add_abstract_stobj(&mut self, names: [&Value; 4], trail: &Trail) -> Result<(), Fault> {
        let [name, foundation, recognizer, creator] = names;
        let layout = Layout::from_form(&Value::cons(
            name,
            self.expect_stobj(foundation, trail)?.layout.form.cdr(),
        ));
        let (Some(layout), Some(recognizer), Some(creator)) =
            (layout, recognizer.as_symbol(), creator.as_symbol())
        else {
            return trail
                .fail("expected the names of an abstract stobj, its recognizer and its creator");
        };
        self.add_stobj(Stobj { family: layout.name, layout, recognizer, creator }, trail)
    }

    /// Each function runs its `:exec` function, under the guard of its `:logic` one.
    pub(super) fn defabsstobj(
        &mut self,
        form: &Value,
        trail: &Trail,
        book: &mut Book,
    ) -> Result<(), Fault> {
        let (name, foundation, recognizer, creator) =
            (form.nth(1), form.nth(2), form.nth(3), form.nth(4));
        self.add_abstract_stobj([name, foundation, recognizer.car(), creator.car()], trail)?;
        let (stobj, x) = (name.as_symbol(), sym!("X"));
        let test = Value::list([
            sym!("OR").into(),
            Value::list([sym!("%%LIVE-STOBJP"), x]),
            Value::list([recognizer.nth(1), &x.into()]),
        ]);
        let simple = |name: &Value, formals: Vec<Symbol>, output, body| Primitive {
            name: name.clone(),
            inputs: vec![None; formals.len()],
            formals,
            outputs: Some(vec![output]),
            guard: Value::T,
            body,
        };
        self.add_primitive(simple(recognizer.car(), vec![x], None, test), trail, book)?;
        self.add_primitive(
            simple(creator.car(), Vec::new(), stobj, Value::list([creator.nth(2)])),
            trail,
            book,
        )?;
        for export in form.drop_first(5) {
            let (logic, exec) = (
                self.function_behind(export.nth(1), trail)?,
                self.function_behind(export.nth(2), trail)?,
            );
            let abstracted = |symbol: Symbol| {
                if foundation.as_symbol() == Some(symbol) {
                    stobj.unwrap_or(symbol)
                } else {
                    symbol
                }
            };
            let formals: Vec<_> = exec.formals.iter().copied().map(abstracted).collect();
            let guards = match &logic.code {
                Code::Source { declarations, .. } => declarations
                    .guards
                    .iter()
                    .map(|guard| exported(guard, form.drop_first(3), &mut HashMap::new()))
                    .collect(),
                _ => Value::NIL,
            };
            let renaming = logic
                .formals
                .iter()
                .zip(&formals)
                .map(|(inner, outer)| Value::list([inner, outer]))
                .collect();
            let guard =
                Value::list([sym!("LET").into(), renaming, Value::cons(sym!("AND"), guards)]);
            let (inputs, body) = (
                exec.inputs.iter().map(|input| input.map(abstracted)).collect(),
                Value::cons(export.nth(2), &formals),
            );
            self.add_primitive(
                Primitive {
                    name: export.car().clone(),
                    formals,
                    inputs,
                    outputs: None,
                    guard,
                    body,
                },
                trail,
                book,
            )?;
        }
        Ok(())
    }
}

/// `form` with each `:logic` function replaced by the one that is exported for it.
/// What labels share is `done` once.
fn exported(form: &Value, exports: &Value, done: &mut HashMap<usize, Value>) -> Value {
    if !form.is_cons() || form.car().acl2_name() == Some("QUOTE") || !form.is_true_list() {
        return form.clone();
    }
    if let Some(known) = done.get(&form.identity()) {
        return known.clone();
    }
    let head = exports
        .iter()
        .find(|export| export.nth(1) == form.car())
        .map(|export| export.car().clone());
    let mut part = |part| deep(|| exported(part, exports, done));
    let head = head.unwrap_or_else(|| part(form.car()));
    let new = Value::cons(head, Value::list(form.cdr().iter().map(part)));
    done.insert(form.identity(), new.clone());
    new
}
