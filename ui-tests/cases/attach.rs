fn one(x: acl2::Value) -> Result<acl2::Value, acl2::Error> {
    Ok(x)
}

mod names {
    acl2::acl2! {
        attach = ["hook" => crate::one, "hook" => crate::one, "hok" => crate::one, "f" => crate::one],
        (defstub hook (x) t)
        (defun f (x) (hook x))
    }
}

mod arity {
    acl2::acl2!(attach = ["hook" => crate::one], "(defstub hook (x y) t) (defun f (x) (hook x x))");
}

mod stobj {
    acl2::acl2!(attach = ["peek" => crate::one], "(defstobj cell amount) (defstub peek (cell) => *) (defun f (cell) (declare (xargs :stobjs cell)) (peek cell))");
}

fn main() {}
