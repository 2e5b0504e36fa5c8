//! A book's types in this edition. Serde's derives allow some lints, so none is forbidden here.

extern crate acl2;

use std::convert::TryFrom;

mod book {
    ::acl2::include_acl2!("../../tests/exports/format-5.lsp", typed);
}

#[test]
fn a_constant_converts_to_its_type() {
    let origin = book::Point::try_from(book::origin()).unwrap();
    assert_eq!(acl2::Value::from(origin), book::origin());
}
