//! Array fields, packed as tightly as their type allows.

use super::packed::{Packed, PackedCharacter, Slot};
use super::vector;
use crate::base::Result;
use crate::base::memory::Charge;
use crate::heap::{Obj, Value};

/// Finds the vector of an array whose kind of storage is known when native code is made.
pub trait Stored: Packed {
    /// The elements, if they are stored as this type.
    fn vector(array: &mut Array) -> Option<&mut Vec<Self>>;
}

/// Defines `Storage` and its accessors from a list of element types, tightest first.
macro_rules! storage {
    ($($variant:ident($packed:ty))*) => {
        enum Storage {
            $($variant(Vec<$packed>),)*
        }

        impl Clone for Storage {
            fn clone(&self) -> Self {
                match self {
                    $(Self::$variant(elements) => Self::$variant(vector::copy(elements)),)*
                }
            }
        }

        impl Array {
            /// An empty array in the tightest storage that holds both `ends`, the least and
            /// greatest values of the element type. If the ends are `nil`, the array holds any
            /// value.
            pub fn between(ends: [&Obj; 2]) -> Self {
                $(if ends.iter().all(|end| <$packed>::pack(end).is_some()) {
                    return Self::empty(Storage::$variant(Vec::new()));
                })*
                Self::empty(Storage::Objects(Vec::new()))
            }

            /// The least and the greatest element that it can hold, if it holds only integers.
            pub fn bounds(&self) -> Option<(i128, i128)> {
                match self.storage {
                    $(Storage::$variant(_) => <$packed>::BOUNDS,)*
                }
            }

            /// The name of the Rust type that its elements are stored as.
            pub fn stored_as(&self) -> &'static str {
                match self.storage {
                    $(Storage::$variant(_) => stringify!($packed),)*
                }
            }
        }

        $(impl Stored for $packed {
            #[inline(always)]
            fn vector(array: &mut Array) -> Option<&mut Vec<Self>> {
                if let Storage::$variant(vector) = &mut array.storage { Some(vector) } else { None }
            }
        })*

        /// Evaluates `body` on the vector in a `Storage`, whatever its type.
        macro_rules! with_vector {
            ($storage:expr, $vector:ident => $body:expr) => {
                match $storage {
                    $(Storage::$variant($vector) => $body,)*
                }
            };
        }
    };
}

storage! {
    U8(u8) I8(i8) U16(u16) I16(i16) U32(u32) I32(i32) U64(u64) I64(i64)
    Characters(PackedCharacter) Objects(Slot) Floats(f64)
}

/// An array field.
///
/// An array of stobjs may have millions of places, of which few are ever used. So a place holds
/// `nil` until it is first reached, and then gets a copy of the *blank*, a newly created child.
#[derive(Clone)]
pub struct Array {
    storage: Storage,
    /// `nil`, unless the elements are stobjs. It is never changed.
    pub blank: Value,
    charge: Charge,
}

impl Array {
    fn empty(storage: Storage) -> Self {
        Self { storage, blank: Value::NIL, charge: Charge::default() }
    }

    pub fn of_floats() -> Self {
        Self::empty(Storage::Floats(Vec::new()))
    }

    #[inline]
    pub fn len(&self) -> usize {
        with_vector!(&self.storage, vector => vector.len())
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Obj> {
        with_vector!(&self.storage, vector => vector.get(index).map(Packed::unpack))
    }

    /// Like [`get`](Self::get), with the blank for a stobj that has not been made yet.
    pub fn get_or_blank(&self, index: usize) -> Option<Obj> {
        self.get(index).map(|it| if it.is_nil() { self.blank.obj().clone() } else { it })
    }

    /// `None` if there is no such index, or the element is of another type.
    pub fn set(&mut self, index: usize, element: &Value) -> Option<()> {
        self.set_admitted(index, element.obj())
    }

    /// The same, for an element that the array's stobj has admitted.
    #[inline]
    pub(super) fn set_admitted(&mut self, index: usize, element: &Obj) -> Option<()> {
        with_vector!(&mut self.storage, vector => *vector.get_mut(index)? = Packed::pack(element)?);
        Some(())
    }

    /// Sets the length. The places that are added hold `filling`.
    pub fn resize(&mut self, length: usize, filling: &Value) -> Result<()> {
        let bytes = with_vector!(&mut self.storage, elements => {
            vector::resize(elements, length, filling)?;
            size_of_val(&elements[..])
        });
        self.charge.set(bytes);
        Ok(())
    }

    /// The elements, if they are packed as doubles.
    pub fn floats(&self) -> &[f64] {
        if let Storage::Floats(floats) = &self.storage { floats } else { &[] }
    }

    /// The elements, unless they are packed.
    pub(super) fn slots(&self) -> &[Slot] {
        if let Storage::Objects(objects) = &self.storage { objects } else { &[] }
    }

    pub(super) fn slots_mut(&mut self) -> &mut [Slot] {
        if let Storage::Objects(objects) = &mut self.storage { objects } else { &mut [] }
    }
}

#[test]
fn a_byte_array_costs_a_byte_an_element() {
    use crate::base::memory;
    let mut array = Array::between([&Obj::ZERO, &Obj::small(255)]);
    let before = memory::in_use();
    array.resize(1000, &Value::ZERO).unwrap();
    assert_eq!(memory::in_use() - before, 1000);
    assert!(array.set(999, &255.into()).is_some() && array.set(0, &256.into()).is_none());
}
