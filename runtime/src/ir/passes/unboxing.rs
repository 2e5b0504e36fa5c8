//! Decides which variables hold machine numbers, and adds the steps that convert.
//!
//! A step works on machine numbers if the types of its operands and its result allow that. Its
//! result then stays unboxed until something needs an object. The evaluator unboxes only floats,
//! since its small integers cost nothing as objects.

use hashbrown::HashMap;

use crate::builtins::floats::doubles;
use crate::ir::Representation::{self, Float, Object, Wide, Word};
use crate::ir::lower::Target;
use crate::ir::{Atom, Exit, Instance, Op, Operand, PerVar, Routine, Step, Type, Var};
use crate::program::{Builtin, Program};

pub(in crate::ir) fn unbox(program: &Program, routine: &mut Routine, target: Target) {
    for position in routine.instance.float_parameters(program) {
        let parameter = routine.parameters()[position];
        routine.representations[parameter] = Float;
    }
    for &counter in &routine.counters {
        routine.representations[counter] = Word;
    }
    let mut blocks = std::mem::take(&mut routine.blocks);
    let own_parameters = blocks[0].parameters.iter().map(|&var| routine.representations[var]);
    let chooser =
        Chooser { program, target, instance: routine.instance, own: own_parameters.collect() };
    let Routine { representations, types, .. } = routine;
    for index in 0..blocks.len() {
        let block = &mut blocks[index];
        for step in &mut block.steps {
            chooser.step(step, types, representations);
        }
        match block.exit {
            Exit::TailCall(callee) => chooser.call(callee, &mut block.exit_operands),
            Exit::Branch { test, .. } => {
                chooser.test(test, &mut block.exit_operands, representations)
            }
            Exit::Jump(join) => {
                let passed = &blocks[index].exit_operands;
                for (&parameter, operand) in blocks[join].parameters.iter().zip(passed) {
                    if target == Target::Native && types[parameter].is_fixnum() {
                        representations[parameter] = Word;
                    } else if types[parameter] == Type::Float && is_float(operand, representations)
                    {
                        representations[parameter] = Float;
                    }
                }
            }
            Exit::Return | Exit::Unreachable => {}
        }
    }
    // Each join's representations are now final, so make its jumps agree.
    for index in 0..blocks.len() {
        if let Exit::Jump(join) = blocks[index].exit {
            let parameters = blocks[join].parameters.clone();
            for (operand, parameter) in blocks[index].exit_operands.iter_mut().zip(parameters) {
                operand.representation = representations[parameter];
            }
        }
    }
    for block in &mut blocks {
        let mut converter = Converter { routine, steps: Vec::new(), converted: HashMap::new() };
        for mut step in std::mem::take(&mut block.steps) {
            converter.convert_all(&mut step.operands, step.site);
            converter.steps.push(step);
        }
        converter.convert_all(&mut block.exit_operands, block.site);
        block.steps = converter.steps;
    }
    routine.blocks = blocks;
}

fn is_float(operand: &Operand, representations: &PerVar<Representation>) -> bool {
    operand.atom.var().is_some_and(|var| representations[var] == Float)
}

fn represent(operands: &mut [Operand], representation: Representation) {
    for operand in operands {
        operand.representation = representation;
    }
}

/// The narrowest machine integer that holds every value of a type.
fn integer_for(ty: Type) -> Option<Representation> {
    ty.bounds().map(|_| if ty.is_fixnum() { Word } else { Wide })
}

/// Whether native code has this built-in for machine integers.
fn works_on_integers(builtin: Builtin, operands: &[Operand]) -> bool {
    use Builtin::*;
    match builtin {
        Add | Subtract | Multiply | Negate | Min | Max | Nfix | Less | Equal => true,
        Logand | Logior | Logxor | Lognot | Ash => true,
        Floor | Mod => operands[1].ty.bounds().is_some_and(|(least, _)| least > 0),
        _ => false,
    }
}

/// Says in which representation each step takes its operands and gives its result.
struct Chooser<'a> {
    program: &'a Program,
    target: Target,
    instance: Instance,
    /// The representations of the routine's own parameters.
    own: Vec<Representation>,
}

