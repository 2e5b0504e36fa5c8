//! The Rust names of types, of their cases and of their fields.

use std::collections::HashMap;
use std::fmt::Display;

use acl2_compiler::{Interface, NamedType, Product, Structure, Type};
use acl2_runtime::internals::Form;
use acl2_runtime::{Symbol, Value};
use proc_macro2::{Ident, Span};
use syn::Error;

use crate::input::{Input, TypeRequest};
use crate::names::{adopt, camel_case, snake_case};

/// An alias that was not asked for does not hide these.
const PRELUDE: [&str; 7] = ["Box", "Option", "Result", "String", "Symbol", "Value", "Vec"];

pub(super) struct Names {
    pub name: Ident,
    /// For an enum, its variants.
    pub cases: Vec<Ident>,
    /// For each product, its fields.
    pub fields: Vec<Vec<Ident>>,
}

/// The names for each type, and an error for each that is taken.
pub(super) fn choose(
    input: &Input,
    interface: &Interface,
    stobjs: &[Ident],
) -> (Vec<Option<Names>>, Vec<Error>) {
    let types = &interface.types;
    let choice = |index| interface.chosen_types.iter().position(|&it| it == Some(index));
    let gives_way = |index: usize| {
        matches!(types[index].structure, Structure::Alias(_)) && choice(index).is_none()
    };
    let mut order: Vec<_> = (0..types.len()).collect();
    order.sort_by_key(|&index| gives_way(index));

    let mut taken: HashMap<_, String> =
        stobjs.iter().map(|it| (it.clone(), "a stobj".into())).collect();
    let (mut all, mut errors) = (Vec::from_iter(types.iter().map(|_| None)), Vec::new());
    for index in order {
        let (named, request) = (&types[index], choice(index).and_then(|it| input.types.get(it)));
        let span = request.map_or(input.source.span(), |it| it.request.name.span());
        let alias = request.and_then(|it| it.request.alias.as_ref()).map(adopt);
        let mut name = alias.unwrap_or_else(|| camel_case(named.name.name(), "Type"));
        if gives_way(index) && (taken.contains_key(&name) || PRELUDE.iter().any(|it| name == it)) {
            continue;
        }
        if let Some(earlier) = taken.get(&name) {
            let remedy = format!("{:?} as OtherName", named.name.to_string());
            errors.push(clash(span, [earlier, &named.name], &name, &remedy));
            name = spare(&name, index);
        }
        taken.insert(name.clone(), named.name.to_string());
        let members = Members { named, request, span, errors: &mut errors, renamed: Vec::new() };
        all[index] = Some(members.names(name));
    }
    (all, errors)
}

fn clash(span: Span, [first, second]: [&dyn Display; 2], name: &Ident, remedy: &str) -> Error {
    let help = format!("help: choose names with `types = [{remedy}, ...]`");
    Error::new(span, format!("{first} and {second} would both be `{name}` in Rust\n{help}"))
}

/// A name in the place of one that is taken, so that rustc does not report the clash again.
fn spare(name: &Ident, number: usize) -> Ident {
    quote::format_ident!("{name}__{number}")
}

/// Names the cases and the fields of one type.
struct Members<'a> {
    named: &'a NamedType,
    request: Option<&'a TypeRequest>,
    span: Span,
    errors: &'a mut Vec<Error>,
    /// The members that the request has given another name.
    renamed: Vec<usize>,
}

/// The text by which a member is known: its name, without a package.
fn text(member: &Value) -> Vec<u8> {
    let name = member.as_symbol().map(Symbol::name).or(member.as_string());
    name.map_or_else(|| member.to_string().into(), Vec::from)
}

impl Members<'_> {
    fn names(mut self, name: Ident) -> Names {
        let (cases, products): (Vec<Value>, &[_]) = match &self.named.structure {
            Structure::Opaque | Structure::Alias(_) => (Vec::new(), &[]),
            Structure::Product(product) => (Vec::new(), std::slice::from_ref(product)),
            Structure::Sum(cases) => (cases.iter().map(|it| it.name.into()).collect(), cases),
            Structure::Enum(members) => (members.clone(), &[]),
            Structure::Union(cases) => (cases.iter().map(|it| it.0.into()).collect(), &[]),
        };
        let cases = self.distinct(&cases, |case| camel_case(&text(case), "Is"));
        let fields = products.iter().map(|product| self.fields(product)).collect();
        let members = (0..).zip(self.request.iter().flat_map(|it| &it.members));
        for (_, unused) in members.filter(|(position, _)| !self.renamed.contains(position)) {
            let message = format!("{} has no such field or case to rename", self.named.name);
            self.errors.push(Error::new(unused.name.span(), message));
        }
        Names { name, cases, fields }
    }

    fn fields(&mut self, product: &Product<Type>) -> Vec<Ident> {
        let fields: Vec<Value> = product.fields.iter().map(|it| it.name.into()).collect();
        self.distinct(&fields, |field| snake_case(&text(field), Span::call_site()))
    }

    /// The name that the request has for a member, which it spells as a message does, in any case.
    fn alias(&mut self, member: &Value) -> Option<Ident> {
        let members = &self.request?.members;
        let bare = member.as_symbol().filter(|_| member.keyword_name().is_none()).map(Symbol::name);
        let is_meant = |text: String| {
            let is_read_so = text.parse().is_ok_and(|it: Value| it == *member);
            let upper = text.to_ascii_uppercase();
            is_read_so || member.to_string() == upper || bare == Some(upper.as_bytes())
        };
        let position = members.iter().position(|it| is_meant(it.name.value()))?;
        let alias = adopt(members[position].alias.as_ref()?);
        self.renamed.push(position);
        Some(alias)
    }

    fn distinct(&mut self, members: &[Value], usual: impl Fn(&Value) -> Ident) -> Vec<Ident> {
        let mut names: Vec<Ident> = Vec::new();
        for member in members {
            let mut name = self.alias(member).unwrap_or_else(|| usual(member));
            if let Some(earlier) = names.iter().position(|it| *it == name) {
                let (owner, spelt) = (self.named.name.to_string(), member.to_string());
                let remedy = format!("{owner:?} {{ {spelt:?} as {name}2 }}");
                self.errors.push(clash(self.span, [&members[earlier], member], &name, &remedy));
                name = spare(&name, names.len());
            }
            names.push(name);
        }
        names
    }
}
