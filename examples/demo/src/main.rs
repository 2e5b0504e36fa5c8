//! Encodes a number with a codec whose round trip is proved in `examples/acl2/varint.lisp`.
//!
//! This is a package of its own so that it builds nothing that only the tests need.

mod varint {
    acl2::include_acl2!("../acl2/varint.lsp");
}

mod math {
    acl2::acl2! {
        (defun factorial (n)
          (if (zp n) 1 (* n (factorial (- n 1)))))
    }
}

fn main() -> Result<(), acl2::Error> {
    let number = math::factorial(25)?;
    let bytes = varint::varint_encode(&number)?;
    println!("25! is {number}, which is encoded as {bytes}");
    Ok(())
}
