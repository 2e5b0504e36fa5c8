//! Calls an exported book through typed signatures. `acl2/varint.lisp` proves the round trip.

use acl2::BigInt;

mod varint {
    use acl2::BigInt;

    acl2::include_acl2!(
        "examples/acl2/varint.lsp",
        signatures = {
            pub fn encode(numbers: &[BigInt]) -> Vec<u8> = "varint-encode-list";
            pub fn decode(bytes: &[u8]) -> (bool, Vec<BigInt>) = "varint-decode-list";
        }
    );
}

fn main() -> Result<(), acl2::Error> {
    let numbers = [BigInt::from(1), BigInt::from(300), BigInt::from(10).pow(30)];
    let bytes = varint::encode(&numbers)?;
    println!("{numbers:?} is encoded as {bytes:02x?}");

    let (is_valid, decoded) = varint::decode(&bytes)?;
    println!("which is decoded as {decoded:?} (valid: {is_valid})");

    let (is_valid, _) = varint::decode(&bytes[..2])?;
    println!("its first two bytes are not an encoding (valid: {is_valid})");
    Ok(())
}
