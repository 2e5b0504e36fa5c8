mod case_1 {
    acl2::acl2! {
        (defstub oracle (x) t)
        (defun ask (x) (oracle x))
        (defun top (x) (ask x))
    }
}

mod case_2 {
    acl2::acl2! {
        functions = ["top"],
        (defun-nx model (x) x)
        (defun ask (x) (model x))
        (defun top (x) (ask x))
    }
}

fn main() {}
