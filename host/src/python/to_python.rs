//! From a value to a Python object. It does not recur, so a value may have any depth.
//!
//! A value that is not of the type that was expected is converted as if none was, and loses nothing.

use std::collections::HashMap;

use acl2_runtime::generated::shapes::find_fields;
use acl2_runtime::internals::Form;
use acl2_runtime::{BigRational, Value, View};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};

use super::classes::{Classes, Named, Product, Type};
use crate::failure::Failure;

/// After this many objects, a part that occurs again is converted only once. A value may share its
/// parts so much that no memory could hold their copies.
const COPIED_OBJECTS: usize = 1 << 22;
const OBJECTS_PER_LOOK: usize = 1 << 16;

/// A cons, and the address of the type that it is converted as.
type Key = (u64, usize);

enum Task<'v> {
    Convert(&'v Value, &'v Type),
    /// Makes an object of the last few that were made.
    Assemble(Compound<'v>, usize, Key),
}

enum Compound<'v> {
    List,
    /// A chain of conses, whose last part is the cdr at its end.
    Conses,
    Product(&'v Product),
}

struct Converter<'py, 'v> {
    py: Python<'py>,
    classes: &'static Classes,
    tasks: Vec<Task<'v>>,
    made: Vec<Bound<'py, PyAny>>,
    shared: HashMap<Key, Bound<'py, PyAny>>,
}

pub fn convert<'py>(py: Python<'py>, value: &Value, of: &Type) -> PyResult<Bound<'py, PyAny>> {
    let mut converter = Converter {
        py,
        classes: super::classes()?,
        tasks: vec![Task::Convert(value, of)],
        made: Vec::new(),
        shared: HashMap::new(),
    };
    let mut count = 0;
    while let Some(task) = converter.tasks.pop() {
        count += 1;
        if count % OBJECTS_PER_LOOK == 0 {
            py.check_signals()?;
        }
        match task {
            Task::Convert(value, of) => converter.begin(value, of)?,
            Task::Assemble(compound, parts, key) => {
                let object = converter.assemble(compound, parts)?;
                if count > COPIED_OBJECTS && parts > 0 {
                    converter.shared.insert(key, object.clone());
                }
                converter.made.push(object);
            }
        }
    }
    Ok(converter.made.swap_remove(0))
}

impl<'py, 'v> Converter<'py, 'v> {
    /// Makes the object for a value, or plans how to.
    fn begin(&mut self, value: &'v Value, of: &'v Type) -> PyResult<()> {
        let py = self.py;
        let key = (value.identity(), std::ptr::from_ref(of).addr());
        if !self.shared.is_empty()
            && let Some(object) = self.shared.get(&key)
        {
            self.made.push(object.clone());
            return Ok(());
        }
        let object = match of {
            Type::Boolean if value.is_nil() => false.into_bound_py_any(py)?,
            Type::Option(_) if value.is_nil() => py.None().into_bound(py),
            Type::Option(some) => return self.begin(value, some),
            Type::Symbol if value.as_symbol().is_some() => self.atom(value)?,
            Type::Float if f64::try_from(value).is_ok() => {
                f64::try_from(value).map_err(Failure::from)?.into_bound_py_any(py)?
            }
            Type::List(element) if value.is_true_list() => {
                self.plan(Compound::List, value.iter().map(|it| (it, &**element)).collect(), key);
                return Ok(());
            }
            Type::Pair(halves) if value.is_cons() => {
                let [car, cdr] = &**halves;
                self.plan(Compound::Conses, vec![(value.car(), car), (value.cdr(), cdr)], key);
                return Ok(());
            }
            Type::Named(place) => return self.begin_named(value, *place, key),
            _ if *value == Value::T => true.into_bound_py_any(py)?,
            _ if value.is_cons() || value.is_nil() => {
                self.plan_list(value, key);
                return Ok(());
            }
            _ => self.atom(value)?,
        };
        self.made.push(object);
        Ok(())
    }

    fn plan(&mut self, compound: Compound<'v>, parts: Vec<(&'v Value, &'v Type)>, key: Key) {
        self.tasks.push(Task::Assemble(compound, parts.len(), key));
        self.tasks.extend(parts.into_iter().rev().map(|(value, of)| Task::Convert(value, of)));
    }

    fn plan_list(&mut self, list: &'v Value, key: Key) {
        let mut elements = list.iter();
        let mut parts: Vec<_> = elements.by_ref().map(|element| (element, &Type::Any)).collect();
        if elements.rest().is_nil() {
            self.plan(Compound::List, parts, key);
        } else {
            parts.push((elements.rest(), &Type::Any));
            self.plan(Compound::Conses, parts, key);
        }
    }

