//! From a Python object to a value. It does not recur, so an object may have any depth.

use std::collections::HashMap;

use acl2_runtime::generated::shapes::fill_template;
use acl2_runtime::{BigInt, BigRational, Value};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{
    PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyFrozenSet, PyInt, PyList, PyRange, PySet,
    PyString, PyTuple,
};

use super::classes::{Classes, Product, address};
use super::environment;
use crate::failure::{Failure, Misuse};

const OBJECTS_PER_LOOK: usize = 1 << 16;

enum Task<'py> {
    Convert(Bound<'py, PyAny>),
    /// Makes the value for the object at an address, of the last few that were made.
    Assemble(Compound, usize, usize),
}

enum Compound {
    List,
    /// A list in ACL2's order.
    Set,
    /// An alist in the order of its keys, from keys and values in turn.
    Map,
    Cons,
    Product(&'static Product),
}

struct Converter<'py> {
    classes: &'static Classes,
    tasks: Vec<Task<'py>>,
    made: Vec<Value>,
    /// By its address, each compound object that has been met, and its value once that is made.
    /// Holding the object keeps its address from being used again.
    met: HashMap<usize, (Bound<'py, PyAny>, Option<Value>)>,
}

pub fn convert(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    let classes = super::classes()?;
    let mut converter =
        Converter { classes, tasks: Vec::new(), made: Vec::new(), met: HashMap::new() };
    if let Some(value) = converter.atom(object)? {
        return Ok(value);
    }
    converter.plan(object.clone())?;
    let mut count = 0;
    while let Some(task) = converter.tasks.pop() {
        count += 1;
        if count % OBJECTS_PER_LOOK == 0 {
            object.py().check_signals()?;
        }
        match task {
            Task::Assemble(compound, parts, address) => {
                converter.assemble(compound, parts, address)
            }
            Task::Convert(part) => match converter.atom(&part)? {
                Some(value) => converter.made.push(value),
                None => converter.plan(part)?,
            },
        }
    }
    Ok(converter.made.swap_remove(0))
}

pub fn refusal(object: &Bound<'_, PyAny>, wanted: &str) -> PyErr {
    let name = object.get_type().name().map(|name| name.to_string()).unwrap_or_default();
    Failure::conversion(format!("expected {wanted}, but got an object of the type {name}")).into()
}

/// The bytes of a string. A surrogate stands for a byte that is not UTF-8.
pub fn bytes_of(text: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    let text = text.cast::<PyString>().map_err(|_| refusal(text, "a str"))?;
    if let Ok(plain) = text.to_str() {
        return Ok(plain.into());
    }
    let encoded = text.call_method1("encode", ("utf-8", "surrogateescape"));
    let encoded =
        encoded.map_err(|_| Failure::conversion("a str has a surrogate that is no byte"))?;
    Ok(encoded.cast::<PyBytes>()?.as_bytes().into())
}

fn rational(number: &Bound<'_, PyAny>) -> PyResult<Value> {
    let part = |name: &str| number.getattr(name)?.extract::<BigInt>();
    match (part("numerator"), part("denominator")) {
        (Ok(numerator), Ok(denominator)) if denominator != BigInt::ZERO => {
            Ok(BigRational::new(numerator, denominator).into())
        }
        _ => Err(refusal(number, "an int or a Fraction")),
    }
}

impl<'py> Converter<'py> {
    /// The value of an object that has no objects in it to convert.
    fn atom(&self, object: &Bound<'py, PyAny>) -> PyResult<Option<Value>> {
        let py = object.py();
        let classes = self.classes;
        let is = |class: &Py<PyAny>| object.get_type().is(class);
        Ok(Some(if let Ok(truth) = object.cast::<PyBool>() {
            truth.is_true().into()
        } else if object.is_instance_of::<PyInt>() {
            match object.extract::<i64>() {
                Ok(small) => small.into(),
                Err(_) => object.extract::<BigInt>()?.into(),
            }
        } else if object.is_none() {
            Value::NIL
        } else if object.is_instance_of::<PyString>() {
            Value::string(bytes_of(object)?)
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            bytes.as_bytes().into()
        } else if let Ok(bytes) = object.cast::<PyByteArray>() {
            bytes.to_vec().into()
        } else if let Ok(float) = object.cast::<PyFloat>() {
            Value::try_from(float.value()).map_err(Failure::from)?
        } else if is(&classes.fraction) {
            rational(object)?
        } else if is(&classes.symbol) {
            let package = bytes_of(&object.getattr(intern!(py, "package"))?)?;
            let name = bytes_of(&object.getattr(intern!(py, "name"))?)?;
            let symbol = environment().intern(&String::from_utf8_lossy(&package), name);
            symbol.map_err(Failure::from)?.into()
        } else if is(&classes.character) {
            let code = object.getattr(intern!(py, "code"))?.extract();
            Value::character(
                code.map_err(|_| Failure::conversion("a character's code is from 0 to 255"))?,
            )
        } else if is(&classes.complex) {
            Value::complex(rational(&object.getattr("real")?)?, rational(&object.getattr("imag")?)?)
        } else {
            return Ok(classes.value_of_member.get(&address(object)).cloned());
        }))
    }

