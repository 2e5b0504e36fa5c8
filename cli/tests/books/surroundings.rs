//! The commands among odd files, paths and settings of Cargo.

use std::os::unix::fs::FileTypeExt;
use std::process::Command;
use std::{fs, thread};

use acl2_oracle::project::output;

use crate::scene::{Scene, assert_fails_with};

pub const MAIN: &str = "(defun main (arguments state)
    (declare (xargs :mode :program :stobjs state) (ignore arguments))
    (princ$ \"ran\" *standard-co* state))";

/// The fault that this finds shows at once. A build that gets past it is checked to its end.
#[test]
#[ignore = "builds other crates"]
fn build_takes_its_target_from_the_user_and_nothing_from_the_temporary_directory() {
    let mut scene = Scene::new();
    scene.book("top", MAIN);
    scene.script("wrapper", &format!("touch {:?}; exit 1", scene.path("obeyed")));
    let settings = format!("[build]\nrustc-wrapper = {:?}\n", scene.path("wrapper"));
    scene.write("scratch/.cargo/config.toml", &settings);
    scene.set("TMPDIR", scene.path("scratch"));
    let about = output(Command::new(env!("CARGO")).arg("-vV")).unwrap();
    let host = about.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    scene.set("CARGO_BUILD_TARGET", host);
    // Optimising would take minutes.
    scene.set("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
    scene.set("ACL2", "no-such-acl2");
    let built = scene.run("build top.lisp --main main -o program");
    assert!(!scene.path("obeyed").exists());
    built.unwrap();
    assert_eq!(output(&mut Command::new(scene.path("program"))).unwrap(), "ran");
}

#[test]
#[ignore = "needs ACL2"]
fn an_export_goes_into_a_pipe_and_through_a_link() {
    let scene = Scene::new();
    scene.book("top", "(defun f (x) x)");
    let pipe = scene.path("pipe");
    output(Command::new("mkfifo").arg(&pipe)).unwrap();
    let reader = thread::spawn(move || fs::read_to_string(pipe).unwrap());
    scene.run("export top.lisp f -o pipe").unwrap();
    assert!(fs::metadata(scene.path("pipe")).unwrap().file_type().is_fifo());
    let piped = reader.join().unwrap();
    assert_eq!(scene.run("export top.lisp f -o /dev/fd/1").as_deref(), Ok(piped.trim_end()));

    scene.link("link.lsp", "new.lsp");
    scene.run("export top.lisp f -o link.lsp").unwrap();
    assert_eq!(fs::read_to_string(scene.path("new.lsp")).unwrap(), piped);
    scene.link("circle.lsp", "circle.lsp");
    assert_fails_with(scene.run("export top.lisp f -o circle.lsp"), "in a circle");
}

#[test]
#[ignore = "needs ACL2"]
fn a_path_may_have_what_lisp_takes_for_wildcards() {
    let mut scene = Scene::new();
    scene.book("v[1]*?/inner", "(defn one () 1)");
    scene.book("v[1]*?/top", r#"(include-book "inner") (defn run () (one))"#);
    assert_eq!(scene.exported("v[1]*?/top", "(run)").as_deref(), Ok("1"));
    scene.run("test out.lsp --evaluator-only").unwrap();
    // Debian's own ACL2 is on another Lisp, which cannot be told otherwise.
    scene.book("v[1]/top", "(defn run () 1)");
    scene.set("ACL2", "acl2");
    assert_fails_with(scene.exported("v[1]/top", "(run)"), "in a path for wildcards");
}
