//! The tests that an export brings: forms, with ACL2's answers.

use acl2_runtime::internals::{Body, Form, Function, Program, symbol, term};
use acl2_runtime::{Symbol, Term, Value};

use crate::model::{Call, Entry, FunctionEntry, World};
use crate::session::Session;
use crate::source::{Diagnostic, Fault, Trail};

/// One test.
#[derive(Clone, Debug)]
pub struct TestCase {
    /// The form as it was given.
    pub text: Vec<u8>,
    /// A function with no formals whose body is the form.
    pub call: Symbol,
    /// Likewise for its value under guard checking `nil`, unless that was an error.
    pub value: Option<Symbol>,
    /// Whether it was an error under guard checking `t`.
    pub violates_guard: bool,
}

impl World {
    /// Loads `(:test text ...)`, and gives the functions that it makes.
    pub fn export_test(&mut self, form: &Value, trail: &Trail) -> Result<Vec<Symbol>, Fault> {
        let (trail, keys) = (trail.to(form), form.drop_first(2));
        let (Some(text), Some(body)) = (form.nth(1).as_string(), keys.property("TERM")) else {
            return trail.fail("a test needs its text and its :TERM");
        };
        let number = self.tests.len() + 1;
        let mut define = |prefix: &str, body: Term| {
            let name = symbol(&format!("%%{prefix}-{number}"));
            let entry = FunctionEntry::translated(
                Function::new(name, Vec::new(), Body::Term(body)),
                Vec::new(),
                trail.clone(),
            );
            self.add_exported(name, Entry::Function(entry), &trail).map(|()| name)
        };
        let call = define("TEST", term(body.clone()))?;
        let value =
            keys.property("VALUE").map(|value| define("VALUE", term(value.clone()))).transpose()?;
        let violates_guard = keys.property("VIOLATES-GUARD").is_some_and(|flag| !flag.is_nil());
        self.tests.push(TestCase { text: text.into(), call, value, violates_guard });
        Ok([call].into_iter().chain(value).collect())
    }
}

impl Session {
    /// The tests of an export.
    pub fn tests(&self) -> &[TestCase] {
        &self.world.tests
    }

    /// The closure of the tests, after [`link`](Self::link) has succeeded.
    ///
    /// # Errors
    ///
    /// Those of the closure.
    pub fn link_tests(&mut self) -> Result<Program, Vec<Diagnostic>> {
        let functions =
            self.tests().iter().flat_map(|test| [test.call].into_iter().chain(test.value));
        let roots: Vec<_> = functions
            .map(|callee| Call { callee, trail: Trail::default(), is_in_guard: false })
            .collect();
        let closure = self.world.close(&roots, |_, _| false);
        self.program(&closure, closure.faults.clone())
    }
}
