//! The types that cross the C interface, as C, SystemVerilog and Rust each spell them.

use acl2_compiler::Type;

use crate::build::description::Sort;

/// What C passes as it is.
#[derive(Clone, Copy)]
pub enum Scalar {
    /// With its width in bits, which is 8, 16, 32 or 64.
    Unsigned(u32),
    Signed(u32),
    Boolean,
    Character,
    Float,
    Size,
    /// C's `int`.
    Int,
}

/// What a pointer that C holds leads to.
#[derive(Clone)]
pub enum Object {
    Value,
    State,
    /// A stobj, by its name in C without the library's, and by its place among the program's.
    Stobj(String, usize),
}

#[derive(Clone)]
pub enum CType {
    Scalar(Scalar),
    /// An object that is only read.
    Read(Object),
    /// An object that may be changed.
    Changed(Object),
    /// An object that changes hands.
    Owned(Object),
    /// A string that ends in a zero byte.
    Text,
    /// The first of some elements to read. The parameter `count` has their number.
    Source(Scalar),
    /// The same, to be overwritten.
    Target(Scalar),
    /// Where a result goes.
    Out(Box<CType>),
}

impl Scalar {
    /// The one for a sort, if C has one.
    pub fn of(sort: &Sort) -> Option<Self> {
        let Sort::Book(of) = sort else { return Some(Self::Float) };
        let width = |bits: u32| bits.next_power_of_two().max(8);
        match *of.unrefined() {
            Type::Unsigned(bits @ ..=64) => Some(Self::Unsigned(width(bits))),
            Type::Signed(bits @ ..=64) => Some(Self::Signed(width(bits))),
            Type::Boolean => Some(Self::Boolean),
            Type::Character => Some(Self::Character),
            _ => None,
        }
    }

    fn in_c(self) -> String {
        match self {
            Self::Unsigned(bits) => format!("uint{bits}_t"),
            Self::Signed(bits) => format!("int{bits}_t"),
            Self::Boolean => "bool".into(),
            Self::Character => "uint8_t".into(),
            Self::Float => "double".into(),
            Self::Size => "size_t".into(),
            Self::Int => "int".into(),
        }
    }

    fn in_system_verilog(self) -> String {
        match self {
            Self::Signed(8) => "byte".into(),
            Self::Signed(16) => "shortint".into(),
            Self::Signed(32) | Self::Int => "int".into(),
            Self::Signed(_) => "longint".into(),
            Self::Unsigned(bits) => Self::Signed(bits).in_system_verilog() + " unsigned",
            Self::Boolean => "bit".into(),
            Self::Character => "byte unsigned".into(),
            Self::Float => "real".into(),
            Self::Size => "longint unsigned".into(),
        }
    }

    fn in_rust(self) -> String {
        match self {
            Self::Unsigned(bits) => format!("u{bits}"),
            Self::Signed(bits) => format!("i{bits}"),
            Self::Boolean => "c::Boolean".into(),
            Self::Character => "c::Character".into(),
            Self::Float => "f64".into(),
            Self::Size => "usize".into(),
            Self::Int => "c_int".into(),
        }
    }
}

impl Object {
    /// The name of its struct, without the library's.
    pub fn name(&self) -> &str {
        match self {
            Self::Value => "value",
            Self::State => "state",
            Self::Stobj(name, _) => name,
        }
    }
}

impl CType {
    /// That of an argument.
    pub fn taking(sort: &Sort) -> Self {
        Scalar::of(sort).map_or(Self::Read(Object::Value), Self::Scalar)
    }

    /// That of the place for a result.
    pub fn giving(sort: &Sort) -> Self {
        Scalar::of(sort).map_or(Self::Owned(Object::Value), Self::Scalar).out()
    }

    pub fn out(self) -> Self {
        Self::Out(Box::new(self))
    }

    /// What goes before a name to declare it, with any space that must be between.
    pub fn in_c(&self, library: &str) -> String {
        match self {
            Self::Scalar(scalar) => scalar.in_c() + " ",
            Self::Read(object) => format!("const {library}_{} *", object.name()),
            Self::Changed(object) | Self::Owned(object) => format!("{library}_{} *", object.name()),
            Self::Text => "const char *".into(),
            Self::Source(scalar) => format!("const {} *", scalar.in_c()),
            Self::Target(scalar) => format!("{} *", scalar.in_c()),
            Self::Out(result) => result.in_c(library) + "*",
        }
    }

    /// `None` for a pointer to elements, which DPI does not have.
    pub fn in_system_verilog(&self) -> Option<String> {
        match self {
            Self::Scalar(scalar) => Some(scalar.in_system_verilog()),
            Self::Read(_) | Self::Changed(_) | Self::Owned(_) => Some("chandle".into()),
            Self::Text => Some("string".into()),
            Self::Source(_) | Self::Target(_) => None,
            Self::Out(result) => result.in_system_verilog(),
        }
    }

    /// As a parameter.
    pub fn in_rust(&self) -> String {
        match self {
            Self::Read(_) | Self::Changed(_) => "c::Handle".into(),
            Self::Text => "c::Text".into(),
            Self::Source(scalar) | Self::Target(scalar) => {
                format!("c::Elements<{}>", scalar.in_rust())
            }
            Self::Out(result) => format!("c::Out<{}>", result.as_rust_result()),
            Self::Scalar(_) | Self::Owned(_) => self.as_rust_result(),
        }
    }

    pub fn as_rust_result(&self) -> String {
        match self {
            Self::Scalar(scalar) => scalar.in_rust(),
            Self::Text => "*const c_char".into(),
            Self::Source(scalar) => format!("*const {}", scalar.in_rust()),
            _ => "c::Owned".into(),
        }
    }
}
