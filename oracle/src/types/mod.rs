//! Checks the Rust types of all the types of a library against ACL2's recognizers and accessors.

mod values;
mod walker;

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use acl2_compiler::{NamedType, Options, Session, Structure};
use acl2_evidence::acl2::{Answer, Conversation};
use acl2_runtime::internals::Generator;
use acl2_runtime::internals::{Form, Machine, Packages, Version, print};
use acl2_runtime::{GuardChecking, Symbol, Value, View};
use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::acl2::{conversation, with_book};
use crate::paths::repository;
use crate::project::{Project, cargo, cargo_acl2, output};
use values::Values;
pub use walker::walker;

const VALUES_PER_TYPE: usize = 24;
/// What the crate prints after each value. A value may have any one character.
const END: &str = "\n----\n";

/// How much was compared.
#[derive(Default)]
pub struct Checked {
    /// The library's types, with those that they mention.
    pub types: usize,
    /// The values of its structs and enums that went both ways.
    pub values: usize,
    /// The fields that were compared with an accessor's answer.
    pub fields: usize,
    /// The calls of recognizers and accessors that ACL2 could not finish.
    pub unanswered: usize,
}

impl fmt::Display for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { types, values, fields, unanswered } = self;
        write!(f, "{types} types, {values} values, {fields} fields, {unanswered} calls unanswered")
    }
}

/// Exports every type in the package of a book's directory, and builds a crate that passes Clippy.
pub fn check(version: Version, book: &str) -> Result<Checked> {
    let package = ["abnf", "yul", "vl"].into_iter().find(|it| book.contains(&format!("/{it}/")));
    let package = package.context("the library's package is not known")?.to_uppercase();
    let image = with_book(version, book)?;
    let helpers = repository("oracle/src/types/catalogue.lsp");
    let acl2 = conversation(version, &format!("(ld {helpers:?})")).starting_from(image.clone());
    let acl2 = acl2.guard_checking(GuardChecking::Nil);
    let question = format!("(types-catalogue {package:?} (w state))");
    let catalogue = values_of(&acl2, question.as_bytes(), &Packages::default())?.remove(0);

    let project = Project::new("types")?;
    let export = project.directory.join("types.lsp");
    let mut command = cargo_acl2(["export", "--system", book]);
    for entry in &catalogue {
        command.arg("--type").arg(String::try_from(entry.car())?);
    }
    output(command.arg("-o").arg(&export).env("ACL2", image))?;
    let (types, machine) = load(&export)?;
    let packages = &machine.program().packages;

    let example = |it: &NamedType| format!("(types-example {})", it.recognizer);
    let examples =
        values_of(&acl2, types.iter().map(example).collect::<String>().as_bytes(), packages)?;
    let examples = types.iter().map(|it| it.recognizer).zip(examples).collect();
    let mut source =
        Values { types: &types, machine: &machine, examples, generator: Generator::new(1) };
    let places = (0..types.len()).filter(|&it| !matches!(types[it].structure, Structure::Alias(_)));
    let draws = places.flat_map(|place| (0..VALUES_PER_TYPE).map(move |it| (place, 1 + it % 3)));
    let values: Vec<_> = draws.map(|(place, depth)| (place, source.named(place, depth))).collect();

    let entries = values.iter().map(|(place, value)| Value::cons(place, value));
    project.write("values", Value::list(entries).to_string())?;
    project.write("src/main.rs", program(&types))?;
    output(cargo(&project.directory).args(["clippy", "--quiet", "--", "-D", "warnings"]))?;
    let printed = output(project.build(false)?.current_dir(&project.directory))?;

    let accessors = |entry: &Value| Ok((String::try_from(entry.car())?, entry.cdr().clone()));
    let accessors: HashMap<_, _> = catalogue.iter().map(accessors).collect::<Result<_>>()?;
    let mut checked = Checked { types: types.len(), values: values.len(), ..Checked::default() };
    let mut calls = Vec::new();
    let mut expected = Vec::new();
    ensure!(printed.matches(END).count() == values.len(), "some values were not converted");
    for ((place, value), line) in values.iter().zip(printed.split_terminator(END)) {
        let line = read(line, packages)?;
        let recognizer = types[*place].recognizer;
        ensure!(line.car() == value, "{value} came back as {}", line.car());
        calls.push(Value::list([recognizer.into(), value.clone()]));
        expected.push(Value::T);
        let cases = accessors.get(&qualified(recognizer)).cloned().unwrap_or_default();
        for (accessor, field) in cases.nth(line.nth(1).try_into()?).iter().zip(line.nth(2)) {
            calls.push(Value::list([read(&String::try_from(accessor)?, packages)?, value.clone()]));
            expected.push(field.clone());
            checked.fields += 1;
        }
    }
    for ((call, ours), theirs) in calls.iter().zip(expected).zip(acl2.call(&calls, packages)?) {
        // ACL2 gives up on some, such as a bit vector whose width is 2^70.
        if theirs == Answer::Unknown {
            checked.unanswered += 1;
            continue;
        }
        let Answer::Value(theirs) = theirs else { bail!("ACL2 has no value for {call}") };
        ensure!(with_codes(&theirs) == with_codes(&ours), "{call} is {theirs}, and not {ours}");
    }
    Ok(checked)
}

