//! The book's types in Python: their classes, their annotations, and how the extension module is
//! told of them.

use acl2_compiler::{NamedType, Product, Structure, Type, spelling, xdoc};
use acl2_runtime::Value;
use anyhow::Result;

use super::is_kept;
use super::source::{Source, docstring, indented, list, literal};
use crate::build::description::{Description, Sort};
use crate::build::names::{Namespace, distinct, is_python_keyword, usable};

const DATACLASS: &str = "@_dataclass(frozen=True, slots=True)\n";

/// A parameter takes more kinds of object than a result or a field has.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Taken,
    Given,
}

pub struct Types<'a> {
    description: &'a Description,
    /// The name of each type that has a class or is a union.
    pub names: Vec<Option<String>>,
}

/// How the extension module is told of a sort.
pub fn descriptor(sort: &Sort) -> String {
    match sort {
        Sort::Float => literal("float"),
        Sort::Book(of) => descriptor_of(of),
    }
}

fn descriptor_of(of: &Type) -> String {
    match of.unrefined() {
        Type::Boolean => literal("boolean"),
        Type::Symbol => literal("symbol"),
        Type::Option(some) => format!("(\"option\", {})", descriptor_of(some)),
        Type::List(element) | Type::Set(element) => {
            format!("(\"list\", {})", descriptor_of(element))
        }
        Type::Alist(halves) | Type::Map(halves) => {
            let [key, value] = halves.each_ref().map(descriptor_of);
            format!("(\"list\", (\"pair\", {key}, {value}))")
        }
        Type::Named(place) => format!("(\"named\", {place})"),
        _ => literal("any"),
    }
}

/// The name of a case or of a member of an enum.
fn case_name(case: &Value) -> String {
    let text = case.as_symbol().map(|symbol| symbol.name()).or(case.as_bytes());
    let text = text.map_or_else(|| case.to_string().replace('-', "minus-").into(), Vec::from);
    spelling::camel_case(&text, "Is")
}

fn doc_of(markup: &[u8], otherwise: String) -> Vec<String> {
    vec![Some(xdoc::plain(markup)).filter(|text| !text.is_empty()).unwrap_or(otherwise)]
}

impl<'a> Types<'a> {
    pub fn new(description: &'a Description, namespace: &mut Namespace) -> Result<Self> {
        let mut names = Vec::new();
        for named in &description.types {
            if matches!(named.structure, Structure::Opaque | Structure::Alias(_)) {
                names.push(None);
                continue;
            }
            let name = usable(description.camel_case(named.name, "Type"), is_kept);
            namespace.claim(&name, format!("the type {}", named.name))?;
            names.push(Some(name));
        }
        Ok(Self { description, names })
    }

    pub fn annotation(&self, sort: &Sort, role: Role) -> String {
        match sort {
            Sort::Float => "float".into(),
            Sort::Book(of) => self.annotation_of(of, role),
        }
    }

    fn annotation_of(&self, of: &Type, role: Role) -> String {
        let part = |part| self.annotation_of(part, role);
        let any = || if role == Role::Taken { "object".into() } else { "_Any".into() };
        match (of.unrefined(), role) {
            (Type::Boolean, _) => "bool".into(),
            (Type::Character, _) => "Character".into(),
            (Type::String, _) => "str".into(),
            (Type::Symbol, _) => "Symbol".into(),
            (Type::Rational, _) => "int | Fraction".into(),
            (
                Type::Integer
                | Type::Natural
                | Type::Positive
                | Type::Unsigned(_)
                | Type::Signed(_),
                _,
            ) => "int".into(),
            (Type::Option(some), _) => format!("{} | None", part(some)),
            (Type::List(element), Role::Taken) => format!("_Sequence[{}]", part(element)),
            (Type::Set(element), Role::Taken) => {
                format!("_Sequence[{0}] | _Set[{0}]", part(element))
            }
            (Type::List(element) | Type::Set(element), Role::Given) => {
                format!("list[{}]", part(element))
            }
            (Type::Alist(halves) | Type::Map(halves), _) => {
                let [key, value] = halves.each_ref().map(part);
                match role {
                    Role::Taken => format!("_Sequence[Cons[{key}, {value}]] | dict[_Any, _Any]"),
                    Role::Given => format!("list[Cons[{key}, {value}]]"),
                }
            }
            (Type::Named(place), _) => self.names[*place].clone().unwrap_or_else(any),
            _ => any(),
        }
    }

