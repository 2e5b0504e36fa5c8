//! Each file in `cases/` fails to compile with the errors recorded beside it.
//!
//! `TRYBUILD=overwrite cargo test -p acl2-ui-tests` records them again.

use std::fs;
use std::path::Path;

#[test]
fn diagnostics() {
    // trybuild compiles the cases in a crate of its own, and paths start at that crate's manifest.
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/acl2-ui-tests");
    let books = project.join("books");
    fs::create_dir_all(&books).unwrap();
    for book in fs::read_dir("cases/books").unwrap().map(Result::unwrap) {
        fs::copy(book.path(), books.join(book.file_name())).unwrap();
    }
    // That crate gets the workspace's profile, but no case runs long enough for optimising to pay.
    let unoptimised =
        "[profile.dev.package]\nacl2-runtime.opt-level = 0\nnum-bigint.opt-level = 0\n";
    fs::create_dir_all(project.join(".cargo")).unwrap();
    fs::write(project.join(".cargo/config.toml"), unoptimised).unwrap();
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
