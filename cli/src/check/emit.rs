//! `cargo acl2 check --emit`: the optimised code of functions.

use std::io::{self, Write};

use acl2_compiler::Session;
use acl2_runtime::internals::ir::{Instance, Listing, Lowered, NativePlan, Routine};
use acl2_runtime::internals::{FunctionId, Program};
use anyhow::{Context, Result};
use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
pub enum Emit {
    /// The routines that the evaluator runs
    Ir,
    /// The routines that `engine = native` writes as Rust
    NativeIr,
}

impl Emit {
    /// Prints each routine that the roots need for the functions with these names, or for the
    /// roots if there are no names.
    pub fn print(self, session: &mut Session, program: &Program, names: &[String]) -> Result<()> {
        let roots: Vec<_> =
            session.roots().iter().filter_map(|root| program.find(root.function)).collect();
        let named =
            names.iter().map(|name| find(session, program, name)).collect::<Result<Vec<_>>>()?;
        let wanted = if named.is_empty() { &roots } else { &named };
        let routines = self.routines(program, &roots);
        let mut output = io::stdout().lock();
        for &function in wanted {
            let is_of_function = |routine: &&Routine| routine.instance.function == function;
            let mut own = routines.iter().filter(is_of_function).peekable();
            if own.peek().is_none() {
                let name = program[function].name;
                writeln!(output, "{name} has no routine of its own in this engine\n")?;
            }
            for routine in own {
                writeln!(output, "{}", Listing { program, routine })?;
            }
        }
        Ok(())
    }

    fn routines(self, program: &Program, roots: &[FunctionId]) -> Vec<Routine> {
        match self {
            Self::Ir => {
                let mut lowered = Lowered::default();
                let entry = |&root| Instance::entry(program, root, program.guard_checking);
                let entries = roots.iter().map(entry);
                entries.flat_map(|entry| lowered.extend_on_host(program, entry)).collect()
            }
            Self::NativeIr => {
                let NativePlan { mut routines, handed_over, .. } =
                    NativePlan::new(program, roots.iter().copied());
                routines.retain(|routine| !handed_over.contains_key(&routine.instance));
                routines
            }
        }
    }
}

fn find(session: &mut Session, program: &Program, name: &str) -> Result<FunctionId> {
    let function = session.function_named(name).and_then(|function| program.find(function));
    function.with_context(|| format!("{name:?} names no root, and no function that a root calls"))
}
