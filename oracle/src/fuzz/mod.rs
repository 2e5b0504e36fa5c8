//! What must hold for any bytes; `fuzz/` searches for a failure.
//!
//! Each function checks one property and panics if it fails. The result tells whether the bytes
//! got far enough to test the property.

pub mod generator;
pub mod reference;
mod stobjs;

use std::hint::black_box;
use std::path::Path;
use std::sync::LazyLock;

use acl2_compiler::{NonExecutable, Options, Session};
use acl2_runtime::internals::{
    Abbreviated, Function, Machine, Packages, Program, Reader, Version, encode, ir,
};
use acl2_runtime::{Budget, GuardChecking, Value, with_output};

use generator::Case;
use reference::{Expected, Failure};

static BUDGET: Budget = Budget::new().steps(20_000).memory(4 << 20);

/// What is read is printed so that it reads back.
pub fn reader(bytes: &[u8]) -> bool {
    let Ok(Some(place)) = Reader::new(bytes).with_extensions().read(&mut &Packages::default())
    else {
        return false;
    };
    let value = place.cell.car();
    for text in [format!("{value}"), format!("{value:#}")] {
        assert!(text.parse::<Value>().is_ok_and(|again| again == *value), "{text}");
    }
    true
}

/// An export is refused, or its functions can be lowered and called, whatever it says of them.
pub fn export(bytes: &[u8]) -> bool {
    // Mutations would seldom get the count of forms right.
    let count = Reader::new(bytes).with_extensions().count_forms().unwrap_or(0) + 1;
    load_and_call([b"(:acl2-export 2)\n", bytes, format!("\n(:end {count})").as_bytes()].concat())
}

/// The same for source.
pub fn checker(bytes: &[u8]) -> bool {
    // It must not read the machine's files.
    let names_a_file =
        |word: &[u8]| bytes.to_ascii_lowercase().windows(word.len()).any(|window| window == word);
    !names_a_file(b"include-book") && !names_a_file(b"(ld") && load_and_call(bytes.into())
}

fn load_and_call(text: Vec<u8>) -> bool {
    let guard_checking =
        [GuardChecking::Nil, GuardChecking::T, GuardChecking::None][text.len() % 3];
    let options = Options {
        non_executable: NonExecutable::Runtime,
        trust_guards: true,
        guard_checking,
        ..Options::default()
    };
    let mut session = Session::new(Path::new("/nowhere"), options);
    let linked = Budget::new().steps(200_000).memory(64 << 20).run(|| {
        session.load_contents("fuzzed", text);
        session.link()
    });
    let Ok(program) = linked else { return false };
    black_box(encode(&program));
    let machine = Machine::new(program);
    let mut native = ir::NativeLowered::default();
    for root in session.roots() {
        let id = machine.program().find(root.function).expect("a root is in its closure");
        native
            .extend(machine.program(), ir::Instance::entry(machine.program(), id, guard_checking));
        for argument in [Value::from(3), Value::list([1, 2])] {
            let call = || machine.call_logically(id, &vec![argument; root.formals.len()]);
            let (result, _) = with_output(std::io::sink(), || BUDGET.run(call));
            // Printing must not panic either.
            let text =
                result.map_or_else(|it| it.to_string(), |value| Abbreviated(&value).to_string());
            assert!(!text.starts_with("a fault in the acl2 crate"), "{text}");
        }
    }
    true
}

/// An export with the stobjs and these functions, all of whose roots are in `roots`.
pub fn export_of(functions: &[Value], roots: &str) -> String {
    let forms: String = functions.iter().map(|form| format!("{form}\n")).collect();
    let count = stobjs::DECLARATION_COUNT + functions.len() + 2;
    let declarations = stobjs::DECLARATIONS;
    let header = format!("(:acl2-export 2 :acl2-version \"{}\")", Version::NEWEST);
    format!("{header}\n{declarations}{forms}(:roots {roots})\n(:end {count})\n")
}

/// The stobjs and their functions. Loading them for each case would take most of the time.
static STOBJS: LazyLock<Program> = LazyLock::new(|| {
    let mut session = Session::new(Path::new("/nowhere"), Options::default());
    session.load_contents("stobjs", export_of(&[], stobjs::FUNCTIONS).into());
    session.link().unwrap_or_else(|errors| panic!("{}", errors[0]))
});

/// What the evaluator gives for a case, unless it gives up. It panics if the reference disagrees.
pub fn evaluate(case: &Case) -> Option<Result<Value, Failure>> {
    let mut program = STOBJS.clone();
    program.guard_checking = case.guard_checking;
    let define = |form| program.define(Function::from_form(form).expect("it is well-formed"));
    let ids: Vec<_> = case.functions.iter().map(define).collect();
    // Nothing runs this, but the verifier sees what each pass for native code makes.
    black_box(ir::NativePlan::new(&program, [ids[0]]));
    let machine = Machine::new(program);
    let arguments: Vec<_> = case.call.cdr().iter().cloned().collect();
    let actual = BUDGET.run(|| machine.call_logically(ids[0], &arguments)).map_err(Failure::from);
    let describe = || {
        format!(
            "{} in {:?} of {:#}",
            case.call,
            case.guard_checking,
            Value::from(&case.functions[..])
        )
    };
    match &actual {
        Err(Failure::GaveUp) => return None,
        Err(Failure::Other(message)) => {
            assert!(!message.contains("a fault in the acl2 crate"), "{message}: {}", describe());
        }
        Ok(value) => _ = black_box(Abbreviated(value).to_string()),
        Err(Failure::GuardViolation) => {}
    }
    if case.is_honest {
        let expected = BUDGET.run(|| Expected::of(case));
        if expected.outcome == Err(Failure::GaveUp) {
            return None;
        }
        assert!(expected.allows(&actual), "{actual:?} is not {expected:?}: {}", describe());
    }
    Some(actual)
}

/// The evaluator gives what a plain walk over the terms does, or for a program that lies, anything.
pub fn evaluator(bytes: &[u8]) -> bool {
    evaluate(&generator::case(bytes, "f")).is_some_and(|outcome| outcome.is_ok())
}
