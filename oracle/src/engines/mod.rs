//! Building programs with both engines, and seeing that they agree.

use std::collections::BTreeSet;
use std::env;
use std::path::PathBuf;

use acl2_runtime::Value;
use anyhow::Result;

use crate::project::{Project, cargo, output};

/// Calls of the functions in one file.
#[derive(Default)]
pub struct Suite {
    /// An export, or source.
    pub file: PathBuf,
    /// More options for the macro.
    pub options: String,
    /// The functions to build, apart from those that are called.
    pub functions: Vec<Value>,
    /// Each is a function's name and its arguments' values.
    pub calls: Vec<Value>,
    /// The budget of each call, in bytes.
    pub memory: Option<usize>,
    /// Whether native code alone may run out of memory, which gives `:!OUT-OF-MEMORY`.
    pub may_run_out: bool,
}

const RUNNER: &str = include_str!("runner.rs.in");

/// Fails unless values, errors and output are the same. Gives each call's value as text.
/// `$CROSS_TARGET` may name one of the targets of `scripts/cross` to run on.
pub fn compare(name: &str, suites: &[Suite], is_release: bool) -> Result<Vec<String>> {
    let project = Project::new(name)?;
    let (mut modules, mut comparisons) = (String::new(), String::new());
    for (number, suite) in suites.iter().enumerate() {
        let Suite { file, options, functions, calls, memory, may_run_out } = suite;
        let names: BTreeSet<_> =
            calls.iter().map(Value::car).chain(functions).map(Value::to_string).collect();
        let functions: String = names
            .iter()
            .enumerate()
            .map(|(index, name)| format!("{name:?} as f{index},"))
            .collect();
        for engine in ["evaluator", "native"] {
            let options = format!(
                "functions = [{functions}], non_executable = runtime, engine = {engine}, {options}"
            );
            modules +=
                &format!("mod {engine}{number} {{ acl2::include_acl2!({file:?}, {options}); }}\n");
        }
        comparisons += &format!(
            "compare({number}, include_str!(\"../calls-{number}\"), {memory:?}, {may_run_out}, &evaluator{number}::ENVIRONMENT, &native{number}::ENVIRONMENT);\n"
        );
        project.write(&format!("calls-{number}"), Value::from(calls).to_string())?;
    }
    project.write(
        "src/main.rs",
        format!("#![deny(warnings)]\n{modules}{RUNNER}fn compare_all() {{\n{comparisons}}}"),
    )?;
    let mut command = match env::var("CROSS_TARGET") {
        Ok(target) => project.run_on(&target, is_release),
        // Cargo knows where the program is, whatever target the environment asks for.
        Err(_) => {
            let mut command = cargo(&project.directory);
            command.args(["run", "--quiet"]).args(is_release.then_some("--release"));
            command
        }
    };
    let printed = output(command.current_dir(&project.directory))?;
    let (mut rest, mut values) = (printed.as_str(), Vec::new());
    while let Some((length, after)) = rest.split_once(' ') {
        let value;
        (value, rest) = after.split_at(length.parse()?);
        values.push(value.into());
    }
    Ok(values)
}
