mod case_1 {
    acl2::include_acl2!("books/missing.lisp");
}

mod case_2 {
    acl2::include_acl2!("books/faulty.lisp");
}

mod case_3 {
    acl2::include_acl2!("books/cycle.lisp");
}

fn main() {}
