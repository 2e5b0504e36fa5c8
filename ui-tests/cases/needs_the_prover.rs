mod case_1 {
    acl2::include_acl2!("books/generated.lisp");
}

mod case_2 {
    acl2::acl2! { (define f (x) x) }
}

mod case_3 {
    acl2::acl2! { (defnu f (x) x) }
}

fn main() {}
