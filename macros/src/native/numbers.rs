//! The steps that the IR has put on machine numbers.

use acl2_runtime::internals::Builtin;
use acl2_runtime::internals::ir::Representation::{Float, Object, Wide, Word};
use acl2_runtime::internals::ir::{Operand, Step};
use proc_macro2::TokenStream;
use quote::quote;

use super::RoutineWriter;
use super::builtins::{Expression, builtin_name};
use super::operands::{rust_type, unbox};

impl RoutineWriter<'_, '_> {
    /// The value of a step that changes a representation.
    pub(super) fn convert(&mut self, step: &Step) -> TokenStream {
        let operand = &step.operands[0];
        let value = self.operand(operand);
        let result = step.results[0];
        let owns = self.routine.owns(result);
        match (operand.representation, self.routine.representations[result]) {
            (Object, wanted) => unbox(value, operand.ty, wanted),
            (Word, Object) if !owns => quote!(fixnum(#value)),
            (Wide, Object) if !owns => quote!(fixnum(#value as i64)),
            (_, Object) if !owns => quote!(Owned::number(#value).leak()),
            (_, Object) => quote!(Owned::number(#value)),
            (_, wanted) => {
                let number = rust_type(wanted);
                quote!(#value as #number)
            }
        }
    }

    /// A built-in on machine numbers of one kind, as a `bool` or another such number.
    pub(super) fn operate(&mut self, builtin: Builtin, operands: &[Operand]) -> TokenStream {
        let name = builtin_name(builtin);
        let numbers = self.operands(operands);
        match (operands[0].representation, builtin, &numbers[..]) {
            (Word, ..) => quote!(narrow::#name(#(#numbers),*)),
            (Wide, ..) => quote!(wide::#name(#(#numbers),*)),
            (_, Builtin::Less, [left, right]) => quote!(#left < #right),
            (_, Builtin::Equal, [left, right]) => quote!(#left == #right),
            _ => quote!(doubles::#name(#(#numbers),*)),
        }
    }

    /// The value of a step whose result is a machine number.
    pub(super) fn number(&mut self, builtin: Builtin, step: &Step) -> Expression {
        let result = self.routine.representations[step.results[0]];
        if result != Float {
            let integer = self.operate(builtin, &step.operands);
            let stored = rust_type(result);
            return Expression::Certain(quote!(#integer as #stored));
        }
        let fallible = match (builtin, step.operands[0].representation) {
            (Builtin::StobjFloat, _) => self.on_float_array(step, quote!(float)),
            (Builtin::ToDf, Object) => {
                let object = self.operand(&step.operands[0]);
                quote!(to_float(&#object))
            }
            (Builtin::ToDf, _) => {
                let integer = self.operand(&step.operands[0]);
                return Expression::Certain(quote!(#integer as f64));
            }
            _ => self.operate(builtin, &step.operands),
        };
        Expression::Fallible(quote!(run.value(#fallible)))
    }

    /// A call of the `function` that reads or writes an element as an `f64`.
    pub(super) fn on_float_array(&mut self, step: &Step, function: TokenStream) -> TokenStream {
        let stobj = self.operand(&step.operands[0]);
        let field = step.operands[1].position();
        let index = self.operand(&step.operands[2]);
        let new = self.operands(&step.operands[3..]);
        match step.window.map(super::routine::window_name) {
            Some(window) => quote!(#window.#function(&#index, #(#new)*)),
            None => quote!(direct::#function(&#stobj, #field, &#index, #(#new)*)),
        }
    }
}
