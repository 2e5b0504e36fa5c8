//! What the commands say, and what `prove` and `test` conclude.

use std::fs;

use acl2_oracle::acl2::executable;
use acl2_oracle::repository;

use crate::scene::{Scene, assert_fails_with, outcome};

#[test]
#[ignore = "needs ACL2"]
fn export_names_the_file_and_the_function_that_cannot_be_run() {
    let scene = Scene::new();
    scene.book("top", "(defstub oracle (x) t) (defun f (x) (oracle x))");
    let output = scene.command("export top.lisp f -o asks.lsp").output().unwrap();
    let notes = String::from_utf8_lossy(&output.stderr);
    assert!(notes.contains("asks.lsp can reach") && notes.contains("ORACLE is constr"), "{notes}");
}

#[test]
fn eval_does_not_advise_exporting_a_macro() {
    let scene = Scene::new();
    scene.link("varint.lsp", repository("examples/acl2/varint.lsp"));
    let error = outcome(scene.command("eval varint.lsp -e").arg("(b* () 1)"));
    assert_fails_with(error, "if it is a macro, use it in a function of the book");
}

#[test]
#[ignore = "needs ACL2"]
fn check_counts_the_functions_of_an_export_and_its_roots() {
    let scene = Scene::new();
    scene.book("top", "(defun h (x) x) (defun g (x) (h x)) (defun f (x) (g x))");
    scene.run("export top.lisp f -o out.lsp").unwrap();
    assert_eq!(scene.run("check out.lsp").as_deref(), Ok("out.lsp: ok, 3 functions, 1 root"));
}

/// Building ACL2(r) would take minutes, so this gives ACL2 that name.
#[test]
#[ignore = "needs ACL2"]
fn export_says_that_acl2r_is_not_supported() {
    let mut scene = Scene::new();
    scene.book("top", "(defun f (x) (< x 1))");
    scene.write("rename", ":q (f-put-global 'acl2-version \"ACL2 Version 8.7(r)\" state) (lp)\n");
    let acl2 = executable(scene.version).unwrap();
    scene.script("acl2r", &format!("cat {:?} - | {acl2:?}", scene.path("rename")));
    scene.set("ACL2", "./acl2r");
    assert_fails_with(scene.run("export top.lisp f -o out.lsp"), "This is ACL2(r)");
}

#[test]
#[ignore = "needs ACL2"]
fn test_calls_the_function_behind_a_macro_with_keywords() {
    let scene = Scene::new();
    scene.book(
        "top",
        "(defun scaled-fn (x by) (declare (xargs :guard (and (natp x) (natp by)))) (* x by))
         (defmacro scaled (x &key (by '10)) `(scaled-fn ,x ,by))
         (add-macro-alias scaled scaled-fn)
         (defstobj counter (total :type integer :initially 0))
         (defun bump-fn (by counter) (declare (xargs :stobjs counter))
           (update-total (+ (ifix by) (total counter)) counter))
         (defmacro bump (counter &key (by '1)) `(bump-fn ,by ,counter))
         (add-macro-alias bump bump-fn)",
    );
    scene.run("export top.lisp scaled bump -o top.lsp").unwrap();
    let report = scene.run("test top.lsp --evaluator-only").unwrap();
    assert!(report.contains("SCALED: 100 calls") && !report.contains("no call"), "{report}");
}

#[test]
#[ignore = "needs ACL2"]
fn prove_accepts_memoizing_only_where_acl2_does_it() {
    let scene = Scene::new();
    scene.book(
        "top",
        "(defun peek (state) (declare (xargs :stobjs state))
           (and (boundp-global 'x state) (f-get-global 'x state)))
         (defn double (x) (cons x x)) (memoize 'double :condition '(consp x))",
    );
    scene.certify("top", "");
    scene.run("export top.lisp peek double -o top.lsp").unwrap();
    scene.run("prove top.lsp").unwrap();
    let export = fs::read_to_string(scene.path("top.lsp")).unwrap();
    let start = "(:function peek (state)";
    scene.write("top.lsp", &export.replace(start, &format!("{start} :memoized t")));
    assert_fails_with(scene.run("prove top.lsp"), "PEEK: it is not memoized in ACL2");
}