    /// Writes the classes, and gives the list that describes them to the extension module.
    pub fn define(&self, source: &mut Source) -> String {
        let mut descriptors = String::from("[\n");
        for (named, name) in self.description.types.iter().zip(&self.names) {
            let name = name.as_deref().unwrap_or_default();
            let (kind, cases) = match &named.structure {
                Structure::Opaque | Structure::Alias(_) => ("union", Vec::new()),
                Structure::Product(product) => {
                    ("products", vec![self.product(source, named, name, product)])
                }
                Structure::Sum(products) => ("products", self.sum(source, named, name, products)),
                Structure::Enum(members) => ("enum", enumeration(source, named, name, members)),
                Structure::Union(cases) => {
                    ("union", self.union(source, name, cases.iter().map(|it| &it.1)))
                }
            };
            descriptors += &format!("    ({kind:?}, {}),\n", list(cases));
        }
        descriptors + "]"
    }

    /// The inside of a class with fields, and the descriptor of the class at `path`.
    fn fields(&self, path: &str, doc: &[String], product: &Product<Type>) -> (String, String) {
        let wanted = product.fields.iter().map(|field| self.description.snake_case(field.name));
        let mut body = docstring(doc, "");
        let mut fields = Vec::new();
        for (name, field) in distinct(wanted, is_kept).into_iter().zip(&product.fields) {
            body += &format!("{name}: {}\n", self.annotation_of(&field.of, Role::Given));
            fields.push(format!("({name:?}, {})", descriptor_of(&field.of)));
        }
        (body, format!("({path}, {}, {})", literal(&product.template), list(fields)))
    }

    fn product(
        &self,
        source: &mut Source,
        named: &NamedType,
        name: &str,
        product: &Product<Type>,
    ) -> String {
        let (body, descriptor) = self.fields(name, &type_doc(named), product);
        source.add(&format!("\n\n{DATACLASS}class {name}:\n{}", indented(&body, "    ")));
        descriptor
    }

    fn sum(
        &self,
        source: &mut Source,
        named: &NamedType,
        name: &str,
        products: &[Product<Type>],
    ) -> Vec<String> {
        source.add(&format!("\n\nclass {name}:\n{}", docstring(&type_doc(named), "    ")));
        source.module += "    __slots__ = ()\n";
        let wanted = products.iter().map(|product| case_name(&product.name.into()));
        let mut descriptors = Vec::new();
        for (case, product) in distinct(wanted, is_python_keyword).into_iter().zip(products) {
            let doc = doc_of(&product.doc, format!("The case {} of {}.", product.name, named.name));
            let (body, descriptor) = self.fields(&format!("{name}.{case}"), &doc, product);
            let body = indented(&body, "    ");
            // A stub may put a class inside its own base class, but a module cannot.
            source.module += &format!(
                "\n\n@_support.case({name}, {case:?})\n{DATACLASS}class _Case({name}):\n{body}"
            );
            source.stub += "\n";
            source.stub +=
                &indented(&format!("{DATACLASS}class {case}(_Sum_{name}):\n{body}"), "    ");
            descriptors.push(descriptor);
        }
        // A case may have the name of its sum.
        source.stub += &format!("\n_Sum_{name}: _TypeAlias = {name}\n");
        descriptors
    }

    fn union<'t>(
        &self,
        source: &mut Source,
        name: &str,
        cases: impl Iterator<Item = &'t Type>,
    ) -> Vec<String> {
        let mut annotations = Vec::new();
        let mut descriptors = Vec::new();
        for case in cases {
            annotations.push(self.annotation_of(case, Role::Given));
            let recognizer = self.description.recognizer(case).map_or("None".into(), literal);
            descriptors.push(format!("({}, {recognizer})", descriptor_of(case)));
        }
        source.add(&format!("\n\n{name}: _TypeAlias = {:?}\n", annotations.join(" | ")));
        descriptors
    }
}

fn type_doc(named: &NamedType) -> Vec<String> {
    doc_of(&named.doc, format!("ACL2's type {}.", named.name))
}

fn enumeration(
    source: &mut Source,
    named: &NamedType,
    name: &str,
    members: &[Value],
) -> Vec<String> {
    source.add(&format!("\n\nclass {name}(_Enum):\n{}", docstring(&type_doc(named), "    ")));
    let mut descriptors = Vec::new();
    for (case, member) in
        distinct(members.iter().map(case_name), is_python_keyword).into_iter().zip(members)
    {
        source.add(&format!("    {case} = {}\n", literal(member)));
        descriptors.push(format!("({}, {name}.{case})", literal(member)));
    }
    descriptors
}
