//! The wallet of the community books as a command, beside the same in ACL2. `cargo test -- --ignored`
//! runs this.

use std::fs;
use std::path::Path;
use std::process::Command;

use acl2_evidence::acl2::command;
use acl2_oracle::acl2::with_books_of;
use acl2_oracle::project::{build_program, output};
use acl2_oracle::repository;
use acl2_runtime::internals::Version;

const DRIVER: &str = "tests/programs/wallet-main.lisp";
const MNEMONIC: &str = "abandon abandon abandon abandon abandon abandon abandon abandon abandon \
    abandon abandon about";
const RECIPIENT: &str = "3535353535353535353535353535353535353535";

/// What the command prints in ACL2. Debian lacks the raw Lisp of `oslib`, so this gives ACL2 the
/// little that the wallet needs of it.
fn in_acl2(image: &Path, directory: &Path, arguments: &[&str]) -> String {
    let arguments: Vec<_> = arguments.iter().map(|word| format!("{word:?}")).collect();
    let input = tempfile::NamedTempFile::new().unwrap();
    let forms = format!(
        "(ld {:?})
         :q
         (defun oslib::file-kind-fn (path follow state)
           (declare (ignore follow))
           (mv nil (and (probe-file path) :regular-file) state))
         (progn (princ \"<<<\") (main '({}) *the-live-state*) (princ \">>>\") (values))",
        repository(DRIVER),
        arguments.join(" ")
    );
    fs::write(&input, forms).unwrap();
    let printed = output(command(image).current_dir(directory).stdin(input.reopen().unwrap()));
    let printed = printed.unwrap();
    let marked = printed.split_once("<<<").and_then(|(_, rest)| rest.split_once(">>>"));
    marked.unwrap_or_else(|| panic!("{printed}")).0.into()
}

#[test]
#[ignore = "needs ACL2"]
fn a_driver_is_a_wallet_that_shares_its_file_with_acl2() {
    let image = with_books_of(Version::V8_7, &repository(DRIVER)).unwrap();
    let wallet = build_program("wallet-main", &image, &["--non-executable", "runtime"]).unwrap();
    let [ours, theirs] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let [our_file, their_file] = [&ours, &theirs].map(|it| it.path().join("wallet-state"));
    let run = |arguments: &[&str]| output(Command::new(&wallet).args(arguments).current_dir(&ours));
    let agree = |arguments: &[&str]| {
        let printed = run(arguments).unwrap();
        assert_eq!(printed, in_acl2(&image, theirs.path(), arguments));
        printed
    };
    let exchange_files = || {
        let [our_bytes, their_bytes] = [&our_file, &their_file].map(|it| fs::read(it).unwrap());
        fs::write(&our_file, their_bytes).unwrap();
        fs::write(&their_file, our_bytes).unwrap();
    };

    agree(&["next-key"]);
    agree(&["init-from-mnemonic", MNEMONIC, ""]);
    exchange_files();
    assert!(agree(&["next-key"]).contains("881A3E1F684A9E40EF1C90B36C70A2D1273CAEB0"));
    exchange_files();
    agree(&["next-key"]);
    let sign = ["sign", "9", "20000000000", "21000", RECIPIENT, "1000000000000000000", "", "1"];
    assert!(agree(&sign).contains("successfully signed"));
    agree(&["init-from-entropy", &"7F".repeat(16), "phrase"]);

    let whole = fs::read(&our_file).unwrap();
    fs::write(&our_file, &whole[..whole.len() / 2]).unwrap();
    let error = run(&["next-key"]).unwrap_err().to_string();
    assert!(error.contains("cannot read wallet-state as a serialized object"), "{error}");
}
