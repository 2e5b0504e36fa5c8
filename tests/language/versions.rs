//! What we assume of each version of ACL2 is what its source says.
//!
//! `scripts/record sources` takes a fingerprint of each definition that we implement or rely on.
//! When a new version is added, these tests list what has changed in it.

use std::collections::BTreeSet;
use std::fs;

use acl2::{Symbol, Value};
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::{conversation, executable};
use acl2_oracle::project::{cargo_acl2, output};
use acl2_oracle::{repository, sources};
use acl2_runtime::internals::Packages;
use acl2_runtime::internals::Version::{self, V8_5, V8_6, V8_7};

/// Each definition that is not as in the version before, with what we make of that.
const CHANGES: &[(Version, &str, &str)] = &[
    (
        V8_6,
        "followed, through the dialect: letters beyond ASCII",
        "alpha-char-p assoc-string-equal char-downcase char-equal char-upcase lower-case-p search-fn
         string-downcase string-equal string-upcase upper-case-p",
    ),
    (
        V8_6,
        "followed, through the dialect: wider fixnums and arrays",
        "aref1 aref2 array1p array2p aset1 aset1-trusted aset2 bounded-integer-alistp
         bounded-integer-alistp2 compress1 compress2 default dimensions fixnum-bound header
         maximum-length maybe-flush-and-compress1 the-fixnum zpf",
    ),
    (
        V8_6,
        "followed, through the dialect: the rest",
        "*acl2-exports* :features append$ append$+ explode-atom packn packn-pos packn1 sum$ sum$+
         tails :fancy-for-loops",
    ),
    (
        V8_6,
        "accepts more, as we do for every version",
        "*xargs-keywords* defabsstobj ec-call the translate-declaration-to-guard1-gen",
    ),
    (V8_6, "an export has the definition, and both shapes of it are compiled", "do$ :do-loops"),
    (
        V8_6,
        "on state: a fuller guard or one more option, with the same results within the guard",
        "cbd-fn delete-file$ error-fms-channel fmt fmt! fmt-abbrev1 fmt-ctx fmt-in-ctx fmt1 fmt1!
         fmt1!-to-string-fn fmt1-to-string-fn main-timer ppr prin1$ read-file read-file-into-string
         read-file-into-string2 set-fmt-hard-right-margin set-fmt-soft-right-margin spaces",
    ),
    (
        V8_6,
        "on state: changed only for iprinting, or for a state that is a list, which we refuse",
        "boundp-global1 iprint-oracle-updates open-input-channel-p1 \
         open-output-channel-p1 read-object",
    ),
    (V8_6, "an export has the definition", "fix-stobj-array-type ilks-plist-worldp state-p1"),
    (
        V8_6,
        "written in another way, with the same results",
        "all-vars case-match evisc-tuple intersection$ make-character-list position-eql-exec
         position-equal pseudo-term-listp pseudo-termp state-global-let* stobj-let",
    ),
    (
        V8_6,
        "changed only in how it is checked, proved or reported",
        "defbadge defexec defstub defun-inline defun-notinline defun-nx defun-sk defund-inline
         defund-notinline defund-nx defwarrant memoize mutual-recursion verify-guards with-output
         with-output!",
    ),
    (
        V8_7,
        "followed, through the dialect",
        "*acl2-exports* char-upcase lower-case-p string-upcase \
         :hash-table-fields :stobj-table-fields",
    ),
    (
        V8_7,
        "on state: changed only for a state that is a list, which we refuse",
        "boundp-global1 open-input-channel-p1 open-output-channel-p1",
    ),
    (V8_7, "written in another way, with the same results", "state-global-let*"),
    (V8_7, "an export has the definition", "do$ may-need-slashes-fn state-p1"),
    (
        V8_7,
        "changed only in how it is checked, proved or reported",
        "defabsstobj defun-nx defund-nx mutual-recursion swap-stobjs",
    ),
];