    fn plan(&mut self, object: Bound<'py, PyAny>) -> PyResult<()> {
        match self.met.get(&address(&object)) {
            Some((_, Some(value))) => self.made.push(value.clone()),
            Some((_, None)) => return Err(Failure::conversion("an object contains itself").into()),
            None => match self.parts(&object)? {
                Some((compound, parts)) => {
                    self.tasks.push(Task::Assemble(compound, parts.len(), address(&object)));
                    self.tasks.extend(parts.into_iter().rev().map(Task::Convert));
                    self.met.insert(address(&object), (object, None));
                }
                // Such as one of NumPy's integers.
                None => {
                    let integer = object.extract::<BigInt>();
                    self.made
                        .push(integer.map_err(|_| refusal(&object, "a value of ACL2's"))?.into());
                }
            },
        }
        Ok(())
    }

    fn parts(
        &self,
        object: &Bound<'py, PyAny>,
    ) -> PyResult<Option<(Compound, Vec<Bound<'py, PyAny>>)>> {
        let py = object.py();
        let class = object.get_type();
        let is_sequence = object.is_instance_of::<PyList>()
            || object.is_instance_of::<PyTuple>()
            || object.is_instance_of::<PyRange>();
        Ok(Some(if is_sequence {
            (Compound::List, elements_of(object)?)
        } else if class.is(&self.classes.cons) {
            let car = object.getattr(intern!(py, "car"))?;
            (Compound::Cons, vec![car, object.getattr(intern!(py, "cdr"))?])
        } else if let Some(&place) = self.classes.product_of_class.get(&address(&class)) {
            let product = &self.classes.products[place];
            let fields = product.fields.iter().map(|(name, _)| object.getattr(name));
            (Compound::Product(product), fields.collect::<PyResult<_>>()?)
        } else if let Ok(dictionary) = object.cast::<PyDict>() {
            (Compound::Map, dictionary.iter().flat_map(|(key, value)| [key, value]).collect())
        } else if object.is_instance_of::<PySet>() || object.is_instance_of::<PyFrozenSet>() {
            (Compound::Set, elements_of(object)?)
        } else {
            return Ok(None);
        }))
    }

    fn assemble(&mut self, compound: Compound, count: usize, address: usize) {
        let mut parts = self.made.split_off(self.made.len() - count);
        let value: Value = match compound {
            Compound::List => parts.into(),
            Compound::Cons => Value::cons(&parts[0], &parts[1]),
            Compound::Product(product) => fill_template(&product.template, &parts),
            Compound::Set => {
                parts.sort();
                parts.dedup();
                parts.into()
            }
            Compound::Map => {
                let mut pairs: Vec<_> =
                    parts.chunks(2).map(|pair| Value::cons(&pair[0], &pair[1])).collect();
                pairs.sort();
                pairs.into()
            }
        };
        self.met.entry(address).and_modify(|(_, made)| *made = Some(value.clone()));
        self.made.push(value);
    }
}

/// A `range` may have more elements than memory can hold.
fn elements_of<'py>(collection: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let mut elements = Vec::new();
    elements.try_reserve(collection.len()?).map_err(|_| {
        Failure::Misuse(Misuse::MemoryLimit, "a collection has too many elements".into())
    })?;
    for element in collection.try_iter()? {
        elements.push(element?);
        if elements.len() % OBJECTS_PER_LOOK == 0 {
            collection.py().check_signals()?;
        }
    }
    Ok(elements)
}
