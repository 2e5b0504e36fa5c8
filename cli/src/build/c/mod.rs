//! Writes a C library: its header, its package for SystemVerilog, and the Rust that defines its
//! functions. All three come from one list of [`Entry`]s.

mod book;
mod common;
mod entry;
mod types;

use anyhow::{Result, ensure};

use super::description::{Description, Input};
use super::names::{Namespace, is_kept_by_c};
use entry::{Entry, comment};
use types::Object;

const RUST_PREAMBLE: &str = "
use std::ffi::{c_char, c_int};

use acl2::__private::{Live, state_token};
use acl2::{State, Value};
use acl2_host::c::{self, Scalar};
use acl2_host::{Function, Stobj};

thread_local!(static THREAD: c::Thread = const { c::Thread::new() });
static LIBRARY: c::Library = c::Library { environment: &ENVIRONMENT, thread: &THREAD };
";

const CONVENTIONS: [&str; 6] = [
    "Written by `cargo acl2 build`.",
    "",
    "A function that gives an int gives a status, and 0 is success. After any other status it has",
    "stored no result, and the function last_error says why. A stobj keeps the updates made so far.",
    "Each value that a function gives is the caller's to free. Any number of threads may share a value,",
    "but a stobj or a state serves one call at a time.",
];

pub struct Library<'a> {
    name: &'a str,
    objects: Vec<Object>,
    entries: Vec<Entry>,
}

impl<'a> Library<'a> {
    /// Fails if two things would have one name, or if a name would be a keyword.
    pub fn new(name: &'a str, description: &Description) -> Result<Self> {
        ensure!(!is_kept_by_c(name), "`{name}` is a keyword in C, C++ or SystemVerilog");
        let mut objects = vec![Object::Value];
        let mut entries = common::errors_and_budgets();
        for function in &description.functions {
            entries.push(book::function(description, name, function));
        }
        for constant in &description.constants {
            entries.push(book::constant(description, constant));
        }
        for stobj in &description.stobjs {
            objects.push(book::object(description, stobj));
            entries.extend(book::stobj(description, stobj));
        }
        entries.extend(common::values());
        let mut parameters = description.functions.iter().flat_map(|it| &it.parameters);
        if parameters.any(|(_, input)| matches!(input, Input::State)) {
            objects.push(Object::State);
            entries.extend(common::states());
        }

        let types = objects.iter().map(|it| (it.name(), format!("the type {}", it.name())));
        let functions = entries.iter().map(|it| (it.name.as_str(), it.owner.clone()));
        let mut namespace = Namespace::default();
        for (suffix, owner) in types.chain(functions) {
            let whole = format!("{name}_{suffix}");
            ensure!(!is_kept_by_c(&whole), "{owner} would be `{whole}`, which is a keyword");
            namespace.claim(&whole, owner)?;
        }
        Ok(Self { name, objects, entries })
    }

    /// The name, the number and the meaning of each status and of each kind of value.
    fn constants(&self) -> Vec<(String, usize, String)> {
        let prefix = self.name.to_ascii_uppercase();
        let mut constants = Vec::new();
        for (number, (status, doc)) in common::STATUSES.into_iter().enumerate() {
            constants.push((format!("{prefix}_{status}"), number, doc.into()));
        }
        for (number, kind) in common::KINDS.into_iter().enumerate() {
            constants.push((format!("{prefix}_KIND_{kind}"), number, "A kind of value.".into()));
        }
        constants
    }

    pub fn header(&self) -> String {
        let name = self.name;
        let guard = format!("ACL2_{name}_H");
        let mut text = comment(&CONVENTIONS.map(String::from), "");
        text += &format!(
            "\n\n#ifndef {guard}\n#define {guard}\n\n\
             #include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n\n\
             #ifdef __cplusplus\nextern \"C\" {{\n#endif\n\nenum {{\n"
        );
        for (constant, number, doc) in self.constants() {
            text += &format!("    {constant} = {number}, /* {doc} */\n");
        }
        text += "};\n\n";
        for object in &self.objects {
            text += &format!("typedef struct {name}_{0} {name}_{0};\n", object.name());
        }
        for entry in &self.entries {
            text += &format!("\n{}", entry.in_c(name));
        }
        text + "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n"
    }

    pub fn system_verilog(&self) -> String {
        let mut text = comment(&CONVENTIONS.map(String::from), "");
        text += &format!("\n\npackage {};\n  /* verilator lint_off UNUSEDPARAM */\n", self.name);
        for (constant, number, doc) in self.constants() {
            text += &format!("  localparam int {constant} = {number}; // {doc}\n");
        }
        text += "  /* verilator lint_on UNUSEDPARAM */\n";
        for import in self.entries.iter().filter_map(|entry| entry.in_system_verilog(self.name)) {
            text += &format!("\n{import}");
        }
        text + "endpackage\n"
    }

    /// Items for a module that has the program's `ENVIRONMENT`.
    pub fn rust(&self) -> String {
        let functions: String = self.entries.iter().map(|entry| entry.in_rust(self.name)).collect();
        format!("{RUST_PREAMBLE}\n{functions}")
    }
}
