mod case_1 {
    acl2::acl2!("(defun f (x) (car x)");
}

mod case_2 {
    acl2::acl2!("(defun f (x) x))");
}

mod case_3 {
    acl2::acl2! { (defun f (x) (* x 1.5)) }
}

mod case_4 {
    acl2::acl2! { (defun f () #(1 2)) }
}

mod case_5 {
    acl2::acl2!("(defun f () '#:fresh)");
}

fn main() {}
