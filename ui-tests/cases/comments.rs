mod case_1 {
    acl2::acl2! { (defun f () (quote (a /* b */))) }
}

mod case_2 {
    acl2::acl2! { (defun f (a /* b */) (list a /* b */)) }
}

mod case_3 {
    acl2::acl2! {
        (defun f (x) // It's only a comment here.
          (list x))
        (defun g () ; See https://acl2.org.
          (list :a//b
                :c))
    }
}

mod case_4 {
    acl2::acl2! {
        (defun f () 1) ; See books/*.lisp
        (defun g () 2) ; and */ too.
    }
}

fn main() {}
