mod case_1 {
    acl2::acl2! { (defun f (x) (sets::member x x)) }
}

mod case_2 {
    acl2::acl2! { (defpkg "SHAPES" nil) (in-package "SHAPE") }
}

fn main() {}