#[test]
fn every_change_in_acl2s_source_is_accounted_for() {
    let mut changed = BTreeSet::new();
    for (name, fingerprints) in sources::recorded().unwrap() {
        for (pair, version) in fingerprints.windows(2).zip(&Version::ALL[1..]) {
            if matches!(pair, [Some(before), Some(after)] if before != after) {
                changed.insert((*version, name));
            }
        }
    }
    let names = |&(version, _, names): &(Version, &str, &'static str)| {
        names.split_whitespace().map(move |name| (version, name.parse::<Symbol>().unwrap()))
    };
    let accounted: BTreeSet<_> = CHANGES.iter().flat_map(names).collect();
    assert_eq!(&changed - &accounted, BTreeSet::new(), "these have changed");
    assert_eq!(&accounted - &changed, BTreeSet::new(), "these have not changed");
}

#[test]
fn we_provide_a_name_in_just_the_versions_that_have_it() {
    // ACL2's translator knows these itself, so they have no definition to compare.
    let special = "declare flet lambda lambda$ let loop$ macrolet quote with-local-stobj";
    let recorded = sources::recorded().unwrap();
    assert_eq!(Vec::from_iter(recorded.iter().map(|(name, _)| *name)), sources::names().unwrap());
    let provided = sources::provided();
    let is_provided = |name: &Symbol| provided.contains(name);
    for (name, fingerprints) in recorded.into_iter().filter(|(name, _)| is_provided(name)) {
        let is_special = special.split(' ').any(|it| it.parse::<Symbol>().unwrap() == name);
        let ours = Version::ALL.map(|it| Version::range_with(name).contains(&it) && !is_special);
        assert_eq!(Vec::from_iter(fingerprints.iter().map(Option::is_some)), ours, "{name}");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn the_recorded_fingerprints_are_current() {
    for (file, current) in
        [(sources::SOURCES, sources::all()), (sources::BUILT_INS, sources::built_ins())]
    {
        let recorded = fs::read_to_string(repository(file)).unwrap();
        let current = current.unwrap();
        let [recorded, current] =
            [&recorded, &current].map(|text| BTreeSet::from_iter(text.lines()));
        assert_eq!(&current ^ &recorded, BTreeSet::new(), "{file}");
    }
}

/// ACL2's own functions in logic mode that the exporter has no code for.
fn refused_by_the_exporter(version: Version) -> BTreeSet<Value> {
    let setup = format!("(include-book {:?})", repository("cli/book/exporter"));
    let definition = "(defun refused (names special wrld)
        (declare (xargs :mode :program))
        (and names
             (let* ((name (car names))
                    (node (and (getpropc name 'predefined nil wrld) (logicp name wrld)
                               (a2rs-node name special wrld))))
               (append (and (a2rs-obstacle node) (list name))
                       (refused (cdr names) special wrld)))))
        (refused (a2rs-symbols-with 'formals (w state)) (a2rs-special-functions state) (w state))";
    let answers = conversation(version, &setup).ask(definition.as_bytes(), &Packages::default());
    let [_, (Answer::Value(names), _)] = &answers.unwrap()[..] else {
        panic!("no answer from {version}")
    };
    names.iter().cloned().collect()
}

#[test]
#[ignore = "needs ACL2"]
fn later_versions_have_no_more_functions_that_we_refuse() {
    let mut known = refused_by_the_exporter(V8_5);
    assert!((20..50).contains(&known.len()), "{known:?}");
    // These are parts of the prover's debugger, of wormholes and of iprinting.
    let added = "brr-near-missp brr-evisc-tuple-oracle-update get-persistent-whs iprint-ar-aref1
                 iprint-oracle-updates sync-ephemeral-whs-with-persistent-whs";
    known.extend(added.split_whitespace().map(|name| name.parse::<Value>().unwrap()));
    for version in [V8_6, V8_7] {
        assert_eq!(&refused_by_the_exporter(version) - &known, BTreeSet::new(), "{version}");
    }
}

/// Exports `roots` from a book with this text, and gives the directory that has `book.lisp` and
/// `book.lsp`.
fn export(version: Version, text: &str, roots: &str) -> anyhow::Result<tempfile::TempDir> {
    let directory = tempfile::tempdir()?;
    let book = directory.path().join("book.lisp");
    fs::write(&book, format!("(in-package \"ACL2\") {text}"))?;
    let mut command = cargo_acl2(["export"]);
    command.arg(&book).args([roots, "-o"]).arg(book.with_extension("lsp"));
    output(command.env("ACL2", executable(version)?)).map(|_| directory)
}

fn eval(directory: &tempfile::TempDir, form: &str) -> String {
    output(cargo_acl2(["eval", "-e", form]).arg(directory.path().join("book.lsp"))).unwrap()
}

/// A later release may define a function in another way. Redefining one has the same effect.
#[test]
#[ignore = "needs ACL2"]
fn a_built_in_does_not_stand_for_a_definition_that_we_have_not_compared() {
    let redefining = |name| {
        format!(
            "(defttag t) (set-ld-redefinition-action '(:doit! . :overwrite) state)
             (defun {name} (x y) (declare (xargs :guard t)) (list x y))
             (defun f () ({name} 7 2))"
        )
    };
    for version in Version::ALL {
        assert_eq!(
            eval(&export(version, &redefining("intersectp-eql-exec"), "f").unwrap(), "(f)"),
            "(7 2)\n"
        );
        let with_raw_lisp = export(version, &redefining("nonnegative-integer-quotient"), "f");
        assert_eq!(eval(&with_raw_lisp.unwrap(), "(f)"), "(7 2)\n");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn an_export_is_checked_by_any_version() {
    let text = "(include-book \"projects/apply/top\" :dir :system)
        (defstobj store (index :type (hash-table equal)))
        (defun f (s store)
          (declare (xargs :stobjs store))
          (list (index-count store) (string-upcase s) (search \"b\" s)
                (loop$ for i from 1 to 3 collect (cons i s))
                (loop$ with n = 2 do :measure (nfix n) (if (zp n) (return s) (setq n (1- n))))))";
    let check = |directory: &tempfile::TempDir, version| {
        let mut command = cargo_acl2(["export", "--check"]);
        output(command.arg(directory.path().join("book.lsp")).env("ACL2", executable(version)?))
    };
    // 8.7 has one more function for it.
    let table = export(V8_5, "(defstobj store (index :type (hash-table eq)))", "--all").unwrap();
    check(&table, V8_7).unwrap();
    for made_by in [V8_5, V8_7] {
        let directory = export(made_by, text, "f").unwrap();
        for version in Version::ALL {
            check(&directory, version).unwrap();
        }
        for (old, new) in [("to 3", "to 4"), ("(return s)", "(return n)")] {
            let edited = format!("(in-package \"ACL2\") {}", text.replace(old, new));
            fs::write(directory.path().join("book.lisp"), edited).unwrap();
            let error = check(&directory, V8_6).unwrap_err().to_string();
            assert!(error.contains("(:function f"), "{error}");
        }
    }
}

/// On SBCL, 8.6 gives a character with the code 376 as the capital of the one with 255.
#[test]
#[ignore = "needs ACL2"]
fn a_character_that_acl2_should_not_have_is_never_written() {
    let text = "(defconst *c* (char-upcase (code-char 255))) (defun f () *c*)";
    let error = export(V8_6, text, "f").unwrap_err().to_string();
    assert!(error.contains("character"), "{error}");
    assert_eq!(eval(&export(V8_7, text, "f").unwrap(), "(char-code (f))"), "255\n");
}

#[test]
#[ignore = "needs ACL2"]
fn a_book_that_is_not_certified_is_named() {
    let directory = tempfile::tempdir().unwrap();
    let file = |name| directory.path().join(name);
    fs::write(file("inner.lisp"), "(in-package \"ACL2\") (defun g (x) x)").unwrap();
    fs::write(file("top.lisp"), "(in-package \"ACL2\") (include-book \"inner\")").unwrap();
    for version in Version::ALL {
        let mut command = cargo_acl2(["export"]);
        command.arg(file("top.lisp")).args(["g", "-o"]).arg(file("top.lsp"));
        let notes = command.env("ACL2", executable(version).unwrap()).output().unwrap().stderr;
        let notes = String::from_utf8(notes).unwrap();
        assert!(["top", "inner", "not certified"].iter().all(|it| notes.contains(it)), "{notes}");
    }
}
