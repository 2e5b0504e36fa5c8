//! Community books, run here and in live ACL2. `cargo test -- --ignored` runs these.

use std::fs;

use acl2::Value;
use acl2_oracle::acl2::system_books;
use acl2_oracle::project::{cargo, cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::Version;

/// Books of Debian's that use only ACL2's own events.
const PLAIN_BOOKS: [&str; 12] = [
    "data-structures/set-defuns",
    "kestrel/bv/defs-bitwise",
    "kestrel/strings-light/parse-binary-digits",
    "demos/defabsstobj-example-1",
    "misc/dijkstra-shortest-path",
    "ordinals/lexicographic-book",
    "projects/leftist-trees/leftist-tree-sort",
    "projects/regex/regex-chartrans",
    "rtl/rel9/lib/round",
    "textbook/chap11/qsort",
    "workshops/1999/multiplier/spec",
    "workshops/2003/cowles-gamboa-van-baalen_matrix/support/matalg",
];

/// The community's own tests, with how many assertions each has at least.
const TEST_BOOKS: [(&str, usize); 6] = [
    ("kestrel/crypto/sha-2/sha-256-tests", 130),
    ("kestrel/utilities/digits-any-base/core-tests", 70),
    ("std/strings/char-kinds-tests", 50),
    ("kestrel/bv/tests", 40),
    ("kestrel/utilities/osets-tests", 10),
    ("std/strings/base64-tests", 10),
];

fn sweep(version: Version, arguments: &[&str]) {
    let mut command = cargo(&repository(""));
    command.args(["run", "-q", "--release", "-p", "acl2-oracle", "--bin", "sweep", "--"]);
    assert!(command.arg(version.name()).args(arguments).status().unwrap().success());
}

/// `$PLAIN_BOOKS` may name a file that lists other books.
#[test]
#[ignore = "needs ACL2"]
fn books_read_as_source_give_acl2s_answers() {
    let listed = std::env::var_os("PLAIN_BOOKS").map(|file| fs::read_to_string(file).unwrap());
    let books = listed.as_ref().map_or(PLAIN_BOOKS.to_vec(), |listed| listed.lines().collect());
    sweep(Version::NEWEST, &[&["--source"], &books[..]].concat());
}

#[test]
#[ignore = "needs ACL2"]
fn a_slice_of_the_library_sweep() {
    let libraries = ["projects/fm9001/fm9001-spec", "projects/sat/lrat/stobj-based/lrat-checker"];
    sweep(Version::NEWEST, &libraries);
}

/// Makes a function of each assertion, and `(held)` the list of their values.
const COLLECTOR: &str = r#"
    (defmacro collected-assert (form &rest options)
      (declare (ignore options))
      `(make-event
        (let ((name (packn (list 'assertion- (len (table-alist 'assertions (w state)))))))
          `(progn (defun ,name () (declare (xargs :mode :program)) (and ,',form t))
                  (table assertions ',name nil)))))
    (defmacro collected-assert-equal (left right) `(collected-assert (equal ,left ,right)))
"#;
const HELD: &str = r#"
    (in-package "ACL2")
    (make-event `(defun held ()
                   (declare (xargs :mode :program))
                   (list ,@(table-alist 'assertions (w state)))))
"#;

#[test]
#[ignore = "needs ACL2"]
fn the_communitys_assertions_hold() {
    for (book, count) in TEST_BOOKS {
        let source = system_books(Version::NEWEST).join(format!("{book}.lisp"));
        let mut text = String::from_utf8_lossy(&fs::read(&source).unwrap())
            .replace("\n(acl2::assert", "\n(assert");
        for (assertion, collected) in
            [("assert-equal", "assert-equal"), ("assert!", "assert"), ("assert-event", "assert")]
        {
            text = text
                .replace(&format!("\n({assertion}"), &format!("\n(acl2::collected-{collected}"));
        }
        let directory = tempfile::tempdir().unwrap();
        let wrapper = directory.path().join("wrapper.lisp");
        let export = directory.path().join("held.lsp");
        let start = format!(
            "(in-package \"ACL2\") (include-book {book:?} :dir :system) (set-cbd {:?})",
            source.parent().unwrap()
        );
        fs::write(&wrapper, [&start, COLLECTOR, &text, HELD].concat()).unwrap();
        output(cargo_acl2(["export"]).arg(&wrapper).args(["held", "-o"]).arg(&export)).unwrap();
        let printed = output(
            cargo_acl2(["eval", "--non-executable", "runtime", "-e", "(held)"]).arg(&export),
        )
        .unwrap();
        let held = Vec::<bool>::try_from(printed.parse::<Value>().unwrap()).unwrap();
        println!("{book}: {} assertions", held.len());
        assert!(held.len() >= count && !held.contains(&false), "{book}: {held:?}");
    }
}
