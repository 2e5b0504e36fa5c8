//! Events that define stobjs. `prelude/stobjs.lisp` writes out their functions.

use std::collections::{HashSet, hash_map};
use std::rc::Rc;

use acl2_runtime::internals::{Class, Element, FieldKind, Form, Layout, Risk, is_constant_name};
use acl2_runtime::{Symbol, Value, sym};

use super::definitions::{add_function, new_name, note_own};
use super::{Book, Role};
use crate::model::{
    Attributes, Constant, Declarations, DefinedFunction, DefinedStobj, LazyBody, Meaning, Shape,
    World, variables,
};
use crate::source::{Fault, Trail};
use crate::translate::{constant_value, evaluate};

// Places in a field's form, which `prelude/stobjs.lisp` describes.
const TYPE: usize = 1;
const ACCESSOR: usize = 4;
const UPDATER: usize = 5;
const KEYS: usize = 12;

/// A function that works on a stobj directly.
pub(super) struct Primitive {
    pub name: Value,
    pub formals: Vec<Symbol>,
    pub inputs: Shape,
    pub outputs: Option<Shape>,
    pub guard: Value,
    pub body: Value,
}

/// What an update with the wrong value would mean for a field of this type.
fn risk(field_type: &Value) -> Risk {
    let mut waiting = vec![field_type];
    let mut seen = HashSet::new();
    while let Some(part) = waiting.pop() {
        if part.car().acl2_name() == Some("SATISFIES") {
            return Risk::Predicate;
        }
        waiting.extend(part.iter().filter(|part| part.is_cons() && seen.insert(part.identity())));
    }
    if *field_type == Value::T { Risk::None } else { Risk::Type }
}

fn shape(list: &Value) -> Shape {
    list.iter().map(|stobj| if stobj.is_nil() { None } else { stobj.as_symbol() }).collect()
}

pub(crate) fn defstobj(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let malformed = || {
        trail.fault(
            "expected a stobj's name and fields, \
             with a natural number for the length of each array",
        )
    };
    let [_, name, recognizer, creator, congruent, fields] = form.parts().ok_or_else(malformed)?;
    variables(&Value::list([name]), trail)?;
    let fields = fields
        .iter()
        .map(|field| with_known_length(world, field, trail))
        .collect::<Result<Value, _>>()?;
    let earlier = world
        .stobjs
        .iter()
        .map(|stobj| Value::list([stobj.layout.name, stobj.recognizer, stobj.creator]))
        .collect();
    let arguments = [name, recognizer, creator, &fields, &earlier].map(Form::quoted);
    let parts =
        evaluate(world, &Value::cons(sym!("%%STOBJ-PARTS"), arguments), "this stobj", trail)?;
    let layout = Layout::from_form(parts.car()).ok_or_else(malformed)?;
    let family = if congruent.is_nil() {
        layout.name
    } else {
        let original = world.stobjs.require(congruent, trail)?;
        if storage(&original.layout) != storage(&layout) {
            return Err(trail.fault(format!(
                "{name} has other fields than {congruent}, so it is not congruent to it"
            )));
        }
        original.family
    };
    let creator = creator.as_symbol().ok_or_else(malformed)?;
    let elements: Vec<_> = layout.fields.iter().map(|field| field.element.clone()).collect();
    let pair = |field: &Value| (field.nth(ACCESSOR).clone(), field.nth(UPDATER).clone());
    let stobj = DefinedStobj {
        recognizer: layout.recognizer,
        layout,
        creator,
        family,
        fields: fields.iter().map(|field| Value::list(field.iter().take(3))).collect(),
        declaration: fields.clone(),
        primitives: Vec::new(),
        updaters: fields.iter().map(pair).collect(),
    };
    world.stobjs.add(stobj, &mut world.machine, trail)?;
    for function in parts.cdr() {
        let [name, formals, inputs, outputs, guard, body] =
            function.parts().ok_or_else(malformed)?;
        let formals = variables(formals, trail)?;
        let outputs = Some(shape(outputs));
        let primitive = Primitive {
            name: name.clone(),
            formals,
            inputs: shape(inputs),
            outputs,
            guard: guard.clone(),
            body: body.clone(),
        };
        // With no version stated, the text may be for one that leaves this name free.
        if world.version().is_none() && fields.iter().any(|field| field.nth(KEYS) == name) {
            let name = new_name(world, name, trail, &Book::prelude())?;
            if !world.definitions.meanings.contains_key(&name) {
                add_primitive(world, primitive, trail, &Book::prelude())?;
                world.definitions.provisional.insert(name);
            }
        } else {
            add_primitive(world, primitive, trail, book)?;
        }
    }
    for (position, (field, element)) in fields.iter().zip(elements).enumerate() {
        let updater =
            field.nth(UPDATER).as_symbol().and_then(|it| world.definitions.function_mut(it));
        if let (Some(updater), Element::Value(..)) = (updater, element) {
            updater.attributes.risk = risk(field.nth(TYPE));
        }
        if let Some(accessor) = field.nth(ACCESSOR).as_symbol()
            && book.role != Role::Prelude
        {
            name_position(world, accessor, position);
        }
    }
    Ok(())
}

