//! Writes the Python of a wheel: a package with a function, a class or a constant for each of the
//! book's, over an extension module that is the same for every book.

mod source;
mod stobjs;
mod types;

use anyhow::{Result, ensure};

use super::description::{Description, Function, Input, Output};
use super::names::{Namespace, distinct, is_python_keyword, usable};
use source::{Source, docstring, list, literal};
use types::{Role, Types, descriptor};

/// Items for a module that has the program's `ENVIRONMENT`.
pub const RUST: &str = r#"
use acl2_host::python::pyo3::{self, prelude::*};

#[pymodule(crate = "acl2_host::python::pyo3")]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    acl2_host::python::initialize(module, &ENVIRONMENT)
}
"#;

/// What each package has from `_support.py`.
const COMMON: [&str; 11] = [
    "Budget",
    "Character",
    "Complex",
    "Cons",
    "Error",
    "Fraction",
    "State",
    "Symbol",
    "message_text",
    "read_value",
    "show_value",
];

/// The names of Python's own that the package uses without an underscore.
const BUILT_IN: [&str; 10] =
    ["bool", "bytes", "dict", "float", "int", "list", "object", "property", "str", "tuple"];

/// No name from a book starts with an underscore, so none can hide these.
const IMPORTS: &str = "
from builtins import isinstance as _isinstance
from collections.abc import Iterable as _Iterable, Sequence as _Sequence, Set as _Set
from dataclasses import dataclass as _dataclass
from enum import Enum as _Enum
from typing import Any as _Any, TypeAlias as _TypeAlias

from . import _native, _support
";

fn is_kept(name: &str) -> bool {
    is_python_keyword(name)
        || COMMON.contains(&name)
        || BUILT_IN.contains(&name)
        || ["self", "mro"].contains(&name)
}

/// The files of the package, each with its name. Fails if two things would have one name.
pub fn package(name: &str, description: &Description) -> Result<Vec<(&'static str, String)>> {
    ensure!(!is_python_keyword(name), "`{name}` is a keyword in Python");
    let mut namespace = Namespace::default();
    let types = Types::new(description, &mut namespace)?;
    let mut public: Vec<String> = COMMON.map(String::from).into();
    public.extend(types.names.iter().flatten().cloned());

    let mut source = Source::default();
    source.add(&docstring(&["ACL2 code, built by `cargo acl2 build`.".into()], ""));
    source.module += "\nfrom __future__ import annotations\n";
    source.add(IMPORTS);
    for name in COMMON {
        source.add(&format!("from ._support import {name} as {name}\n"));
    }
    let descriptors = types.define(&mut source);
    source.module += &format!("\n\n_native.describe(_support, {descriptors})\n");

    for stobj in &description.stobjs {
        let name = stobjs::class_name(description, stobj);
        namespace.claim(&name, format!("the stobj {}", stobj.name))?;
        stobjs::define(&mut source, description, &types, stobj)?;
        public.push(name);
    }
    for constant in &description.constants {
        let name = usable(description.snake_case(constant.name).to_ascii_uppercase(), is_kept);
        namespace.claim(&name, constant.name)?;
        source.module += &format!("\n{name} = read_value({})\n", literal(&constant.value));
        source.stub += &format!("\n{name}: _Any\n");
        public.push(name);
    }
    for function in &description.functions {
        let name = usable(description.snake_case(function.name), is_kept);
        namespace.claim(&name, function.name)?;
        define_function(&mut source, description, &types, &name, function);
        public.push(name);
    }
    source.add(&format!("\n\n__all__ = {}\n", list(public.iter().map(literal))));

    Ok(vec![
        ("__init__.py", source.module),
        ("__init__.pyi", source.stub),
        ("_support.py", include_str!("package/_support.py").into()),
        ("_native.pyi", include_str!("package/_native.pyi").into()),
        ("py.typed", String::new()),
    ])
}

fn define_function(
    source: &mut Source,
    description: &Description,
    types: &Types,
    name: &str,
    function: &Function,
) {
    let wanted = function.parameters.iter().map(|&(name, _)| description.snake_case(name));
    let names = distinct(wanted, is_python_keyword);
    let mut parameters = Vec::new();
    let mut inputs = Vec::new();
    for (name, (_, input)) in names.iter().zip(&function.parameters) {
        let (annotation, input) = match input {
            Input::Value(sort) => (types.annotation(sort, Role::Taken), literal("value")),
            Input::State => ("State".into(), literal("state")),
            Input::Stobj(index) => {
                (stobjs::class_name(description, description.stobj_at(*index)), index.to_string())
            }
        };
        parameters.push(format!("{name}: {annotation}"));
        inputs.push(input);
    }
    let mut results = Vec::new();
    let mut outputs = Vec::new();
    for output in &function.results {
        outputs.push(match output {
            Output::Updates(position) => position.to_string(),
            Output::Returned(sort) => {
                results.push(types.annotation(sort, Role::Given));
                descriptor(sort)
            }
        });
    }
    let result = match &results[..] {
        [] => "None".into(),
        [only] => only.clone(),
        several => format!("tuple[{}]", several.join(", ")),
    };
    let callee = literal(function.callee);
    source.module += &format!(
        "\n\n_call_{name} = _native.Function({callee}, {}, {})\n\n",
        list(inputs),
        list(outputs)
    );
    let heading = format!("def {name}({}) -> {result}", parameters.join(", "));
    source.function(
        "",
        &heading,
        &function.doc,
        &format!("return _call_{name}({})", names.join(", ")),
    );
}
