//! Types from the real `fty` and `std`. `cargo test -- --ignored` runs these.

use std::fs;
use std::path::Path;
use std::process::Command;

use acl2::Value;
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::{conversation, with_book};
use acl2_oracle::project::{Project, cargo, cargo_acl2, output};
use acl2_oracle::{repository, types};
use acl2_runtime::internals::{Packages, Version};

/// Debian's own ACL2, which loads the community books fastest.
const ON_GCL: &str = "acl2";

const KINDS: [&str; 5] = ["shape", "drawing", "answer", "pupil", "colour"];

fn export_kinds(book: &Path, project: &Project, acl2: &Path) {
    let mut command = cargo_acl2(["export"]);
    command.arg(book).args(["corners", "brighter"]).env("ACL2", acl2);
    command.args(KINDS.iter().flat_map(|name| ["--type", name]));
    output(command.arg("-o").arg(project.directory.join("kinds.lsp"))).unwrap();
}

#[test]
#[ignore = "needs ACL2"]
fn each_kind_and_layout_is_what_acl2_recognizes() {
    let project = Project::with_serde("kinds").unwrap();
    let book = repository("tests/types/kinds.lisp");
    project.write("src/main.rs", include_str!("kinds.rs.in")).unwrap();
    let newest = with_book(Version::NEWEST, "centaur/fty/top").unwrap();
    let printed = [Path::new(ON_GCL), &newest].map(|acl2| {
        export_kinds(&book, &project, acl2);
        output(&mut project.build(false).unwrap()).unwrap()
    });
    assert_eq!(printed[0], printed[1]);
    let load = format!("(ld {book:?} :ld-skip-proofsp t)");
    let acl2 = conversation(Version::NEWEST, &load).starting_from(newest);
    let calls: Vec<Value> = printed[0].lines().map(|call| call.parse().unwrap()).collect();
    let answers = acl2.call(&calls, &Packages::default()).unwrap();
    assert_eq!(answers, vec![Answer::Value(Value::T); 13], "{}", printed[0]);

    output(cargo(&project.directory).args(["doc", "--quiet", "--no-deps"])).unwrap();
    let page =
        |name| fs::read_to_string(repository("target/scratch/target/doc/kinds/book").join(name));
    let shape = page("enum.Shape.html").unwrap();
    assert!(shape.contains("<p>A figure.</p>") && shape.contains("Just one point."));

    let renamed = fs::read_to_string(&book).unwrap().replace("(radius posp)", "(reach posp)");
    project.write("renamed.lisp", renamed).unwrap();
    export_kinds(&project.directory.join("renamed.lisp"), &project, Path::new(ON_GCL));
    let error = project.build(false).unwrap_err().to_string();
    assert!(error.contains("has no field named `radius`"), "{error}");
}

/// Follows the command at the top of an example, and builds it. With GCL, the books have their names
/// in ACL2 8.5.
fn build_example(name: &str, acl2: &Path) -> Command {
    let source = fs::read_to_string(repository(&format!("examples/books/{name}.rs"))).unwrap();
    let project = Project::new(&format!("example-{name}")).unwrap();
    project.write("src/main.rs", &source).unwrap();
    let command = source.split("cargo acl2 ").nth(1).and_then(|it| it.split("```").next()).unwrap();
    let words = command.split_whitespace().filter(|word| !["//!", "\\"].contains(word));
    let argument = |word: &str| match word {
        "projects/abnf/top" => "kestrel/abnf/top".into(),
        _ if word.ends_with(".lsp") => project.directory.join(word),
        _ => word.trim_matches('\'').into(),
    };
    output(cargo_acl2(words.map(argument)).env("ACL2", acl2)).unwrap();
    assert!(!source.contains("car(") && !source.contains("cdr("));
    project.build(false).unwrap()
}

fn run_example(name: &str) -> String {
    output(&mut build_example(name, Path::new(ON_GCL))).unwrap()
}

#[test]
#[ignore = "needs ACL2"]
fn a_driver_in_rust_steps_the_arm_model() {
    let acl2 = with_book(Version::V8_7, "kestrel/arm/step").unwrap();
    // The last subtraction gives 0 and does not borrow, which sets the flags Z and C.
    let expected = "After 301 steps, r0 is 5050 and the flags are 0110.\n";
    assert_eq!(output(&mut build_example("arm", &acl2)).unwrap(), expected);
}

#[test]
#[ignore = "needs ACL2"]
fn a_driver_in_rust_walks_a_c_file_of_any_depth() {
    let acl2 = with_book(Version::V8_7, "kestrel/c/syntax/parser").unwrap();
    let example = build_example("c", &acl2);
    let run = |text: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, format!("{text}\n")).unwrap();
        output(Command::new(example.get_program()).arg(file.path())).unwrap()
    };
    let arms: String = (0..5000).map(|n| format!("if (x == {n}) return {n}; else ")).collect();
    assert_eq!(
        run(&format!(
            "int g(void) {{ for (;;) {{ break; }} }} int f(int x) {{ {arms} return -1; }}"
        )),
        "A function has 3 statements, nested 3 deep.\n\
         A function has 10001 statements, nested 5001 deep.\n"
    );
    let error = run("int f(void) {\n  return 1 +;\n}");
    let words = error.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains(":2:12: Expected an identifier"), "{error}");
    assert!(words.contains(r#"found the punctuator ";" instead."#), "{error}");
}

#[test]
#[ignore = "needs ACL2"]
fn the_examples_match_on_parse_trees_and_run_yul() {
    assert_eq!(run_example("abnf"), "number uses digit, digit\ndigit uses nothing\n");
    assert_eq!(
        run_example("yul"),
        "function pair(a) -> x, y\nlet first, second\nnot Yul\nfirst = 7\nsecond = 1\n"
    );
}

/// `sweep VERSION --types` does the same for Yul and VL.
#[test]
#[ignore = "needs ACL2"]
fn all_types_of_a_library_agree_with_its_accessors() {
    let version = Version::NEWEST;
    let book = "projects/abnf/notation/abstract-syntax";
    let checked = types::check(version, book).unwrap();
    assert!(checked.types >= 15 && checked.fields > 100 && checked.unanswered == 0, "{checked}");
}
