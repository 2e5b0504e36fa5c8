//! A book's types: as an export declares them, and as they are once their names are resolved.

use acl2_runtime::{Symbol, Value};

/// The values that a field, a parameter or a result may have.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// All values.
    Any,
    /// `t` and `nil`.
    Boolean,
    /// Characters.
    Character,
    /// Strings.
    String,
    /// Symbols.
    Symbol,
    /// Rationals.
    Rational,
    /// Integers.
    Integer,
    /// Integers from 0 up.
    Natural,
    /// Integers from 1 up.
    Positive,
    /// Natural numbers of so many bits.
    Unsigned(u32),
    /// Integers of so many bits, the sign included.
    Signed(u32),
    /// Lists.
    List(Box<Self>),
    /// `nil`, or a value of a type that lacks it.
    Option(Box<Self>),
    /// Lists in strictly ascending order.
    Set(Box<Self>),
    /// Lists of pairs.
    Alist(Box<[Self; 2]>),
    /// Lists of pairs whose keys are in strictly ascending order.
    Map(Box<[Self; 2]>),
    /// Those values of a type that a recognizer accepts.
    Refined(Box<Self>, Symbol),
    /// The type at this place among the program's [`NamedType`]s. It is never an alias.
    Named(usize),
    /// The values of a type, which Rust holds without converting them. No field has this type.
    Handle(Box<Self>),
}

impl Type {
    /// The types that it is directly made of.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::List(part) | Self::Option(part) | Self::Set(part) | Self::Refined(part, _) => {
                std::slice::from_ref(part)
            }
            Self::Handle(part) => std::slice::from_ref(part),
            Self::Alist(parts) | Self::Map(parts) => &parts[..],
            _ => &[],
        }
    }

    /// The same kind of type, with `change` applied to each of its parts.
    pub(crate) fn map_parts(&self, change: impl Fn(&Self) -> Self) -> Self {
        match self {
            Self::List(part) => Self::List(change(part).into()),
            Self::Option(part) => Self::Option(change(part).into()),
            Self::Set(part) => Self::Set(change(part).into()),
            Self::Handle(part) => Self::Handle(change(part).into()),
            Self::Refined(part, recognizer) => Self::Refined(change(part).into(), *recognizer),
            Self::Alist(parts) => Self::Alist(parts.each_ref().map(change).into()),
            Self::Map(parts) => Self::Map(parts.each_ref().map(change).into()),
            _ => self.clone(),
        }
    }

    /// Whether it is a handle, or is a collection or an option with one in it.
    pub fn has_handle(&self) -> bool {
        matches!(self, Self::Handle(_)) || self.parts().iter().any(Self::has_handle)
    }

    /// The type that it narrows by recognizers, or else itself. Rust has the same type for both.
    pub fn unrefined(&self) -> &Self {
        match self {
            Self::Refined(inner, _) => inner.unrefined(),
            _ => self,
        }
    }
}

/// A type that has a name in the book. `T` is how it refers to other types.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedType<T = Type> {
    /// Its name.
    pub name: Symbol,
    /// The function that recognizes its values.
    pub recognizer: Symbol,
    /// The book's description, in xdoc's markup.
    pub doc: Vec<u8>,
    /// Whether the recognizer may ask for more than the structure shows.
    pub is_checked: bool,
    /// What its values look like.
    pub structure: Structure<T>,
}

/// What the values of a [`NamedType`] look like.
#[derive(Clone, Debug, PartialEq)]
pub enum Structure<T> {
    /// Only the recognizer knows.
    Opaque,
    /// It is another name for a collection, an option or a range.
    Alias(T),
    /// Fields.
    Product(Product<T>),
    /// One of several products, each of which starts with its own tag.
    Sum(Vec<Product<T>>),
    /// One of these constants.
    Enum(Vec<Value>),
    /// One of several types, each with a name, that have no value in common.
    Union(Vec<(Symbol, T)>),
}

/// A product, or a case of a sum.
#[derive(Clone, Debug, PartialEq)]
pub struct Product<T> {
    /// The name of the case.
    pub name: Symbol,
    /// The book's description.
    pub doc: Vec<u8>,
    /// Where the fields are in a value, as the runtime's `generated::shapes` reads it.
    pub template: Value,
    /// The fields.
    pub fields: Vec<Field<T>>,
}

/// A field of a product.
#[derive(Clone, Debug, PartialEq)]
pub struct Field<T> {
    /// Its name.
    pub name: Symbol,
    /// The book's description.
    pub doc: Vec<u8>,
    /// Its type.
    pub of: T,
}

impl<T> NamedType<T> {
    /// The types that it is directly made of.
    pub fn parts(&self) -> Vec<&T> {
        let products = match &self.structure {
            Structure::Opaque | Structure::Enum(_) => return Vec::new(),
            Structure::Alias(other) => return vec![other],
            Structure::Union(cases) => return cases.iter().map(|(_, case)| case).collect(),
            Structure::Product(product) => std::slice::from_ref(product),
            Structure::Sum(products) => products,
        };
        products.iter().flat_map(|product| &product.fields).map(|field| &field.of).collect()
    }
}

impl NamedType {
    /// The type that its name stands for, if it is at `place` among the program's.
    pub fn as_type(&self, place: usize) -> Type {
        match &self.structure {
            Structure::Alias(other) => other.clone(),
            _ => Type::Named(place),
        }
    }

    /// The type of a handle on it. That of an alias keeps the recognizer, since two types of list
    /// may have the same elements and yet differ in how they may end.
    pub fn as_handle(&self, place: usize) -> Type {
        Type::Handle(Box::new(match &self.structure {
            Structure::Alias(other) => {
                Type::Refined(other.unrefined().clone().into(), self.recognizer)
            }
            _ => Type::Named(place),
        }))
    }
}

/// How an export refers to a type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reference {
    /// By a term that holds of a variable.
    Condition {
        term: Value,
        variable: Symbol,
    },
    /// By a recognizer. With none, it is any value.
    Recognizer(Option<Symbol>),
    List(Option<Symbol>),
    Option(Option<Symbol>),
    Set(Option<Symbol>),
    Alist([Option<Symbol>; 2]),
    Map([Option<Symbol>; 2]),
}
