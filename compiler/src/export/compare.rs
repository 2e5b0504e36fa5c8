//! Whether two exports, written by different releases of ACL2, are of the same book.
//!
//! Their texts differ even if the book has not changed: in ACL2's own functions and lists of
//! symbols, in how it translates loops, and in what our format records. This ignores those and
//! compares the rest.

use std::collections::{BTreeSet, HashSet};

use acl2_runtime::internals::{
    Class, Form, Function, Node, SpecialForm, Version, acl2_exports, walk,
};
use acl2_runtime::{Symbol, Value};

use crate::model::terms::{Rewriter, Rewritten, constant};
use crate::model::{Constant, Meaning, NamedType, Property, Structure, World};

/// Takes out our own calls of `return-last`, and lambdas that only pass variables on.
#[derive(Default)]
struct Plain(Rewritten);

impl Rewriter for Plain {
    fn replacement(&mut self, term: &Value) -> Option<Value> {
        let form = SpecialForm::of(term).filter(|form| form.is_ours())?;
        // The other side of a compiled loop is ACL2's translation.
        let is_loop = form == SpecialForm::Compiled && term.nth(2).car().is_cons();
        Some(self.rewrite(term.nth(if is_loop { 2 } else { 3 })))
    }

    fn rewritten(&mut self) -> &mut Rewritten {
        &mut self.0
    }
}

/// The parts of a function to compare: all that depend on the book and not on the release.
fn essence(function: &Function) -> impl PartialEq + use<> {
    let mut plain = Plain::default();
    let terms = [Some(&function.guard), function.term()];
    let Function { formals, class, inputs, outputs, .. } = function.clone();
    (formals, class, inputs, outputs, terms.map(|it| it.map(|it| plain.rewrite(it.as_ref()))))
}

/// The symbols that a term calls or quotes, as `apply$` may be given those.
fn mentions(term: &Value, found: &mut Vec<Symbol>) {
    walk(term, |term, node| match node {
        Node::Call(name, _) => found.push(name),
        _ => {
            let mut waiting = Vec::from_iter(constant(term));
            let mut seen = HashSet::new();
            while let Some(value) = waiting.pop() {
                found.extend(value.as_symbol());
                if value.is_cons() && seen.insert(value.identity()) {
                    waiting.extend([value.car(), value.cdr()]);
                }
            }
        }
    });
}

fn exported_function(world: &World, name: Symbol) -> Option<&Function> {
    let defined = world.definitions.function(name).filter(|defined| defined.source.is_none())?;
    defined.translation().map(|translation| &translation.function)
}

fn changed_functions(world: &World, old: &World) -> BTreeSet<Symbol> {
    let tests = world.tests.iter().flat_map(|test| test.value.into_iter().chain([test.call]));
    let mut waiting: Vec<_> = world.definitions.own.iter().copied().chain(tests).collect();
    // Only its recognizer tells all of such a type.
    let types = world.extras.types.iter();
    waiting.extend(
        types
            .filter(|it| it.is_checked || it.structure == Structure::Opaque)
            .map(|it| it.recognizer),
    );
    let mut seen = world.export.as_ref().map(|it| it.system_functions.clone()).unwrap_or_default();
    // Which functions a stobj has is up to the version. Its fields are compared instead.
    let roots = |world: &World| {
        let is_written = |name: &Symbol| exported_function(world, *name).is_some();
        BTreeSet::from_iter(world.definitions.own.iter().copied().filter(is_written))
    };
    let mut changed = &roots(world) ^ &roots(old);
    while let Some(name) = waiting.pop() {
        let Some(function) = exported_function(world, name) else { continue };
        if !seen.insert(name) {
            continue;
        }
        if exported_function(old, name).is_none_or(|old| essence(old) != essence(function)) {
            changed.insert(name);
        }
        // An abstract stobj's functions are written out, and its foundation's are not.
        let terms = function.terms().skip(usize::from(function.class == Class::Primitive));
        for term in terms {
            mentions(term.as_ref(), &mut waiting);
        }
    }
    changed
}

fn changed_packages<'a>(world: &'a World, old: &'a World) -> impl Iterator<Item = &'a str> {
    let system: HashSet<_> = Version::ALL.into_iter().flat_map(acl2_exports).collect();
    let imports = move |world: &World, name| {
        let mut imports = world.packages().imports(world.packages().find(name)?);
        imports.retain(|symbol| !system.contains(symbol));
        Some(imports)
    };
    world.packages().defined_names().filter(move |name| {
        imports(old, name.as_bytes())
            .is_some_and(|old| Some(old) != imports(world, name.as_bytes()))
    })
}

fn known_value(world: &World, constant: Symbol) -> Option<&Value> {
    match world.definitions.meanings.get(&constant)? {
        Meaning::Constant(Constant::Known(value)) => value.as_ref().ok(),
        _ => None,
    }
}

/// The beginning of each form of the export `new` that says something else than in `old`.
pub(crate) fn changed_forms(new: &World, old: &World) -> Vec<String> {
    let function = |name: Symbol| {
        let text = name.to_string();
        match text.trim_matches('|').split_once("-OF-") {
            Some((_, owner)) if text.contains("%%LOOP") => {
                format!("(:function {}", owner.to_lowercase())
            }
            _ if text.starts_with("%%") => "(:test".into(),
            _ => format!("(:function {}", text.to_lowercase()),
        }
    };
    let stobjs = new.stobjs.iter().filter(|stobj| {
        old.stobjs.get(stobj.layout.name).is_some_and(|old| old.fields != stobj.fields)
    });
    let was_declared = |it: &&NamedType<_>| {
        let is_same = |old: &NamedType<_>| (old.name, &old.structure) == (it.name, &it.structure);
        old.extras.types.iter().any(is_same)
    };
    let types = new.extras.types.iter().filter(|it| !was_declared(it));
    let constants = new.extras.root_constants.iter();
    let constants = constants.filter(|&&name| known_value(new, name) != known_value(old, name));
    let theorems = new.extras.properties.iter().filter(|it| {
        let is_same = |old: &Property| (old.name, &old.statement) == (it.name, &it.statement);
        !it.is_constraint && !old.extras.properties.iter().any(is_same)
    });
    let changes: BTreeSet<_> = (changed_functions(new, old).into_iter().map(function))
        .chain(stobjs.map(|stobj| format!("(:stobj {}", stobj.layout.name).to_lowercase()))
        .chain(types.map(|it| format!("(:type {}", it.name).to_lowercase()))
        .chain(constants.map(|name| format!("(:root-constant {name}").to_lowercase()))
        .chain(theorems.map(|it| format!("(:theorem {}", it.name).to_lowercase()))
        .chain(changed_packages(new, old).map(|name| format!("(:package {name:?}")))
        .collect();
    changes.into_iter().collect()
}
