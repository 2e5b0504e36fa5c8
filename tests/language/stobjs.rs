//! Seeded sequences of operations on every kind of stobj give ACL2's answers, in each version.

use std::fs;
use std::path::Path;

use acl2_evidence::compare::{compare, load};
use acl2_oracle::acl2::{conversation, executable};
use acl2_oracle::project::{cargo_acl2, output};
use acl2_runtime::internals::Version;

const FLOATS: &str = "
    (defstobj floats (level :type double-float :initially 0)
      (samples :type (array double-float (2)) :initially 1 :resizable t))";

#[test]
#[ignore = "needs ACL2"]
fn from_source_and_from_an_export() {
    for version in Version::ALL {
        let book = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fields-{version}.lisp"));
        let floats = if version == Version::V8_5 { "" } else { FLOATS };
        fs::write(&book, [include_str!("../data/fields.lisp"), floats].concat()).unwrap();
        let export = book.with_extension("lsp");
        let mut command = cargo_acl2(["export", "--all", "-o"]);
        output(command.arg(&export).arg(&book).env("ACL2", executable(version).unwrap())).unwrap();
        for file in [&book, &export] {
            let acl2 = conversation(version, &format!("(ld {book:?} :ld-skip-proofsp t)"));
            let found = compare(&mut load(file, version).unwrap(), None, acl2, 40, 1).unwrap();
            println!("{}: {found}", file.display());
            assert!(found.disagreements.is_empty(), "{}: {found}", file.display());
            assert!(
                found.functions.len() > 90 && found.on_stobjs > 3000 && found.printing > 10,
                "{found}"
            );
        }
    }
}
