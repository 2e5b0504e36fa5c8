//! The functions that Rust code stands for: those that are attached, and those that are replaced.

use acl2_runtime::Symbol;
use acl2_runtime::internals::{Function, Program};

use super::Session;
use super::options::Names;
use crate::link::{
    Comparison, attach_callback, calls_of_replacement, function_to_replace, read_name, replacement,
};
use crate::model::Call;
use crate::source::{At, Fault, Trail};
use crate::translate::{CallClosure, close_calls, finished_functions, implied};

impl Session {
    /// The functions in [`attached`](Self::attached), and then those in [`replaced`](Self::replaced).
    pub fn callbacks(&self) -> impl Iterator<Item = Symbol> {
        self.attached.iter().chain(&self.replaced).copied()
    }

    /// The stobjs that those take.
    pub fn stobjs_of_callbacks(&self) -> impl Iterator<Item = Symbol> {
        let functions = self.callbacks().filter_map(|it| self.world.definitions.function(it));
        functions.flat_map(|function| function.inputs.iter().flatten().copied())
    }

    /// Carries out [`Options::attached`](super::Options::attached), and gives the faults.
    pub(super) fn attach(&mut self) -> Vec<Fault> {
        let mut faults = Vec::new();
        for (request, name) in self.options.numbered(Names::Attached) {
            let name = read_name(&mut self.world, &name, &self.package_of_roots);
            let attached = name.and_then(|name| {
                if self.attached.contains(&name) {
                    return Trail::default().fail(format!("{name} is attached twice"));
                }
                attach_callback(&mut self.world, name)?;
                Ok(name)
            });
            match attached {
                Ok(name) => self.attached.push(name),
                Err(fault) => faults.push(Fault { at: At::Root(request), ..fault }),
            }
        }
        faults
    }

    /// Fills in [`replaced`](Self::replaced), and gives the faults.
    pub(super) fn choose_replaced(&mut self) -> Vec<Fault> {
        let mut faults = Vec::new();
        for (request, name) in self.options.numbered(Names::Replaced) {
            let name = read_name(&mut self.world, &name, &self.package_of_roots);
            let fault = match name.and_then(|name| function_to_replace(&mut self.world, name)) {
                Ok(name) if self.callbacks().any(|earlier| earlier == name) => {
                    Trail::default().fault(format!("{name} has a Rust function already"))
                }
                Ok(name) => {
                    self.replaced.push(name);
                    continue;
                }
                Err(fault) => fault,
            };
            faults.push(Fault { at: At::Root(request), ..fault });
        }
        faults
    }

    /// The functions that take the place of the replaced ones, which are in `closure`.
    pub(super) fn replacements(
        &self,
        closure: &CallClosure,
        faults: &mut Vec<Fault>,
    ) -> Vec<Function> {
        let requests = self.options.numbered(Names::Replaced);
        let mut replacements = Vec::new();
        for function in finished_functions(&self.world, closure) {
            let Some(place) = self.replaced.iter().position(|&it| it == function.name) else {
                continue;
            };
            let (request, _) = requests[place];
            match replacement(function) {
                Ok(function) => replacements.push(function),
                Err(fault) => faults.push(Fault { at: At::Root(request), ..fault }),
            }
        }
        replacements
    }

    /// The closure of `roots` without what only the replaced definitions reach. It adds to `roots`
    /// what their replacements call.
    pub(super) fn close_without_replaced(&mut self, roots: &mut Vec<Call>) -> CallClosure {
        for &name in &self.replaced {
            roots.extend(calls_of_replacement(&self.world, name));
        }
        close_calls(&mut self.world, roots, |_, name| self.replaced.contains(&name))
    }

    /// Fills in [`comparisons`](Self::comparisons), and adds their functions to a program that has
    /// the replaced definitions.
    pub(super) fn add_comparisons(&mut self, program: &mut Program) {
        for (number, name) in (1..).zip(self.replaced.clone()) {
            let function = &program[program.find(name).expect("a root is in its closure")];
            let (mut comparison, functions) = Comparison::of(function, number);
            if let Some(stobj) = function.stobjs().next() {
                comparison.obstacle = Some(format!("it takes {stobj}, which cannot be generated"));
            } else if let Some(lacking) = self.first_lacking(&implied([name], &Trail::default())) {
                comparison.obstacle =
                    Some(format!("its definition needs {lacking}, to which nothing is attached"));
            }
            if comparison.obstacle.is_none() {
                for function in functions {
                    program.define(function);
                }
            }
            self.comparisons.push(comparison);
        }
    }
}
