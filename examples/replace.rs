//! Replaces a hash function that is defined bit by bit with a Rust crate's.
//!
//! `cargo test --example replace` runs the test that the macro writes, which compares the two.

use acl2::{Error, Value};

fn fast_crc(bytes: Value) -> Result<Value, Error> {
    Ok(crc32fast::hash(&Vec::<u8>::try_from(bytes)?).into())
}

acl2::include_acl2!(
    "examples/acl2/frame.lisp",
    functions = ["frame", "intactp"],
    replace = ["crc-32" => fast_crc],
);

fn main() -> Result<(), Error> {
    let mut bytes = Vec::<u8>::try_from(frame(b"123456789")?)?;
    println!("The frame {bytes:02x?} is intact: {}", intactp(&bytes)?);
    bytes[5] ^= 1;
    println!("The frame {bytes:02x?} is intact: {}", intactp(&bytes)?);
    Ok(())
}
