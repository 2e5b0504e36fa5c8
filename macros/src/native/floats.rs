//! Steps on floats, whose results are kept as `f64`s. Such a result becomes an ACL2 object only
//! where it is stored, or passed to another routine.

use acl2_runtime::internals::Builtin;
use acl2_runtime::internals::ir::{Operand, Step};
use acl2_runtime::native::doubles;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::RoutineWriter;
use super::operands::Width;
use super::steps::builtin_name;

impl RoutineWriter<'_, '_> {
    /// The value of the step, if it makes or stores a float.
    pub(super) fn on_floats(&mut self, builtin: Builtin, step: &Step) -> Option<TokenStream> {
        let operands = &step.operands[..];
        let fallible = match builtin {
            Builtin::StobjSetFloat => {
                let new = self.float(&operands[3])?;
                let store = self.on_array(step, quote!(set_float), Some(new))?;
                let store = self.attempt(store, step.site);
                return Some(quote!((#store).leak()));
            }
            Builtin::StobjFloat => self.on_array(step, quote!(float), None)?,
            Builtin::ToDf if operands[0].ty.is_fixnum() => {
                let integer = self.integer(&operands[0], Width::Narrow);
                quote!(Result::Ok(#integer as f64))
            }
            Builtin::ToDf => {
                let object = self.operand(&operands[0]);
                quote!(nearest_float(#object))
            }
            _ if doubles::has(builtin) => self.operation(builtin, operands),
            _ => return None,
        };
        self.unboxed[step.results[0]] = Some(Width::Float);
        Some(self.attempt(fallible, step.site))
    }

    fn on_array(
        &mut self,
        step: &Step,
        function: TokenStream,
        new: Option<TokenStream>,
    ) -> Option<TokenStream> {
        let field = usize::try_from(step.operands[1].ty.only()?).ok()?;
        let stobj = self.operand(&step.operands[0]);
        let index = self.operand(&step.operands[2]);
        Some(match self.window_if_open(step) {
            Some(window) => quote!(#window.#function(&#index, #new)),
            None => quote!(direct::#function(&#stobj, #field, &#index, #new)),
        })
    }

    fn operation(&mut self, builtin: Builtin, operands: &[Operand]) -> TokenStream {
        let function = builtin_name(builtin);
        let known: Vec<_> = operands.iter().map(|operand| self.float(operand)).collect();
        if known.iter().all(Option::is_some) {
            return quote!(doubles::#function(#(#known),*));
        }
        let objects = self.operands(operands);
        let attempts = known.iter().zip(&objects).map(|(float, object)| match float {
            Some(float) => quote!(Some(#float)),
            None => quote!(as_float(#object)),
        });
        let names: Vec<_> = (0..operands.len()).map(|index| format_ident!("x{index}")).collect();
        // The built-in knows what to say of an operand that is not a float.
        quote!(match (#(#attempts,)*) {
            (#(Some(#names),)*) => doubles::#function(#(#names),*),
            _ => operations::#function(#(&#objects),*).map(|result| float(result.lend())),
        })
    }

    /// A comparison as a `bool`, if it is of two floats.
    pub(super) fn compare_floats(
        &mut self,
        test: Builtin,
        operands: &[Operand],
    ) -> Option<TokenStream> {
        let operator = match test {
            Builtin::Less | Builtin::DfLess => quote!(<),
            Builtin::Equal | Builtin::DfEqual => quote!(==),
            Builtin::DfDiffer => quote!(!=),
            _ => return None,
        };
        if !operands.iter().any(|operand| self.is_unboxed_float(operand)) {
            return None;
        }
        let x = self.float(&operands[0])?;
        let y = self.float(&operands[1])?;
        Some(quote!(#x #operator #y))
    }
}
