macro_rules! cases {
    ($a:ident $b:ident $($c:ident)*) => {
        mod case_1 { acl2::acl2! { (defun f () (quote (k $a$b))) } }
        mod case_2 { acl2::acl2! { (defun f () (quote (k-$($c)*))) } }
        mod case_3 { acl2::acl2! { (defun f () (quote ($($c)-*))) } }
        mod case_4 { acl2::acl2! { (defun f () (quote ($($c)*k))) } }
    };
}

cases!(a b c d);

fn main() {}
