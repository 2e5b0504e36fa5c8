mod unknown {
    acl2::include_acl2!("books/clashes.lsp", types = ["paint"], constants = ["*none*"]);
}

mod two_types {
    acl2::include_acl2!("books/clashes.lsp", types = ["a-b", "a_b"], constants = []);
}

mod two_cases_and_two_fields {
    acl2::include_acl2!("books/clashes.lsp", types = ["sign" { "z" as w }], constants = []);
}

mod a_constant_and_a_function {
    acl2::include_acl2!("books/clashes.lsp", types = []);
}

mod a_type_and_a_stobj {
    acl2::include_acl2!("books/clashes.lsp", types = ["a-b" as Store], constants = []);
}

mod with_the_remedies {
    acl2::include_acl2!(
        "books/clashes.lsp",
        types = ["a-b", "a_b" as Other, "sign" { ":plus" as Add, "X_Y" as other }],
        constants = ["*known-p*" as known],
    );
}

fn main() {}
