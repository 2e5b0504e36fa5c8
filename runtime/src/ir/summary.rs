//! What a caller must know of a routine, and the one way in which that is worked out.

use hashbrown::{HashMap, HashSet};

use super::{Effects, Instance, Operand, Pass, Passes, Recognizer, Routine, Type, components};
use crate::program::Program;

/// What a caller must know of a routine.
#[derive(Clone, Debug)]
pub struct Summary {
    /// For each parameter, whether the routine takes ownership of it.
    pub owned_parameters: Vec<bool>,
    /// For each result, the position of the parameter that it always is, if any.
    pub returned_parameters: Vec<Option<usize>>,
    /// The types that the routine assumes of its parameters. Native code hands other arguments to
    /// the evaluator, so the fields below say nothing of those calls.
    pub assumed_types: Vec<Type>,
    pub result_types: Vec<Type>,
    pub effects: Effects,
    pub recognizer: Option<Recognizer>,
}

impl Summary {
    /// The summary that promises nothing, and so suits any routine.
    pub(super) fn unknown(parameter_count: usize, result_count: usize) -> Self {
        Self {
            owned_parameters: vec![true; parameter_count],
            returned_parameters: vec![None; result_count],
            assumed_types: vec![Type::ANY; parameter_count],
            result_types: vec![Type::ANY; result_count],
            effects: Effects::ALL,
            recognizer: None,
        }
    }

    /// The same, with the assumptions of this routine.
    fn start(routine: &Routine) -> Self {
        let assumed = |&var| match routine.types[var] {
            ty @ Type::Integer(..) => ty,
            _ => Type::ANY,
        };
        Self {
            assumed_types: routine.parameters().iter().map(assumed).collect(),
            ..Self::unknown(routine.parameters().len(), routine.result_count)
        }
    }

    /// Whether its result types and effects hold for a call with these arguments.
    pub(super) fn covers(&self, arguments: &[Operand]) -> bool {
        arguments.iter().zip(&self.assumed_types).all(|(it, &assumed)| it.ty.is_within(assumed))
    }
}

pub(super) type Summaries = HashMap<Instance, Summary>;

/// Finds one field of the summaries. It starts from the most hopeful claim, and weakens that until
/// the code no longer contradicts it.
pub(super) trait Analysis {
    /// Without this pass, the field promises nothing.
    const PASS: Pass;

    /// Something in the code that a summary must allow for.
    type Finding;

    /// Makes the most hopeful claim for a routine.
    fn hope(program: &Program, routine: &Routine, summary: &mut Summary);

    /// What the summaries of this routine and of its callees must allow for, if the others hold.
    fn findings(
        program: &Program,
        routine: &mut Routine,
        summaries: &Summaries,
    ) -> Vec<(Instance, Self::Finding)>;

    /// Weakens a summary to allow for a finding, and returns whether that changed it.
    fn allow(summary: &mut Summary, finding: Self::Finding) -> bool;

    /// Changes a routine to suit the summaries, once they are settled.
    fn apply(_routine: &mut Routine, _summaries: &mut Summaries) {}
}

/// Runs an analysis on new routines. Any other routine that they call must be in `summaries`.
pub(super) fn settle<A: Analysis>(
    program: &Program,
    passes: Passes,
    routines: &mut [Routine],
    summaries: &mut Summaries,
) {
    for group in recursive_groups(routines) {
        for &index in &group {
            let routine = &routines[index];
            let summary =
                summaries.entry(routine.instance).or_insert_with(|| Summary::start(routine));
            if passes.has(A::PASS) {
                A::hope(program, routine, summary);
            }
        }
        weaken_until_settled::<A>(program, routines, &group, summaries);
        for &index in &group {
            A::apply(&mut routines[index], summaries);
        }
    }
}

fn weaken_until_settled<A: Analysis>(
    program: &Program,
    routines: &mut [Routine],
    group: &[usize],
    summaries: &mut Summaries,
) {
    let members: HashSet<_> = group.iter().map(|&index| routines[index].instance).collect();
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &index in group.iter().rev() {
            for (instance, finding) in A::findings(program, &mut routines[index], summaries) {
                // A routine outside the group is settled, so its caller must adapt to it.
                if members.contains(&instance)
                    && let Some(summary) = summaries.get_mut(&instance)
                {
                    has_changed |= A::allow(summary, finding);
                }
            }
        }
    }
}

/// The indices of the routines, in groups that are mutually recursive, with callees first.
pub(super) fn recursive_groups(routines: &[Routine]) -> Vec<Vec<usize>> {
    let indices: HashMap<_, _> = routines.iter().map(|routine| routine.instance).zip(0..).collect();
    let mut edges = Vec::new();
    for routine in routines {
        let callees = routine.callees_with_twin();
        edges.push(callees.filter_map(|callee| indices.get(&callee).copied()).collect());
    }
    components::callees_first(&edges)
}
