//! The constants in some code, from which likely arguments are made.

use std::collections::VecDeque;

use hashbrown::HashSet;
use num_bigint::BigInt;

use super::arguments::is_small;
use crate::data::{Form, View};
use crate::heap::Value;
use crate::program::{Builtin, Function, Node, Program, walk};

/// How many functions are searched, the nearest first.
const FUNCTIONS: usize = 300;
/// How many atoms are taken from one constant.
const ATOMS_PER_CONSTANT: usize = 64;

/// Each list has the constants of the function itself first.
#[derive(Default)]
pub struct Constants {
    /// The integers that the code compares with.
    pub compared: Vec<BigInt>,
    pub integers: Vec<BigInt>,
    pub characters: Vec<u8>,
    pub strings: Vec<Value>,
    pub symbols: Vec<Value>,
    /// The small constants of any kind.
    pub all: Vec<Value>,
}

impl Constants {
    /// Those of `root`, and of what it calls.
    pub fn of(program: &Program, root: &Function) -> Self {
        let mut constants = Self::default();
        let mut seen_values = HashSet::new();
        let mut seen_functions = HashSet::new();
        let mut waiting = VecDeque::from([root]);
        for _ in 0..FUNCTIONS {
            let Some(function) = waiting.pop_front() else { break };
            for term in function.terms() {
                walk(term.as_ref(), |_, node| match node {
                    Node::Constant(value) => constants.add(value, &mut seen_values),
                    Node::Call(name, arguments) => match program.find(name) {
                        Some(id) if seen_functions.insert(id) => waiting.push_back(&program[id]),
                        Some(_) => {}
                        None => constants.add_compared(program.builtin(name), arguments),
                    },
                    _ => {}
                });
            }
        }
        constants
    }

    fn add_compared(&mut self, builtin: Option<Builtin>, arguments: &Value) {
        use Builtin::{Eq, Eql, Equal, IntegerRangep, Less, NumbersDiffer, NumbersEqual};
        if !matches!(
            builtin,
            Some(Less | Equal | Eq | Eql | NumbersEqual | NumbersDiffer | IntegerRangep)
        ) {
            return;
        }
        for argument in arguments {
            if let Node::Constant(value) = Node::of(argument)
                && let Ok(integer) = BigInt::try_from(value)
                && !self.compared.contains(&integer)
            {
                self.compared.push(integer);
            }
        }
    }

    fn add(&mut self, constant: &Value, seen: &mut HashSet<Value>) {
        let mut waiting = vec![constant];
        for _ in 0..2 * ATOMS_PER_CONSTANT {
            let Some(value) = waiting.pop() else { break };
            if value.is_cons() {
                waiting.extend([value.cdr(), value.car()]);
            }
            let is_wanted =
                !value.is_cons() || (value.is_identical(constant) && is_small(value, 100));
            if !is_wanted || !seen.insert(value.clone()) {
                continue;
            }
            match value.view() {
                View::Integer(integer) => self.integers.push(BigInt::clone(&integer)),
                View::Character(code) => self.characters.push(code),
                // Long ones are messages.
                View::String(text) if text.len() > 40 => continue,
                View::String(_) => self.strings.push(value.clone()),
                View::Symbol(_) => self.symbols.push(value.clone()),
                _ => {}
            }
            self.all.push(value.clone());
        }
    }
}
