//! The Python classes that stand for values, and how the book's types map to them.

use std::collections::HashMap;

use acl2_runtime::Value;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::{environment, function};
use crate::failure::Failure;
use crate::objects::Function;

/// What a value is expected to be, as far as that changes how Python has it.
pub enum Type {
    Any,
    /// `nil` is `False`.
    Boolean,
    /// `nil` and `t` are symbols too.
    Symbol,
    Float,
    /// `nil` is `None`.
    Option(Box<Type>),
    List(Box<Type>),
    /// A `Cons`, even if it is a true list.
    Pair(Box<[Type; 2]>),
    /// The one at this place in [`Classes::named`].
    Named(usize),
}

impl Type {
    /// From a name such as `"any"`, or a tuple such as `("list", "any")` or `("named", 3)`.
    pub fn new(description: &Bound<'_, PyAny>) -> PyResult<Self> {
        let is_name = description.is_instance_of::<PyString>();
        let name: String =
            if is_name { description.extract()? } else { description.get_item(0)?.extract()? };
        let part = |position| Self::new(&description.get_item(position)?);
        Ok(match name.as_str() {
            "boolean" => Self::Boolean,
            "symbol" => Self::Symbol,
            "float" => Self::Float,
            "option" => Self::Option(part(1)?.into()),
            "list" => Self::List(part(1)?.into()),
            "pair" => Self::Pair([part(1)?, part(2)?].into()),
            "named" => Self::Named(description.get_item(1)?.extract()?),
            _ => Self::Any,
        })
    }
}

/// A type that the book has named.
pub enum Named {
    /// A product, or the cases of a sum, by their places in [`Classes::products`].
    Products(Vec<usize>),
    /// Each constant, and the member of a Python enum for it.
    Enum(Vec<(Value, Py<PyAny>)>),
    /// Each type, with its recognizer if it has a name.
    Union(Vec<(Type, Option<Function>)>),
}

/// A class with fields.
pub struct Product {
    pub class: Py<PyAny>,
    /// Where the fields are in a value.
    pub template: Value,
    pub fields: Vec<(Py<PyString>, Type)>,
}

pub struct Classes {
    pub error: Py<PyAny>,
    pub cons: Py<PyAny>,
    pub symbol: Py<PyAny>,
    pub character: Py<PyAny>,
    pub complex: Py<PyAny>,
    pub fraction: Py<PyAny>,
    pub named: Vec<Named>,
    pub products: Vec<Product>,
    /// The place of each product, by the address of its class.
    pub product_of_class: HashMap<usize, usize>,
    /// The constant for each member of an enum, by its address.
    pub value_of_member: HashMap<usize, Value>,
}

pub fn address(object: &Bound<'_, PyAny>) -> usize {
    object.as_ptr().addr()
}

fn read(text: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(environment().read(&text.extract::<String>()?).map_err(Failure::from)?)
}

impl Classes {
    /// Each of `types` is `("products", [(class, template, [(field, type), ...]), ...])`,
    /// `("enum", [(text, member), ...])` or `("union", [(type, recognizer), ...])`.
    pub fn new(support: &Bound<'_, PyAny>, types: &[Bound<'_, PyAny>]) -> PyResult<Self> {
        let class = |name: &str| support.getattr(name).map(Bound::unbind);
        let mut classes = Self {
            error: class("Error")?,
            cons: class("Cons")?,
            symbol: class("Symbol")?,
            character: class("Character")?,
            complex: class("Complex")?,
            fraction: class("Fraction")?,
            named: Vec::new(),
            products: Vec::new(),
            product_of_class: HashMap::new(),
            value_of_member: HashMap::new(),
        };
        for description in types {
            let (kind, cases): (String, Vec<Bound<'_, PyAny>>) = description.extract()?;
            let cases = cases.iter();
            let named = match kind.as_str() {
                "products" => Named::Products(
                    cases.map(|it| classes.add_product(it)).collect::<PyResult<_>>()?,
                ),
                "enum" => {
                    Named::Enum(cases.map(|it| classes.add_member(it)).collect::<PyResult<_>>()?)
                }
                _ => Named::Union(cases.map(member_of_union).collect::<PyResult<_>>()?),
            };
            classes.named.push(named);
        }
        Ok(classes)
    }

    fn add_product(&mut self, description: &Bound<'_, PyAny>) -> PyResult<usize> {
        let class = description.get_item(0)?;
        let template = read(&description.get_item(1)?)?;
        let mut fields = Vec::new();
        for field in description.get_item(2)?.try_iter()? {
            let field = field?;
            let name = PyString::intern(class.py(), &field.get_item(0)?.extract::<String>()?);
            fields.push((name.unbind(), Type::new(&field.get_item(1)?)?));
        }
        self.product_of_class.insert(address(&class), self.products.len());
        self.products.push(Product { class: class.unbind(), template, fields });
        Ok(self.products.len() - 1)
    }

    fn add_member(&mut self, description: &Bound<'_, PyAny>) -> PyResult<(Value, Py<PyAny>)> {
        let value = read(&description.get_item(0)?)?;
        let member = description.get_item(1)?;
        self.value_of_member.insert(address(&member), value.clone());
        Ok((value, member.unbind()))
    }
}

fn member_of_union(description: &Bound<'_, PyAny>) -> PyResult<(Type, Option<Function>)> {
    let recognizer: Option<String> = description.get_item(1)?.extract()?;
    Ok((Type::new(&description.get_item(0)?)?, recognizer.map(function)))
}
