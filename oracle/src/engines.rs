//! Building programs with both engines, and seeing that they agree.

use std::collections::BTreeSet;
use std::path::PathBuf;

use acl2_runtime::Value;
use anyhow::Result;

use crate::project::{Project, output};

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
}

const RUNNER: &str = r#"
fn compare(number: usize, memory: Option<usize>, evaluator: &acl2::Environment, native: &acl2::Environment) {
    let calls = native.read(&std::fs::read_to_string(format!("calls-{number}")).unwrap()).unwrap();
    let budget = memory.map_or(acl2::Budget::new(), |bytes| acl2::Budget::new().memory(bytes));
    for call in &calls {
        let arguments: Vec<_> = call.cdr().iter().cloned().collect();
        let [expected, actual] = [evaluator, native].map(|engine| {
            let (result, printed) = acl2::with_output(Vec::new(), || budget.run(|| engine.call(&call.car().to_string(), &arguments)));
            (result.map_err(|error| (error.kind(), error.to_string())), printed)
        });
        assert_eq!(actual, expected, "{call} in suite {number}");
        print!("{}\0", actual.0.map_or(":!ERROR".into(), |value| value.to_string()));
    }
}
"#;

/// Fails unless values, errors and output are the same. Gives each call's value as text.
pub fn compare(name: &str, suites: &[Suite], is_release: bool) -> Result<Vec<String>> {
    let project = Project::new(name)?;
    let (mut modules, mut comparisons) = (String::new(), String::new());
    for (number, Suite { file, options, functions, calls, memory }) in suites.iter().enumerate() {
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
            "compare({number}, {memory:?}, &evaluator{number}::ENVIRONMENT, &native{number}::ENVIRONMENT);\n"
        );
        project.write(&format!("calls-{number}"), Value::from(calls).to_string())?;
    }
    project.write(
        "src/main.rs",
        format!("#![deny(warnings)]\n{modules}{RUNNER}fn main() {{\n{comparisons}}}"),
    )?;
    let printed = output(project.build(is_release)?.current_dir(&project.directory))?;
    Ok(printed.split_terminator('\0').map(String::from).collect())
}
