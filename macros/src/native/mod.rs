//! The native engine, which writes ACL2 functions as Rust functions. It may use `names`.
//!
//! - A *routine* is a function after the runtime has lowered it to blocks of simple steps. One ACL2
//!   function may have several: for checking its guard, for its logic, and for its `:exec` code. An
//!   `Instance` says which of these is meant.
//! - A *twin* is a second version of a recursive routine, whose counters are machine integers. The
//!   routine calls it while they are in range.
//! - A *piece* is a part of a large routine, which has become a routine of its own.
//! - A *window* is direct access to an array of a stobj, which a loop opens once for all its
//!   iterations.
//!
//! The runtime's `ir` has already decided what is inlined, unboxed, borrowed, moved and dropped, and
//! which windows are open. The code written here has no `unsafe`, so Rust's borrow checker refuses a
//! release that comes too soon. One that is missing is a leak. The same program always gives the
//! same code.

mod blocks;
mod builtins;
mod calls;
mod conses;
mod dump;
mod numbers;
mod operands;
mod results;
mod routine;
mod steps;

use std::collections::HashMap;

use acl2_runtime::Value;
use acl2_runtime::internals::ir::{Instance, NativePlan, Reason, Routine};
use acl2_runtime::internals::{Builtin, FunctionId, Program};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub use dump::{DUMP_VARIABLE, dump};

/// A module `native` with a constant `CODE`, and the program's constants followed by those that it
/// adds.
pub struct Native {
    pub module: TokenStream,
    pub constants: Vec<Value>,
    /// What the evaluator still runs, and in which function.
    pub left_over: Vec<(Reason, String)>,
}

/// What the translations of all routines share.
struct Shared<'a> {
    program: &'a Program,
    plan: &'a NativePlan,
    names: HashMap<Instance, Ident>,
    routines: HashMap<Instance, &'a Routine>,
    /// The size of the largest routine, which decides how much stack a call must leave free.
    most_variables: usize,
    /// The size of all the routines together.
    total_size: usize,
    constants: Vec<Value>,
    constant_numbers: HashMap<Value, usize>,
    /// The built-ins that need a function in the module `calls`.
    called: Vec<Builtin>,
    /// The number of each recognizer's mark.
    marks: HashMap<Instance, u32>,
}

/// How a routine makes, splits and releases conses.
#[derive(Clone, Copy)]
enum Style {
    /// In place, which is quicker in a small loop.
    Inline,
    /// By calls, which rustc compiles much faster.
    Compact,
}

impl Style {
    /// The style for a routine of `size`, in a program of `total_size`.
    fn of(size: usize, recursion: Recursion, total_size: usize) -> Self {
        /// A program of this size takes some seconds to compile in either style.
        const SMALL_PROGRAM: usize = 15_000;
        let largest_inline = match recursion {
            _ if total_size <= SMALL_PROGRAM => 400,
            Recursion::None => 40,
            Recursion::Loop | Recursion::Deep => 150,
        };
        if size <= largest_inline { Self::Inline } else { Self::Compact }
    }
}

/// How a routine calls itself.
#[derive(Clone, Copy, PartialEq)]
enum Recursion {
    None,
    /// Only by tail calls.
    Loop,
    Deep,
}

/// Which of a routine's two Rust functions is meant.
#[derive(Clone, Copy, PartialEq)]
enum Version {
    General,
    Twin,
}

/// The translation of one routine.
struct RoutineWriter<'a, 's> {
    routine: &'a Routine,
    version: Version,
    shared: &'a mut Shared<'s>,
    /// For each block, the joins that are written in it. See `ir::Structure`.
    joins: Vec<Vec<usize>>,
    /// Whether it is a loop that builds a list from the front, in the place of a recursion under
    /// `cons`.
    emits: bool,
    recursion: Recursion,
    style: Style,
}

impl Shared<'_> {
    fn mark(&mut self, recognizer: Instance) -> u32 {
        let next = self.marks.len() as u32;
        *self.marks.entry(recognizer).or_insert(next)
    }

    fn constant(&mut self, value: &Value) -> usize {
        *self.constant_numbers.entry(value.clone()).or_insert_with(|| {
            self.constants.push(value.clone());
            self.constants.len() - 1
        })
    }
}

