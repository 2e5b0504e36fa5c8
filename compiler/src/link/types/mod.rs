//! From the types that an export declares, and from guards, to the types that Rust code gets.

mod recognizers;
mod vouching;

use std::collections::HashMap;

use acl2_runtime::internals::deep;
use acl2_runtime::{Symbol, Value};

use crate::model::{Field, NamedType, Product, Reference, Structure, Type, World};

pub(crate) use vouching::recognizers_in;
pub use vouching::{Contract, Shortcut};

/// Resolves the types that are asked for, and those that they mention.
pub(crate) struct Resolver<'w> {
    world: &'w mut World,
    /// In the order in which they were first mentioned.
    pub types: Vec<NamedType>,
    /// The type for each recognizer that has been met. It is `None` while that is being found,
    /// which ends a cycle.
    found: HashMap<Symbol, Option<Type>>,
    /// The places in `types` whose structures are still to be resolved.
    waiting: Vec<(usize, Structure<Reference>)>,
    /// Whether a type that is mentioned becomes one of `types`.
    brings_more: bool,
}

impl<'w> Resolver<'w> {
    pub fn new(world: &'w mut World) -> Self {
        Self {
            world,
            types: Vec::new(),
            found: HashMap::new(),
            waiting: Vec::new(),
            brings_more: true,
        }
    }

    /// Brings a declared type and all that it mentions, and gives its place in `types`.
    pub fn bring(&mut self, declared: &NamedType<Reference>) -> usize {
        let resolved = self.of_recognizer(declared.recognizer).unwrap_or(Type::Any);
        while let Some((place, structure)) = self.waiting.pop() {
            self.types[place].structure = self.structure(structure);
        }
        let place = self.types.iter().position(|it| it.recognizer == declared.recognizer);
        place.unwrap_or_else(|| self.add(declared, Structure::Alias(resolved)))
    }

    /// The type that a guard or a `:returns` gives a variable, from among those brought so far.
    pub fn of_variable(&mut self, reference: &Reference) -> Option<Type> {
        self.brings_more = false;
        self.resolve(reference).filter(|found| *found != Type::Any)
    }

    /// The same for a term, if every value of the type makes it true.
    fn all_that_is_asked(&mut self, term: &Value, variable: Symbol) -> Option<Type> {
        self.brings_more = false;
        self.of_condition(term, variable).filter(|it| it.is_all).map(|it| it.of)
    }

    fn add(&mut self, declared: &NamedType<Reference>, structure: Structure<Type>) -> usize {
        let &NamedType { name, recognizer, ref doc, is_checked, .. } = declared;
        self.types.push(NamedType { name, recognizer, doc: doc.clone(), is_checked, structure });
        self.types.len() - 1
    }

    fn of_recognizer(&mut self, name: Symbol) -> Option<Type> {
        if let Some(known) = self.found.get(&name) {
            return known.clone();
        }
        self.found.insert(name, None);
        let declared = self.world.extras.types.iter().find(|it| it.recognizer == name).cloned();
        let found = deep(|| match declared {
            Some(declared) => self.of_declared(&declared),
            None => self.of_definition(name),
        });
        self.found.insert(name, found.clone());
        found
    }

    fn of_declared(&mut self, declared: &NamedType<Reference>) -> Option<Type> {
        let structure = match &declared.structure {
            Structure::Alias(reference) => match self.resolve(reference) {
                Some(mut found) => {
                    if declared.is_checked {
                        found = Type::Refined(found.into(), declared.recognizer);
                    }
                    if self.brings_more {
                        self.add(declared, Structure::Alias(found.clone()));
                    }
                    return Some(found);
                }
                // It is made only of itself, which no alias can be.
                None => Structure::Opaque,
            },
            Structure::Opaque => {
                match self.of_definition(declared.recognizer).filter(says_something) {
                    None => {
                        self.members(declared.recognizer).map_or(Structure::Opaque, Structure::Enum)
                    }
                    found => return found,
                }
            }
            structure => structure.clone(),
        };
        if !self.brings_more {
            return None;
        }
        let place = self.add(declared, Structure::Opaque);
        self.types[place].is_checked |= structure == Structure::Opaque;
        self.waiting.push((place, structure));
        Some(Type::Named(place))
    }

    fn resolve(&mut self, reference: &Reference) -> Option<Type> {
        let mut of = |name: Option<_>| name.map_or(Some(Type::Any), |it| self.of_recognizer(it));
        Some(match *reference {
            Reference::Condition { ref term, variable } => self.of_condition(term, variable)?.of,
            Reference::Recognizer(name) => of(name)?,
            Reference::List(name) => Type::List(of(name)?.into()),
            Reference::Option(name) => Type::Option(of(name)?.into()),
            Reference::Set(name) => Type::Set(of(name)?.into()),
            Reference::Alist([key, value]) => Type::Alist([of(key)?, of(value)?].into()),
            Reference::Map([key, value]) => Type::Map([of(key)?, of(value)?].into()),
        })
    }

    fn structure(&mut self, structure: Structure<Reference>) -> Structure<Type> {
        match structure {
            Structure::Opaque => Structure::Opaque,
            Structure::Alias(other) => Structure::Alias(self.or_checked(&other)),
            Structure::Enum(members) => Structure::Enum(members),
            Structure::Product(product) => Structure::Product(self.product(product)),
            Structure::Sum(cases) => {
                Structure::Sum(cases.into_iter().map(|case| self.product(case)).collect())
            }
            Structure::Union(cases) => Structure::Union(
                cases.iter().map(|(name, case)| (*name, self.or_checked(case))).collect(),
            ),
        }
    }

    fn product(&mut self, product: Product<Reference>) -> Product<Type> {
        let Product { name, doc, template, fields } = product;
        let field = |Field { name, doc, of }| Field { name, doc, of: self.or_checked(&of) };
        Product { name, doc, template, fields: fields.into_iter().map(field).collect() }
    }

    /// A part whose type is not known is any value that its recognizer accepts. A condition that is
    /// no recognizer is an aggregate's, whose own recognizer is always run.
    fn or_checked(&mut self, reference: &Reference) -> Type {
        self.resolve(reference).unwrap_or_else(|| {
            let recognizer = match *reference {
                Reference::Recognizer(name) => name,
                Reference::Condition { ref term, variable } => {
                    recognizers::called_on(term, &variable.into())
                }
                _ => None,
            };
            recognizer.map_or(Type::Any, |name| Type::Refined(Type::Any.into(), name))
        })
    }
}

/// The recognizers that converting a value of these types may run.
pub(crate) fn recognizers_to_run<'t>(
    named: &'t [NamedType],
    others: impl Iterator<Item = &'t Type>,
) -> Vec<Symbol> {
    let mut found: Vec<_> =
        named.iter().filter(|it| it.is_checked).map(|it| it.recognizer).collect();
    let mut waiting: Vec<_> = named.iter().flat_map(NamedType::parts).chain(others).collect();
    while let Some(part) = waiting.pop() {
        if let Type::Refined(_, recognizer) = part {
            found.push(*recognizer);
        }
        waiting.extend(part.parts());
    }
    found
}

/// A type that is known only to be some list is better as a checked value of its own.
fn says_something(found: &Type) -> bool {
    let Type::Refined(inner, _) = found else { return true };
    **inner != Type::Any && **inner != Type::List(Type::Any.into())
}
