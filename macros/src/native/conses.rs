//! The steps that make conses, several of which take their memory from the pool at once.

use acl2_runtime::internals::Builtin;
use acl2_runtime::internals::ir::{Atom, Op, Step, Usage};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::calls::MAX_AT_ONCE;
use super::operands::variable;
use super::{RoutineWriter, Style};

fn is_cons(step: &Step) -> bool {
    step.op == Op::Builtin(Builtin::Cons)
}

impl RoutineWriter<'_, '_> {
    /// If the first steps make conses, the statements for some of them, and how many those are.
    pub(super) fn conses(&mut self, steps: &[Step]) -> Option<(TokenStream, usize)> {
        let count = steps.iter().take(MAX_AT_ONCE).take_while(|step| is_cons(step)).count();
        match self.style {
            _ if count == 0 => None,
            Style::Inline => Some((self.in_place(&steps[..count]), count)),
            Style::Compact => Some(self.by_call(&steps[..count])),
        }
    }

    fn in_place(&mut self, conses: &[Step]) -> TokenStream {
        let names: Vec<_> = conses.iter().map(|step| variable(step.results[0])).collect();
        let mut code = quote!(let [#(#names),*] = blanks(););
        for (name, step) in names.iter().zip(conses) {
            let parts = self.operands(&step.operands);
            code.extend(quote!(let #name = Owned::cons(#name, #(#parts),*);));
            code.extend(self.releases(&step.dying));
        }
        code
    }

    /// One call for the first cons, and for those after it that each add to the one before.
    fn by_call(&mut self, steps: &[Step]) -> (TokenStream, usize) {
        let continues = |pair: &&[Step]| {
            let list = Atom::Var(pair[0].results[0]);
            pair[0].dying.is_empty()
                && pair[1].operands[0].atom != list
                && pair[1].operands[1].atom == list
                && pair[1].operands[1].usage == Usage::Move
        };
        let count = 1 + steps.windows(2).take_while(continues).count();
        // A value that is given twice is cloned the first time and moved the last, so this keeps
        // the order.
        let car = self.operand(&steps[0].operands[0]);
        let list = self.operand(&steps[0].operands[1]);
        let others: Vec<_> =
            steps[1..count].iter().map(|it| self.operand(&it.operands[0])).collect();
        let function = format_ident!("cons{count}");
        let last = &steps[count - 1];
        let result = variable(last.results[0]);
        let releases = self.releases(&last.dying);
        (quote!(let #result = calls::#function(#car, #list, #(#others),*); #releases), count)
    }
}
