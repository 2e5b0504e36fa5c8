//! One routine as a Rust function. Jumps become labelled blocks, and calls of itself a loop:
//!
//! ```text
//! fn count_0<'a>(run: &mut Run<'_, '_>, mut v0: Ref<'a>, mut v1: Owned) -> Option<Owned> {
//!     'start: loop {
//!         if run.must_stop() {
//!             let results = run.evaluate(4, &[v0, v1.lend()]);
//!             v1.release_rarely();
//!             let [_r0] = results?;
//!             return Some(_r0);
//!         }
//!         if v0.is_cons() {
//!             let v2 = v0.cdr();
//!             let Some(v3) = objects::Add(run, v1, fixnum(1)) else {
//!                 run.abandon(0, None, None, None, None);
//!                 return None;
//!             };
//!             (v0, v1) = (v2, v3);
//!             continue 'start;
//!         } else {
//!             return Some(v1);
//!         }
//!     }
//! }
//! ```

use acl2_runtime::internals::ir::{
    Op, Operand, PlannedWindow, Representation, Routine, Structure, Var,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::operands::{rust_type, unbox, variable};
use super::{Recursion, RoutineWriter, Shared, Style, Version, results};

/// The function, and that of its twin. With `is_handed_over`, it only hands its work to the
/// evaluator.
pub(super) fn translate(
    routine: &Routine,
    is_handed_over: bool,
    shared: &mut Shared,
) -> TokenStream {
    if is_handed_over {
        return RoutineWriter::new(routine, Version::General, shared).handed_over_function();
    }
    let twin = routine.twin.as_deref();
    let twin = twin.map(|twin| RoutineWriter::new(twin, Version::Twin, shared).function());
    let function = RoutineWriter::new(routine, Version::General, shared).function();
    quote!(#function #twin)
}

/// Code that accounts for the part of the function's frame that WebAssembly hides. Elsewhere it
/// does nothing. A routine that makes no calls cannot recur, and needs none.
fn hidden_frame(routine: &Routine) -> Option<TokenStream> {
    let bytes = (128 + 8 * routine.native_size()).next_power_of_two();
    routine.callees().next().map(|_| quote!(let _frame = HiddenFrame::<#bytes>::enter();))
}

pub(super) fn window_name(index: usize) -> Ident {
    format_ident!("window{index}")
}

impl<'a, 's> RoutineWriter<'a, 's> {
    fn new(routine: &'a Routine, version: Version, shared: &'a mut Shared<'s>) -> Self {
        let recursion = if routine.steps().any(|step| step.op == Op::Call(routine.instance)) {
            Recursion::Deep
        } else if routine.callees().any(|callee| callee == routine.instance) {
            Recursion::Loop
        } else {
            Recursion::None
        };
        Self {
            joins: Structure::of(&routine.blocks).joins,
            emits: routine.steps().any(|step| step.op == Op::Emit),
            recursion,
            style: Style::of(routine.native_size(), recursion, shared.total_size),
            routine,
            version,
            shared,
        }
    }

    pub(super) fn parameters(&self) -> impl Iterator<Item = Var> + use<'a> {
        self.routine.parameters().iter().copied()
    }

    fn is_twin(&self) -> bool {
        self.version == Version::Twin
    }

    pub(super) fn routine_name(&self, version: Version) -> Ident {
        let suffix = match version {
            Version::General => "",
            Version::Twin => "_small",
        };
        format_ident!("{}{suffix}", self.shared.names[&self.routine.instance])
    }

    fn signature(&self) -> TokenStream {
        let name = self.routine_name(self.version);
        let results = results::pack(self.routine, &vec![quote!(Owned); self.routine.result_count]);
        let types = self.parameters().map(|var| match self.routine.representations[var] {
            Representation::Object if !self.routine.owns(var) => quote!(Ref<'a>),
            representation => rust_type(representation),
        });
        let names = self.parameters().map(variable);
        quote!(pub fn #name<'a>(run: &mut Run<'_, '_>, #(mut #names: #types),*) -> Option<#results>)
    }

    /// A parameter as an object, to lend to code that takes no machine numbers.
    fn lend_boxed(&self, var: Var) -> TokenStream {
        let name = variable(var);
        if self.routine.is_unboxed(var) {
            quote!(boxed_rarely(#name).lend())
        } else {
            self.lend(var)
        }
    }

    /// A parameter as the routine's other version takes it.
    fn pass_to(&self, other: &Routine, var: Var) -> TokenStream {
        let name = variable(var);
        match (self.routine.representations[var], other.representations[var]) {
            (own, wanted) if own == wanted => quote!(#name),
            (Representation::Object, wanted) => unbox(self.lend(var), other.types[var], wanted),
            _ if other.owns(var) => quote!(Owned::new(boxed_rarely(#name))),
            _ => self.lend_boxed(var),
        }
    }

    pub(super) fn close_windows(&self) -> TokenStream {
        let names = (0..self.routine.windows.len()).map(window_name);
        quote!(#(drop(#names);)*)
    }

    /// Code that hands the rest of the call to the evaluator.
    fn evaluate(&self) -> TokenStream {
        let number = self.routine.instance.number();
        // The evaluator reads for itself the fields that a loop carries.
        let count = self.routine.parameters().len() - self.routine.carried.len();
        let arguments = self.parameters().take(count).map(|var| self.lend_boxed(var));
        let owned = self.parameters().filter(|&var| self.routine.owns(var)).map(variable);
        let names = results::names(self.routine);
        let left_out = (0..names.len()).filter(|&it| !results::is_given(self.routine, it));
        let left_out = left_out.map(|position| &names[position]);
        let finish = self.return_values(results::pack(self.routine, &names));
        quote! {
            let results = run.evaluate(#number, &[#(#arguments),*]);
            #(#owned.release_rarely();)*
            let [#(#names),*] = results?;
            #(#left_out.release_rarely();)*
            #finish
        }
    }

    /// Tests of whether those of the parameters that are `wanted` have the types that `routine`
    /// assumes.
    fn in_range(&self, routine: &Routine, wanted: impl Fn(&Var) -> bool) -> Vec<TokenStream> {
        let test = |var: Var| {
            let ty = routine.types[var];
            let object = self.lend(var);
            let name = variable(var);
            let (least, most) = ty.bounds()?;
            let narrow_least = least as i64;
            let narrow_most = most as i64;
            let narrow_range = quote!((#narrow_least..=#narrow_most));
            Some(if self.routine.is_unboxed(var) {
                quote!(#narrow_range.contains(&#name))
            } else if ty.is_fixnum() {
                quote!(#object.as_fixnum().is_some_and(|n| #narrow_range.contains(&n)))
            } else {
                quote!(#object.as_i128().is_some_and(|n| (#least..=#most).contains(&n)))
            })
        };
        self.parameters().filter(wanted).filter_map(test).collect()
    }

    /// For a tail call of itself, a statement that checks the arguments whose types are in doubt.
    pub(super) fn check_again(&self, arguments: &[Operand]) -> TokenStream {
        // The parameters are the first variables.
        let is_in_doubt = |&var: &Var| !arguments[var.0].ty.is_within(self.routine.types[var]);
        let tests = self.in_range(self.routine, is_in_doubt);
        quote!(is_in_range = true #(&& #tests)*;)
    }

    /// Code that calls the twin if the parameters are in its types or, in the twin, calls the
    /// general version if they are not.
    fn switch(&self) -> Option<TokenStream> {
        if self.is_twin() {
            let general = self.routine_name(Version::General);
            let other = self.shared.routines[&self.routine.instance];
            let arguments = self.parameters().map(|var| self.pass_to(other, var));
            let close = self.close_windows();
            let call = self.return_result(quote!(#general(run, #(#arguments),*)));
            return Some(quote!(if !is_in_range { unlikely(); #close #call }));
        }
        let twin = self.routine.twin.as_deref()?;
        let tests = self.in_range(twin, |_| true);
        let name = self.routine_name(Version::Twin);
        let arguments = self.parameters().map(|var| self.pass_to(twin, var));
        let call = self.return_result(quote!(#name(run, #(#arguments),*)));
        Some(quote!(if #(#tests)&&* { #call }))
    }

    /// A function that only hands its work to the evaluator.
    fn handed_over_function(mut self) -> TokenStream {
        let signature = self.signature();
        self.emits = false;
        let evaluate = self.evaluate();
        quote!(#[cold] #signature { #evaluate })
    }

    fn function(mut self) -> TokenStream {
        let routine = self.routine;
        let signature = self.signature();
        self.shared.most_variables = self.shared.most_variables.max(routine.native_size());
        let frame = hidden_frame(routine);
        if routine.instance.piece > 0 {
            let body = self.block(0);
            return quote!(#[inline(never)] #signature { #frame #body });
        }
        let switch = self.switch();
        let close = self.close_windows();
        let evaluate = self.evaluate();
        let mut reasons = Vec::new();
        if routine.callees().next().is_some() {
            reasons.push(quote!(run.must_stop()));
        }
        let tests = self.in_range(routine, |_| true);
        if !self.is_twin() && !tests.is_empty() {
            reasons.push(quote!(!is_in_range));
        }
        let give_up = (!reasons.is_empty()).then(|| quote!(if #(#reasons)||* { #close #evaluate }));
        let known = routine.recognizer.map(|_| {
            let argument = variable(routine.parameters()[0]);
            let mark = self.shared.mark(routine.instance);
            quote!(if run.has_mark(#argument, #mark) { return Some(Owned::boolean(true)); })
        });
        let body = self.block(0);

        let open = |(index, window): (usize, &PlannedWindow)| {
            let PlannedWindow { stobj, field, stored_as, is_written } = window;
            let name = window_name(index);
            let stored_as = format_ident!("{stored_as}");
            let stobj = self.lend(*stobj);
            let earlier = (0..index).map(window_name);
            quote! {
                let Some(#name) = Window::<#stored_as, #is_written>::open(&#stobj, #field) else {
                    #(drop(#earlier);)*
                    #evaluate
                };
            }
        };
        let windows = routine.windows.iter().enumerate().map(open);
        let visited =
            (self.recursion == Recursion::Loop).then(|| quote!(let mut visited = 0_usize;));
        let front = self.emits.then(|| quote!(let mut front = ListBuilder::default();));
        quote!(#signature { #frame #front #visited #(#windows)* let mut is_in_range = true #(&& #tests)*; 'start: loop { #switch #known #give_up #body } })
    }
}
