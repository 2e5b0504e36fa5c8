//! Loading the prelude: ACL2's macros, and the functions that need no speed, written in ACL2 in the
//! crate's `prelude/`.
//!
//! The places of its forms are not recorded, so an error always points at the user's text.

use std::collections::HashSet;
use std::path::PathBuf;

use acl2_runtime::internals::{Builtin, Form, Reader, common_lisp_specials, common_lisp_symbols};
use acl2_runtime::{Symbol, Value, sym};

use super::load::ReaderHost;
use super::{Book, run_event};
use crate::model::{Constant, Front, Meaning, World, is_public};
use crate::source::Trail;
use crate::translate::SPECIAL_FORMS;

const FILES: [&str; 10] = [
    include_str!("../../prelude/macros.lisp"),
    include_str!("../../prelude/types.lisp"),
    include_str!("../../prelude/events.lisp"),
    include_str!("../../prelude/functions.lisp"),
    include_str!("../../prelude/terms.lisp"),
    include_str!("../../prelude/loops.lisp"),
    include_str!("../../prelude/stobjs.lisp"),
    include_str!("../../prelude/records.lisp"),
    include_str!("../../prelude/floats.lisp"),
    include_str!("../../prelude/tameness.lisp"),
];

/// The part that is about `state`.
const STATE_FILES: [&str; 4] = [
    include_str!("../../prelude/state.lisp"),
    include_str!("../../prelude/channels.lisp"),
    include_str!("../../prelude/printing.lisp"),
    include_str!("../../prelude/oslib.lisp"),
];

/// Gives the names that the files define.
fn load_files(world: &mut World, files: &[&str]) -> HashSet<Symbol> {
    let mut book = Book::prelude();
    let mut names = HashSet::new();
    for text in files {
        let mut reader = Reader::new(text.as_bytes());
        while let Some(place) =
            reader.read(&mut ReaderHost(world)).expect("the prelude is well-formed")
        {
            names.extend(place.cell.car().nth(1).as_symbol());
            run_event(world, place.cell.car(), &Trail::default(), &mut book);
        }
    }
    names
}

pub(crate) fn load_prelude(world: &mut World) {
    world.define_dialect();
    load_files(world, &FILES);
    world.definitions.about_state = load_files(world, &STATE_FILES);
    assert!(world.faults.found.is_empty(), "in the prelude: {}", world.faults.found[0].message);
    let lists = [
        (sym!("*COMMON-LISP-SPECIALS-AND-CONSTANTS*"), Value::list(common_lisp_specials())),
        (sym!("*COMMON-LISP-SYMBOLS-FROM-MAIN-LISP-PACKAGE*"), Value::list(common_lisp_symbols())),
    ];
    for (name, list) in lists {
        world.definitions.meanings.insert(name, Meaning::Constant(Constant::Known(Ok(list))));
    }
    world.definitions.prelude = world.definitions.meanings.keys().copied().collect();
}

/// Something that source text may use without defining it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PreludeName {
    /// A function of the runtime, with its formals.
    Native(Symbol, Vec<Symbol>),
    /// A function of the prelude, with its formals.
    Function(Symbol, Vec<Symbol>),
    /// A function of the prelude that works on `state` or on what lies outside the call.
    Effectful(Symbol, Vec<Symbol>),
    /// A macro or a special form.
    Macro(Symbol),
    /// A constant.
    Constant(Symbol),
}

/// All that source text may use without defining it, in order.
pub fn prelude_names() -> Vec<PreludeName> {
    let trust_guards = false;
    let mut world = World::empty(PathBuf::new(), Front::default(), trust_guards);
    load_prelude(&mut world);
    let defined = world.definitions.meanings.iter().filter(|(name, _)| is_public(**name)).map(
        |(&name, meaning)| match meaning {
            Meaning::Function(function) if world.definitions.about_state.contains(&name) => {
                PreludeName::Effectful(name, function.formals.clone())
            }
            Meaning::Function(function) => PreludeName::Function(name, function.formals.clone()),
            Meaning::Macro(..) => PreludeName::Macro(name),
            Meaning::Constant(_) => PreludeName::Constant(name),
        },
    );
    let special = SPECIAL_FORMS
        .iter()
        .map(|name| acl2_runtime::internals::symbol(name))
        .filter(|&name| Builtin::named(name).is_none());
    let native = Builtin::all()
        .filter(|builtin| !builtin.is_internal())
        .map(|builtin| PreludeName::Native(builtin.name(), builtin.formals()));
    let mut names: Vec<_> = defined.chain(special.map(PreludeName::Macro)).chain(native).collect();
    names.sort();
    names
}
