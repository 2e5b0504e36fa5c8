//! What Rust code gets beside plain functions: types, constants and descriptions.

use std::collections::HashMap;

use acl2_runtime::{Symbol, Value};

use super::Session;
use super::options::Names;
use crate::link::{Contract, Resolver, read_name, recognizers_in, recognizers_to_run};
use crate::model::{NamedType, Reference, Type};
use crate::source::{At, Fault, Trail};
use crate::translate::{constant_value, translate_function};

/// The types and constants that were chosen.
#[derive(Clone, Default)]
pub struct Interface {
    /// The types, with all that they mention.
    pub types: Vec<NamedType>,
    /// For each type that was chosen, in order, its place in `types` if it was found.
    pub chosen_types: Vec<Option<usize>>,
    /// For each constant that was chosen, in order, its name and its value if it was found.
    pub constants: Vec<Option<(Symbol, Value)>>,
    /// The type of each root, keyed by name, if [`Options::is_typed`](super::Options::is_typed).
    pub signatures: HashMap<Symbol, FunctionType>,
    /// The contract of each root that may take or give a handle, keyed by name.
    pub contracts: HashMap<Symbol, Contract>,
}

/// The types of a function's parameters and results, as far as they are known.
#[derive(Clone, Default)]
pub struct FunctionType {
    /// One for each formal.
    pub takes: Vec<Option<Type>>,
    /// One for each result that the book speaks of.
    pub gives: Vec<Option<Type>>,
}

impl Interface {
    /// The functions that conversions may call.
    pub fn recognizers(&self) -> Vec<Symbol> {
        let parts = self.signatures.values().flat_map(|it| it.takes.iter().chain(&it.gives));
        let mut recognizers = recognizers_to_run(&self.types, parts.flatten());
        recognizers.sort();
        recognizers.dedup();
        recognizers
    }

    /// The functions that check a handle.
    pub fn recognizers_of_handles(&self) -> impl Iterator<Item = Symbol> {
        self.types.iter().map(|named| named.recognizer)
    }
}

/// What a root says of its formals and of its results.
struct Conditions {
    name: Symbol,
    formals: Vec<Symbol>,
    guard: Value,
    returns: Vec<Reference>,
}

/// A type of the option `handles`.
struct Handled {
    recognizer: Symbol,
    data: Type,
    handle: Type,
}

/// `of`, with handles in the place of their data. Two types of list may have the same data, so one
/// whose recognizer is `named` goes first.
fn with_handles(of: &Type, handles: &[Handled], named: &[Symbol]) -> Type {
    let fitting = handles.iter().filter(|it| it.data == *of);
    match fitting.min_by_key(|it| !named.contains(&it.recognizer)) {
        Some(found) => found.handle.clone(),
        None => of.map_parts(|part| with_handles(part, handles, named)),
    }
}

impl Session {
    /// The book's description of a root or a constant, in xdoc's markup.
    pub fn description(&self, name: Symbol) -> &[u8] {
        self.world.extras.about.get(&name).map_or(&[], |about| &about.doc)
    }

