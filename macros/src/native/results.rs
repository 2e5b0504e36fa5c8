//! How a function gives its results. A result that is only a parameter handed back is left out, and
//! a single one stands by itself, so that most functions return in the processor's registers.

use acl2_runtime::internals::ir::Routine;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

pub(super) fn is_given(routine: &Routine, position: usize) -> bool {
    routine.returned_parameters.get(position).is_none_or(Option::is_none)
}

/// The expression or the pattern for what the function returns, from one for each result.
pub(super) fn pack(routine: &Routine, results: &[impl ToTokens]) -> TokenStream {
    let mut given = Vec::new();
    for (position, result) in results.iter().enumerate() {
        if is_given(routine, position) {
            given.push(result);
        }
    }
    match &given[..] {
        [only] => quote!(#only),
        given => quote!((#(#given),*)),
    }
}

/// A name for each result.
pub(super) fn names(routine: &Routine) -> Vec<Ident> {
    (0..routine.result_count).map(|position| format_ident!("_r{position}")).collect()
}
