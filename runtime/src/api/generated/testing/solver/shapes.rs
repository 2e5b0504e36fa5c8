//! How large the values are that a test accepts, and how many cases it has. These steer the choice
//! between the arms of an `if`.

use hashbrown::{HashMap, HashSet};

use crate::base::{deep, stack};
use crate::data::Form;
use crate::heap::Value;
use crate::program::{FunctionId, Node, Program, SpecialForm, walk};

/// The size for a test that nothing is known to pass.
const ENDLESS: u32 = u32::MAX;
/// How many subterms one measurement may visit. Shared ones can be countless.
const VISITS: usize = 20_000;

#[derive(Default)]
pub struct Shapes {
    /// For each function, the fewest calls with which it can give a true value.
    sizes: HashMap<FunctionId, u32>,
    /// The same for the terms that have been asked about, which the program keeps alive.
    term_sizes: HashMap<u64, u32>,
}

/// The test and the arms of an `if`.
pub fn as_if(term: &Value) -> Option<[&Value; 3]> {
    (term.car().acl2_name() == Some("IF")).then(|| [term.nth(1), term.nth(2), term.nth(3)])
}

/// Whether `term` is true, if it is a constant.
pub fn truth_of(term: &Value) -> Option<bool> {
    if let Node::Constant(value) = Node::of(term) { Some(!value.is_nil()) } else { None }
}

/// The term that gives the value of a form such as `mbe` or `the`. Of `mbe` that is the `:exec`
/// part, which does not first fix its arguments.
pub fn without_wrapper(term: &Value) -> Option<&Value> {
    match (SpecialForm::of(term), term.car().acl2_name()?) {
        (Some(SpecialForm::Mbe), _) => Some(term.nth(2)),
        (_, "RETURN-LAST" | "THE-CHECK") => Some(term.nth(3)),
        (_, "MV-LIST") => Some(term.nth(2)),
        (_, "HIDE" | "IDENTITY") => Some(term.nth(1)),
        _ => None,
    }
}

/// How many alternatives a `cond` or an `or` has.
pub fn case_count(mut term: &Value) -> usize {
    let mut count = 1;
    loop {
        term = match (Node::of(term), as_if(term)) {
            (Node::Lambda { body, .. }, _) => body,
            (_, Some([_, _, otherwise])) if truth_of(otherwise) != Some(false) => {
                count += 1;
                otherwise
            }
            _ => return count,
        };
    }
}

impl Shapes {
    /// The fewest calls with which `term` can be true.
    pub fn size(&mut self, program: &Program, term: &Value) -> u32 {
        if let Some(&size) = self.term_sizes.get(&term.identity()) {
            return size;
        }
        let mut unmeasured = Vec::new();
        self.measure(program, term, &mut VISITS.clone(), &mut unmeasured);
        self.measure_functions(program, unmeasured);
        let size = self.measure(program, term, &mut VISITS.clone(), &mut Vec::new());
        self.term_sizes.insert(term.identity(), size);
        size
    }

    /// Finds the sizes of these functions and of what they call, by iterating to a fixed point.
    fn measure_functions(&mut self, program: &Program, roots: Vec<FunctionId>) {
        let mut seen: HashSet<_> = roots.iter().copied().collect();
        let mut functions = roots;
        let mut next = 0;
        while let Some(&id) = functions.get(next) {
            next += 1;
            self.sizes.insert(id, ENDLESS);
            let Some(body) = program[id].term() else { continue };
            walk(body.as_ref(), |_, node| {
                if let Node::Call(name, _) = node
                    && let Some(callee) = program.find(name)
                    && !self.sizes.contains_key(&callee)
                    && seen.insert(callee)
                {
                    functions.push(callee);
                }
            });
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &id in functions.iter().rev() {
                let Some(body) = program[id].term() else { continue };
                let size =
                    self.measure(program, body.as_ref(), &mut VISITS.clone(), &mut Vec::new());
                if size.saturating_add(1) < self.sizes[&id] {
                    self.sizes.insert(id, size + 1);
                    has_changed = true;
                }
            }
        }
    }

    fn measure(
        &self,
        program: &Program,
        term: &Value,
        visits_left: &mut usize,
        unmeasured: &mut Vec<FunctionId>,
    ) -> u32 {
        if *visits_left == 0 || stack::is_exhausted() {
            return ENDLESS;
        }
        *visits_left -= 1;
        let mut of = |part| deep(|| self.measure(program, part, visits_left, unmeasured));
        if let Some([test, then, otherwise]) = as_if(term) {
            let if_true = if test == then { of(test) } else { of(test).saturating_add(of(then)) };
            return if_true.min(of(otherwise));
        }
        match (without_wrapper(term), Node::of(term)) {
            (Some(inner), _) | (_, Node::Lambda { body: inner, .. }) => of(inner),
            (_, Node::Constant(value)) if value.is_nil() => ENDLESS,
            (_, Node::Call(name, _)) => {
                let Some(id) = program.find(name) else { return 0 };
                if !self.sizes.contains_key(&id) {
                    unmeasured.push(id);
                }
                self.sizes.get(&id).copied().unwrap_or(ENDLESS)
            }
            _ => 0,
        }
    }
}
