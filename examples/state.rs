//! ACL2 code that reads and writes files, and can reach only what Rust grants it.

use acl2::{Error, State};

mod words {
    acl2::acl2! { r#"
        (program)

        (defun count-lines (channel count state)
          (declare (xargs :stobjs state))
          (mv-let (byte state)
            (read-byte$ channel state)
            (if byte
                (count-lines channel (if (eql byte 10) (+ count 1) count) state)
              (pprogn (close-input-channel channel state) (mv count state)))))

        (defun report (input output state)
          (declare (xargs :stobjs state))
          (mv-let (in state)
            (open-input-channel input :byte state)
            (mv-let (count state)
              (count-lines in 0 state)
              (mv-let (out state)
                (open-output-channel output :character state)
                (pprogn (fms "~s0 has ~x1 lines." (list (cons #\0 input) (cons #\1 count))
                             out state nil)
                        (close-output-channel out state))))))
    "# }
}

fn main() -> Result<(), Error> {
    let mut state = State::new().allow_read("examples")?.with_file("report", "");
    words::report("examples/numbers.abnf", "report", &mut state)?;
    println!("{}", String::from_utf8_lossy(state.file("report").unwrap_or_default()).trim());

    if let Err(error) = words::report("examples/../Cargo.toml", "report", &mut state) {
        println!("error: {error}");
    }
    Ok(())
}
