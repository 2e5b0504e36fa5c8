//! What must hold for any bytes; `fuzz/` searches for a failure.
//!
//! Each property panics if it does not hold, and tells whether the bytes got as far as to test it.

pub mod reference;

use std::hint::black_box;
use std::path::Path;

use acl2_compiler::{NonExecutable, Options, Session};
use acl2_runtime::internals::{Abbreviated, Machine, Packages, Reader, encode, ir};
use acl2_runtime::{Budget, GuardChecking, Value, with_output};

use crate::fuzz::reference::{Reference, gave_up, program};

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
    let (machine, mut native) = (Machine::new(program), ir::Lowered::native());
    for root in session.roots() {
        let id = machine.program().find(root.function).expect("a root is in its closure");
        native.extend_on_host(
            machine.program(),
            ir::Instance::entry(machine.program(), id, guard_checking),
        );
        for argument in [Value::from(3), Value::list([1, 2])] {
            let call = || machine.call_logically(id, &vec![argument; root.formals.len()]);
            let result = with_output(std::io::sink(), || BUDGET.run(call)).0;
            // Printing must not panic either.
            let text =
                result.map_or_else(|it| it.to_string(), |value| Abbreviated(&value).to_string());
            assert!(!text.starts_with("a fault in the acl2 crate"), "{text}");
        }
    }
    true
}

/// The evaluator gives what a plain walk over the terms does.
pub fn evaluator(bytes: &[u8]) -> bool {
    let (environment, arguments) = &program(bytes);
    let expected = BUDGET.run(|| Reference { environment, calls_left: 60 }.call("f0", arguments));
    let actual = BUDGET.run(|| environment.call("f0", arguments));
    if gave_up(&expected) || gave_up(&actual) {
        return false;
    }
    let [expected, actual] =
        [expected, actual].map(|result| result.map_err(|error| error.to_string()));
    let bodies = || environment.functions().map(|function| function.body()).collect::<Vec<_>>();
    assert!(
        actual == expected,
        "{actual:?} is not {expected:?}, on {arguments:?} in {:?}",
        bodies()
    );
    true
}