    fn begin_named(&mut self, value: &'v Value, place: usize, key: Key) -> PyResult<()> {
        match self.classes.named.get(place) {
            Some(Named::Products(cases)) => {
                if let Some((product, fields)) = self.find_product(cases, value) {
                    let types = product.fields.iter().map(|(_, of)| of);
                    self.plan(
                        Compound::Product(product),
                        fields.into_iter().zip(types).collect(),
                        key,
                    );
                    return Ok(());
                }
            }
            Some(Named::Enum(members)) => {
                if let Some((_, member)) = members.iter().find(|(constant, _)| constant == value) {
                    self.made.push(member.bind(self.py).clone());
                    return Ok(());
                }
            }
            Some(Named::Union(cases)) => {
                let mut fitting: Vec<_> =
                    cases.iter().filter(|(of, _)| self.may_be(value, of)).collect();
                // Only a recognizer can tell some cases apart, and it is asked only then.
                fitting.sort_by_key(|(_, recognizer)| recognizer.is_none());
                for (of, recognizer) in &fitting {
                    let recognizer = recognizer.as_ref().filter(|_| fitting.len() > 1);
                    if recognizer.map_or(Ok(true), |it| it.accepts(value))? {
                        self.tasks.push(Task::Convert(value, of));
                        return Ok(());
                    }
                }
            }
            None => {}
        }
        self.begin(value, &Type::Any)
    }

    /// The case that has the layout of `value`, and its fields.
    fn find_product(
        &self,
        cases: &[usize],
        value: &'v Value,
    ) -> Option<(&'static Product, Vec<&'v Value>)> {
        cases.iter().find_map(|&case| {
            let product = &self.classes.products[case];
            let mut fields = vec![value; product.fields.len()];
            find_fields(&product.template, value, &mut fields).then_some((product, fields))
        })
    }

    /// Whether the outermost layer of `value` suits a type.
    fn may_be(&self, value: &'v Value, of: &Type) -> bool {
        match of {
            Type::Any | Type::Float => !value.is_cons() && !value.is_nil(),
            Type::Boolean => bool::try_from(value).is_ok(),
            Type::Symbol => value.as_symbol().is_some(),
            Type::Option(some) => value.is_nil() || self.may_be(value, some),
            Type::List(element) => {
                value.is_nil() || (value.is_cons() && self.may_be(value.car(), element))
            }
            Type::Pair(_) => value.is_cons(),
            Type::Named(place) => match self.classes.named.get(*place) {
                Some(Named::Products(cases)) => self.find_product(cases, value).is_some(),
                Some(Named::Enum(members)) => members.iter().any(|(constant, _)| constant == value),
                _ => true,
            },
        }
    }

    fn assemble(&mut self, compound: Compound, count: usize) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        let mut parts = self.made.split_off(self.made.len() - count);
        match compound {
            Compound::List => Ok(PyList::new(py, parts)?.into_any()),
            Compound::Product(product) => product.class.bind(py).call1(PyTuple::new(py, parts)?),
            Compound::Conses => {
                let mut rest = parts.pop().expect("a chain has an end");
                for car in parts.into_iter().rev() {
                    rest = self.classes.cons.bind(py).call1((car, rest))?;
                }
                Ok(rest)
            }
        }
    }

    fn atom(&self, value: &Value) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        let classes = self.classes;
        if let Some(small) = value.as_count() {
            return small.into_bound_py_any(py);
        }
        match value.view() {
            View::Integer(integer) => integer.into_bound_py_any(py),
            View::Ratio(ratio) => self.rational(ratio),
            View::Complex(real, imaginary) => {
                classes.complex.bind(py).call1((self.rational(real)?, self.rational(imaginary)?))
            }
            View::Character(code) => classes.character.bind(py).call1((code,)),
            View::String(bytes) => text(py, bytes),
            View::Symbol(symbol) => {
                classes.symbol.bind(py).call1((text(py, symbol.name())?, symbol.package()))
            }
            View::Cons(..) => unreachable!("a cons is planned"),
        }
    }

    fn rational(&self, ratio: &BigRational) -> PyResult<Bound<'py, PyAny>> {
        if ratio.is_integer() {
            return ratio.numer().into_bound_py_any(self.py);
        }
        self.classes.fraction.bind(self.py).call1((ratio.numer(), ratio.denom()))
    }
}

/// A byte that is no part of any UTF-8 character becomes a surrogate, as in Python's file names.
fn text<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    match str::from_utf8(bytes) {
        Ok(text) => Ok(PyString::new(py, text).into_any()),
        Err(_) => PyBytes::new(py, bytes).call_method1("decode", ("utf-8", "surrogateescape")),
    }
}
