//! The blocks of a routine as nested Rust blocks.

use acl2_runtime::internals::Builtin;
use acl2_runtime::internals::ir::{Exit, Holder, Usage};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::operands::{drops, variable};
use super::{RoutineWriter, results};

fn label(block: usize) -> Lifetime {
    Lifetime::new(&format!("'b{block}"), Span::call_site())
}

impl RoutineWriter<'_, '_> {
    pub(super) fn return_result(&self, result: TokenStream) -> TokenStream {
        if self.emits {
            quote!(return Ok(front.finish(#result?));)
        } else {
            quote!(return #result;)
        }
    }

    pub(super) fn block(&mut self, index: usize) -> TokenStream {
        let routine = self.routine;
        let block = &routine.blocks[index];
        let dropped = drops(&block.dying);
        let steps = self.steps(&block.steps);
        let mut rest = self.exit(index);
        for join in self.joins[index].clone() {
            let label = label(join);
            let names = routine.blocks[join].parameters.iter().copied().map(variable);
            let after = self.block(join);
            rest = quote!(let (#(#names,)*) = #label: { #rest }; #after);
        }
        quote!(#dropped #steps #rest)
    }

    fn exit(&mut self, index: usize) -> TokenStream {
        let routine = self.routine;
        let block = &routine.blocks[index];
        let mut operands = self.operands(&block.exit_operands);
        match block.exit {
            Exit::Return if self.emits => quote!(return Ok(front.finish(#(#operands)*));),
            Exit::Return => {
                let results = results::pack(routine, &operands);
                quote!(return Ok(#results);)
            }
            Exit::TailCall(callee) if callee == routine.instance => {
                let names = self.parameters().map(variable);
                let target = if block.reopens_windows { quote!('open) } else { quote!('start) };
                quote!((#(#names,)*) = (#(#operands,)*); continue #target;)
            }
            Exit::TailCall(callee) => {
                let name = &self.shared.names[&callee];
                self.return_result(quote!(#name(run, #(#operands),*)))
            }
            Exit::Jump(target) => {
                // Only a fixnum is lent to a join, and its owner may be gone by then.
                for (code, operand) in operands.iter_mut().zip(&block.exit_operands) {
                    let holder = operand.atom.var().map(|var| routine.holders[var]);
                    if operand.usage == Usage::Borrow
                        && holder.is_some_and(|it| it != Holder::Outside)
                    {
                        *code = quote!(#code.own().leak());
                    }
                }
                let label = label(target);
                quote!(break #label (#(#operands,)*);)
            }
            Exit::Branch { test, yes, no } => {
                let is_parameter = |var| routine.parameters().contains(&var);
                let is_walked = test == Builtin::Consp
                    && routine.callees().any(|callee| callee == routine.instance)
                    && block.exit_operands[0].atom.var().is_some_and(is_parameter);
                let prefetch = is_walked.then(|| quote!(#(#operands)*.prefetch_neighbours();));
                let test = self.test(test, &block.exit_operands);
                let yes = self.block(yes);
                let no = self.block(no);
                quote!(if #test { #prefetch #yes } else { #no })
            }
            Exit::Unreachable => quote!(::core::unreachable!();),
        }
    }
}
