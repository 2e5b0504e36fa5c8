//! Shapes: how many values each form gives, and which of them are stobjs.
//!
//! A function's shape may depend on the shapes of the functions that it calls, itself included. So
//! translation only records constraints. They are solved later, for a function and all that it
//! calls at once.

use std::collections::HashMap;
use std::rc::Rc;

use acl2_runtime::Symbol;

use super::definitions::{Definitions, Translation, is_public};
use crate::source::{Fault, Trail};

/// For each value that a form gives, the stobj that it is, or `None` for an ordinary value.
pub(crate) type Shape = Vec<Option<Symbol>>;

/// Pairs of a callee's stobj and the congruent one that it is given.
pub(crate) type Renaming = Vec<(Symbol, Symbol)>;

/// The shape that a form must have where it stands.
#[derive(Clone, PartialEq)]
pub(crate) enum ExpectedShape {
    Exactly(Rc<[Option<Symbol>]>),
    /// Whatever the function being defined returns.
    Result,
}

impl ExpectedShape {
    pub fn single() -> Self {
        Self::Exactly(Rc::new([None]))
    }
}

/// The shape that a form has, as far as translation can tell.
pub(crate) enum ActualShape {
    Known(Shape),
    /// Whatever this function returns.
    ResultOf(Symbol, Renaming),
    /// Any shape that has this stobj in it.
    Including(Symbol),
}

/// That the form at `trail` must have the shape that its place expects.
pub(crate) struct Constraint {
    pub expected: ExpectedShape,
    pub actual: ActualShape,
    pub trail: Trail,
}

impl Definitions {
    /// Settles the outputs of `functions`, which are closed under calls.
    pub fn infer_outputs(&mut self, functions: &[(Symbol, Rc<Translation>)]) {
        let mut waiting_for = HashMap::<Symbol, Vec<usize>>::new();
        for (index, (_, translation)) in functions.iter().enumerate() {
            for constraint in &translation.constraints {
                if constraint.expected == ExpectedShape::Result
                    && let ActualShape::ResultOf(callee, _) = constraint.actual
                {
                    waiting_for.entry(callee).or_default().push(index);
                }
            }
        }
        let mut ready: Vec<_> = (0..functions.len()).collect();
        while let Some(index) = ready.pop() {
            let (name, translation) = &functions[index];
            let outputs = self.outputs_of(translation);
            if let Some(defined) = self.function_mut(*name)
                && defined.outputs.is_none()
                && outputs.is_some()
            {
                defined.outputs = outputs;
                ready.extend(waiting_for.remove(name).unwrap_or_default());
            }
        }
        // What is left never returns.
        for (name, _) in functions {
            if let Some(defined) = self.function_mut(*name)
                && defined.outputs.is_none()
            {
                defined.outputs = Some(vec![None]);
            }
        }
    }

    /// The shape of the first of a function's results whose shape is known.
    pub fn outputs_of(&self, translation: &Translation) -> Option<Shape> {
        let mut results = translation
            .constraints
            .iter()
            .filter(|constraint| constraint.expected == ExpectedShape::Result);
        results.find_map(|constraint| self.shape(&constraint.actual))
    }

    fn shape(&self, actual: &ActualShape) -> Option<Shape> {
        match actual {
            ActualShape::Known(shape) => Some(shape.clone()),
            ActualShape::ResultOf(callee, renaming) => {
                let rename = |stobj: Symbol| {
                    renaming.iter().find(|&&(from, _)| from == stobj).map_or(stobj, |&(_, to)| to)
                };
                let outputs = self.function(*callee)?.outputs.as_ref()?;
                Some(outputs.iter().map(|output| output.map(rename)).collect())
            }
            ActualShape::Including(_) => None,
        }
    }

    /// A stobj that a call is given in two places, and changes in one of them.
    fn changed_twice(&self, actual: &ActualShape) -> Option<Symbol> {
        let ActualShape::ResultOf(callee, renaming) = actual else { return None };
        let outputs = self.function(*callee)?.outputs.as_ref()?;
        let places = |stobj| renaming.iter().filter(|(_, given)| *given == stobj).count();
        let mut changed = renaming.iter().filter(|(wanted, _)| outputs.contains(&Some(*wanted)));
        changed.find(|&&(_, given)| places(given) > 1).map(|&(_, given)| given)
    }

    /// The constraints that a function with these `outputs` breaks.
    pub fn shape_faults(
        &self,
        translation: &Translation,
        outputs: &[Option<Symbol>],
    ) -> Vec<Fault> {
        let check =
            |Constraint { expected, actual, trail }: &Constraint| {
                if let ActualShape::Including(stobj) = actual {
                    let returned =
                        if let ExpectedShape::Exactly(shape) = expected { shape } else { outputs };
                    if returned.contains(&Some(*stobj)) {
                        return None;
                    }
                    let message =
                        format!("the stobj {stobj} is updated here, so this form must return it");
                    return Some(trail.fault(message));
                }
                if let Some(stobj) = self.changed_twice(actual) {
                    return Some(trail.fault(format!("the stobj {stobj} is passed twice")));
                }
                let shape = self.shape(actual)?;
                let subject = match actual {
                    ActualShape::ResultOf(callee, _) if is_public(*callee) => {
                        format!("{callee} returns {}", describe(&shape))
                    }
                    _ => format!("this gives {}", describe(&shape)),
                };
                match expected {
                    ExpectedShape::Exactly(wanted) if **wanted != shape => {
                        let fault =
                            trail.fault(format!("{subject} in a place for {}", describe(wanted)));
                        Some(if wanted.len() == 1 && shape.len() > 1 {
                            fault.help("receive multiple values with `mv-let`")
                        } else {
                            fault
                        })
                    }
                    ExpectedShape::Result if outputs != shape => Some(trail.fault(format!(
                        "{subject}, but another branch gives {}",
                        describe(outputs)
                    ))),
                    _ => None,
                }
            };
        translation.constraints.iter().filter_map(check).collect()
    }
}

fn describe(shape: &[Option<Symbol>]) -> String {
    match shape {
        [None] => "one value".into(),
        [Some(stobj)] => format!("the stobj {stobj}"),
        _ if shape.iter().all(Option::is_none) => format!("{} values", shape.len()),
        _ => {
            let names: Vec<_> = shape
                .iter()
                .map(|stobj| stobj.map_or("*".into(), |stobj| stobj.to_string()))
                .collect();
            format!("(MV {})", names.join(" "))
        }
    }
}
