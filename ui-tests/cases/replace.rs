use acl2::{Error, Value};

fn same(x: Value) -> Result<Value, Error> {
    Ok(x)
}

acl2::acl2! {
    replace = ["fbi" => same, "len" => same, "stub" => same, "fib" => same, "fib" => same],
    (defstub stub (x) t)
    (defun fib (n) n)
}

fn main() {}
