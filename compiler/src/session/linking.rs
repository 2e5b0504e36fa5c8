//! The steps from a loaded session to a program that has its roots and all that they reach.

use std::collections::HashSet;

use acl2_runtime::internals::{Element, Program, untranslate};
use acl2_runtime::{Symbol, Value};

use super::Session;
use super::options::{Names, NonExecutable};
use crate::link::{define_root, non_executable_faults, read_name};
use crate::model::{Call, LazyBody, Meaning, Property};
use crate::source::{At, Diagnostic, Fault, Trail};
use crate::translate::{CallClosure, close_calls, constant_value, finished_functions, implied};

/// A function that was asked for.
#[derive(Clone, Debug)]
pub struct Root {
    /// Its place among the names in the options: `functions`, then `signatures`.
    pub request: Option<usize>,
    /// The name as it was asked for.
    pub name: Symbol,
    /// The function that stands behind that name.
    pub function: Symbol,
    /// The formals.
    pub formals: Vec<Symbol>,
    /// The guard, much as it would be written.
    pub guard: Value,
    /// The stobj, if any, that each formal is.
    pub inputs: Vec<Option<Symbol>>,
    /// The stobj, if any, that each result is.
    pub outputs: Vec<Option<Symbol>>,
}

impl Session {
    /// Those of the stobjs that Rust code can hold. They call the recognizers of the fields, which
    /// the setters need.
    fn recognizers_of_stobjs(&self) -> Vec<Symbol> {
        let roots = self.roots.iter().filter_map(|&(.., it)| self.world.definitions.function(it));
        let passed = roots.flat_map(|function| function.inputs.iter().flatten().copied());
        let mut waiting: Vec<_> = passed.chain(self.stobjs_of_callbacks()).collect();
        let mut recognizers = Vec::new();
        while let Some(name) = waiting.pop() {
            let Some(stobj) = self.world.stobjs.get(name) else { continue };
            if recognizers.contains(&stobj.layout.recognizer) {
                continue;
            }
            recognizers.push(stobj.layout.recognizer);
            for field in &stobj.layout.fields {
                if let Element::Stobj(child) = field.element {
                    waiting.push(child);
                }
            }
        }
        recognizers
    }

    /// The closure of the roots, checked.
    ///
    /// # Errors
    ///
    /// All the errors of loading, or if there are none, all those of the closure.
    pub fn link(&mut self) -> Result<Program, Vec<Diagnostic>> {
        let mut faults = std::mem::take(&mut self.world.faults.found);
        let has_loaded = faults.is_empty();
        let mut roots = self.find_roots(&mut faults);
        if has_loaded {
            faults.extend(self.attach());
            faults.extend(self.choose_replaced());
            faults.extend(self.choose_interface());
            for name in self.interface.recognizers() {
                // A built-in needs a wrapper. The closure reports a name that is not a function.
                let function = define_root(&mut self.world, name).unwrap_or(name);
                roots.extend(implied([function], &Trail::default()));
            }
        }
        roots.extend(implied(self.replaced.iter().copied(), &Trail::default()));
        // These may never run, so what they reach need not be executable.
        let required = roots.len();
        for name in self.interface.recognizers_of_handles() {
            let function = define_root(&mut self.world, name).unwrap_or(name);
            roots.extend(implied([function], &Trail::default()));
        }
        roots.extend(implied(self.recognizers_of_stobjs(), &Trail::default()));
        let optional = required..roots.len();
        let mut closure = close_calls(&mut self.world, &roots, |_, _| false);
        let mut replacements = Vec::new();
        if has_loaded {
            faults.extend(closure.faults.iter().cloned());
            if faults.is_empty() && !self.replaced.is_empty() {
                replacements = self.replacements(&closure, &mut faults);
                closure = self.close_without_replaced(&mut roots);
            }
            roots.drain(optional);
            faults.extend(self.unused_constant_faults());
            if self.options.non_executable == NonExecutable::Reject {
                faults.extend(non_executable_faults(
                    &self.world,
                    &roots,
                    &closure,
                    self.options.guard_checking,
                ));
            }
        }
        let mut program = self.program(&closure, faults)?;
        for function in replacements {
            program.define(function);
        }
        Ok(program)
    }

    /// The closure of the tests, after [`link`](Self::link) has succeeded.
    ///
    /// # Errors
    ///
    /// Those of the closure.
    pub fn link_tests(&mut self) -> Result<Program, Vec<Diagnostic>> {
        let functions =
            self.tests().iter().flat_map(|test| [test.call].into_iter().chain(test.value));
        let roots = implied(functions, &Trail::default());
        let closure = close_calls(&mut self.world, &roots, |_, _| false);
        self.program(&closure, closure.faults.clone())
    }

    /// The theorems, and the constraints of the attached functions.
    pub fn properties(&self) -> Vec<Property> {
        let applies = |it: &&Property| !it.is_constraint || self.attached.contains(&it.name);
        self.world.extras.properties.iter().filter(applies).cloned().collect()
    }

