//! The functions of the community library `oslib`, whose work is all in raw Lisp.
//!
//! An export has their logical definitions, which only complain that the raw Lisp is missing. Each
//! that has the fingerprint of a definition that we know gets a body from `prelude/oslib.lisp`.

use acl2_runtime::internals::{Body, Class, Function, print, symbol, term};
use acl2_runtime::{Symbol, Value};

use super::calls;
use crate::model::{DefinedFunction, Meaning, World};

/// Each name, with its fingerprints in the versions of ACL2 that we know.
const FUNCTIONS: [(&str, &[u64]); 14] = [
    ("ARGV-FN", &[0xea87d4f53365bafc]),
    ("BASENAME-FN", &[0x6958b291871c727b]),
    ("COPY-FILE-FN", &[0xeab81733136ed526]),
    ("DATE-FN", &[0xc462fccc6f0f0a18]),
    ("DIRNAME-FN", &[0x7628dd47403adfc9]),
    ("FILE-KIND-FN", &[0x62e681f352ad238a]),
    ("GET-DECODED-TIME$", &[0x4f23c66fd8d0531]),
    ("GETPID-FN", &[0x8f942c6685c9a1b6]),
    ("LISP-TYPE-FN", &[0xe8258580c2f137e6]),
    ("LISP-VERSION-FN", &[0xb7bb62eb54cc5e4a]),
    ("LS-FN", &[0x93b4415754f50d10]),
    ("MKDIR-FN", &[0xa1b8df9e82ddd0b3]),
    ("RMTREE-FN", &[0x5a8f7005cf4ec56d]),
    ("UNIVERSAL-TIME-FN", &[0xad908888591be675]),
];

/// The FNV-1a hash of a definition's text.
fn fingerprint(function: &Function) -> u64 {
    let shape = |stobjs: &[Option<Symbol>]| Value::list(stobjs.iter().map(Option::is_some));
    let mut parts =
        vec![Value::list(&function.formals), shape(&function.inputs), shape(&function.outputs)];
    parts.extend(function.terms().map(|term| term.as_ref().clone()));
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    print(&parts.into()).into_iter().fold(0xCBF2_9CE4_8422_2325, mix)
}

/// Gives those functions their bodies. Returns a note for each that is defined in another way.
pub(super) fn stand_in(world: &mut World) -> Vec<String> {
    let mut notes = Vec::new();
    let Some(package) = world.packages().find(b"OSLIB").map(String::from) else { return notes };
    for (text, known) in FUNCTIONS {
        let name = world.packages().intern(&package, text.as_bytes());
        let Some(defined) = world.definitions.function(name) else { continue };
        let Some(translation) = defined.translation() else { continue };
        // From 8.7 on, `date` is defined in the logic, and only what it calls has raw Lisp.
        if !translation.calls.iter().any(|call| call.callee == symbol("READ-ACL2-ORACLE")) {
            continue;
        }
        let function = &translation.function;
        let found = fingerprint(function);
        if !known.contains(&found) {
            notes.push(format!(
                "{name} has the fingerprint {found:#x}, which is not that of any oslib that we \
                 know, so it runs its logical definition"
            ));
            continue;
        }
        let body = Value::cons(symbol(&format!("%%OSLIB-{text}")), &function.formals);
        let function =
            Function { class: Class::Library, body: Body::Term(term(body)), ..function.clone() };
        let trail = defined.trail.clone();
        let calls = calls(&function, &trail);
        let defined = DefinedFunction::translated(function, calls, trail);
        world.definitions.meanings.insert(name, Meaning::Function(defined));
    }
    notes
}
