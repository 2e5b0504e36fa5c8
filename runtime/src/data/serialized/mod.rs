//! ACL2's serialized format, which `serialize-write` writes and `serialize-read` reads.
//!
//! A file lists each distinct part of a value once, and a cons refers to its parts by their places
//! in that list. In the third version, which is the one that is written, a file has:
//!
//! | section | contents |
//! |---|---|
//! | mark | [`MARK`], and a byte for the version |
//! | root | the place of the whole value. `nil` and `t` have the places 0 and 1 without being listed. |
//! | naturals | each in base 128, lowest digit first, with the top bit set in all but the last |
//! | other rationals | each a sign, a numerator and a denominator |
//! | complex numbers | each two rationals |
//! | characters | each a byte |
//! | strings | each twice its length, and its bytes |
//! | packages | each its name, and the names of its symbols, all as strings |
//! | conses | each twice the place of its car, and the place of its cdr |
//! | fast alists | each a place and a size, and then a 0 |
//! | mark | as at the start |
//!
//! All numbers are written as naturals, and each list but that of fast alists starts with its length.
//! One is added to a doubled number if the object was made by `hons`. The second version has no fast
//! alists and does not double lengths. The first does not double places either, lists `nil` and `t`
//! like other symbols, and starts with the number of parts, of which the last is the whole.

mod read;
mod write;

pub(crate) use read::decode;
pub(crate) use write::encode;

/// The bytes before the version.
const MARK: [u8; 3] = [0xAC, 0x12, 0x0B];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Version {
    First = 0xC7,
    Second = 0xC8,
    Third = 0xC9,
}
