//! The functions `NAME_value_...`, where there is more to them than a conversion.

use std::ffi::{c_char, c_int};

use acl2_runtime::internals::Abbreviated;
use acl2_runtime::internals::print_for_c;
use acl2_runtime::{Symbol, Value, View};

use super::{Buffer, Library};
use crate::failure::{Failure, Outcome};

/// The number of a value's kind. `cargo acl2 build` writes the same numbers into the header.
pub fn kind(value: &Value) -> c_int {
    match value.view() {
        View::Integer(_) => 0,
        View::Ratio(_) => 1,
        View::Complex(..) => 2,
        View::Character(_) => 3,
        View::String(_) => 4,
        View::Symbol(_) => 5,
        View::Cons(..) => 6,
    }
}

/// Text that reads back as the value.
pub fn print(library: &Library, value: &Value) -> Outcome<*const c_char> {
    library.keep(print_for_c(value))
}

/// The string of these bytes.
pub fn string(bytes: &Buffer<u8>) -> Value {
    Value::string(bytes.as_slice())
}

/// The bytes of a string, which last as long as it does.
pub fn bytes(value: &Value) -> Outcome<&[u8]> {
    let complaint = || Failure::conversion(format!("{} is not a string", Abbreviated(value)));
    value.as_bytes().ok_or_else(complaint)
}

/// The symbol that the string `name` stands for in a package.
pub fn symbol(library: &Library, package: &str, name: &Value) -> Outcome<Value> {
    Ok(library.environment.intern(package, bytes(name)?)?.into())
}

/// The name of a symbol, as a string.
pub fn symbol_name(value: &Value) -> Outcome<Value> {
    Ok(Value::string(Symbol::try_from(value)?.name()))
}

/// The name of a symbol's package, as a string.
pub fn symbol_package(value: &Value) -> Outcome<Value> {
    Ok(Symbol::try_from(value)?.package().into())
}

/// The car and the cdr of a cons.
pub fn parts(value: &Value) -> Outcome<(Value, Value)> {
    match value.view() {
        View::Cons(car, cdr) => Ok((car.clone(), cdr.clone())),
        _ => Err(Failure::conversion(format!("{} is not a cons", Abbreviated(value)))),
    }
}
