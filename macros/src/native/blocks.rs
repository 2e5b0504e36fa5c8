//! The blocks of a routine as nested Rust blocks.

use acl2_runtime::internals::Builtin;
use acl2_runtime::internals::ir::{Exit, Operand, Type, Var};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::operands::{Width, variable};
use super::windows::WindowPlan;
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

    pub(super) fn close_windows_always(&self) -> TokenStream {
        let names = (0..self.windows.all.len()).map(WindowPlan::name);
        quote!(#(drop(#names);)*)
    }

    /// Closes any open windows, which must happen before code that may resize an array.
    pub(super) fn close_windows(&mut self) -> Option<TokenStream> {
        std::mem::take(&mut self.are_windows_open).then(|| self.close_windows_always())
    }

    /// The arguments of the routine's call of itself.
    pub(super) fn self_call_arguments(&mut self, operands: &[Operand]) -> Vec<TokenStream> {
        let parameters = self.parameters();
        let argument = |(parameter, operand): (Var, _)| match self.unboxed[parameter] {
            Some(width) => self.number(operand, width),
            None => self.operand(operand),
        };
        parameters.zip(operands).map(argument).collect()
    }

    pub(super) fn block(&mut self, index: usize) -> TokenStream {
        let routine = self.routine;
        let block = &routine.blocks[index];
        self.are_windows_open = self.windows.are_open[index];
        for &join in &self.joins[index] {
            for var in &routine.blocks[join].parameters {
                self.unboxed[*var] = match routine.types[*var] {
                    // Only an owned float is unboxed. Any other is a constant or is borrowed, and
                    // so is already an object.
                    Type::Float => routine.owns(*var).then_some(Width::Float),
                    ty => ty.is_fixnum().then_some(Width::Narrow),
                };
            }
        }
        let dropped = self.drops(&block.dying);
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
                let operands = self.self_call_arguments(&block.exit_operands);
                let keeps_windows =
                    self.are_windows_open && self.windows.are_kept_by(routine, index);
                let target = if keeps_windows || self.windows.all.is_empty() {
                    quote!('start)
                } else {
                    quote!('open)
                };
                quote!((#(#names,)*) = (#(#operands,)*); continue #target;)
            }
            Exit::TailCall(callee) => {
                let close = self.close_windows();
                let name = &self.shared.names[&callee];
                let call = self.return_result(quote!(#name(run, #(#operands),*)));
                quote!(#close #call)
            }
            Exit::Jump(target) => {
                let passed = block.exit_operands.iter().zip(&routine.blocks[target].parameters);
                for (code, (operand, parameter)) in operands.iter_mut().zip(passed) {
                    if let Some(width) = self.unboxed[*parameter] {
                        *code = self.number(operand, width);
                    }
                }
                let close = if self.windows.are_open[target] { None } else { self.close_windows() };
                let label = label(target);
                quote!(#close break #label (#(#operands,)*);)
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
