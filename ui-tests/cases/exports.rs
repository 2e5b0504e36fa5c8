mod case_1 {
    acl2::include_acl2!("books/truncated.lsp");
}

mod case_2 {
    acl2::include_acl2!("books/future.lsp");
}

mod case_3 {
    acl2::include_acl2!("books/edited.lsp");
}

fn main() {}
