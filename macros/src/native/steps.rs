//! The steps of a block as Rust statements.

use acl2_runtime::internals::ir::{Atom, Instance, Op, Operand, Representation, Step, Var};
use acl2_runtime::internals::{Builtin, Kind, Obj};
use acl2_runtime::{Value, View};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::operands::{drops, variable};
use super::routine::window_name;
use super::{RoutineWriter, results};

/// The name of a built-in's function, which is the same in each module of the runtime that has one.
pub(super) fn builtin_name(builtin: Builtin) -> Ident {
    format_ident!("{}", builtin.identifier())
}

/// The machine word of each element of a list. The list must have 1 to 256 elements, each a
/// character or a fixnum, since their words are the same in every process.
fn fixed_words(list: &Value) -> Option<Vec<u64>> {
    let word = |element: &Value| match element.view() {
        View::Character(code) => Some(Obj::character(code).bits()),
        _ => Some(Obj::fixnum(element.try_into().ok()?)?.bits()),
    };
    let words: Vec<u64> = list.iter().map(word).collect::<Option<_>>()?;
    (1..=256).contains(&words.len()).then_some(words)
}

impl RoutineWriter<'_, '_> {
    pub(super) fn steps(&mut self, mut steps: &[Step]) -> TokenStream {
        let mut code = TokenStream::new();
        while let Some(step) = steps.first() {
            let (statement, count) = self.split_cons(steps).unwrap_or_else(|| (self.step(step), 1));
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
        let part = |builtin| {
            let step = steps[..count].iter().find(|step| step.op == Op::Builtin(builtin));
            match step {
                Some(step) => variable(step.results[0]).into_token_stream(),
                None => quote!(_),
            }
        };
        let car = part(Builtin::Car);
        let cdr = part(Builtin::Cdr);
        let cons = variable(cons);
        Some((quote!(let (#car, #cdr) = #cons.split();), count))
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        let mut dying = step.dying.clone();
        let code = match step.op {
            Op::Emit => {
                let element = self.operand(&step.operands[0]);
                quote!(front.push(#element);)
            }
            Op::CloseWindows => self.close_windows(),
            Op::Convert => {
                let value = self.convert(step);
                let result = variable(step.results[0]);
                quote!(let #result = #value;)
            }
            // No `attempt` is needed: the piece itself adds the active functions to an error.
            Op::Call(callee) if callee.piece > 0 => {
                let operands = self.operands(&step.operands);
                let name = &self.shared.names[&callee];
                self.receive(callee, step, quote!(run.piece(|run| #name(run, #(#operands),*))?))
            }
            Op::Call(callee) => {
                let operands = self.operands(&step.operands);
                let name = if callee == self.routine.instance {
                    self.routine_name(self.version)
                } else {
                    self.shared.names[&callee].clone()
                };
                let mut call = quote!(#name(run, #(#operands),*));
                // Budgets are checked as a call starts. That misses what a recursion does on its
                // way back.
                let pair = (self.routine.instance, callee);
                if self.conses_much || self.shared.plan.slow_returns.contains(&pair) {
                    call = quote!(checked(#call));
                }
                let call = self.attempt(call, step.site);
                self.receive(callee, step, call)
            }
            Op::Builtin(builtin) => {
                let value = self.builtin(builtin, step, &mut dying);
                let result = variable(step.results[0]);
                quote!(let #result = #value;)
            }
        };
        let drops = drops(&dying);
        quote!(#code #drops)
    }

    /// Statements that bind the results of a call.
    fn receive(&self, callee: Instance, step: &Step, call: TokenStream) -> TokenStream {
        let callee = self.shared.routines[&callee];
        let names: Vec<_> = step.results.iter().copied().map(variable).collect();
        let pattern = results::pack(callee, &names);
        let mut code = quote!(let #pattern = #call;);
        for (position, &var) in step.results.iter().enumerate() {
            let name = &names[position];
            let is_owned = self.routine.owns(var);
            if !results::is_given(callee, position) {
                let nil = if is_owned { quote!(Obj::NIL) } else { quote!(NIL) };
                code.extend(quote!(let #name = #nil;));
            } else if !is_owned {
                code.extend(quote!(let #name = #name.leak();));
            }
        }
        code
    }

    /// The value of a fallible expression. An error learns which functions were active at `site`.
    pub(super) fn attempt(&mut self, expression: TokenStream, site: usize) -> TokenStream {
        let sites = &self.routine.sites;
        let active = std::iter::successors(Some(site), |&site| sites[site].caller)
            .map(|site| sites[site].function);
        let active_functions: Value = active.collect();
        let constant_index = self.shared.constant(&active_functions);
        quote!(match #expression {
            Ok(value) => value,
            Err(error) => return Err(run.blame(error, #constant_index))
        })
    }

    /// A test, as a `bool`.
    pub(super) fn test(&mut self, test: Builtin, operands: &[Operand]) -> TokenStream {
        if operands[0].representation != Representation::Object {
            return self.operate(test, operands);
        }
        if test == Builtin::IsAmong
            && let Some(words) = operands[1].atom.constant().and_then(fixed_words)
        {
            let element = self.operand(&operands[0]);
            return quote!(::core::matches!(#element.bits(), #(#words)|*));
        }
        let is_one_word = |operand: &Operand| operand.ty.is_uncounted();
        let name = builtin_name(test);
        let objects = self.operands(operands);
        match &objects[..] {
            [x, y] if test == Builtin::Equal && operands.iter().any(is_one_word) => {
                quote!(#x.bits() == #y.bits())
            }
            _ => quote!(operations::#name(#(&#objects),*)),
        }
    }

    fn builtin(&mut self, builtin: Builtin, step: &Step, dying: &mut Vec<Var>) -> TokenStream {
        let result = step.results[0];
        let operands = &step.operands[..];
        if self.routine.is_unboxed(result) {
            return self.number(builtin, step);
        }
        let function = builtin_name(builtin);
        let owns = self.routine.owns(result);
        let rust_name = || format_ident!("{}", function.to_string().to_lowercase());
        let object = match (builtin, builtin.kind()) {
            (Builtin::Car | Builtin::Cdr, _) => {
                let cons = self.operand(&operands[0]);
                let own = owns.then(|| quote!(.own()));
                let accessor = rust_name();
                return quote!(#cons.#accessor() #own);
            }
            (Builtin::Cons, _) => {
                let operands = self.operands(operands);
                quote!(Obj::cons(#(#operands),*))
            }
            (Builtin::Add | Builtin::Subtract | Builtin::Multiply, _) => {
                let operands = [0, 1].map(|position| self.reusable(operands, position, dying));
                let arithmetic = rust_name();
                self.attempt(quote!(#arithmetic(#(#operands),*)), step.site)
            }
            (Builtin::Append | Builtin::Revappend | Builtin::Reverse, _)
                if self.is_spent(operands, 0, dying) =>
            {
                let list = self.reusable(operands, 0, dying);
                let rest = self.operands(&operands[1..]);
                let call = quote!(within_budget(reusing::#function(#list, #(&#rest),*)));
                self.attempt(call, step.site)
            }
            (Builtin::StobjSetFloat, _) if operands[3].representation == Representation::Float => {
                let store = self.on_float_array(step, quote!(set_float));
                self.attempt(store, step.site)
            }
            (_, Kind::Test) => {
                let truth = self.test(builtin, operands);
                quote!(Obj::boolean(#truth))
            }
            (_, kind) => {
                let objects = self.operands(operands);
                let context = (kind == Kind::Effect).then(|| quote!(run.context,));
                // The operands are bound to names before the call borrows `run`, since a constant
                // operand is read from `run`.
                let names: Vec<_> =
                    (0..objects.len()).map(|index| format_ident!("x{index}")).collect();
                let call = self.direct(builtin, step, &names).unwrap_or_else(
                    || quote!(within_budget(operations::#function(#context #(&#names),*))),
                );
                let values = quote!((#(#objects,)*));
                let pattern = quote!((#(#names,)*));
                let bind_then_call = quote!(match #values { #pattern => #call });
                self.attempt(bind_then_call, step.site)
            }
        };
        if owns { object } else { quote!((#object).leak()) }
    }

    /// Whether the step may take an operand over: this is its last use, it is given only once, and
    /// no operand is borrowed from another value, which might be this one.
    fn is_spent(&self, operands: &[Operand], position: usize, dying: &[Var]) -> bool {
        let Some(var) = operands[position].atom.var().filter(|var| dying.contains(var)) else {
            return false;
        };
        let vars = || operands.iter().filter_map(|operand| operand.atom.var());
        vars().filter(|&other| other == var).count() == 1
            && !vars().any(|other| self.routine.is_view(other))
    }

    /// An operand, which is handed over if it is spent.
    fn reusable(
        &mut self,
        operands: &[Operand],
        position: usize,
        dying: &mut Vec<Var>,
    ) -> TokenStream {
        match operands[position].atom.var() {
            Some(var) if self.is_spent(operands, position, dying) => {
                dying.retain(|&dead| dead != var);
                variable(var).into_token_stream()
            }
            _ => self.operand(&operands[position]),
        }
    }

    /// An access to a stobj that is inlined.
    fn direct(&self, builtin: Builtin, step: &Step, operands: &[Ident]) -> Option<TokenStream> {
        let stored_as = step.array_storage(self.shared.program);
        let function = match (builtin, stored_as) {
            (Builtin::StobjGet, _) => quote!(get),
            (Builtin::StobjSet, _) => quote!(set),
            (Builtin::StobjLength, Some(_)) => quote!(length),
            (Builtin::StobjElement, Some(_)) => quote!(element),
            (Builtin::StobjSetElement, Some(_)) => quote!(set_element),
            _ => return None,
        };
        let [stobj, _field, rest @ ..] = operands else {
            unreachable!("an access has a stobj and a field");
        };
        let number = builtin as u16;
        if let Some(window) = step.window.map(window_name) {
            return Some(quote!(#window.#function(#(&#rest),*)));
        }
        let field = step.operands[1].position()?;
        let stored_as = stored_as.map(|name| format_ident!("{name}"));
        Some(quote!(match direct::#function::<#stored_as>(&#stobj, #field, #(&#rest),*) {
            Some(result) => Ok(result),
            None => run.built_in(#number, &[#(#operands),*]),
        }))
    }
}
