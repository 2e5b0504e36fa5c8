//! Saved images. What a command gives with one must be what it gives with `--no-cache`.
//!
//! The community books here are small ones of our own, which the tests can change.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileExt, PermissionsExt};
use std::path::PathBuf;
use std::process::Command;
use std::thread;

use acl2_oracle::repository;
use acl2_runtime::internals::Version;

use crate::scene::{Scene, assert_fails_with, outcome};

const INCLUDE: &str = r#"(include-book "number" :dir :system)"#;

/// The library `number` has what the file `value` had when it was certified.
const NUMBER: &str = r#"
    (make-event
      (er-let* ((forms (read-file "value" state)))
        (value `(defn number-of-library () ,(car forms)))))
    (table order :number t)"#;

fn with_library() -> Scene {
    let mut scene = Scene::new();
    scene.set("CARGO_ACL2_CACHE_DIR", scene.path("cache"));
    scene.set("CARGO_ACL2_CACHE_SIZE", "");
    scene.set("ACL2", scene.path("acl2"));
    scene.book("books/number", NUMBER);
    scene.write("books/value", "1");
    scene.book("top", &format!("{INCLUDE} (defn run () (number-of-library))"));
    install(&scene, Version::NEWEST);
    scene
}

/// Has the script `acl2` run this version, for which it certifies the library.
fn install(scene: &Scene, version: Version) {
    let saved = repository(&format!("target/acl2-{version}/nsaved_acl2"));
    let books = scene.path("books");
    scene.script("acl2", &format!("export ACL2_SYSTEM_BOOKS={books:?}; exec {saved:?}"));
    certify(scene, "books/number", "");
}

fn certify(scene: &Scene, book: &str, portcullis: &str) {
    let (directory, name) = book.rsplit_once('/').unwrap_or((".", book));
    scene.write("typed", &format!("{portcullis} (certify-book {name:?} ? nil)"));
    let mut acl2 = acl2_evidence::acl2::command(&scene.path("acl2"));
    acl2.current_dir(scene.path(directory)).stdin(File::open(scene.path("typed")).unwrap());
    let printed = String::from_utf8_lossy(&acl2.output().unwrap().stdout).into_owned();
    assert!(printed.contains("Step 4"), "{printed}");
}

fn images(scene: &Scene) -> Vec<PathBuf> {
    let Ok(listing) = fs::read_dir(scene.path("cache")) else { return Vec::new() };
    let mut images: Vec<_> = listing.map(|item| item.unwrap().path()).collect();
    images.sort();
    images
}

struct Export {
    text: String,
    notes: String,
}

fn export(scene: &Scene, arguments: &str, file: &str) -> Export {
    let output = scene.command(&format!("export {arguments} -o {file}")).output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{messages}");
    let notes = messages.split_inclusive('\n').filter(|line| !line.starts_with("ACL2: "));
    Export { text: fs::read_to_string(scene.path(file)).unwrap(), notes: notes.collect() }
}

/// Exports with and without the cache. Gives the notes that only the first has.
#[track_caller]
fn assert_same(scene: &Scene, arguments: &str) -> String {
    let cached = export(scene, arguments, "out.lsp");
    let plain = export(scene, &format!("{arguments} --no-cache"), "plain.lsp");
    assert_eq!(cached.text, plain.text);
    cached.notes.strip_suffix(&plain.notes).expect("the same notes").into()
}

#[test]
#[ignore = "needs ACL2"]
fn an_image_keeps_the_order_of_packages_and_tables_and_outlasts_edits() {
    let scene = with_library();
    scene.book("books/later", "(table order :later t) (defn later () 'later::it)");
    certify(&scene, "books/later", r#"(defpkg "LATER" nil)"#);
    scene.book("books/last", "(table order :last t)");
    certify(&scene, "books/last", "");
    let package = r#"(defconst *imports* (cons 'later *acl2-exports*)) (defpkg "MINE" *imports*)"#;
    scene.write("package.lsp", package);
    let portcullis = format!(r#"{INCLUDE} (ld "package.lsp")"#);
    scene.write("top.acl2", &portcullis);
    scene.book("inner", r#"(include-book "later" :dir :system)"#);
    let write_top = |number: u8| {
        let text = format!(
            r#"(in-package "MINE") (include-book "inner")
               (table acl2::order :mine t) (include-book "last" :dir :system)
               (make-event `(defn run () (list {number} (later) ',(table-alist 'acl2::order (w state)))))"#
        );
        scene.write("top.lisp", &text);
    };
    write_top(1);
    export(&scene, "top.lisp --all", "out.lsp");
    let made = images(&scene);
    assert_eq!(made.len(), 1);
    for directory in [&scene.path("cache"), &made[0]] {
        assert_eq!(fs::metadata(directory).unwrap().permissions().mode() & 0o777, 0o700);
    }
    write_top(2);
    assert_eq!(assert_same(&scene, "top.lisp --all"), "");
    scene.run("export --check plain.lsp").unwrap();

    // The portcullis now comes from the certificate, and after an edit from the file again.
    certify(&scene, "inner", "");
    certify(&scene, "top", &portcullis);
    let last_use = || fs::metadata(made[0].join("lock")).unwrap().modified().unwrap();
    let before = last_use();
    assert_eq!(assert_same(&scene, "top.lisp --all"), "");
    assert!(last_use() > before);
    write_top(33);
    assert_fails_with(scene.run("export --check out.lsp"), "no longer matches");
    assert_eq!(assert_same(&scene, "top.lisp --all"), "");
    assert_eq!(images(&scene), made);
}