    /// Their closure and that of the [`comparisons`](Self::comparisons), which it fills in, after
    /// [`link`](Self::link) has succeeded.
    ///
    /// # Errors
    ///
    /// Those of the closure.
    pub fn link_properties(&mut self) -> Result<Program, Vec<Diagnostic>> {
        let calls = |it: &Property| implied([it.hypothesis, it.conclusion], &Trail::default());
        for place in 0..self.world.extras.properties.len() {
            let roots = calls(&self.world.extras.properties[place]);
            self.world.extras.properties[place].lacks = self.first_lacking(&roots);
        }
        let mut roots: Vec<_> = self.properties().iter().flat_map(calls).collect();
        roots.extend(implied(self.replaced.iter().copied(), &Trail::default()));
        let closure = close_calls(&mut self.world, &roots, |_, _| false);
        let mut program = self.program(&closure, closure.faults.clone())?;
        self.add_comparisons(&mut program);
        Ok(program)
    }

    /// The nearest function that the calls reach and that cannot be run.
    pub(super) fn first_lacking(&mut self, calls: &[Call]) -> Option<Symbol> {
        let reached = close_calls(&mut self.world, calls, |_, _| false).functions;
        reached.iter().find(|(_, it)| !it.function.is_executable()).map(|(name, _)| *name)
    }

    fn program(
        &self,
        closure: &CallClosure,
        faults: Vec<Fault>,
    ) -> Result<Program, Vec<Diagnostic>> {
        if !faults.is_empty() {
            return Err(self.world.sources.diagnose(faults));
        }
        let mut program = self.empty_program();
        program.named_constants = self.interface.constants.iter().flatten().cloned().collect();
        for function in finished_functions(&self.world, closure) {
            program.define(function);
        }
        Ok(program)
    }

    /// The function that a name stands for, when it is read as the name of a root is.
    pub fn function_named(&mut self, text: &str) -> Option<Symbol> {
        let name = read_name(&mut self.world, text, &self.package_of_roots).ok()?;
        match self.world.definitions.function(name) {
            Some(_) => Some(name),
            None => self.world.inlined(name),
        }
    }

    /// The roots, as far as they are known after [`link`](Self::link), even if it failed.
    pub fn roots(&self) -> Vec<Root> {
        let root = |&(request, name, function): &(Option<usize>, Symbol, Symbol)| {
            let defined = self.world.definitions.function(function)?;
            let guard = match &defined.lazy_body {
                LazyBody::Translated(translation) => {
                    untranslate(translation.function.guard.as_ref())
                }
                _ => Value::T,
            };
            Some(Root {
                request,
                name,
                function,
                formals: defined.formals.clone(),
                inputs: defined.inputs.clone(),
                guard,
                outputs: defined.outputs.clone().unwrap_or_else(|| vec![None]),
            })
        };
        self.roots.iter().filter_map(root).collect()
    }

    fn find_roots(&mut self, faults: &mut Vec<Fault>) -> Vec<Call> {
        let world = &mut self.world;
        let mut requested: Vec<_> = match &self.options.functions {
            None => {
                let is_root = |name: &Symbol| match world.definitions.meanings.get(name) {
                    Some(Meaning::Function(defined)) => defined.is_executable(),
                    Some(Meaning::Constant(_)) => false,
                    // A built-in, or the name of an inlined function.
                    _ => true,
                };
                let mut seen = HashSet::new();
                let own = world.definitions.own.iter().copied();
                let distinct = own.filter(is_root).filter(|&name| seen.insert(name));
                distinct.map(|name| (None, Ok(name))).collect()
            }
            Some(_) => Vec::new(),
        };
        for option in [Names::Functions, Names::Signatures] {
            for (request, name) in self.options.numbered(option) {
                requested.push((Some(request), read_name(world, &name, &self.package_of_roots)));
            }
        }
        let has_loaded = faults.is_empty();
        for (request, name) in requested {
            match name.and_then(|name| Ok((request, name, define_root(world, name)?))) {
                Ok(root) => self.roots.push(root),
                Err(fault) if has_loaded => {
                    faults.push(Fault { at: request.map_or(fault.at, At::Root), ..fault })
                }
                Err(_) => {}
            }
        }
        let call = |&(.., callee): &(_, _, Symbol)| {
            Some(Call {
                callee,
                trail: world.definitions.function(callee)?.trail.clone(),
                is_in_guard: false,
            })
        };
        self.roots.iter().filter_map(call).collect()
    }

    fn unused_constant_faults(&mut self) -> Vec<Fault> {
        let mut faults = Vec::new();
        if self.options.functions.is_some() {
            return faults;
        }
        for name in self.world.definitions.own.clone() {
            let meaning = self.world.definitions.meanings.get(&name);
            if matches!(meaning, Some(Meaning::Constant(_)))
                && let Err(fault) = constant_value(&mut self.world, name, &Trail::default())
            {
                faults.push(fault);
            }
        }
        faults
    }
}
