mod conversions {
    struct Opaque;
    acl2::acl2!(signatures = { fn f(x: Opaque) -> u8 = "len"; }, "");
}

fn main() {}