#[test]
#[ignore = "needs ACL2"]
fn a_library_that_is_recertified_or_changed_is_loaded_again() {
    let scene = with_library();
    let first = export(&scene, "top.lisp run", "out.lsp");
    scene.write("books/value", "2");
    certify(&scene, "books/number", "");
    assert_eq!(assert_same(&scene, "top.lisp run"), "");
    assert_ne!(fs::read_to_string(scene.path("out.lsp")).unwrap(), first.text);
    assert_eq!(images(&scene).len(), 1);

    scene.book("books/number", "(defn number-of-library () 3)");
    assert!(assert_same(&scene, "top.lisp run").contains("as with --no-cache"));
    assert!(images(&scene).is_empty());
}

#[test]
#[ignore = "needs ACL2"]
fn two_runs_at_once_a_damaged_image_and_another_acl2() {
    let scene = with_library();
    let plain = export(&scene, "top.lisp run --no-cache", "plain.lsp");
    assert!(!scene.path("cache").exists());
    let assert_plain = |file| {
        let cached = export(&scene, "top.lisp run", file);
        assert_eq!(cached.text, plain.text);
        cached.notes
    };
    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(assert_plain("one.lsp"), plain.notes));
        assert_eq!(assert_plain("two.lsp"), plain.notes);
    });

    for image in images(&scene) {
        let core = File::options().write(true).open(image.join("image.core")).unwrap();
        core.write_all_at(b"damage", 100_000_000).unwrap();
    }
    assert!(assert_plain("out.lsp").contains("is damaged"));
    assert_eq!(assert_plain("out.lsp"), plain.notes);

    install(&scene, Version::V8_5);
    assert_eq!(assert_same(&scene, "top.lisp run"), "");
    assert_ne!(fs::read_to_string(scene.path("out.lsp")).unwrap(), plain.text);
}

#[test]
#[ignore = "needs ACL2"]
fn where_there_can_be_no_image_a_note_says_why() {
    let mut scene = with_library();
    fs::create_dir(scene.path("cache")).unwrap();
    fs::set_permissions(scene.path("cache"), Permissions::from_mode(0o777)).unwrap();
    assert!(export(&scene, "top.lisp run", "out.lsp").notes.contains("other users can write"));
    assert!(images(&scene).is_empty());

    // Debian's own ACL2 is on another Lisp.
    scene.set("ACL2", "acl2");
    scene.book("top", r#"(include-book "std/portcullis" :dir :system) (defn run () 1)"#);
    assert!(export(&scene, "top.lisp run", "out.lsp").notes.contains("does not run on SBCL"));
}

#[test]
#[ignore = "needs ACL2"]
fn prove_and_test_each_use_an_image() {
    let scene = with_library();
    certify(&scene, "top", "");
    export(&scene, "top.lisp run --no-cache", "out.lsp");
    for (count, command) in ["prove out.lsp", "test out.lsp --evaluator-only"].iter().enumerate() {
        let plain = scene.run(&format!("{command} --no-cache")).unwrap();
        assert_eq!(images(&scene).len(), count);
        assert_eq!(scene.run(command).unwrap(), plain);
        assert_eq!(images(&scene).len(), count + 1);
    }
}

#[test]
fn clean_removes_only_what_the_cache_made() {
    let mut scene = Scene::new();
    scene.set("CARGO_ACL2_CACHE_DIR", scene.path("cache"));
    assert!(scene.run("clean").unwrap().ends_with("removed 0 images, 0 MiB"));
    assert!(!scene.path("cache").exists());

    scene.write("cache/cargo-acl2-image-old/image.core", "");
    scene.write("cache/mine/image.core", "");
    scene.link("cache/cargo-acl2-image-link", "mine");
    fs::set_permissions(scene.path("cache"), Permissions::from_mode(0o777)).unwrap();
    assert_fails_with(scene.run("clean"), "other users can write");
    fs::set_permissions(scene.path("cache"), Permissions::from_mode(0o700)).unwrap();
    assert!(scene.run("clean").unwrap().ends_with("removed 1 image, 0 MiB"));
    assert_eq!(images(&scene).len(), 2);
    assert!(scene.path("cache/mine/image.core").exists());
}

/// By default, `build` compiles in the cache's directory.
#[test]
fn a_build_leaves_the_cache_usable_whatever_the_umask() {
    let mut scene = Scene::new();
    scene.set("CARGO_ACL2_CACHE_DIR", scene.path("cache"));
    scene.book("top", "(defun run () 1)");
    let mut build = Command::new("sh");
    build.args(["-c", r#"umask 002; exec "$0" build top.lisp --c top -o out"#]);
    build.arg(env!("CARGO_BIN_EXE_cargo-acl2")).current_dir(scene.path(""));
    build.env("CARGO_TARGET_DIR", scene.path("cache")).env("CARGO", "false");
    assert_fails_with(outcome(&mut build), "Cargo could not build");
    assert!(scene.path("cache").exists());
    assert!(scene.run("clean").unwrap().ends_with("removed 0 images, 0 MiB"));
}

#[test]
fn bad_settings_are_errors() {
    let mut scene = Scene::new();
    scene.book("top", "");
    assert_fails_with(scene.run("export --check none.lsp --no-cache"), "none.lsp");
    scene.set("CARGO_ACL2_CACHE_SIZE", "much");
    assert_fails_with(scene.run("export top.lisp f -o out.lsp"), "expected a number of bytes");
}
