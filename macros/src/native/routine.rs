//! One routine as a Rust function. Jumps become labelled blocks, and calls of itself a loop:
//!
//! ```text
//! fn count_0<'a>(run: &mut Run<'_, '_>, mut v0: &'a Obj, mut v1: Obj) -> Result<Obj> {
//!     loop {
//!         run.step()?;
//!         if operations::Consp(v0) {
//!             let v2 = v0.cdr();
//!             let v3 = add(v1, &Obj::small(1));
//!             (v0, v1) = (v2, v3);
//!             continue;
//!         } else {
//!             return Ok(v1);
//!         }
//!     }
//! }
//! ```

use acl2_runtime::Value;
use acl2_runtime::internals::ir::{Atom, Exit, Op, Operand, Routine, Step, Usage, Var};
use acl2_runtime::internals::{Builtin, Kind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::Shared;

// A routine beyond either of these is left to the evaluator. It would strain rustc, and its frame
// might not fit in the margin that is kept on the stack.
const MAX_VARIABLES: usize = 2000;
const MAX_NESTING: usize = 120;

struct Translator<'a, 's> {
    routine: &'a Routine,
    shared: &'a mut Shared<'s>,
    /// For each block, the blocks with several ways in that all lead through it first.
    joins: Vec<Vec<usize>>,
}

pub(super) fn translate(routine: &Routine, shared: &mut Shared) -> TokenStream {
    let (name, count) = (shared.names[&routine.instance].clone(), routine.result_count);
    let results = if count == 1 { quote!(Obj) } else { quote!([Obj; #count]) };
    let only = (count == 1).then(|| quote!(.map(|[result]| result)));
    let parameters = &routine.blocks[0].parameters;
    let names: Vec<_> = parameters.iter().copied().map(variable).collect();
    let types = shared
        .lowered
        .signature(routine.instance)
        .iter()
        .map(|&is_owned| if is_owned { quote!(Obj) } else { quote!(&'a Obj) });
    let signature =
        quote!(fn #name<'a>(run: &mut Run<'_, '_>, #(mut #names: #types),*) -> Result<#results>);
    let numbers = routine.instance.numbers();
    let evaluate = quote!(run.evaluate([#(#numbers),*], &[#(&#names),*]) #only);
    let (joins, nesting) = joins_and_nesting(routine);
    if routine.holders.len() > MAX_VARIABLES || nesting > MAX_NESTING {
        return quote!(#signature { #evaluate });
    }
    let calls = |op: &Op| matches!(op, Op::Call(_));
    let is_leaf = routine.blocks.iter().all(|block| {
        !block.steps.iter().any(|step| calls(&step.op))
            && !matches!(block.exit, Exit::TailCall(callee) if callee != routine.instance)
    });
    let check = (!is_leaf).then(|| quote!(if run.is_too_deep() { return #evaluate; }));
    let mut translator = Translator { routine, shared, joins };
    let (step, body) = (translator.attempt(quote!(run.step()), 0), translator.block(0));
    quote!(#signature { #check let constants = run.constants(); 'start: loop { #step; #body } })
}

/// Finds each block's immediate dominator, which is easy as all jumps go forward.
fn joins_and_nesting(routine: &Routine) -> (Vec<Vec<usize>>, usize) {
    let count = routine.blocks.len();
    let (mut dominators, mut is_join) = (vec![None::<usize>; count], vec![false; count]);
    let (mut joins, mut depths) = (vec![Vec::<usize>::new(); count], vec![0; count]);
    for (index, block) in routine.blocks.iter().enumerate() {
        if let Some(dominator) = dominators[index] {
            joins[dominator].extend(is_join[index].then_some(index));
            depths[index] = depths[dominator] + 1 + joins[dominator].len();
        }
        for target in block.successors() {
            let (mut left, mut right) = (index, dominators[target].unwrap_or(index));
            while left != right {
                (left, right) = (left.min(right), dominators[left.max(right)].unwrap_or(0));
            }
            (dominators[target], is_join[target]) =
                (Some(left), matches!(block.exit, Exit::Jump(_)));
        }
    }
    (joins, depths.into_iter().max().unwrap_or(0))
}

fn variable(var: Var) -> Ident {
    format_ident!("v{}", var.0)
}

fn label(block: usize) -> Lifetime {
    Lifetime::new(&format!("'b{block}"), Span::call_site())
}

/// A single result stands by itself, so that it is returned in a register.
fn pack(mut results: Vec<TokenStream>) -> TokenStream {
    if results.len() == 1 { results.swap_remove(0) } else { quote!([#(#results),*]) }
}

fn drops<'v>(vars: impl IntoIterator<Item = &'v Var>) -> TokenStream {
    vars.into_iter().map(|&var| variable(var)).map(|name| quote!(drop(#name);)).collect()
}

/// An expression for a value that needs no table.
fn literal(value: &Value) -> Option<TokenStream> {
    match (i32::try_from(value), value.view()) {
        (Ok(n), _) => Some(quote!(Obj::small(#n))),
        (_, acl2_runtime::View::Character(code)) => Some(quote!(Obj::character(#code))),
        (_, acl2_runtime::View::Integer(n)) => i64::try_from(n)
            .ok()
            .filter(|n| n.unsigned_abs() < 1 << 62)
            .map(|n| quote!(Obj::from(#n))),
        _ => bool::try_from(value).ok().map(|truth| quote!(Obj::boolean(#truth))),
    }
}

impl Translator<'_, '_> {
    /// An operand as `&Obj` if it is borrowed, and else as `Obj`. With `lasts`, a borrow must
    /// outlive its statement.
    fn operand(&mut self, operand: &Operand, lasts: bool) -> TokenStream {
        let borrowed = match &operand.atom {
            Atom::Var(var) => {
                let name = variable(*var);
                match operand.usage {
                    Usage::Move => return quote!(#name),
                    _ if self.routine.owns(*var) => quote!(&#name),
                    _ => quote!(#name),
                }
            }
            Atom::Const(value) => match (literal(value), operand.usage) {
                (Some(literal), Usage::Move | Usage::Clone) => return literal,
                (Some(literal), Usage::Borrow) if !lasts => quote!(&#literal),
                _ => {
                    let number = self.shared.constant(value);
                    quote!(constant(constants, #number))
                }
            },
        };
        if operand.usage == Usage::Borrow { borrowed } else { quote!(Obj::clone(#borrowed)) }
    }

    fn operands(&mut self, operands: &[Operand], lasts: bool) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.operand(operand, lasts)).collect()
    }

    /// The value of a fallible expression. An error learns which functions were active at `site`.
    fn attempt(&mut self, expression: TokenStream, site: usize) -> TokenStream {
        let sites = &self.routine.sites;
        let active = std::iter::successors(Some(site), |&site| sites[site].caller)
            .map(|site| sites[site].function);
        let number = self.shared.constant(&active.collect());
        quote!(match #expression { Ok(value) => value, Err(error) => return Err(run.blame(error, #number)) })
    }

    fn block(&mut self, index: usize) -> TokenStream {
        let block = &self.routine.blocks[index];
        let mut code = drops(&block.dying);
        code.extend(block.steps.iter().map(|step| self.step(step)).collect::<Vec<_>>());
        let mut rest = self.exit(index);
        for join in self.joins[index].clone() {
            let (label, names) =
                (label(join), self.routine.blocks[join].parameters.iter().copied().map(variable));
            let after = self.block(join);
            rest = quote!(let (#(#names,)*) = #label: { #rest }; #after);
        }
        quote!(#code #rest)
    }

    fn exit(&mut self, index: usize) -> TokenStream {
        let routine = self.routine;
        let block = &routine.blocks[index];
        let is_loop = matches!(block.exit, Exit::TailCall(callee) if callee == routine.instance);
        let operands =
            self.operands(&block.exit_operands, is_loop || matches!(block.exit, Exit::Jump(_)));
        match block.exit {
            Exit::Return => {
                let results = pack(operands);
                quote!(return Ok(#results);)
            }
            Exit::TailCall(_) if is_loop => {
                let names = routine.blocks[0].parameters.iter().copied().map(variable);
                quote!((#(#names,)*) = (#(#operands,)*); continue 'start;)
            }
            Exit::TailCall(callee) => {
                let name = &self.shared.names[&callee];
                quote!(return #name(run, #(#operands),*);)
            }
            Exit::Jump(target) => {
                let label = label(target);
                quote!(break #label (#(#operands,)*);)
            }
            Exit::Branch { test, yes, no } => {
                let (test, yes, no) = (operation(test), self.block(yes), self.block(no));
                quote!(if #test(#(#operands),*) { #yes } else { #no })
            }
            Exit::Unreachable => quote!(unreachable!();),
        }
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        let results = step.results.iter().copied().map(variable);
        let mut dying = step.dying.clone();
        let code = match step.op {
            Op::Call(callee) => {
                let (name, operands) =
                    (self.shared.names[&callee].clone(), self.operands(&step.operands, false));
                let call = self.attempt(quote!(#name(run, #(#operands),*)), step.site);
                let results = pack(results.map(|result| quote!(#result)).collect());
                quote!(let #results = #call;)
            }
            Op::Builtin(builtin) => {
                let value = self.builtin(builtin, step, &mut dying);
                quote!(let #(#results)* = #value;)
            }
        };
        let drops = drops(&dying);
        quote!(#code #drops)
    }

    fn builtin(&mut self, builtin: Builtin, step: &Step, dying: &mut Vec<Var>) -> TokenStream {
        let mut operands =
            self.operands(&step.operands, matches!(builtin, Builtin::Car | Builtin::Cdr));
        if matches!(builtin, Builtin::Add | Builtin::Subtract | Builtin::Multiply) {
            // An operand that dies here is handed over, unless the other is a view of it, or is it.
            let is_independent =
                |operand: &Operand| operand.atom.var().is_none_or(|var| !self.routine.is_view(var));
            if step.operands.iter().all(is_independent)
                && step.operands[0].atom != step.operands[1].atom
            {
                for (code, var) in operands
                    .iter_mut()
                    .zip(&step.operands)
                    .filter_map(|(code, operand)| Some((code, operand.atom.var()?)))
                {
                    if dying.extract_if(.., |dead| *dead == var).count() > 0 {
                        *code = quote::ToTokens::to_token_stream(&variable(var));
                    }
                }
            }
        }
        let (function, owns) = (operation(builtin), self.routine.owns(step.results[0]));
        let clone = owns.then(|| quote!(.clone()));
        let fallible = match (builtin, builtin.kind()) {
            (Builtin::Car, _) => return quote!(Obj::car(#(#operands)*) #clone),
            (Builtin::Cdr, _) => return quote!(Obj::cdr(#(#operands)*) #clone),
            (Builtin::Cons, _) => return quote!(Obj::cons(#(#operands),*)),
            (Builtin::Add, _) => return quote!(add(#(#operands),*)),
            (Builtin::Subtract, _) => return quote!(subtract(#(#operands),*)),
            (_, Kind::Test) => return quote!(Obj::boolean(#function(#(#operands),*))),
            (Builtin::Multiply, _) => quote!(multiply(#(#operands),*)),
            (_, Kind::Effect) => quote!(within_budget(#function(run.context, #(#operands),*))),
            (_, Kind::Pure | Kind::Failure) => quote!(within_budget(#function(#(#operands),*))),
        };
        self.attempt(fallible, step.site)
    }
}

fn operation(builtin: Builtin) -> TokenStream {
    let name = Ident::new(&format!("{builtin:?}"), Span::call_site());
    quote!(operations::#name)
}
