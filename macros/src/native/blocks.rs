//! The blocks of a routine as nested Rust blocks.

use acl2_runtime::internals::Builtin;
use acl2_runtime::internals::ir::{Exit, Holder, Op, Usage};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::operands::variable;
use super::{Recursion, RoutineWriter, Style, results};

fn label(block: usize) -> Lifetime {
    Lifetime::new(&format!("'b{block}"), Span::call_site())
}

impl RoutineWriter<'_, '_> {
    /// A statement that returns the routine's results, which are packed.
    pub(super) fn return_values(&self, values: TokenStream) -> TokenStream {
        if self.emits {
            quote!(return Some(Owned::new(front.finish(#values.into_obj())));)
        } else {
            quote!(return Some(#values);)
        }
    }

    /// A statement that returns what a call does.
    pub(super) fn return_result(&self, call: TokenStream) -> TokenStream {
        if self.emits { self.return_values(quote!(#call?)) } else { quote!(return #call;) }
    }

    pub(super) fn block(&mut self, index: usize) -> TokenStream {
        let routine = self.routine;
        let block = &routine.blocks[index];
        let usual_style = self.style;
        if block.exit == Exit::Unreachable {
            self.style = Style::Compact;
        }
        let dropped = self.releases(&block.dying);
        let steps = self.steps(&block.steps);
        self.style = usual_style;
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
            Exit::Return => self.return_values(results::pack(routine, &operands)),
            Exit::TailCall(callee) if callee == routine.instance => {
                let names = self.parameters().map(variable);
                let check = self.check_again(&block.exit_operands);
                quote!((#(#names,)*) = (#(#operands,)*); #check continue 'start;)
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
                        *code = quote!(as_owned_fixnum(#code).leak());
                    }
                }
                let label = label(target);
                quote!(break #label (#(#operands,)*);)
            }
            Exit::Branch { test, yes, no } => {
                let is_parameter = |var| routine.parameters().contains(&var);
                let is_walked = test == Builtin::Consp
                    && block.exit_operands[0].atom.var().is_some_and(is_parameter);
                let prefetch = match self.recursion {
                    Recursion::Deep if is_walked => quote!(#(#operands)*.prefetch_neighbours();),
                    Recursion::Loop if is_walked => quote! {
                        #(#operands)*.prefetch_if_far(visited);
                        visited = visited.wrapping_add(1);
                    },
                    _ => TokenStream::new(),
                };
                let test = self.test(test, &block.exit_operands);
                let yes = self.block(yes);
                let no = self.block(no);
                quote!(if #test { #prefetch #yes } else { #no })
            }
            Exit::Unreachable => match block.steps.last().map(|step| step.op) {
                Some(Op::Builtin(_)) => TokenStream::new(),
                _ => quote!(::core::unreachable!();),
            },
        }
    }
}
