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

/// An alias may shadow one of these names only if the user asked for that alias.
const PRELUDE: [&str; 7] = ["Box", "Option", "Result", "String", "Symbol", "Value", "Vec"];

pub(super) struct Names {
    pub name: Ident,
    /// For an enum, its variants.
    pub cases: Vec<Ident>,
    /// For each variant, a second name that programs may use: the one without its minus signs.
    pub second_cases: Vec<Option<Ident>>,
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
    let mut all: Vec<Option<Names>> = types.iter().map(|_| None).collect();
    let mut errors = Vec::new();
    for index in order {
        let named = &types[index];
        let request = choice(index).and_then(|it| input.types.get(it));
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
    let name = member.as_symbol().map(Symbol::name).or(member.as_bytes());
    name.map_or_else(|| member.to_string().into(), Vec::from)
}

/// The name of a case, with a word for each `-` that does not stand between two words.
fn signed_name(case: &Value) -> Ident {
    let text = text(case);
    let mut spelt = Vec::new();
    for word in text.split_inclusive(|byte| b" ()".contains(byte)) {
        let start = word.iter().take_while(|&&byte| byte == b'-').count();
        let end = word.iter().rposition(|&byte| byte != b'-').map_or(start, |last| last + 1);
        spelt.extend(b"-minus-".repeat(start));
        spelt.extend(&word[start..end]);
        spelt.extend(b"-minus-".repeat(word.len() - end));
    }
    camel_case(&spelt, "Is")
}

fn unsigned_name(case: &Value) -> Ident {
    camel_case(&text(case), "Is")
}

fn count(names: &[Ident], name: &Ident) -> usize {
    names.iter().filter(|other| *other == name).count()
}

impl Members<'_> {
    /// The variants, and the second name of each that has one.
    ///
    /// A case has a short name, which leaves out minus signs, and a long one, which spells them.
    /// Programs may use the short name wherever it is unique, so the variant takes that name, and
    /// a variant without fields gets the long name as a constant. For a number the short name would
    /// mislead, so the variant takes the long name and the constant the short one.
    fn cases(&mut self, cases: &[Value]) -> (Vec<Ident>, Vec<Option<Ident>>) {
        let mut unsigned = Vec::new();
        let mut signed = Vec::new();
        for case in cases {
            let chosen = self.alias(case);
            unsigned.push(chosen.clone().unwrap_or_else(|| unsigned_name(case)));
            signed.push(chosen.unwrap_or_else(|| signed_name(case)));
        }
        let has_no_fields = matches!(self.named.structure, Structure::Enum(_));
        let mut names = Vec::new();
        let mut second_names = Vec::new();
        for ((short, long), case) in unsigned.iter().zip(&signed).zip(cases) {
            let is_free = || count(&unsigned, long) == 0 && count(&signed, long) == 1;
            let (name, second_name) = if short == long || count(&unsigned, short) > 1 {
                (long, None)
            } else if !has_no_fields || !is_free() {
                (short, None)
            } else if case.as_symbol().is_some() || case.as_bytes().is_some() {
                (short, Some(long.clone()))
            } else {
                (long, Some(short.clone()))
            };
            names.push(name.clone());
            second_names.push(second_name);
        }
        (self.distinct(cases, names), second_names)
    }

    fn names(mut self, name: Ident) -> Names {
        let (cases, products): (Vec<Value>, &[_]) = match &self.named.structure {
            Structure::Opaque | Structure::Alias(_) => (Vec::new(), &[]),
            Structure::Product(product) => (Vec::new(), std::slice::from_ref(product)),
            Structure::Sum(cases) => (cases.iter().map(|it| it.name.into()).collect(), cases),
            Structure::Enum(members) => (members.clone(), &[]),
            Structure::Union(cases) => (cases.iter().map(|&(name, _)| name.into()).collect(), &[]),
        };
        let (cases, second_cases) = self.cases(&cases);
        let fields = products.iter().map(|product| self.fields(product)).collect();
        if let Some(request) = self.request {
            for (position, member) in request.members.iter().enumerate() {
                if !self.renamed.contains(&position) {
                    let message =
                        format!("{} has no such field or case to rename", self.named.name);
                    self.errors.push(Error::new(member.name.span(), message));
                }
            }
        }
        Names { name, cases, second_cases, fields }
    }

    fn fields(&mut self, product: &Product<Type>) -> Vec<Ident> {
        let fields: Vec<Value> = product.fields.iter().map(|it| it.name.into()).collect();
        let usual = |field| snake_case(&text(field), Span::call_site());
        let wanted = fields.iter().map(|it| self.alias(it).unwrap_or_else(|| usual(it))).collect();
        self.distinct(&fields, wanted)
    }

    /// The name that the request has for a member, which it spells as a message does, in any case.
    fn alias(&mut self, member: &Value) -> Option<Ident> {
        let members = &self.request?.members;
        let is_keyword = member.keyword_name().is_some();
        let bare = if is_keyword { None } else { member.as_symbol().map(Symbol::name) };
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

    fn distinct(&mut self, members: &[Value], wanted: Vec<Ident>) -> Vec<Ident> {
        let mut names: Vec<Ident> = Vec::new();
        for (member, mut name) in members.iter().zip(wanted) {
            if let Some(earlier) = names.iter().position(|it| *it == name) {
                let owner = self.named.name.to_string();
                let spelt = member.to_string();
                // One more digit would make it look like another number.
                let is_number = name.to_string().ends_with(|last: char| last.is_ascii_digit());
                let suffix = if is_number { "b" } else { "2" };
                let remedy = format!("{owner:?} {{ {spelt:?} as {name}{suffix} }}");
                self.errors.push(clash(self.span, [&members[earlier], member], &name, &remedy));
                name = spare(&name, names.len());
            }
            names.push(name);
        }
        names
    }
}
