//! The steps of a block as Rust statements.

use acl2_runtime::Value;
use acl2_runtime::internals::ir::{Atom, Instance, Op, Step, Var};
use acl2_runtime::internals::{Builtin, Kind};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::builtins::Expression;
use super::operands::variable;
use super::{RoutineWriter, Style, results};

impl RoutineWriter<'_, '_> {
    pub(super) fn steps(&mut self, mut steps: &[Step]) -> TokenStream {
        let mut code = TokenStream::new();
        while let Some(step) = steps.first() {
            let joined = self.split_cons(steps).or_else(|| self.conses(steps));
            let (statement, count) = joined.unwrap_or_else(|| (self.step(step), 1));
            code.extend(statement);
            steps = &steps[count..];
        }
        code
    }

    /// If the first steps take the `car` and `cdr` of a cons that is not used again, one statement
    /// that moves both out; and how many steps it stands for.
    fn split_cons(&mut self, steps: &[Step]) -> Option<(TokenStream, usize)> {
        let cons = steps[0].operands.first()?.atom.var()?;
        let is_owned_projection =
            |step: &&Step| step.projects(&Atom::Var(cons)) && self.routine.owns(step.results[0]);
        let count = steps.iter().take(2).take_while(is_owned_projection).count();
        let can_move_out = match &steps[..count] {
            [only] => only.dying == [cons],
            [first, second] => {
                first.op != second.op && first.dying.is_empty() && second.dying == [cons]
            }
            _ => false,
        };
        if !can_move_out {
            return None;
        }
        let mut parts = [quote!(unused), quote!(unused)];
        for step in &steps[..count] {
            let name = variable(step.results[0]);
            parts[usize::from(step.op == Op::Builtin(Builtin::Cdr))] = quote!(#name);
        }
        let release = (count == 1).then(|| self.release(&[format_ident!("unused")]));
        let cons = variable(cons);
        let split = match self.style {
            Style::Inline => quote!(#cons.split()),
            Style::Compact => quote!(calls::split(#cons)),
        };
        Some((quote!(let (#(#parts),*) = #split; #release), count))
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        let mut dying = step.dying.clone();
        let code = match step.op {
            Op::Emit => {
                let element = self.operand(&step.operands[0]);
                quote!(front.push(#element.into_obj());)
            }
            Op::CloseWindows => self.close_windows(),
            Op::Convert => {
                let value = self.convert(step);
                let result = variable(step.results[0]);
                quote!(let #result = #value;)
            }
            Op::Call(callee) => self.call(callee, step),
            Op::Builtin(part @ (Builtin::Car | Builtin::Cdr)) => {
                let cons = self.operand(&step.operands[0]);
                let mut value = match part {
                    Builtin::Car => quote!(#cons.car()),
                    _ => quote!(#cons.cdr()),
                };
                if self.routine.owns(step.results[0]) {
                    value = quote!(Owned::of(#value));
                }
                let result = variable(step.results[0]);
                quote!(let #result = #value;)
            }
            Op::Builtin(builtin) => self.compute(builtin, step, &mut dying),
        };
        let releases = self.releases(&dying);
        quote!(#code #releases)
    }

    fn compute(&mut self, builtin: Builtin, step: &Step, dying: &mut Vec<Var>) -> TokenStream {
        let result = step.results[0];
        let name = variable(result);
        let is_unboxed = self.routine.is_unboxed(result);
        let expression = if is_unboxed {
            self.number(builtin, step)
        } else {
            self.builtin(builtin, step, dying)
        };
        let mut code = match expression {
            Expression::Certain(value) => quote!(let #name = #value;),
            Expression::Fallible(attempt) => {
                let failure = self.failure(step, dying);
                if builtin.kind() == Kind::Failure {
                    dying.clear();
                    return quote!(#attempt; #failure);
                }
                let_else(quote!(#name), attempt, failure)
            }
        };
        if !is_unboxed && !self.routine.owns(result) {
            code.extend(quote!(let #name = #name.leak();));
        }
        if let Some(index) = step.index() {
            // The access has shown that it is a fixnum.
            dying.retain(|&var| index.atom != Atom::Var(var));
        }
        code
    }

    /// Statements that make a call and bind its results.
    fn call(&mut self, callee: Instance, step: &Step) -> TokenStream {
        let operands = self.operands(&step.operands);
        let name = if callee == self.routine.instance {
            self.routine_name(self.version)
        } else {
            self.shared.names[&callee].clone()
        };
        let call = if callee.piece > 0 {
            quote!(run.piece(|run| #name(run, #(#operands),*)))
        } else {
            quote!(#name(run, #(#operands),*))
        };
        let called = self.shared.routines[&callee];
        let names: Vec<_> = step.results.iter().copied().map(variable).collect();
        let failure = self.failure(step, &step.dying);
        let mut code = let_else(results::pack(called, &names), call, failure.clone());

        // Budgets are checked as a call starts. That misses what a recursion does on its way back.
        if callee.piece == 0
            && self.shared.plan.slow_returns.contains(&(self.routine.instance, callee))
        {
            let given = (0..names.len()).filter(|&position| results::is_given(called, position));
            let given = given.map(|position| &names[position]);
            code.extend(
                quote!(if run.has_exceeded_budget() { #(#given.release_rarely();)* #failure }),
            );
        }
        if let Some(recognizer) = step.remembers {
            let remember = if recognizer.accepts_tails { quote!(mark_tails) } else { quote!(mark) };
            let mark = self.shared.mark(callee);
            code.extend(
                quote!(if !#(#names)*.lend().is_nil() { run.#remember(#(#operands)*, #mark); }),
            );
        }
        for (position, (name, &var)) in names.iter().zip(&step.results).enumerate() {
            let is_owned = self.routine.owns(var);
            if !results::is_given(called, position) {
                let nil = if is_owned { quote!(Owned::NIL) } else { quote!(NIL) };
                code.extend(quote!(let #name = #nil;));
            } else if !is_owned {
                code.extend(quote!(let #name = #name.leak();));
            }
        }
        code
    }

    /// Statements that leave the function once a step has failed. They add the active functions to
    /// the error, and release all that is owned, of which `dying` is not in the step's `held`.
    fn failure(&mut self, step: &Step, dying: &[Var]) -> TokenStream {
        let mut owned: Vec<_> = step.held.iter().chain(dying).copied().collect();
        owned.retain(|var| self.routine.owns(*var) && !step.results.contains(var));
        let mut names = owned.into_iter().map(variable);
        let first: [_; 4] = std::array::from_fn(|_| match names.next() {
            Some(name) => quote!(Some(#name)),
            None => quote!(None),
        });
        let functions = self.active_functions(step);
        let index = self.shared.constant(&functions);
        quote!(run.abandon(#index, #(#first),*); #(#names.release_rarely();)* return None;)
    }

    /// The functions to add to an error in a step. A piece has added them itself.
    fn active_functions(&self, step: &Step) -> Value {
        if matches!(step.op, Op::Call(callee) if callee.piece > 0) {
            return Value::NIL;
        }
        let sites = &self.routine.sites;
        let active = std::iter::successors(Some(step.site), |&site| sites[site].caller);
        active.map(|site| sites[site].function).collect()
    }
}

/// A statement that binds `pattern` to what is in the `Option`, or else runs `failure`.
fn let_else(pattern: TokenStream, option: TokenStream, failure: TokenStream) -> TokenStream {
    quote!(let Some(#pattern) = (#option) else { #failure };)
}