    /// Fills in [`interface`](Self::interface), once the roots are known, and gives the faults.
    pub(super) fn choose_interface(&mut self) -> Vec<Fault> {
        let options = self.options.clone();
        let defaults = options.types.is_none().then(|| self.world.extras.root_types.clone());
        let types = self.chosen(Names::Types, defaults);
        let defaults =
            options.constants.is_none().then(|| self.world.extras.root_constants.clone());
        let constants = self.chosen(Names::Constants, defaults);
        let handles = self.chosen(Names::Handles, None);
        let type_count = types.len();

        let mut faults = Vec::new();
        let mut report = |request: Option<usize>, fault: Fault| {
            faults.push(Fault { at: request.map_or(fault.at, At::Root), ..fault })
        };
        for (request, name) in constants {
            let found = name.and_then(|name| Ok((name, self.constant(name)?)));
            if let Err(fault) = &found {
                report(request, fault.clone());
            }
            self.interface.constants.push(found.ok());
        }
        let mut declared = Vec::new();
        for (request, name) in types.into_iter().chain(handles) {
            let found = name.and_then(|name| self.declared_type(name));
            if let Err(fault) = &found {
                report(request, fault.clone());
            }
            declared.push(found.ok());
        }
        let has_contracts = !options.handles.is_empty() || !options.signatures.is_empty();
        let is_needed = options.is_typed || has_contracts;
        let conditions = if is_needed { self.conditions_of_roots() } else { Vec::new() };

        let mut resolver = Resolver::new(&mut self.world);
        let interface = &mut self.interface;
        interface.chosen_types =
            declared.iter().map(|it| it.as_ref().map(|it| resolver.bring(it))).collect();
        let mut handles = Vec::new();
        for place in interface.chosen_types.split_off(type_count).into_iter().flatten() {
            let named = &resolver.types[place];
            handles.push(Handled {
                recognizer: named.recognizer,
                data: named.as_type(place),
                handle: named.as_handle(place),
            });
        }
        for Conditions { name, formals, guard, returns } in conditions {
            if options.is_typed {
                let mut resolve = |it: &_| {
                    Some(with_handles(&resolver.of_variable(it)?, &handles, &recognizers_in(it)))
                };
                let of_formal = |&variable| Reference::Condition { term: guard.clone(), variable };
                let takes = formals.iter().map(|formal| resolve(&of_formal(formal))).collect();
                let gives = returns.iter().map(resolve).collect();
                interface.signatures.insert(name, FunctionType { takes, gives });
            }
            if has_contracts && !resolver.types.is_empty() {
                interface.contracts.insert(name, resolver.contract(&guard, &formals, &returns));
            }
        }
        interface.types = resolver.types;
        faults
    }

    /// The `defaults` if there are any, or else the names in an option, each with its number.
    fn chosen(
        &mut self,
        option: Names,
        defaults: Option<Vec<Symbol>>,
    ) -> Vec<(Option<usize>, Result<Symbol, Fault>)> {
        if let Some(defaults) = defaults {
            return defaults.into_iter().map(|name| (None, Ok(name))).collect();
        }
        let read = |(request, name): (_, String)| {
            (Some(request), read_name(&mut self.world, &name, &self.package_of_roots))
        };
        self.options.numbered(option).into_iter().map(read).collect()
    }

    fn constant(&mut self, name: Symbol) -> Result<Value, Fault> {
        let is_export = self.world.export.is_some();
        match constant_value(&mut self.world, name, &Trail::default()) {
            Err(fault) if is_export => {
                Err(fault.help("`cargo acl2 export --constant` adds one to an export"))
            }
            outcome => outcome,
        }
    }

    fn declared_type(&self, name: Symbol) -> Result<NamedType<Reference>, Fault> {
        let types = || self.world.extras.types.iter();
        let found = types().find(|it| it.name == name).or(types().find(|it| it.recognizer == name));
        found.cloned().ok_or_else(|| {
            let fault = Trail::default().fault(format!("there is no type {name}"));
            let fault = fault.suggest(name, types().map(|it| it.name));
            fault.help("types come from an export, to which `cargo acl2 export --type` adds them")
        })
    }

    fn conditions_of_roots(&mut self) -> Vec<Conditions> {
        let conditions = |&(_, name, function): &(_, Symbol, Symbol)| {
            let function = &translate_function(&mut self.world, function)?.function;
            let about = self.world.extras.about.get(&name).cloned().unwrap_or_default();
            Some(Conditions {
                name,
                formals: function.formals.clone(),
                guard: function.guard.clone().into(),
                returns: about.returns,
            })
        };
        self.roots.iter().filter_map(conditions).collect()
    }

    /// What the `:returns` of a root says: a list of each result's name and a term. It is empty if
    /// the export has no type, and so nothing can rest on it.
    pub fn returns(&self, root: Symbol) -> Value {
        let extras = &self.world.extras;
        let about = extras.about.get(&root).filter(|_| !extras.types.is_empty());
        let promise = |promise: &Reference| match promise {
            Reference::Condition { term, variable } => Value::list([&variable.into(), term]),
            _ => Value::NIL,
        };
        about.map(|about| about.returns.iter().map(promise).collect()).unwrap_or_default()
    }
}
