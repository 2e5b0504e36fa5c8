//! Draws the arguments of one function, in all the ways that there are.

use std::io;

use num_bigint::BigInt;

use super::arguments::Generator;
use super::atoms::Atoms;
use super::constants::Constants;
use super::solver::{Aim, Solver};
use super::varying::vary;
use crate::engine::Machine;
use crate::heap::Value;
use crate::program::{Function, Program};
use crate::state::comment_window::with_output;

/// How many of the constants that the code compares with are tried in turn.
const COMPARED_CONSTANTS: usize = 40;
const LONGEST_LIST: usize = 1200;

/// A source of arguments for one function.
pub struct Drawer {
    atoms: Atoms,
}

impl Drawer {
    /// Its values are often the constants of `function`, and of what that calls.
    pub fn new(generator: Generator, program: &Program, function: &Function) -> Self {
        Self { atoms: Atoms { generator, constants: Constants::of(program, function) } }
    }

    /// Its source of values that know nothing of the function.
    pub fn generator(&mut self) -> &mut Generator {
        &mut self.atoms.generator
    }

    /// Arguments for which the body of `condition` is likely to be true. Those that are `given`
    /// stay as they are. The calls that the search makes count against the budget that is in force.
    pub fn aimed(
        &mut self,
        solver: &mut Solver,
        machine: &Machine,
        condition: &Function,
        given: &[Option<Value>],
        aim: Aim,
    ) -> Option<Vec<Value>> {
        let goal = (&condition.formals[..], condition.term()?.as_ref());
        let search = || solver.solve(machine, &mut self.atoms, goal, given, aim);
        let (arguments, _) = with_output(io::sink(), search);
        arguments
    }

    /// The same value with a small change.
    pub fn varied(&mut self, solver: &Solver, value: &Value) -> Value {
        vary(value, &mut self.atoms, solver)
    }

    /// Copies of `arguments` in which one is at or next to a constant that the code compares with:
    /// an integer by its value, and a list or a string by its length.
    pub fn around_constants(&self, arguments: &[Value]) -> Vec<Vec<Value>> {
        let mut copies = Vec::new();
        for constant in self.atoms.constants.compared.iter().take(COMPARED_CONSTANTS) {
            for near in [constant - 1, constant.clone(), constant + 1] {
                for (position, argument) in arguments.iter().enumerate() {
                    let Some(changed) = with_magnitude(argument, &near) else { continue };
                    let mut copy = arguments.to_vec();
                    copy[position] = changed;
                    copies.push(copy);
                }
            }
        }
        copies
    }
}

fn with_magnitude(value: &Value, magnitude: &BigInt) -> Option<Value> {
    if BigInt::try_from(value).is_ok() {
        return Some(magnitude.clone().into());
    }
    let length = usize::try_from(magnitude).ok().filter(|&length| length <= LONGEST_LIST)?;
    if let Some(text @ [_, ..]) = value.as_bytes() {
        return Some(Value::string(text.iter().copied().cycle().take(length).collect::<Vec<_>>()));
    }
    let elements: Vec<_> = value.iter().collect();
    value.is_cons().then(|| elements.into_iter().cycle().take(length).collect())
}
