//! The structs and enums for a book's types. For `(fty::defprod point ((x natp)))` they come to
//!
//! ```text
//! pub struct Point { pub x: BigUint }
//!
//! impl Shape for Point {
//!     fn read(value: &Value, reading: &mut Reading) -> Read<Self> {
//!         let [field0] = reading.fields(0, "a value that satisfies POINT-P", value)?;
//!         Ok(Self { x: reading.part::<Plain<BigUint>>(".x", field0)? })
//!     }
//!
//!     fn write(data: &Self, writing: &mut Writing) -> Value { ... }
//! }
//! ```
//!
//! and `From` and `TryFrom`, which call those. A `PointView` is one level of a handle on one.

mod conversions;
mod definitions;
mod formats;
mod names;
mod recursion;
mod spelling;
mod tags;
mod views;

use acl2_compiler::{Interface, NamedType, Structure, Type};
use acl2_runtime::Value;
use acl2_runtime::internals::Program;
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::Error;

use crate::input::Input;
use names::Names;
use recursion::Recursion;

pub use spelling::Place;

/// A program's named types, with what it takes to write them and any type that is made of them.
pub struct BookTypes<'a> {
    facade: &'a TokenTree,
    types: Vec<NamedType>,
    /// For each of `types`, unless it is an alias that gives way to another name.
    names: Vec<Option<Names>>,
    /// For each of `types`, the name of its view, if it has fields or is a union.
    views: Vec<Option<Ident>>,
    recursion: Recursion,
}

impl<'a> BookTypes<'a> {
    /// Names the types, and gives an error for each clash. `stobjs` are the names of other types.
    pub fn new(input: &'a Input, interface: &Interface, stobjs: &[Ident]) -> (Self, Vec<Error>) {
        let (names, clashes) = names::choose(input, interface, stobjs);
        let types = interface.types.clone();
        let recursion = Recursion::of(&interface.types);
        (Self { facade: &input.facade, types, names, views: Vec::new(), recursion }, clashes)
    }

    fn named(&self) -> impl Iterator<Item = (usize, &NamedType, &Names)> {
        let all = (0..).zip(&self.types).zip(&self.names);
        all.filter_map(|((place, named), names)| Some((place, named, names.as_ref()?)))
    }

    /// The names that are defined.
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.named().map(|(.., names)| &names.name)
    }

    /// The type that a signature means by this name, if it is one of these.
    pub fn called(&self, name: &Ident) -> Option<Type> {
        let (place, named, _) = self.named().find(|(.., names)| names.name == *name)?;
        Some(named.as_type(place))
    }

    /// The same for a `Handle` of this name.
    pub fn handle_called(&self, name: &Ident) -> Option<Type> {
        let (place, named, _) = self.named().find(|(.., names)| names.name == *name)?;
        Some(named.as_handle(place))
    }

    /// The items for the invocation's own module. What they need as constants is added to
    /// `constants`. With no `program`, they can be compiled but not run.
    pub fn items(&self, program: Option<&Program>, constants: &mut Vec<Value>) -> TokenStream {
        let place = Place { program, is_outside: false };
        let mut items = self.serde_imports();
        for (index, named, _) in self.named() {
            items.extend(self.definition(index, place));
            if !matches!(named.structure, Structure::Alias(_)) {
                items.extend(self.conversions(index, place, constants));
                items.extend(self.view(index, place, constants));
            }
        }
        items
    }

    fn names_of(&self, index: usize) -> &Names {
        self.names[index].as_ref().expect("only an alias may lack a name")
    }
}