/// Shares functions out among modules, by their sizes. rustc gives each module to a core of its
/// own, and an incremental build compiles again only those that have changed.
fn in_modules(functions: Vec<(TokenStream, usize)>) -> TokenStream {
    /// As many as a release build has units of code.
    const MOST: usize = 16;
    const LEAST_SIZE: usize = 8000;
    let total_size: usize = functions.iter().map(|(_, size)| size).sum();
    let share = (total_size / MOST).max(LEAST_SIZE);
    let mut modules = Vec::new();
    let mut filled = 0;
    for (function, size) in functions {
        modules.resize_with(filled / share + 1, TokenStream::new);
        modules[filled / share].extend(function);
        filled += size;
    }
    let names: Vec<_> = (0..modules.len()).map(|index| format_ident!("part{index}")).collect();
    quote!(#(use self::#names::*; mod #names { use super::*; #modules })*)
}

/// Rust code for `roots` and all that they call.
pub fn native_code(facade: &TokenTree, program: &Program, roots: &[FunctionId]) -> Native {
    let plan = NativePlan::new(program, roots.iter().copied());
    let NativePlan { roots, routines, handed_over, .. } = &plan;
    let name = |(number, instance): (usize, Instance)| {
        let name = crate::names::rust_name(
            program[instance.function].name,
            proc_macro2::Span::call_site(),
        );
        (instance, format_ident!("{name}_{number}"))
    };
    let names = routines.iter().map(|routine| routine.instance).enumerate().map(name).collect();
    let mut shared = Shared {
        program,
        plan: &plan,
        names,
        routines: routines.iter().map(|routine| (routine.instance, routine)).collect(),
        most_variables: 0,
        total_size: routines.iter().map(Routine::native_size).sum(),
        constants: program.constants.clone(),
        constant_numbers: HashMap::new(),
        called: Vec::new(),
        marks: HashMap::new(),
    };
    let translate = |routine: &Routine| {
        let is_handed_over = handed_over.contains_key(&routine.instance);
        let size = if is_handed_over { 1 } else { routine.native_size() };
        (routine::translate(routine, is_handed_over, &mut shared), size)
    };
    let functions = in_modules(routines.iter().map(translate).collect());
    let entries = roots.iter().map(|root| {
        let index = root.function.index();
        let name = &shared.names[root];
        let routine = shared.routines[root];
        let arguments = routine.parameters().iter().enumerate().map(|(position, &var)| {
            let argument = quote!(arguments[#position]);
            if routine.owns(var) { quote!(Owned::of(#argument)) } else { argument }
        });
        let names = results::names(routine);
        let results = names.iter().zip(&routine.returned_parameters).map(|(name, parameter)| {
            parameter
                .map_or(quote!(#name.into_obj()), |position| quote!(arguments[#position].own()))
        });
        let pattern = results::pack(routine, &names);
        quote! {
            #index => {
                let #pattern = #name(run, #(#arguments),*)?;
                #(receive(#results);)*
                Some(true)
            }
        }
    });
    let most_variables = shared.most_variables;
    let constant_count = shared.constants.len();
    let mark_count = shared.marks.len();
    let calls = calls::module(&shared.called);
    let module = quote! {
        mod native {
            // The crate may have no prelude.
            use ::core::prelude::v1::{
                Default, FnMut, From, IntoIterator, Iterator, None, Option, Some, drop
            };
            use #facade::__private::native::{direct::{PackedCharacter, Slot, Window}, *};

            pub const CODE: NativeCode = NativeCode {
                dispatch,
                most_variables: #most_variables,
                mark_count: #mark_count,
                constants,
            };

            static CONSTANTS: [Constant; #constant_count] =
                [const { Constant::new() }; #constant_count];

            fn constants() -> &'static [Constant] {
                &CONSTANTS
            }

            #calls

            fn dispatch(
                run: &mut Run<'_, '_>,
                index: usize,
                arguments: &[Ref<'_>],
                receive: &mut dyn FnMut(Obj)
            ) -> Option<bool> {
                match index {
                    #(#entries)*
                    _ => Some(false),
                }
            }

            #functions
        }
    };
    Native { module, constants: shared.constants, left_over: plan.left_over(program) }
}

#[test]
fn the_output_is_safe_and_the_same_each_time() {
    let expansion = || {
        let mut session = acl2_compiler::Session::new("..".as_ref(), Default::default());
        session.load_file("examples/acl2/varint.lsp".as_ref());
        let program = session.link().unwrap();
        let roots: Vec<_> =
            session.roots().iter().filter_map(|root| program.find(root.function)).collect();
        native_code(&format_ident!("acl2").into(), &program, &roots).module.to_string()
    };
    let text = expansion();
    assert!(text.contains("fn varint_encode_list_") && !text.contains("unsafe"));
    assert!(!text.contains("thread_local"), "a sealed result relies on that");
    assert_eq!(text, expansion());
}
