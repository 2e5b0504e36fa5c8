//! Finds the recursive *recognizers*: the pure tests of one argument. Guards and fixing functions
//! ask these the same questions again and again, mostly of large values that have hardly changed.
//!
//! A caller gives a [`Mark`] to each cons that passes, and the recognizer returns `t` at once for a
//! cons that has its mark. This pass runs once ownership is settled.

use hashbrown::HashSet;

use crate::heap::Mark;
use crate::ir::summary::{Summaries, recursive_groups};
use crate::ir::{Atom, Exit, Instance, Kinds, Op, Recognizer, Routine, Type, Usage, Var};
use crate::program::Builtin;

pub(in crate::ir) fn remember_answers(routines: &mut [Routine], summaries: &mut Summaries) {
    for group in recursive_groups(routines) {
        let members: HashSet<_> = group.iter().map(|&index| routines[index].instance).collect();
        for &index in &group {
            let routine = &mut routines[index];
            let is_recursive = routine.callees().any(|callee| members.contains(&callee));
            if is_recursive && is_recognizer(routine, summaries) {
                let recognizer =
                    Recognizer { mark: Mark::reserve(1), accepts_tails: accepts_tails(routine) };
                routine.recognizer = Some(recognizer);
                summaries.entry(routine.instance).and_modify(|it| it.recognizer = Some(recognizer));
            }
        }
        for &index in &group {
            routines[index].change_with_twin(|version| mark_calls(version, &members, summaries));
        }
    }
}

fn is_recognizer(routine: &Routine, summaries: &Summaries) -> bool {
    let summary = &summaries[&routine.instance];
    let (&[parameter], &[result]) = (routine.parameters(), &summary.result_types[..]) else {
        return false;
    };
    routine.instance == routine.instance.original()
        && routine.twin.is_none()
        && routine.types[parameter] == Type::ANY
        && !routine.owns(parameter)
        && summary.effects.is_pure()
        && result.is_among(Kinds::BOOLEAN)
}

/// Whether each cons that it accepts has a cdr that it accepts too, or that is an atom.
fn accepts_tails(routine: &Routine) -> bool {
    let list = Atom::Var(routine.parameters()[0]);
    let cdrs =
        routine.steps().filter(|it| it.op == Op::Builtin(Builtin::Cdr) && it.projects(&list));
    let cdrs: Vec<Var> = cdrs.map(|step| step.results[0]).collect();
    let is_cdr = |atom: &Atom| atom.var().is_some_and(|var| cdrs.contains(&var));
    // For each block, whether the list may have two conses there.
    let mut may_go_on = vec![false; routine.blocks.len()];
    may_go_on[0] = true;
    for (index, block) in routine.blocks.iter().enumerate() {
        if !may_go_on[index] || block.exit == Exit::Unreachable {
            continue;
        }
        let subject = block.exit_operands.first().map(|operand| &operand.atom);
        let tests_end = subject.is_some_and(|atom| *atom == list || is_cdr(atom));
        match block.exit {
            Exit::Branch { test: Builtin::Consp, yes, .. } if tests_end => may_go_on[yes] = true,
            Exit::Branch { test: Builtin::Not, no, .. } if tests_end => may_go_on[no] = true,
            Exit::Return if subject == Some(&Atom::NIL) => {}
            Exit::TailCall(callee) if callee == routine.instance && subject.is_some_and(is_cdr) => {
            }
            Exit::Return | Exit::TailCall(_) => return false,
            _ => {
                for next in block.successors() {
                    may_go_on[next] = true;
                }
            }
        }
    }
    true
}

/// Has each call of a recognizer mark its argument. A tail call within `group` stays one, since it
/// may be a loop.
fn mark_calls(routine: &mut Routine, group: &HashSet<Instance>, summaries: &Summaries) {
    for index in 0..routine.blocks.len() {
        if let Exit::TailCall(callee) = routine.blocks[index].exit
            && summaries[&callee].recognizer.is_some()
            && !group.contains(&callee)
        {
            routine.call_and_return(index, callee);
            routine.blocks[index].exit_operands[0].usage = Usage::Move;
        }
        for step in &mut routine.blocks[index].steps {
            let Op::Call(callee) = step.op else { continue };
            let Some(recognizer) = summaries[&callee].recognizer else { continue };
            let Some(argument) = step.operands[0].atom.var() else { continue };
            step.remembers = Some(recognizer);
            if !step.dying.contains(&argument)
                && let Err(position) = step.held.binary_search(&argument)
            {
                step.held.insert(position, argument);
            }
        }
    }
}

#[test]
fn only_a_test_that_goes_down_every_cdr_accepts_tails() {
    let accepts_tails = |body: &str| {
        let form = format!("(:function f (x) :class :verified :body {body})");
        let (program, instance) = crate::ir::example_program(&form);
        let mut lowered = crate::ir::Lowered::with_passes(crate::ir::Passes::ALL);
        let routines = lowered.extend(&program, instance).unwrap();
        routines[0].recognizer.map(|recognizer| recognizer.accepts_tails)
    };
    let step = |rest| format!("(if (consp x) (if (natp (car x)) {rest} 'nil) (null x))");
    assert_eq!(accepts_tails(&step("(f (cdr x))")), Some(true));
    assert_eq!(accepts_tails(&step("(if (cdr x) (f (cdr x)) 't)")), Some(true));
    assert_eq!(accepts_tails(&step("(f (cdr (cdr x)))")), Some(false));
    assert_eq!(accepts_tails(&step("(if (posp (car x)) (f (cdr x)) 't)")), Some(false));
    assert_eq!(accepts_tails(&step("(if (f (cdr x)) 'nil 't)")), Some(false));
    assert_eq!(accepts_tails(&step("(cons (f (cdr x)) 'nil)")), None);
    assert_eq!(accepts_tails(&step("'t")), None);
}
