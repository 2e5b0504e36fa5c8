mod case_1 {
    acl2::include_acl2!("books/missing.lsp", signatures = { pub fn f(n: u32) -> u32 = "f"; });
}

mod case_2 {
    acl2::include_acl2!("books/missing.lsp", signatures = { pub fn f(to: &mut Till, from: &Till) = "f"; });
}

fn main() {
    case_1::f(1).unwrap();
}
