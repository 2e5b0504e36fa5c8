//! Copies between C's arrays and a stobj's.

use super::{Buffer, Scalar};
use crate::failure::Outcome;
use crate::objects::{Field, Function, Packed};

/// Fills `buffer` from an array whose type has every `T`.
pub fn read_packed<T: Packed>(mut field: Field, offset: usize, buffer: Buffer<T>) -> Outcome {
    let elements = field.packed(offset, buffer.count())?;
    buffer.fill(elements);
    Ok(())
}

/// The reverse of [`read_packed`].
pub fn write_packed<T: Packed>(mut field: Field, offset: usize, buffer: Buffer<T>) -> Outcome {
    field.packed(offset, buffer.count())?.copy_from_slice(buffer.as_slice());
    Ok(())
}

/// Fills `buffer` from any array of scalars.
pub fn read<T: Scalar>(field: Field, offset: usize, buffer: Buffer<T>) -> Outcome {
    let values = field.read(offset, buffer.count())?;
    buffer.fill(&values.map(|value| T::of(&value)).collect::<Outcome<Vec<_>>>()?);
    Ok(())
}

/// The reverse of [`read`], if the field's `recognizer` accepts each element.
pub fn write<T: Scalar>(
    mut field: Field,
    recognizer: &Function,
    offset: usize,
    buffer: Buffer<T>,
) -> Outcome {
    field.range(offset, buffer.count())?;
    let values = buffer.as_slice().iter().map(|element| element.to_value());
    field.write(recognizer, offset, &values.collect::<Outcome<Vec<_>>>()?)
}
