//! One routine as a Rust function. Jumps become labelled blocks, and calls of itself a loop:
//!
//! ```text
//! fn count_0<'a>(run: &mut Run<'_, '_>, mut v0: Ref<'a>, mut v1: Obj) -> Result<Obj> {
//!     'start: loop {
//!         if run.must_stop() {
//!             return run.evaluate(4, &[v0, v1.lend()]).map(only);
//!         }
//!         if operations::Consp(&v0) {
//!             let v2 = v0.cdr();
//!             let v3 = add(v1, fixnum(1))?;
//!             (v0, v1) = (v2, v3);
//!             continue 'start;
//!         } else {
//!             return Ok(v1);
//!         }
//!     }
//! }
//! ```

use acl2_runtime::internals::Builtin;
use acl2_runtime::internals::ir::{Exit, Op, Range, Routine, Structure, Var};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::operands::{Width, variable};
use super::windows::{PlannedWindow, WindowPlan};
use super::{RoutineWriter, Shared, results};

/// The function, and that of its twin. With `is_handed_over`, it only hands its work to the evaluator.
pub(super) fn translate(
    routine: &Routine,
    is_handed_over: bool,
    shared: &mut Shared,
) -> TokenStream {
    let twin = routine.twin.as_deref().filter(|_| !is_handed_over);
    let twin = twin.map(|twin| RoutineWriter::new(twin, true, shared).function(false));
    let function = RoutineWriter::new(routine, false, shared).function(is_handed_over);
    quote!(#function #twin)
}

/// Code that accounts for the part of the function's frame that WebAssembly hides. Elsewhere it does
/// nothing. A routine that makes no calls cannot recur, and needs none.
fn hidden_frame(routine: &Routine) -> Option<TokenStream> {
    let bytes = (128 + 8 * routine.native_size()).next_power_of_two();
    routine.callees().next().map(|_| quote!(let _frame = HiddenFrame::<#bytes>::enter();))
}

impl<'a, 's> RoutineWriter<'a, 's> {
    fn new(routine: &'a Routine, is_twin: bool, shared: &'a mut Shared<'s>) -> Self {
        let mut unboxed = routine.per_var(None);
        for var in routine.blocks[0].parameters.iter().filter(|_| is_twin) {
            unboxed[*var] = Width::of_number(routine.ranges[*var]);
        }
        let count = |op| {
            routine
                .blocks
                .iter()
                .filter(|block| block.exit != Exit::Unreachable)
                .flat_map(|block| &block.steps)
                .filter(|step| step.op == op)
                .count()
        };
        Self {
            joins: Structure::of(&routine.blocks).joins,
            emits: count(Op::Emit) > 0,
            conses_much: count(Op::Builtin(Builtin::Cons)) > 3
                || routine.callees().chain([routine.instance]).any(|it| it.piece > 0),
            windows: WindowPlan::of(routine, shared.program),
            are_windows_open: true,
            routine,
            is_twin,
            shared,
            unboxed,
        }
    }

    pub(super) fn parameters(&self) -> impl Iterator<Item = Var> + use<'a> {
        self.routine.blocks[0].parameters.iter().copied()
    }

    pub(super) fn name(&self, of_twin: bool) -> Ident {
        format_ident!(
            "{}{}",
            self.shared.names[&self.routine.instance],
            if of_twin { "_small" } else { "" }
        )
    }

    fn signature(&self) -> TokenStream {
        let (name, count) = (self.name(self.is_twin), self.routine.result_count);
        let results = results::pack(self.routine, &vec![quote!(Obj); count]);
        let types = self.parameters().map(|var| match self.unboxed[var] {
            Some(width) => width.rust_type(),
            None if self.routine.owns(var) => quote!(Obj),
            None => quote!(Ref<'a>),
        });
        let names = self.parameters().map(variable);
        quote!(pub fn #name<'a>(run: &mut Run<'_, '_>, #(mut #names: #types),*) -> Result<#results>)
    }

    /// A parameter as an object, to pass to code that takes no machine numbers. With `is_owned`,
    /// that code takes it over.
    fn boxed(&self, var: Var, is_owned: bool) -> TokenStream {
        let name = variable(var);
        match (self.unboxed[var], is_owned) {
            (Some(_), true) => quote!(boxed_rarely(#name)),
            (Some(_), false) => quote!(boxed_rarely(#name).lend()),
            (None, true) => self.take(var),
            (None, false) => self.lend(var),
        }
    }

    /// Code that hands the rest of the call to the evaluator.
    fn evaluate(&self) -> TokenStream {
        let (number, arguments) =
            (self.routine.instance.number(), self.parameters().map(|var| self.boxed(var, false)));
        let names = results::names(self.routine);
        let given = results::pack(self.routine, &names);
        let all = quote!(run.evaluate(#number, &[#(#arguments),*]));
        self.return_result(match self.routine.returned_parameters[..] {
            [None] => quote!(#all.map(only)),
            _ => quote!(#all.map(|[#(#names),*]| #given)),
        })
    }

    /// Whether the parameters are in the ranges that `version` assumes.
    fn in_range(&self, version: &Routine) -> Vec<TokenStream> {
        let test = |var: Var| {
            if version.ranges[var] == Range::Float && !self.is_twin {
                let object = self.lend(var);
                return Some(quote!(as_float(#object).is_some()));
            }
            let (name, (least, most)) = (variable(var), version.ranges[var].bounds()?);
            let (narrow_least, narrow_most, object) = (least as i64, most as i64, self.lend(var));
            Some(match (self.is_twin, version.ranges[var].is_fixnum()) {
                (true, _) => quote!((#narrow_least..=#narrow_most).contains(&#name)),
                (_, true) => {
                    quote!(#object.as_fixnum().is_some_and(|n| (#narrow_least..=#narrow_most).contains(&n)))
                }
                (_, false) => {
                    quote!(#object.as_i128().is_some_and(|n| (#least..=#most).contains(&n)))
                }
            })
        };
        self.parameters().filter_map(test).collect()
    }

    /// Code that calls the twin if the parameters are in its ranges or, in the twin, calls the
    /// general version if they are not.
    fn switch(&self) -> Option<TokenStream> {
        let other = self.name(!self.is_twin);
        if self.is_twin {
            let (tests, arguments) = (
                self.in_range(self.routine),
                self.parameters().map(|var| self.boxed(var, self.routine.owns(var))),
            );
            let (close, call) = (
                self.close_windows_always(),
                self.return_result(quote!(#other(run, #(#arguments),*))),
            );
            return (!tests.is_empty())
                .then(|| quote!(if !(#(#tests)&&*) { unlikely(); #close #call }));
        }
        let twin = self.routine.twin.as_deref()?;
        let argument = |var: Var| match (Width::of_number(twin.ranges[var]), self.lend(var)) {
            (Some(Width::Float), object) => quote!(float(#object)),
            (Some(Width::Narrow), object) => quote!(word(#object)),
            _ => self.boxed(var, self.routine.owns(var)),
        };
        let (tests, arguments) = (self.in_range(twin), self.parameters().map(argument));
        let call = self.return_result(quote!(#other(run, #(#arguments),*)));
        Some(quote!(if #(#tests)&&* { #call }))
    }

    fn function(mut self, is_handed_over: bool) -> TokenStream {
        let (routine, signature) = (self.routine, self.signature());
        if is_handed_over {
            self.emits = false;
            let evaluate = self.evaluate();
            return quote!(#[cold] #signature { #evaluate });
        }
        self.shared.most_variables = self.shared.most_variables.max(routine.native_size());
        let frame = hidden_frame(routine);
        if routine.instance.piece > 0 {
            let body = self.block(0);
            return quote!(#[inline(never)] #signature { #frame #body });
        }
        if routine.twin.is_some() {
            self.windows.all.clear();
        }
        let (switch, close, evaluate) =
            (self.switch(), self.close_windows_always(), self.evaluate());
        let pause = routine.callees().next().map(|_| quote!(run.must_stop()));
        let in_guard = if self.is_twin { Vec::new() } else { self.in_range(routine) };
        let reasons: Vec<_> =
            pause.into_iter().chain(in_guard.iter().map(|test| quote!(!#test))).collect();
        let give_up = (!reasons.is_empty()).then(|| quote!(if #(#reasons)||* { #close #evaluate }));
        let body = self.block(0);
        let mut code = quote!('start: loop { #switch #give_up #body });

        let open = |(index, window @ PlannedWindow { stobj, field, stored_as }): (
            usize,
            &PlannedWindow,
        )| {
            let writes = window.is_written_by(routine, self.shared.program);
            let (name, stobj) = (WindowPlan::name(index), self.lend(*stobj));
            let earlier = (0..index).map(WindowPlan::name);
            quote!(let Some(#name) = Window::<#stored_as, #writes>::open(&#stobj, #field) else { #(drop(#earlier);)* #evaluate };)
        };
        if !self.windows.all.is_empty() {
            let windows = self.windows.all.iter().enumerate().map(open);
            code = quote!('open: loop { #(#windows)* #code });
        }
        let front = self.emits.then(|| quote!(let mut front = ListBuilder::default();));
        quote!(#signature { #frame #front #code })
    }
}
