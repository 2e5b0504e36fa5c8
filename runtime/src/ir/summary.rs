//! What a caller must know of a routine, and the one way in which that is worked out.

use hashbrown::{HashMap, HashSet};

use super::{Instance, Pass, Passes, Routine, components};
use crate::program::Program;

/// What a caller must know of a routine.
#[derive(Debug, Default)]
pub struct Summary {
    /// For each parameter, whether the routine takes ownership of it.
    pub owned_parameters: Vec<bool>,
    /// For each result, the position of the parameter that it always is, if any.
    pub returned_parameters: Vec<Option<usize>>,
    /// For each result, whether it is always a symbol or a character.
    pub immediate_results: Vec<bool>,
}

pub(super) type Summaries = HashMap<Instance, Summary>;

/// The claim about the parameter or the result at `position`.
pub(super) struct Claim {
    pub routine: Instance,
    pub position: usize,
}

/// Finds one field of the summaries. It starts from a hopeful claim about each parameter or each
/// result, and gives up those that the code contradicts.
pub(super) trait Analysis {
    /// Without this pass, every claim is given up at the start.
    const PASS: Pass;

    /// Makes the claims for a routine, and returns how many there are.
    fn claim(program: &Program, routine: &Routine, summary: &mut Summary) -> usize;

    /// The claims, for this routine or for its callees, that cannot hold if the others do.
    fn contradictions(routine: &mut Routine, summaries: &Summaries) -> Vec<Claim>;

    /// Gives up a claim, and returns whether it still stood.
    fn give_up(summary: &mut Summary, position: usize) -> bool;

    /// Changes a routine to suit the summaries, once they are settled.
    fn apply(routine: &mut Routine, summaries: &mut Summaries);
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
            let summary = summaries.entry(routines[index].instance).or_default();
            let count = A::claim(program, &routines[index], summary);
            if !passes.has(A::PASS) {
                for position in 0..count {
                    A::give_up(summary, position);
                }
            }
        }
        give_up_contradicted::<A>(routines, &group, summaries);
        for &index in &group {
            A::apply(&mut routines[index], summaries);
        }
    }
}

fn give_up_contradicted<A: Analysis>(
    routines: &mut [Routine],
    group: &[usize],
    summaries: &mut Summaries,
) {
    let members: HashSet<_> = group.iter().map(|&index| routines[index].instance).collect();
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &index in group {
            for Claim { routine, position } in A::contradictions(&mut routines[index], summaries) {
                // A routine outside the group is settled, so its caller must adapt to it.
                if members.contains(&routine) {
                    has_changed |= A::give_up(summaries.entry(routine).or_default(), position);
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
