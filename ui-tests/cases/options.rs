mod case_1 {
    acl2::acl2!(guards = t, "");
}

mod case_2 {
    acl2::acl2!(guard_checking = yes, "");
}

mod case_3 {
    acl2::acl2!(trust_guards, trust_guards, "");
}

mod case_4 {
    acl2::acl2!("", trust_guards);
}

mod case_5 {
    acl2::acl2!(functions = [f], "");
}

mod case_6 {
    acl2::acl2!(functions = ["fbi", "1 2", "list"], "(defun fib (n) n)");
}

mod case_7 {
    acl2::include_acl2!(book);
}

fn main() {}
