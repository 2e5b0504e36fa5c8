//! Prints a routine for a person to read. `docs/architecture.md` explains the notation.

use std::fmt::{self, Display, Formatter};

use super::{Atom, Block, Exit, Holder, Instance, Op, Operand, Routine, Stage, Step, Type};
use super::{PlannedWindow, Representation, Usage, Var};
use crate::data::syntax::Abbreviated;
use crate::program::{Builtin, Program};

/// The text of a routine, and of its twin.
pub struct Listing<'a> {
    /// The program that has the names of the functions.
    pub program: &'a Program,
    /// What to print.
    pub routine: &'a Routine,
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, "routine")?;
        if let Some(twin) = &self.routine.twin {
            Listing { routine: twin, ..*self }.write(f, "twin")?;
        }
        Ok(())
    }
}

impl Listing<'_> {
    fn write(&self, f: &mut Formatter<'_>, heading: &str) -> fmt::Result {
        write!(f, "{heading} {}", self.name(self.routine.instance))?;
        for (result, parameter) in self.routine.returned_parameters.iter().enumerate() {
            if let Some(parameter) = parameter {
                write!(f, ", result {result} is parameter {parameter}")?;
            }
        }
        if self.routine.recognizer.is_some() {
            write!(f, ", accepts what has its mark")?;
        }
        writeln!(f)?;
        for (index, window) in self.routine.windows.iter().enumerate() {
            let PlannedWindow { stobj, field, stored_as, is_written } = window;
            let access = if *is_written { "writes" } else { "reads" };
            writeln!(f, "  window{index} {access} field {field} of {stobj} as {stored_as}")?;
        }
        for (index, block) in self.routine.blocks.iter().enumerate() {
            write!(f, "  block{index}")?;
            if !block.parameters.is_empty() {
                write!(f, "({})", self.definitions(&block.parameters))?;
            }
            writeln!(f, ":")?;
            write_drops(f, &block.dying)?;
            for step in &block.steps {
                writeln!(f, "    {}", self.step(step))?;
                write_drops(f, &step.dying)?;
            }
            writeln!(f, "    {}", self.exit(block))?;
        }
        Ok(())
    }

    fn name(&self, instance: Instance) -> String {
        let stage = match instance.stage {
            Stage::Guard => "guard",
            Stage::Logic => "logic",
            Stage::Exec => "exec",
            Stage::Wary => "wary",
            Stage::Vouched => "vouched",
        };
        let mut name = format!("{}/{stage}", self.program[instance.function].name);
        if instance.mode != self.program.guard_checking {
            name += &format!("/{}", instance.mode.symbol());
        }
        if instance.takes_floats {
            name += "/floats";
        }
        if instance.is_loop {
            name += "/loop";
        }
        if instance.piece > 0 {
            name += &format!("/piece{}", instance.piece);
        }
        name
    }

    /// Variables where they are assigned, each with what is known of it.
    fn definitions(&self, vars: &[Var]) -> String {
        let definition = |&var: &Var| {
            let mut text = var.to_string();
            // The verifier prints routines that lack these.
            match self.routine.holders.get(var) {
                Some(Holder::Itself) => text += " owned",
                Some(Holder::Root(root)) => text += &format!(" in {root}"),
                Some(Holder::Outside) | None => {}
            }
            text += match self.routine.representations.get(var) {
                Some(Representation::Word) => " i64",
                Some(Representation::Wide) => " i128",
                Some(Representation::Float) => " f64",
                Some(Representation::Object) | None => "",
            };
            match self.routine.types.get(var) {
                Some(&Type::ANY) | None => text,
                Some(ty) => format!("{text}: {ty}"),
            }
        };
        with_commas(vars.iter().map(definition))
    }

    fn step(&self, step: &Step) -> String {
        let operation = match step.op {
            Op::Builtin(builtin) => builtin_name(builtin),
            Op::Call(callee) => self.name(callee),
            Op::Emit => "emit".into(),
            Op::Convert => "convert".into(),
            Op::CloseWindows => return "close windows".into(),
        };
        let mut call = format!("{operation}({})", with_commas(&step.operands));
        if let Some(index) = step.window {
            call += &format!(" through window{index}");
        }
        if let Some(recognizer) = step.remembers {
            call += if recognizer.accepts_tails { " and mark its tails" } else { " and mark it" };
        }
        if step.results.is_empty() {
            return call;
        }
        format!("{} = {call}", self.definitions(&step.results))
    }

    fn exit(&self, block: &Block) -> String {
        let operands = with_commas(&block.exit_operands);
        match block.exit {
            Exit::Return => format!("return {operands}"),
            Exit::TailCall(callee) => format!("tail {}({operands})", self.name(callee)),
            Exit::Jump(target) if operands.is_empty() => format!("jump block{target}"),
            Exit::Jump(target) => format!("jump block{target}({operands})"),
            Exit::Branch { test, yes, no } => {
                format!("if {}({operands}) then block{yes} else block{no}", builtin_name(test))
            }
            Exit::Unreachable => "unreachable".into(),
        }
    }
}

fn write_drops(f: &mut Formatter<'_>, dying: &[Var]) -> fmt::Result {
    if !dying.is_empty() {
        writeln!(f, "    drop {}", with_commas(dying))?;
    }
    Ok(())
}

/// Its name in lower case, or its name in Rust if no term can call it.
fn builtin_name(builtin: Builtin) -> String {
    match builtin.name().name() {
        b"" => builtin.identifier().into(),
        name => String::from_utf8_lossy(name).to_lowercase(),
    }
}

fn with_commas(items: impl IntoIterator<Item: Display>) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(", ")
}

impl Display for Var {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (&self.atom, self.usage) {
            (Atom::Const(value), _) => write!(f, "'{}", Abbreviated(value)),
            (Atom::Var(var), Usage::Borrow) => write!(f, "{var}"),
            (Atom::Var(var), Usage::Move) => write!(f, "move {var}"),
            (Atom::Var(var), Usage::Clone) => write!(f, "clone {var}"),
        }
    }
}
