//! Building and taking apart a [`Value`].

mod convert;
mod inspect;

use std::fmt;
use std::iter::FusedIterator;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::base::{Result, Symbol};
use crate::data::number;
use crate::heap::{BoxedAtom, Int, Obj, Value};
pub(crate) use convert::mismatch;

/// The outermost layer of a [`Value`], to `match` on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum View<'a> {
    /// An integer.
    Integer(BigInt),
    /// A rational that is not an integer.
    Ratio(&'a BigRational),
    /// The real and imaginary parts of a number whose imaginary part is not zero.
    Complex(&'a BigRational, &'a BigRational),
    /// The code of a character.
    Character(u8),
    /// The codes of a string's characters.
    String(&'a [u8]),
    /// A symbol.
    Symbol(Symbol),
    /// The car and cdr of a cons.
    Cons(&'a Value, &'a Value),
}

impl Value {
    /// A pair.
    pub fn cons(car: impl Into<Self>, cdr: impl Into<Self>) -> Self {
        Obj::cons(car.into().into_obj(), cdr.into().into_obj()).share()
    }

    /// A list that ends in `nil`.
    pub fn list(elements: impl IntoIterator<Item: Into<Self>>) -> Self {
        elements.into_iter().map(|element| element.into().into_obj()).collect::<Obj>().share()
    }

    /// The character with this code. ACL2's characters are the 256 bytes.
    pub fn character(code: u8) -> Self {
        Obj::character(code).share()
    }

    /// The string with a character for each byte.
    pub fn string(bytes: impl AsRef<[u8]>) -> Self {
        Obj::string(bytes.as_ref()).share()
    }

    /// The string with a character for each `char`, so that `"é"` has length 1.
    ///
    /// # Errors
    ///
    /// If a `char` is beyond U+00FF.
    pub fn from_latin1(text: &str) -> Result<Self> {
        let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
        bytes.map(Self::string).map_err(|_| mismatch(&text.into(), "Latin-1 text"))
    }

    /// A string's characters as `char`s, the reverse of [`from_latin1`](Self::from_latin1).
    ///
    /// # Errors
    ///
    /// If the value is not a string.
    pub fn to_latin1(&self) -> Result<String> {
        let bytes = self.string_codes().ok_or_else(|| mismatch(self, "a string"))?;
        Ok(bytes.iter().copied().map(char::from).collect())
    }

    /// The list with a character for each byte, which is how many books hold text.
    ///
    /// ```
    /// # use acl2_runtime as acl2;
    /// let characters = acl2::Value::characters("né");
    /// assert_eq!(characters.iter().count(), 3);
    /// assert_eq!(characters.to_text()?, "né");
    /// assert!(characters.cdr().cdr().to_text().is_err());
    /// # Ok::<(), acl2::Error>(())
    /// ```
    pub fn characters(bytes: impl AsRef<[u8]>) -> Self {
        bytes.as_ref().iter().map(|&code| Obj::character(code)).collect::<Obj>().share()
    }

    /// The text of a list of characters, or of a string.
    ///
    /// # Errors
    ///
    /// If the value is neither, or its characters are not the bytes of UTF-8.
    pub fn to_text(&self) -> Result<String> {
        if self.string_codes().is_some() {
            return self.try_into();
        }
        let mut elements = self.iter();
        let codes: Option<Vec<u8>> =
            elements.by_ref().map(|element| element.immediate()?.as_character()).collect();
        let codes = codes.filter(|_| elements.rest().is_nil());
        let text = codes.and_then(|codes| String::from_utf8(codes).ok());
        text.ok_or_else(|| mismatch(self, "a string or a list of characters, in UTF-8"))
    }

    /// ACL2's `complex`: the result is rational if `imaginary` is 0, and a part that is not
    /// rational counts as 0.
    pub fn complex(real: impl Into<Self>, imaginary: impl Into<Self>) -> Self {
        let [real, imaginary] = [real.into(), imaginary.into()].map(|x| number::as_part(x.obj()));
        Obj::complex(real, imaginary).share()
    }

    /// The elements of a list. Any atom ends a list, as it does in ACL2.
    pub fn iter(&self) -> Iter<'_> {
        Iter(self)
    }

    /// What kind of value this is, with its contents.
    pub fn view(&self) -> View<'_> {
        match self.boxed() {
            Some(BoxedAtom::Big(n)) => View::Integer(n.clone()),
            Some(BoxedAtom::Ratio(ratio)) => View::Ratio(ratio),
            Some(BoxedAtom::Complex(parts)) => {
                let [real, imaginary] = &**parts;
                View::Complex(real, imaginary)
            }
            Some(BoxedAtom::String(bytes)) => View::String(bytes),
            // Only an export that breaks ACL2's rules can return a live stobj as a value.
            Some(BoxedAtom::Stobj(stobj)) => View::Symbol(stobj.name),
            None => {
                if let Some(symbol) = self.immediate().and_then(Obj::as_symbol) {
                    View::Symbol(symbol)
                } else if let Some(bytes) = self.string_codes() {
                    View::String(bytes)
                } else if let Some(code) = self.immediate().and_then(Obj::as_character) {
                    View::Character(code)
                } else if let Some(Int::Small(n)) = self.integer() {
                    View::Integer(n.into())
                } else {
                    View::Cons(self.car(), self.cdr())
                }
            }
        }
    }
}

/// The elements of a list, from [`Value::iter`].
#[derive(Clone, Debug)]
pub struct Iter<'a>(&'a Value);

impl<'a> Iter<'a> {
    /// The part of the list that has not been visited; at the end, its final cdr.
    pub fn rest(&self) -> &'a Value {
        self.0
    }
}

impl<'a> Iterator for Iter<'a> {
    type Item = &'a Value;

    #[inline]
    fn next(&mut self) -> Option<&'a Value> {
        let list = self.0;
        if !list.has_parts() {
            return None;
        }
        self.0 = list.cdr();
        Some(list.car())
    }
}

impl FusedIterator for Iter<'_> {}

impl<'a> IntoIterator for &'a Value {
    type Item = &'a Value;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::list(elements)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.obj(), f)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.obj(), f)
    }
}
