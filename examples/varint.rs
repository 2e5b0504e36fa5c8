//! Runs a codec that ACL2 has proved correct: `acl2/varint.lisp` has the theorems.

use acl2::{BigInt, Value};

mod varint {
    acl2::include_acl2!("examples/acl2/varint.lsp");
}

fn main() -> Result<(), acl2::Error> {
    let numbers = [BigInt::from(1), BigInt::from(300), BigInt::from(10).pow(30)];
    let bytes = Vec::<u8>::try_from(varint::varint_encode_list(&numbers)?)?;
    println!("{} is encoded as {bytes:02x?}", Value::from(&numbers));

    let (is_valid, decoded) = varint::varint_decode_list(&bytes)?;
    println!("which is decoded as {decoded} (valid: {is_valid})");

    let (is_valid, _) = varint::varint_decode_list(&bytes[..2])?;
    println!("its first two bytes are not an encoding (valid: {is_valid})");
    Ok(())
}
