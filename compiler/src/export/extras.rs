//! The forms of an export that declare types and constants, and describe its roots.

use std::rc::Rc;

use acl2_runtime::generated::shapes::prod_cons_template;
use acl2_runtime::internals::{Form, deep};
use acl2_runtime::{Symbol, Value};

use crate::model::terms::constant;
use crate::model::{
    About, Constant, Field, Macro, Meaning, NamedType, Product, Reference, Structure, World,
};
use crate::source::Trail;

/// Loads one of those forms. `None` if it is something else, or is malformed.
pub(super) fn load_extra(world: &mut World, form: &Value) -> Option<()> {
    let extras = &mut world.extras;
    let name = form.nth(1).as_symbol()?;
    let keys = form.drop_first(2);
    match form.car().keyword_name()? {
        "TYPE" => extras.types.push(named_type(name, keys)?),
        "TYPES" => extras.root_types = form.cdr().as_symbols()?,
        "ROOT-CONSTANT" => {
            let value = Constant::Known(Ok(keys.property("VALUE")?.clone()));
            if world.definitions.function(name).is_some() {
                return None;
            }
            world.definitions.meanings.insert(name, Meaning::Constant(value));
            extras.root_constants.push(name);
            extras.about.insert(name, About { doc: doc(keys), returns: Vec::new() });
        }
        "ABOUT" => {
            let returns = all(keys.property("RETURNS").unwrap_or(&Value::NIL), condition)?;
            extras.about.insert(name, About { doc: doc(keys), returns });
        }
        "MACRO" => {
            let [arguments, body] = [keys.property("ARGUMENTS")?, keys.property("BODY")?];
            let form = Value::list([&name.into(), arguments, body]);
            extras.root_macros.insert(name, Rc::new(Macro::parse(&form, &Trail::default()).ok()?));
        }
        _ => return None,
    }
    Some(())
}

fn doc(keys: &Value) -> Vec<u8> {
    keys.property("DOC").and_then(Value::as_bytes).unwrap_or_default().into()
}

fn all<T>(list: &Value, read: impl FnMut(&Value) -> Option<T>) -> Option<Vec<T>> {
    list.iter().map(read).collect()
}

/// Reads `(variable term ...)`.
fn condition(form: &Value) -> Option<Reference> {
    Some(Reference::Condition { variable: form.car().as_symbol()?, term: form.nth(1).clone() })
}

fn recognizer(name: &Value) -> Option<Option<Symbol>> {
    name.as_symbol().map(|symbol| (!name.is_nil()).then_some(symbol))
}

fn named_type(name: Symbol, keys: &Value) -> Option<NamedType<Reference>> {
    let mut structure = Structure::Opaque;
    for cell in keys.cells().step_by(2) {
        let value = cell.nth(1);
        let pair = || Some([recognizer(value.car())?, recognizer(value.nth(1))?]);
        let case = |it: &Value| {
            Some((it.car().as_symbol()?, Reference::Recognizer(recognizer(it.nth(1))?)))
        };
        structure = match cell.car().keyword_name()? {
            "RECOGNIZER" | "DOC" | "CHECKED" => continue,
            "PRODUCT" => Structure::Product(product(value)?),
            "SUM" if value.is_cons() => Structure::Sum(all(value, product)?),
            "UNION" if value.is_cons() => Structure::Union(all(value, case)?),
            "LIST" => Structure::Alias(Reference::List(recognizer(value)?)),
            "OPTION" => Structure::Alias(Reference::Option(recognizer(value)?)),
            "SET" => Structure::Alias(Reference::Set(recognizer(value)?)),
            "ALIST" => Structure::Alias(Reference::Alist(pair()?)),
            "MAP" => Structure::Alias(Reference::Map(pair()?)),
            _ => return None,
        };
    }
    Some(NamedType {
        name,
        recognizer: keys.property("RECOGNIZER")?.as_symbol()?,
        doc: doc(keys),
        is_checked: keys.property("CHECKED").is_some_and(|flag| !flag.is_nil()),
        structure,
    })
}

fn product(form: &Value) -> Option<Product<Reference>> {
    let field = |it: &Value| {
        Some(Field { name: it.car().as_symbol()?, doc: doc(it.drop_first(2)), of: condition(it)? })
    };
    let fields = all(form.nth(2), field)?;
    let mut places = Places { names: fields.iter().map(|it| Some(it.name)).collect(), parts: 0 };
    let template = places.template(form.nth(1))?;
    if places.names.iter().any(Option::is_some) {
        return None;
    }
    Some(Product { name: form.car().as_symbol()?, doc: doc(form.drop_first(3)), template, fields })
}

/// Sees that a template has each field once.
struct Places {
    /// The fields that have not been met.
    names: Vec<Option<Symbol>>,
    parts: usize,
}

impl Places {
    fn template(&mut self, form: &Value) -> Option<Value> {
        // No layout has more conses, and the bound keeps the runtime's recursion shallow.
        self.parts += 1;
        if self.parts > 5 * self.names.len() + 5 {
            return None;
        }
        if let Some(symbol) = constant(form) {
            return symbol.as_symbol().map(Value::from);
        }
        let Some([kind, first, second]) = form.parts() else {
            let position =
                self.names.iter().position(|&it| it.is_some() && it == form.as_symbol())?;
            return self.names[position].take().map(|_| position.into());
        };
        let (first, second) = deep(|| self.template(first).zip(self.template(second)))?;
        match kind.keyword_name()? {
            "CONS" => Some(Value::cons(first, second)),
            "PROD-CONS" => Some(prod_cons_template(first, second)),
            _ => None,
        }
    }
}