fn values_of(acl2: &Conversation, forms: &[u8], packages: &Packages) -> Result<Vec<Value>> {
    let value = |(answer, _)| match answer {
        Answer::Value(value) => Ok(value),
        other => Err(anyhow!("ACL2 answered {other:?}")),
    };
    acl2.ask(forms, packages)?.into_iter().map(value).collect()
}

fn read(text: &str, mut packages: &Packages) -> Result<Value> {
    let mut reader = acl2_runtime::internals::Reader::new(text.as_bytes()).with_extensions();
    let place = reader.read(&mut packages).map_err(|error| anyhow!(error.message))?;
    Ok(place.context("there is no value")?.cell.car().clone())
}

fn qualified(symbol: Symbol) -> String {
    format!("{}::{}", symbol.package(), String::from_utf8_lossy(symbol.name()))
}

/// A character and a byte are both `u8` in Rust.
fn with_codes(value: &Value) -> Vec<u8> {
    fn replaced(value: &Value) -> Value {
        match value.view() {
            View::Character(code) => code.into(),
            View::Cons(car, cdr) => Value::cons(replaced(car), replaced(cdr)),
            _ => value.clone(),
        }
    }
    print(&replaced(value))
}

/// The types of an export, and a machine that has all their recognizers.
fn load(export: &Path) -> Result<(Vec<NamedType>, Machine)> {
    let link = |functions| {
        let mut session = Session::new(Path::new(""), Options { functions, ..Options::default() });
        session.load_file(export);
        let program = session.link().map_err(|errors| anyhow!("{}", errors[0]))?;
        anyhow::Ok((session.interface.types, Machine::new(program)))
    };
    link(Some(link(None)?.0.iter().map(|it| it.recognizer.to_string()).collect()))
}

/// The crate, whose function `check` takes each struct and enum apart by the names of its fields.
fn program(types: &[NamedType]) -> String {
    let mut arms = String::new();
    let mut names = Vec::new();
    for (place, named) in types.iter().enumerate() {
        let products = match &named.structure {
            Structure::Alias(_) => continue,
            Structure::Product(product) => std::slice::from_ref(product),
            Structure::Sum(products) => products,
            _ => &[],
        };
        let name = format!("book::{}", camel_case(named.name, "Type"));
        let case = |(case, product): (usize, &acl2_compiler::Product<_>)| {
            let is_sum = matches!(named.structure, Structure::Sum(_));
            let path = if is_sum {
                format!("{name}::{}", camel_case(product.name, "Is"))
            } else {
                name.clone()
            };
            let fields: Vec<_> = product.fields.iter().map(|it| snake_case(it.name)).collect();
            let shown: String = fields.iter().map(|field| format!("{field}.shown(),")).collect();
            format!("{path} {{ {} }} => ({case}, vec![{shown}]),", fields.join(","))
        };
        let cases: String = products.iter().enumerate().map(case).collect();
        let fields = if cases.is_empty() {
            "(0, vec![])".into()
        } else {
            format!("match &data {{ {cases} }}")
        };
        arms += &format!(
            "{place} => {{ let data = {name}::try_from(value)?; let (case, fields) = {fields}; \
             (data.into(), case, fields) }}\n"
        );
        names.push(name);
    }
    format!(
        "mod book {{ acl2::include_acl2!(\"types.lsp\"); }}\n{}\nshown!({});\n\
         #[allow(clippy::all)]\n\
         fn check(place: usize, value: &Value) \
         -> Result<(Value, usize, Vec<Value>), acl2::Error> {{\n\
         Ok(match place {{ {arms} _ => unreachable!() }}) }}",
        include_str!("runner.rs.in"),
        names.join(","),
    )
}

/// The words of a Rust name, by the table in the macros' docs, as far as these libraries need it.
fn words(symbol: Symbol) -> Vec<String> {
    let marks = [("+", "plus"), ("*", "star"), ("/", "slash"), ("?", "question"), ("!", "bang")];
    let name = String::from_utf8_lossy(symbol.name()).to_lowercase();
    let name =
        marks.iter().fold(name, |name, (mark, word)| name.replace(mark, &format!("-{word}-")));
    name.split(['-', '_']).filter(|word| !word.is_empty()).map(String::from).collect()
}

fn camel_case(symbol: Symbol, before_digit: &str) -> String {
    let name: String =
        words(symbol).iter().map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    if name.starts_with(char::is_alphabetic) { name } else { format!("{before_digit}{name}") }
}

fn snake_case(symbol: Symbol) -> String {
    let name = words(symbol).join("_");
    if name.starts_with(char::is_alphabetic) { format!("r#{name}") } else { format!("_{name}") }
}
