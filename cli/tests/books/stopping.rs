//! A command that gets a signal leaves no process behind, and unless that is SIGKILL, no file.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use acl2_oracle::acl2::executable;
use acl2_oracle::project::output;

use crate::scene::Scene;
use crate::surroundings::MAIN;

const SIGINT: i32 = 2;
const SIGKILL: i32 = 9;
const SIGTERM: i32 = 15;

/// Every process that a command starts inherits this variable.
const MARK: &str = "STOPPING_TEST";

/// The id and the name of each process that has come from a command in `scene`.
fn processes(scene: &Scene) -> Vec<(String, String)> {
    let mark = format!("{MARK}={}", scene.path("").display());
    let mut found = Vec::new();
    for entry in fs::read_dir("/proc").unwrap().flatten() {
        let read = |name| fs::read(entry.path().join(name)).unwrap_or_default();
        if read("environ").split(|&byte| byte == 0).any(|it| it == mark.as_bytes()) {
            let name = String::from_utf8_lossy(&read("comm")).trim().to_owned();
            found.push((entry.file_name().into_string().unwrap(), name));
        }
    }
    found
}

fn comes_true(seconds: u64, condition: impl Fn() -> bool) -> bool {
    let deadline = Instant::now() + Duration::from_secs(seconds);
    while !condition() && Instant::now() < deadline {
        thread::sleep(Duration::from_millis(20));
    }
    condition()
}

fn kill(signal: i32, id: &str) -> anyhow::Result<String> {
    output(Command::new("sh").args(["-c", &format!("kill -{signal} {id}")]))
}

fn names_in(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

/// Sends each signal to the command once it has made the file `busy`.
fn assert_stops_cleanly(scene: &Scene, arguments: &str) {
    for signal in [SIGINT, SIGTERM, SIGKILL] {
        let temporary = tempfile::tempdir().unwrap();
        _ = fs::remove_file(scene.path("busy"));
        let mut command = scene.command(arguments);
        command.env(MARK, scene.path("")).env("TMPDIR", temporary.path());
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let was_busy = comes_true(60, || scene.path("busy").exists());
        kill(signal, &child.id().to_string()).unwrap();
        let status = child.wait().unwrap();
        let files = names_in(temporary.path());
        comes_true(5, || processes(scene).is_empty());
        let survivors = processes(scene);
        for (id, _) in &survivors {
            _ = kill(SIGKILL, id);
        }
        assert!(was_busy, "`{arguments}` never got to work");
        assert_eq!(status.signal(), Some(signal), "`{arguments}`");
        assert_eq!(survivors, [], "`{arguments}`, signal {signal}");
        assert!(signal == SIGKILL || files.is_empty(), "`{arguments}` left {files:?}");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_ends_with_the_command() {
    let mut scene = Scene::new();
    // Under a command that is to be stopped, including the book never ends.
    let trap = format!(
        "(defun spin (n) (declare (xargs :mode :program)) (if (< n 0) 0 (spin (mod (1+ n) 9))))
         (make-event
           (er-let* ((is-set (getenv$ {MARK:?} state)))
             (prog2$ (and is-set (prog2$ (cw \"~%BUSY~%\") (spin 0))) (value '(value-triple nil))))
           :check-expansion t)"
    );
    scene.book("top", &format!("{trap} {MAIN} (defn f (x) x)"));
    scene.certify("top", "");
    scene.run("export top.lisp f -o top.lsp").unwrap();
    // As under many a wrapper, ACL2 is then a grandchild.
    let acl2 = executable(scene.version).unwrap();
    let busy = scene.path("busy");
    let watcher = format!("while read -r line; do [ \"$line\" != BUSY ] || touch {busy:?}; done");
    scene.script("wrapper", &format!("{acl2:?} | {watcher}"));
    scene.set("ACL2", scene.path("wrapper"));
    for arguments in [
        "export top.lisp f -o new.lsp",
        "export --check top.lsp",
        "build top.lisp --main main -o program",
        "prove top.lsp",
        "test top.lsp --evaluator-only",
    ] {
        assert_stops_cleanly(&scene, arguments);
    }
}

#[test]
#[ignore = "builds other crates"]
fn cargo_and_its_compilers_end_with_the_command() {
    let mut scene = Scene::new();
    scene.book("top", &format!("{MAIN} (defn f (x) x)"));
    // It answers Cargo's questions, but compiles for ever.
    let compile = format!("touch {:?} \"$TMPDIR/object\"; sleep 600; exit 1", scene.path("busy"));
    scene.script("wrapper", &format!("case \"$*\" in *--emit*) {compile} ;; esac; exec \"$@\""));
    scene.set("RUSTC_WRAPPER", scene.path("wrapper"));
    scene.set("CARGO_TARGET_DIR", scene.path("target"));
    scene.set("ACL2", "no-such-acl2");
    assert_stops_cleanly(&scene, "build top.lisp --main main -o program");
    assert_stops_cleanly(&scene, "test top.lisp");
}