impl Chooser<'_> {
    fn call(&self, callee: Instance, arguments: &mut [Operand]) {
        if callee == self.instance {
            for (argument, &representation) in arguments.iter_mut().zip(&self.own) {
                argument.representation = representation;
            }
        } else {
            for position in callee.float_parameters(self.program) {
                arguments[position].representation = Float;
            }
        }
    }

    fn test(&self, test: Builtin, operands: &mut [Operand], known: &PerVar<Representation>) {
        let compares_floats = matches!(test, Builtin::Less | Builtin::Equal)
            && operands.iter().any(|operand| is_float(operand, known))
            && operands.iter().all(|operand| operand.ty.is_within(Type::Float));
        if let Some(integers) = self.on_integers(test, operands, Word) {
            represent(operands, integers);
        } else if compares_floats {
            represent(operands, Float);
        }
    }

    fn step(&self, step: &mut Step, types: &PerVar<Type>, known: &mut PerVar<Representation>) {
        let Step { op, operands, results, .. } = step;
        match *op {
            Op::Call(callee) => self.call(callee, operands),
            Op::Builtin(test @ (Builtin::Less | Builtin::Equal))
                if self.target == Target::Native =>
            {
                self.test(test, operands, known)
            }
            Op::Builtin(builtin) => {
                known[results[0]] = self.builtin(builtin, operands, types[results[0]])
            }
            _ => {}
        }
    }

    /// Chooses for the operands, and returns the representation of the result.
    fn builtin(&self, builtin: Builtin, operands: &mut [Operand], result: Type) -> Representation {
        if let Some(stored) = integer_for(result)
            && let Some(integers) = self.on_integers(builtin, operands, stored)
        {
            represent(operands, integers);
            return stored;
        }
        match (builtin, operands) {
            (Builtin::StobjFloat, [_, field, _]) if field.position().is_some() => Float,
            (Builtin::StobjSetFloat, [_, field, _, new]) => {
                if field.position().is_some() && new.ty.is_within(Type::Float) {
                    new.representation = Float;
                }
                Object
            }
            (Builtin::ToDf, [number]) => {
                if self.target == Target::Native && number.ty.is_fixnum() {
                    number.representation = Word;
                }
                Float
            }
            // Lowering has tested that these operands are floats.
            (_, operands) if doubles::has(builtin) => {
                represent(operands, Float);
                Float
            }
            _ => Object,
        }
    }

    /// The machine integers on which a built-in can work, if there are any.
    fn on_integers(
        &self,
        builtin: Builtin,
        operands: &[Operand],
        result: Representation,
    ) -> Option<Representation> {
        if self.target != Target::Native || !works_on_integers(builtin, operands) {
            return None;
        }
        // The operands' bits beyond the width of the result cannot affect it.
        if builtin == Builtin::Logand {
            return Some(result);
        }
        let mut widest = result;
        for operand in operands {
            if integer_for(operand.ty)? == Wide {
                widest = Wide;
            }
        }
        Some(widest)
    }
}

/// Writes the steps of one block anew, with a conversion before each operand that needs one.
struct Converter<'a> {
    routine: &'a mut Routine,
    steps: Vec<Step>,
    converted: HashMap<(Var, Representation), Var>,
}

impl Converter<'_> {
    fn convert_all(&mut self, operands: &mut [Operand], site: usize) {
        for operand in operands {
            let Some(var) = operand.atom.var() else { continue };
            operand.atom = match operand.ty.only() {
                Some(n) if operand.representation != Object => Atom::Const(n.into()),
                _ => Atom::Var(self.convert(var, operand.ty, operand.representation, site)),
            };
        }
    }

    fn convert(&mut self, var: Var, ty: Type, wanted: Representation, site: usize) -> Var {
        let representation = self.routine.representations[var];
        if representation == wanted {
            return var;
        }
        if let Some(&converted) = self.converted.get(&(var, wanted)) {
            return converted;
        }
        let source = match (representation, wanted) {
            (Float, Word | Wide) => self.convert(var, ty, Object, site),
            _ => var,
        };
        let result = self.routine.new_var(ty);
        self.routine.representations[result] = wanted;
        let representation = self.routine.representations[source];
        let operand = Operand { representation, ..Operand::new(Atom::Var(source), ty) };
        self.steps.push(Step::new(Op::Convert, vec![operand], vec![result], site));
        self.converted.insert((var, wanted), result);
        result
    }
}
