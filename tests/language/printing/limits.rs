//! Printing copes with values that are deep, or that sharing makes vast.

use acl2::{Budget, ErrorKind, Value};
use acl2_runtime::internals::Version;

use super::{call, machine};

/// With `~x`, with `~f`, and with `~X` and a tuple that leaves nothing out.
const TEXTS: [&str; 3] = ["~x0", "~f0", "~X01"];

fn show(text: &str, object: &Value, budget: &Budget) -> Result<usize, ErrorKind> {
    let source = "(defun show (text x) (cw text x (evisc-tuple nil nil nil '(hide))))";
    let machine = machine(source.into(), Version::NEWEST);
    let printed = budget.run(|| call(&machine, "show", &[text.into(), object.clone()]));
    printed.map(|bytes| bytes.len()).map_err(|error| error.kind())
}

#[test]
fn a_deep_object_is_printed_on_a_small_stack() {
    const DEPTH: usize = 50_000;
    let job = || {
        let deep = (0..DEPTH).fold(Value::T, |inner, _| Value::list([inner]));
        for text in TEXTS {
            // The parentheses, the atom and a newline.
            assert_eq!(show(text, &deep, &Budget::new()), Ok(2 * DEPTH + 2));
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(job).unwrap().join().unwrap();
}

#[test]
fn a_vast_object_is_refused_at_once() {
    let tower = (0..200).fold(Value::T, |below, _| Value::cons(&below, &below));
    for text in TEXTS {
        assert_eq!(show(text, &tower, &Budget::new().steps(100_000)), Err(ErrorKind::HardError));
    }
}

#[test]
fn a_budget_stops_an_object_half_way() {
    let table = Value::list(vec![Value::list(0..1000); 1000]);
    for text in TEXTS {
        assert_eq!(show(text, &table, &Budget::new().steps(10_000)), Err(ErrorKind::StepLimit));
        assert_eq!(show(text, &table, &Budget::new().memory(1 << 18)), Err(ErrorKind::MemoryLimit));
    }
}
