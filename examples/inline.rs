//! ACL2 definitions among Rust code.

mod math {
    acl2::acl2! {
        (defun greatest-divisor (a b)
          (if (zp b) a (greatest-divisor b (mod a b))))

        (defun harmonic (n)
          (if (zp n) 0 (+ (/ n) (harmonic (- n 1)))))
    }
}

fn main() -> Result<(), acl2::Error> {
    let divisor = u32::try_from(math::greatest_divisor(1071, 462)?)?;
    println!("1071 and 462 are both multiples of {divisor}");
    println!("1 + 1/2 + ... + 1/50 is exactly {}", math::harmonic(50)?);
    Ok(())
}
