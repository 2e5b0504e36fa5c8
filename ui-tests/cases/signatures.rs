mod shapes {
    acl2::acl2! {
        signatures = {
            fn arity(a: u8) -> (u8, u8) = "divide";
            fn not_a_tuple(a: u8, b: u8) -> u8 = "divide";
            fn a_tuple(a: u8) -> (u8, u8) = "ifix";
            fn wrapped(a: u8) -> Result<u8, acl2::Error> = "ifix";
            fn borrowed(a: &str) -> &str = "string";
            fn changed(a: &mut [u8]) -> u8 = "len";
            fn only_read(n: u8, cell: &Cell) = "update-amount";
            fn has_result(n: u8, cell: &mut Cell) -> u8 = "update-amount";
        },
        (defun divide (a b) (mv (floor a b) (mod a b)))
        (defstobj cell amount)
    }
}

mod unknown {
    acl2::acl2!(signatures = { fn f(n: u8) -> u8 = "fbi"; }, "(defun fib (n) n)");
}

mod syntax {
    acl2::acl2!(signatures = { fn f(n: u8) -> u8; }, "");
}

fn main() {}
