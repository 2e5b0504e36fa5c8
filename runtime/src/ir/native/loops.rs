//! Makes a loop of a recursion whose result is only consed onto, as in `append`.

use crate::ir::{Atom, Exit, Op, Routine};

/// Turns `(cons a (cons b (self ...)))` into "emit `a`, emit `b`, go round again".
pub(super) fn emit_elements(routine: &mut Routine) {
    for block in routine.blocks.iter_mut().filter(|block| matches!(block.exit, Exit::Return)) {
        let count = block.steps.iter().rev().take_while(|step| step.makes_cons()).count();
        let Some(start) = block.steps.len().checked_sub(count + 1) else { continue };
        let call = &block.steps[start];
        let conses = &block.steps[start + 1..];
        let results: Vec<_> =
            block.steps[start..].iter().map(|step| Atom::Var(step.results[0])).collect();
        let is_chain = conses.iter().zip(&results).all(|(cons, rest)| {
            let car = &cons.operands[0].atom;
            let cdr = &cons.operands[1].atom;
            cdr == rest && !results.contains(car)
        });
        if call.op == Op::Call(routine.instance)
            && call.site == 0
            && routine.result_count == 1
            && is_chain
            && results.last() == Some(&block.exit_operands[0].atom)
        {
            let call = block.steps.remove(start);
            block.steps[start..].reverse();
            for step in &mut block.steps[start..] {
                step.op = Op::Emit;
                step.operands.truncate(1);
                step.results.clear();
            }
            block.exit = Exit::TailCall(routine.instance);
            block.exit_operands = call.operands;
        }
    }
}

#[test]
fn only_a_result_that_is_consed_onto_once_becomes_a_loop() {
    let calls = |step| {
        let routine = crate::ir::example(
            "'t",
            &format!("(if (consp x) ((lambda (r x) {step}) (f (cdr x) y) x) y)"),
        );
        routine.operations().contains(&Op::Call(routine.instance))
    };
    assert!(!calls("(cons x (cons x r))") && !calls("(cons-with-hint (car x) r x)"));
    assert!(calls("(cons r x)") && calls("(cons r r)") && calls("(cons (car r) r)"));
}
