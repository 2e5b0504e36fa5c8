//! Keeps a stobj in Rust, and has ACL2 code update it in place from call to call.

use acl2::Value;

mod histogram {
    acl2::acl2! {
        (defstobj histogram
          (counts :type (array (unsigned-byte 32) (256)) :initially 0)
          (total :type unsigned-byte :initially 0))

        (defun add-bytes (bytes histogram)
          (declare (xargs :stobjs histogram))
          (if (endp bytes)
              (mv (total histogram) histogram)
            (let* ((count (countsi (car bytes) histogram))
                   (histogram (update-countsi (car bytes) (1+ count) histogram))
                   (histogram (update-total (1+ (total histogram)) histogram)))
              (add-bytes (cdr bytes) histogram))))
    }
}

use histogram::{Histogram, add_bytes};

fn main() -> Result<(), acl2::Error> {
    let mut histogram = Histogram::default();
    for word in ["abra", "cadabra"] {
        println!("{} bytes so far", add_bytes(word.as_bytes(), &mut histogram)?);
    }
    println!("'a' came {} times", histogram.fields().counts()[usize::from(b'a')]);

    // A call that fails leaves the stobj usable.
    if let Err(error) = add_bytes([256], &mut histogram) {
        println!("error: {error}");
    }

    let logical = Value::from(&histogram);
    println!("from its logical value, it has a total of {}", Histogram::try_from(logical)?.total());
    Ok(())
}