/// Defines the constant `*accessor*` as the position of its field.
fn name_position(world: &mut World, accessor: Symbol, position: usize) {
    let package = if accessor.package() == "COMMON-LISP" { "ACL2" } else { accessor.package() };
    let name = world.packages().intern(package, &[b"*", accessor.name(), b"*"].concat());
    if let hash_map::Entry::Vacant(vacant) = world.definitions.meanings.entry(name) {
        vacant.insert(Meaning::Constant(Constant::Known(Ok(position.into()))));
        world.definitions.provisional.insert(name);
    }
}

/// The length of an array may be given by a constant.
fn with_known_length(world: &mut World, field: &Value, trail: &Trail) -> Result<Value, Fault> {
    let field_type = field.nth(1);
    let is_array = field_type.car().acl2_name() == Some("ARRAY");
    let length = field_type.nth(2).car().as_symbol();
    match length.filter(|&name| is_array && is_constant_name(name)) {
        Some(name) => {
            let known = Value::list([
                field_type.car().clone(),
                field_type.nth(1).clone(),
                Value::list([constant_value(world, name, trail)?]),
            ]);
            Ok(Value::cons(field.car(), Value::cons(known, field.drop_first(2))))
        }
        None => Ok(field.clone()),
    }
}

pub(super) fn add_primitive(
    world: &mut World,
    primitive: Primitive,
    trail: &Trail,
    book: &Book,
) -> Result<(), Fault> {
    let Primitive { name, formals, inputs, outputs, guard, body } = primitive;
    let name = new_name(world, &name, trail, book)?;
    // Those that make a stobj or reach into a child need `with-local-stobj` or `stobj-let`.
    let is_plain = inputs.iter().flatten().count() == 1
        && outputs.iter().flatten().flatten().all(|stobj| inputs.contains(&Some(*stobj)));
    let stobjs = inputs.iter().flatten().copied().collect();
    let declarations =
        Declarations { guards: vec![guard], stobjs, is_trusted: true, ..Declarations::default() };
    let lazy_body = LazyBody::Source { declarations: Rc::new(declarations), is_executable: true };
    let source = Some(Value::list([Value::list(&formals), body]));
    let defined = DefinedFunction {
        trail: trail.clone(),
        formals,
        inputs,
        outputs,
        class: Class::Primitive,
        clique: Rc::new([name]),
        source,
        lazy_body,
        attributes: Attributes::default(),
    };
    add_function(world, name, defined)?;
    if is_plain {
        note_own(world, name, book);
    }
    Ok(())
}

/// How the fields are stored. The optimiser takes this to be the same for congruent stobjs.
fn storage(layout: &Layout) -> Vec<(FieldKind, &'static str)> {
    layout.fields.iter().map(|field| (field.kind, field.element.stored_as())).collect()
}
