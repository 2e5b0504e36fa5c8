//! From a name in the options to the function that Rust code will call.

use acl2_runtime::internals::{Body, Class, Function, Reader, symbol};
use acl2_runtime::{Symbol, Term};

use crate::events::ReaderHost;
use crate::model::{Call, DefinedFunction, Meaning, World};
use crate::source::{Fault, Trail};

/// Reads the name of a root in the text's own package, or if it names nothing there, in `"ACL2"`.
pub(crate) fn read_name(world: &mut World, text: &str, package: &str) -> Result<Symbol, Fault> {
    let mut read_in = |package| {
        let mut reader = Reader::new(text.as_bytes()).with_extensions();
        reader.set_package(package);
        let first = reader
            .read(&mut ReaderHost(world))
            .map_err(|error| Trail::default().fault(error.message))?;
        let name = first.and_then(|place| place.cell.car().as_symbol());
        match name {
            Some(name) if matches!(reader.read(&mut ReaderHost(world)), Ok(None)) => Ok(name),
            _ => Trail::default().fail(format!("{text:?} is not a name")),
        }
    };
    let name = read_in("ACL2")?;
    let own_name = read_in(package)?;
    Ok(if world.definitions.meanings.contains_key(&own_name) { own_name } else { name })
}

/// The function that a program has for a built-in that Rust code calls.
pub fn wrapper_name(builtin: Symbol) -> Symbol {
    symbol(&format!("{}$INLINE", String::from_utf8_lossy(builtin.name())))
}

/// The function to call for `name`. An inlined one has another name, and a built-in is wrapped.
pub(crate) fn define_root(world: &mut World, name: Symbol) -> Result<Symbol, Fault> {
    let fault = |message: String| Trail::default().fault(message);
    match (world.definitions.meanings.get(&name), world.builtin(name)) {
        (Some(Meaning::Function(_)), _) => Ok(name),
        (Some(_), _) => world.inlined(name).ok_or_else(|| {
            fault(format!("{name} is not a function"))
                .help("define a function that uses it, and ask for that")
        }),
        (None, Some(builtin)) => {
            let wrapper = wrapper_name(name);
            let call = Term::call(name, builtin.formals().into_iter().map(Term::variable));
            let function = Function {
                class: Class::Library,
                guard: builtin.guard(),
                ..Function::new(wrapper, builtin.formals(), Body::Term(call))
            };
            let calls = vec![Call { callee: name, trail: Trail::default(), is_in_guard: false }];
            let defined = DefinedFunction::translated(function, calls, Trail::default());
            world.definitions.meanings.insert(wrapper, Meaning::Function(defined));
            Ok(wrapper)
        }
        (None, None) => {
            let fault = fault(format!("there is no function {name}"));
            Err(match world.sources.emptiness().or_else(|| world.absence(name)) {
                Some(note) => fault.note(note),
                None => fault.suggest(name, world.names()),
            })
        }
    }
}
