//! The native engine: a Rust function for each routine that the evaluator would make.
//!
//! Both start from the same lowering, which has already decided what is inlined, borrowed, moved
//! and dropped. Rust's borrow checker then checks those decisions.

mod dump;
mod routine;

use std::collections::HashMap;

use acl2_runtime::Value;
use acl2_runtime::internals::ir::{Instance, Lowered};
use acl2_runtime::internals::{FunctionId, Program};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub use dump::{DUMP_VARIABLE, dump};

/// A module `native` with a function `entry`, and the constants that it refers to by number.
pub struct Native {
    pub module: TokenStream,
    pub constants: Vec<Value>,
}

/// What the translations of all routines share.
struct Shared<'a> {
    lowered: &'a Lowered,
    names: HashMap<Instance, Ident>,
    constants: Vec<Value>,
    constant_numbers: HashMap<Value, usize>,
}

impl Shared<'_> {
    fn constant(&mut self, value: &Value) -> usize {
        *self.constant_numbers.entry(value.clone()).or_insert_with(|| {
            self.constants.push(value.clone());
            self.constants.len() - 1
        })
    }
}

pub fn translate(facade: &TokenTree, program: &Program, roots: &[FunctionId]) -> Native {
    let mut lowered = Lowered::owning_all_results();
    let mut roots: Vec<_> =
        roots.iter().map(|&root| Instance::entry(program, root, program.guard_checking)).collect();
    roots.sort_by_key(|root| root.function.index());
    roots.dedup();
    let routines: Vec<_> = roots.iter().flat_map(|&root| lowered.extend(program, root)).collect();
    let name = |(number, instance): (usize, Instance)| {
        let name = crate::names::rust_name(
            program[instance.function].name,
            proc_macro2::Span::call_site(),
        );
        (instance, format_ident!("{name}_{number}"))
    };
    let names = routines.iter().map(|routine| routine.instance).enumerate().map(name).collect();
    let mut shared = Shared {
        lowered: &lowered,
        names,
        constants: Vec::new(),
        constant_numbers: HashMap::new(),
    };
    let functions: Vec<_> =
        routines.iter().map(|routine| routine::translate(routine, &mut shared)).collect();
    let entries = roots.iter().map(|root| {
        let (index, name) = (root.function.index(), &shared.names[root]);
        let arguments = lowered.signature(*root).iter().enumerate().map(|(position, &is_owned)| {
            let clone = is_owned.then(|| quote!(.clone()));
            quote!(Run::argument(arguments, #position) #clone)
        });
        let call = quote!(#name(run, #(#arguments),*)?);
        match program[root.function].outputs.len() {
            1 => quote!(#index => receive(#call),),
            _ => quote!(#index => #call.into_iter().for_each(receive),),
        }
    });
    let module = quote! {
        #[allow(unused, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]
        mod native {
            use #facade::__private::native::*;

            pub(super) fn entry(run: &mut Run<'_, '_>, index: usize, arguments: &[#facade::Value], receive: &mut dyn FnMut(Obj)) -> Result<bool> {
                match index {
                    #(#entries)*
                    _ => return Ok(false),
                }
                Ok(true)
            }

            #(#functions)*
        }
    };
    Native { module, constants: shared.constants }
}
