mod case_1 {
    acl2::acl2!("(defun a-b () 1) (defun a_b () 2) (defun |a-b| () 3)");
}

mod case_2 {
    acl2::acl2!(functions = ["f" as same, "g" as same], "(defun f () 1) (defun g () 2)");
}

fn main() {}
