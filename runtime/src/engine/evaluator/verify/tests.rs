//! Code that has been damaged in each of the ways that the loop could not survive is refused.

use super::*;
use crate::engine::evaluator::emit::emit;
use crate::engine::evaluator::linker::Linker;
use crate::ir::{Instance, Lowered};
use crate::program::{Function, Program};

/// What the verifier says of a function's code once `damage` has been done to it.
fn verdict(damage: impl Fn(&mut RegisterCode)) -> String {
    let form = "(:function f (x y) :class :logic
                 :body (if (consp x) (cons (f (cdr x) (binary-append y y)) (car x)) '\"end\"))";
    let mut program = Program::default();
    let function = program.define(Function::from_form(&form.parse().unwrap()).unwrap());
    let instance = Instance::entry(&program, function, program.guard_checking);
    let mut code =
        emit(&program, &Lowered::default().extend(&program, instance).unwrap()[0]).unwrap();
    damage(&mut code);
    let added = Linker::default().add(vec![(instance, code)]);
    added.map_or_else(|error| error.to_string(), |()| "ok".into())
}

fn signature(parameter_count: usize, result_count: usize) -> impl Fn(&mut RegisterCode) {
    move |code| {
        let parameters = vec![Passing::Borrowed; parameter_count].into();
        code.signature = Signature { parameters, result_count }.into();
    }
}

fn each(change: impl Fn(&mut Instruction)) -> impl Fn(&mut RegisterCode) {
    move |code| {
        for instruction in &mut code.instructions {
            change(instruction.get_mut());
        }
    }
}

#[test]
fn each_kind_of_damage_is_named() {
    use Instruction::*;
    let drop_too_soon = |it: &mut Instruction| {
        if let Builtin { release, .. } = it {
            *release = 1;
        }
    };
    let read_another = |it: &mut Instruction| {
        if let Builtin { from, .. } = it {
            from[0] = 7;
        }
    };
    let overlap_frames = |it: &mut Instruction| {
        if let CallTwo { base, .. } = it {
            *base = 1;
        }
    };
    let box_an_object = |it: &mut Instruction| {
        if let Builtin { to, from, .. } = *it {
            *it = BoxFloat { to, from: from[0] };
        }
    };
    let pass_a_float = |it: &mut Instruction| {
        if let Builtin { to, from, .. } = *it {
            *it = UnboxFloat { to, from: from[0] };
        }
    };
    let takes_a_float = || {
        Signature { parameters: [Passing::Float, Passing::Borrowed].into(), result_count: 1 }.into()
    };
    assert_eq!(verdict(|_| {}), "ok");
    for (verdict, expected) in [
        (verdict(|code| code.cleanups.clear()), "has no cleanup"),
        (verdict(|code| code.on_entry.owned = [0].into()), "would be unwound"),
        (verdict(|code| code.constants.clear()), "nothing keeps alive"),
        (verdict(|code| code.calls.clear()), "calls nothing"),
        (verdict(|code| code.size = 3), "beyond its frame"),
        (verdict(signature(200, 1)), "parameters beyond its frame"),
        (verdict(signature(2, 200)), "results beyond its frame"),
        (verdict(signature(3, 1)), "no live value"),
        (verdict(each(|it| it.offsets().fill(0))), "jumps astray"),
        (verdict(each(|it| *it = Lend { to: 1, from: 0 })), "runs off the end"),
        (verdict(each(drop_too_soon)), "a reference that it does not have"),
        (verdict(each(read_another)), "no live value"),
        (verdict(each(overlap_frames)), "does not have"),
        (verdict(each(box_an_object)), "holds no float"),
        (verdict(each(pass_a_float)), "no live value"),
        (verdict(|code| code.signature = takes_a_float()), "no live value"),
    ] {
        assert!(verdict.contains(expected), "{verdict}, not {expected}");
    }
}
