mod case_1 {
    acl2::include_acl2!(concat!(env!("NO_SUCH_VARIABLE"), "/x.lsp"));
    acl2::include_acl2!(env!("NO_SUCH_VARIABLE", "run the build script first"));
    acl2::include_acl2!(concat!("books/", NAME));
    acl2::include_acl2!(format!("books/{NAME}"));
    acl2::include_acl2!(concat!("books/", "missing.lisp"));
}

mod case_2 {
    acl2::acl2!(include_str!("/no/such/book.lisp"));
    acl2::acl2!(include_str!("books/faulty.lisp"), engine = native);
    acl2::acl2!(concat!("(defun f (x)", " y)"));
}

mod case_3 {
    macro_rules! concat {
        ($($part:literal),*) => { "" };
    }
    acl2::acl2!(concat!("(defun f (x)", " x)"));
}

fn main() {}
