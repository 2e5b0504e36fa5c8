//! ACL2 code that asks Rust for what it cannot know itself.

use acl2::{Error, Value};

mod files {
    acl2::acl2! {
        attach = ["file-size" => super::file_size],

        (defstub file-size (path) t)

        (defun total-size (paths)
          (if (endp paths)
              0
            (+ (nfix (file-size (car paths))) (total-size (cdr paths)))))
    }
}

fn file_size(path: Value) -> Result<Value, Error> {
    let metadata = std::fs::metadata(String::try_from(path)?).map_err(Error::custom)?;
    Ok(metadata.len().into())
}

fn main() -> Result<(), Error> {
    println!("{} bytes", files::total_size(["Cargo.toml", "README.md"])?);
    if let Err(error) = files::total_size(["no such file"]) {
        println!("error: {error:#}");
    }
    Ok(())
}
