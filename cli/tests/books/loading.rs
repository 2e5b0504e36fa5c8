//! Which book is loaded, and with what.

use std::fs;

use acl2_oracle::project::{Project, output};
use acl2_runtime::internals::Version;

use crate::scene::{Scene, answers, assert_fails_with, outcome, question};

const BASE: &str = "(defstub pick () t) (defn one () 1) (defn two () 2) (defattach pick one)";
const USES_BASE: &str = r#"(include-book "base") (defn run () (pick))"#;

/// Its `width` is 32 if `make-event` has seen the local event, and otherwise 8.
const WIDTH: &str = "(local (table widths :word 32))
    (make-event `(defn width () ,(or (cdr (assoc :word (table-alist 'widths (w state)))) 8)))";

#[test]
#[ignore = "needs ACL2"]
fn a_linked_book_has_the_neighbours_of_its_target_from_8_6_on() {
    let mut scene = Scene::new();
    scene.book("real/limits", "(defun limit () 10)");
    scene.book("here/limits", "(defun limit () 99)");
    scene.book("real/top", r#"(include-book "limits") (defun run () (limit))"#);
    scene.link("here/top.lisp", "../real/top.lisp");
    scene.assert_all_give("here/top", "(run)", "10");
    scene.run("export --check out.lsp").unwrap();

    scene.version = Version::V8_5;
    let expected = Ok(scene.real("here/top", "(run)"));
    assert_eq!(scene.run("eval here/top.lisp --acl2-version 8.5 -e (run)"), expected);
    assert_eq!(scene.exported("here/top", "(run)"), expected);
}

#[test]
#[ignore = "needs ACL2"]
fn a_book_directory_ends_with_its_book() {
    let scene = Scene::new();
    scene.book("mine/limits", "(defun limit () 10)");
    scene.book("theirs/limits", "(defun limit () 99)");
    scene.book("other", r#"(add-include-book-dir :lib "theirs")"#);
    scene.book(
        "top",
        r#"(add-include-book-dir :lib "mine")
           (include-book "other") (include-book "limits" :dir :lib)"#,
    );
    let uncertified = [scene.source("top", "(limit)"), scene.exported("top", "(limit)")];
    for book in ["mine/limits", "other", "top"] {
        scene.certify(book, "");
    }
    scene.assert_all_give("top", "(limit)", "10");
    assert_eq!(uncertified, [Ok("10".into()), Ok("10".into())]);
}

#[test]
#[ignore = "needs ACL2"]
fn the_portcullis_comes_from_the_certificate() {
    // The second has ACL2 write its certificates as text.
    for setting in ["", "(set-serialize-character-system nil)"] {
        let scene = Scene::new();
        scene.book("base", BASE);
        scene.book("top", USES_BASE);
        scene.certify("base", "");
        scene.certify("top", &format!(r#"{setting} (include-book "base") (defattach pick two)"#));
        scene.assert_all_give("top", "(run)", "2");
        scene.write("top.acl2", r#"(include-book "base") (defattach pick one)"#);
        scene.assert_all_give("top", "(run)", "2");

        fs::remove_file(scene.path("top.acl2")).unwrap();
        scene.book("top", &format!("{USES_BASE} ; The certificate is now out of date."));
        scene.assert_all_give("top", "(run)", "2");
        // That leaves the `.port` file.
        fs::remove_file(scene.path("top.cert")).unwrap();
        scene.assert_all_give("top", "(run)", "2");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn a_local_command_is_no_part_of_the_portcullis() {
    let scene = Scene::new();
    scene.book("base", BASE);
    scene.book("top", USES_BASE);
    scene.certify("base", "");
    scene.write("top.acl2", r#"(include-book "base") (local (defattach pick two))"#);
    let uncertified = scene.exported("top", "(run)");
    scene.certify("top", r#"(ld "top.acl2")"#);
    scene.assert_all_give("top", "(run)", "1");
    assert_eq!(uncertified.as_deref(), Ok("1"));
}

#[test]
#[ignore = "needs ACL2"]
fn a_book_that_has_changed_takes_its_acl2_file() {
    let scene = Scene::new();
    scene.book("top", "(defn run () 1)");
    scene.certify("top", "");
    scene.write("top.acl2", r#"(defpkg "NEW" nil)"#);
    scene.book("top", "(defn run () 'new::name)");
    let outdated = [scene.source("top", "(run)"), scene.exported("top", "(run)")];
    scene.certify("top", r#"(ld "top.acl2")"#);
    let expected = Ok(scene.real("top", "(run)"));
    assert_eq!(outdated, [expected.clone(), expected]);
}

#[test]
#[ignore = "needs ACL2"]
fn make_event_sees_local_events_whether_or_not_the_book_is_certified() {
    let in_encapsulate = format!("(encapsulate () {WIDTH})");
    let in_macro = format!("(defmacro both () '(progn {WIDTH})) (both)");
    let cases =
        [(WIDTH, Version::V8_5), (&in_encapsulate, Version::V8_6), (&in_macro, Version::V8_7)];
    for (events, version) in cases {
        let mut scene = Scene::new();
        scene.version = version;
        scene.book("inner", events);
        scene.book("top", r#"(include-book "inner") (defn run () (width))"#);
        assert_eq!(scene.exported("inner", "(width)").as_deref(), Ok("32"), "{events}");
        assert_eq!(scene.exported("top", "(run)").as_deref(), Ok("32"), "{events}");
        assert_fails_with(scene.source("top", "(run)"), "MAKE-EVENT needs the prover's world");
        scene.certify("inner", "");
        scene.certify("top", "");
        scene.run("export --check out.lsp").unwrap();
        scene.assert_all_give("top", "(run)", "32");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn a_local_book_that_is_missing_does_not_stop_an_export() {
    let scene = Scene::new();
    scene.book("top", r#"(local (include-book "absent")) (make-event '(defn run () 1))"#);
    let output = scene.command("export top.lisp run -o out.lsp").output().unwrap();
    let notes = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && notes.contains("certify the book to be sure"), "{notes}");
    assert_eq!(scene.run("eval out.lsp -e (run)"), Ok(scene.real("top", "(run)")));
}

#[test]
#[ignore = "needs ACL2"]
fn a_make_event_may_expect_a_proof_to_fail() {
    let scene = Scene::new();
    scene.book(
        "top",
        "(make-event (mv-let (failed value state) (thm (equal 1 2))
                       (declare (ignore value))
                       (mv (not failed) '(defn run () 1) state)))",
    );
    let uncertified = scene.exported("top", "(run)");
    scene.certify("top", "");
    assert_eq!(uncertified, Ok(scene.real("top", "(run)")));
}

#[test]
#[ignore = "needs ACL2"]
fn source_takes_expansions_only_from_a_current_certificate() {
    // With `nil`, a certificate has a checksum in place of the length and the date.
    for has_dates in ["t", "nil"] {
        let scene = Scene::new();
        let atoms = r#"(defconst *atoms* '(0 -7 123456789012345678901234567890 -2/3
                                            #c(1/2 3) #\a "é" :k))"#;
        scene.book("top", &format!("{atoms} {WIDTH}"));
        scene
            .certify("top", &format!(r#"(assign book-hash-alistp {has_dates}) (defpkg "P" '(a))"#));
        assert_eq!(scene.source("top", "(width)"), Ok(scene.real("top", "(width)")));
        scene.book("top", &format!("{atoms} {}", WIDTH.replace("32", "128")));
        assert_fails_with(scene.source("top", "(width)"), "it is out of date");
        assert_eq!(scene.exported("top", "(width)").as_deref(), Ok("128"));
    }
}

#[test]
#[ignore = "needs ACL2"]
fn source_does_not_lose_what_an_expansion_says_of_how_to_run() {
    let scene = Scene::new();
    scene.book("top", "(defn f (x) x) (make-event '(memoize 'f))");
    scene.certify("top", "");
    assert_fails_with(scene.source("top", "(f 1)"), "can change MEMOIZE-TABLE here");
}

#[test]
#[ignore = "needs ACL2"]
fn an_acl2_file_may_visit_raw_lisp() {
    let scene = Scene::new();
    scene.book("top", "(defn run () (list 'p::a))");
    let commands = r#"(value :q) (lp) :q (defun run () 2) (lp) :set-state-ok t (defpkg "P" nil)"#;
    scene.write("top.acl2", &format!(r#"{commands} (certify-book "top" ?)"#));
    let uncertified = [scene.source("top", "(run)"), scene.exported("top", "(run)")];
    scene.certify("top", &commands.replace("(defun run () 2)", ""));
    scene.assert_all_give("top", "(run)", "(P::A)");
    assert_eq!(uncertified, [Ok("(P::A)".into()), Ok("(P::A)".into())]);
}

#[test]
#[ignore = "needs ACL2"]
fn source_does_without_the_packages_of_a_portcullis_that_it_does_not_use() {
    let scene = Scene::new();
    scene.book("top", "(defn run () 1)");
    scene.certify("top", r#"(include-book "std/portcullis" :dir :system)"#);
    let mut command = scene.command("eval top.lisp -e (run)");
    assert_eq!(outcome(command.env_remove("ACL2_SYSTEM_BOOKS")), Ok("1".into()));
}

#[test]
#[ignore = "needs ACL2"]
fn a_shared_acl2_file_may_include_a_book_beside_it() {
    let mut scene = Scene::new();
    scene.write("cert.acl2", r#"(include-book "base") (defstobj st field) (defpkg "P" nil)"#);
    scene.book("base", "(defn one () 1)");
    scene.book("middle", "(defn name () 'p::a)");
    scene.book("top", r#"(include-book "middle") (defn run () (list (one) (name)))"#);
    for version in Version::ALL {
        scene.version = version;
        let expected =
            answers(&scene.type_in(&format!(
                r#"(ld "cert.acl2") (include-book "top") {}"#,
                question("(run)")
            )));
        assert_eq!(scene.source("top", "(run)").as_ref(), Ok(&expected[0]));
        assert_eq!(scene.exported("top", "(run)").as_ref(), Ok(&expected[0]));
    }
}

#[test]
fn source_does_not_pass_over_undoing() {
    let scene = Scene::new();
    scene.book("base", BASE);
    scene.book("top", USES_BASE);
    scene.write("top.acl2", r#"(include-book "base") (defattach pick two) :u"#);
    assert_fails_with(scene.source("top", "(run)"), "U is not an event that can be read");
}

#[test]
#[ignore = "needs ACL2"]
fn the_file_of_projects_may_have_a_relative_path() {
    let mut scene = Scene::new();
    scene.book("lib/base", "(defn one () 1)");
    scene.book("top", r#"(include-book "base" :dir :lib) (defn run () (one))"#);
    scene.write("settings/projects", ":LIB \"../lib\"\n");
    scene.set("ACL2_PROJECTS", "settings/projects");
    assert_eq!(scene.exported("top", "(run)").as_deref(), Ok("1"));
    scene.assert_all_give("top", "(run)", "1");
    scene.certify("lib/base", "");
    scene.certify("top", "");
    scene.run("prove out.lsp").unwrap();
    scene.run("test out.lsp --evaluator-only").unwrap();
}

#[test]
#[ignore = "needs ACL2"]
fn cargo_builds_again_when_the_certificate_changes() {
    let mut scene = Scene::new();
    scene.book("top", "(defun bound () (fixnum-bound))");
    let project = Project::new("recertified").unwrap();
    let main = format!(
        r#"acl2::include_acl2!({:?}); fn main() {{ print!("{{}}", bound().unwrap()); }}"#,
        scene.path("top.lisp")
    );
    project.write("src/main.rs", main).unwrap();
    for version in [Version::V8_5, Version::V8_7] {
        scene.version = version;
        scene.certify("top", "");
        let ours = output(&mut project.build(false).unwrap()).unwrap();
        assert_eq!(ours, scene.real("top", "(bound)"));
    }
}

#[test]
#[ignore = "needs ACL2"]
fn source_may_include_the_arithmetic_library() {
    let scene = Scene::new();
    scene.book(
        "top",
        r#"(include-book "arithmetic-5/top" :dir :system)
           (defun ones (n) (if (zp n) 0 (+ (mod n 2) (ones (floor n 2)))))"#,
    );
    assert_eq!(scene.source("top", "(ones 255)").as_deref(), Ok("8"));
}

#[test]
fn source_passes_over_a_make_event_that_only_prints() {
    let scene = Scene::new();
    scene.book("top", r#"(make-event (prog2$ (cw "Hello.") '(value-triple nil))) (defn f () 1)"#);
    assert_eq!(scene.source("top", "(f)").as_deref(), Ok("1"));
}

#[test]
#[ignore = "needs ACL2"]
fn a_file_for_ld_may_have_keyword_commands() {
    let scene = Scene::new();
    scene.book(
        "top",
        ":set-state-ok t (defun twice (x state) (mv (* 2 x) state))
         :program (defun run () (mbe :logic 'logic :exec 'exec)) :pe run :logic",
    );
    let printed = scene.type_in(&format!("(ld \"top.lisp\") {}", question("(run)")));
    let expected = Ok(answers(&printed).remove(0));
    assert_eq!(scene.source("top", "(run)"), expected);
    assert_eq!(scene.exported("top", "(run)"), expected);
    scene.book("top", ":oops");
    assert_fails_with(scene.source("top", "1"), "the keyword command :OOPS cannot be read");
}
