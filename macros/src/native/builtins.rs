//! The steps that call built-ins on objects.

use acl2_runtime::internals::ir::{Operand, Representation, Step, Var};
use acl2_runtime::internals::{Builtin, Kind, Obj};
use acl2_runtime::{Value, View};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::RoutineWriter;
use super::operands::variable;
use super::routine::window_name;

/// The expression for a step's result.
pub(super) enum Expression {
    Certain(TokenStream),
    /// An `Option`, which is `None` if the step has failed.
    Fallible(TokenStream),
}

use Expression::{Certain, Fallible};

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
    /// The path of a built-in's function in `calls`.
    fn callable(&mut self, builtin: Builtin) -> TokenStream {
        if !self.shared.called.contains(&builtin) {
            self.shared.called.push(builtin);
        }
        let name = builtin_name(builtin);
        quote!(calls::#name)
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
        let objects = self.operands(operands);
        match (test, &objects[..]) {
            (Builtin::Not, [x]) => quote!(#x.is_nil()),
            (Builtin::Consp, [x]) => quote!(#x.is_cons()),
            (Builtin::Equal, [x, y]) if operands.iter().any(is_one_word) => {
                quote!(#x.bits() == #y.bits())
            }
            _ => {
                let function = self.callable(test);
                quote!(#function(#(#objects),*))
            }
        }
    }

    /// The result of a step as an `Owned`. What it takes over is removed from `dying`.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        step: &Step,
        dying: &mut Vec<Var>,
    ) -> Expression {
        use Builtin::*;
        let operands = &step.operands[..];
        let name = builtin_name(builtin);
        match builtin {
            ConsWithHint => {
                let operands = self.operands(operands);
                Certain(quote!(calls::cons_with_hint(#(#operands),*)))
            }
            Add | Subtract | Multiply | Logand | Logior | Logxor | Ash | Floor | Mod => {
                let operands = [0, 1].map(|position| self.reusable(operands, position, dying));
                Fallible(quote!(objects::#name(run, #(#operands),*)))
            }
            Append | Revappend | Reverse if self.is_spent(operands, 0, dying) => {
                let list = self.reusable(operands, 0, dying);
                let rest = self.operands(&operands[1..]);
                Fallible(quote!(run.within_budget(reusing::#name(#list.into_obj(), #(&#rest),*))))
            }
            StobjSetFloat if operands[3].representation == Representation::Float => {
                let store = self.on_float_array(step, quote!(set_float));
                Fallible(quote!(run.object(#store)))
            }
            _ if builtin.kind() == Kind::Test => {
                let truth = self.test(builtin, operands);
                Certain(quote!(Owned::boolean(#truth)))
            }
            _ => {
                let function = self.callable(builtin);
                let objects = self.operands(operands);
                let call = quote!(#function(run, #(#objects),*));
                Fallible(self.direct(builtin, step, &objects, &call).unwrap_or(call))
            }
        }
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

    /// An access to a stobj that is inlined, and falls back on the `general` call.
    fn direct(
        &self,
        builtin: Builtin,
        step: &Step,
        operands: &[TokenStream],
        general: &TokenStream,
    ) -> Option<TokenStream> {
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
        if let Some(window) = step.window.map(window_name) {
            return Some(quote!(run.object(#window.#function(#(&#rest),*))));
        }
        let field = step.operands[1].position()?;
        let stored_as = stored_as.map(|name| format_ident!("{name}"));
        Some(quote!(match fields::#function::<#field, #stored_as>(#stobj, #(#rest),*) {
            None => { unlikely(); #general }
            found => found,
        }))
    }
}
