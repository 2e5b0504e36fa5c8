//! Crates outside this repository. These tests build, so `cargo test -- --ignored` runs them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use acl2_oracle::project::{Project, cargo, output};
use acl2_oracle::repository;

use crate::links::dead_links;

/// Follows `docs/guide.md` in a new crate that knows ours as `prover`. `install` says where the
/// command comes from.
fn follow_the_guide(directory: &Path, dependency: &str, install: &[&str]) {
    let guide = fs::read_to_string(repository("docs/guide.md")).unwrap();
    let block = |language: &str, containing: &str| {
        let mut blocks =
            guide.split("```").filter_map(|block| block.strip_prefix(language)?.split_once('\n'));
        blocks.find(|(_, code)| code.contains(containing)).unwrap().1.to_owned()
    };
    let root = directory.join("installed");
    output(cargo(directory).args(["install", "--debug", "--root"]).arg(&root).args(install))
        .unwrap();
    // Optimising the macros takes minutes, so Cargo is only asked whether it can read those
    // settings.
    let advised = format!("{dependency}\n{}", block("toml", "profile"));
    let project = Project::at("luhn", directory.join("luhn"), &advised).unwrap();
    project.write("src/main.rs", "").unwrap();
    output(cargo(&project.directory).args(["metadata", "--no-deps", "--format-version=1"]))
        .unwrap();
    let project = Project::at("luhn", project.directory, dependency).unwrap();
    project.write("acl2/luhn.lisp", block("lisp", "define")).unwrap();
    project.write("src/main.rs", block("rust", "fn main").replace("acl2::", "prover::")).unwrap();
    let path = format!("{}:{}", root.join("bin").display(), std::env::var("PATH").unwrap());
    let shell = |script: String| {
        let mut command = Command::new("sh");
        command.args(["-ec", &script]).current_dir(&project.directory).env("PATH", &path);
        // Debian's own, which loads `fty` far faster than SBCL does.
        command.env("ACL2", "acl2").env("CARGO_ACL2_CACHE_SIZE", "0");
        output(command.env("CARGO_TARGET_DIR", repository("target/scratch/target")))
    };
    shell(block("sh", "--test")).unwrap();
    let printed = shell(block("sh", "cargo test")).unwrap();
    assert!(
        printed.contains(&block("text", "test ")) && printed.contains("check digit is 3"),
        "{printed}"
    );

    shell(block("sh", "--check")).unwrap();
    project.write("acl2/luhn.lisp", block("lisp", "define").replace("(- 10", "(- 20")).unwrap();
    let error = shell(block("sh", "--check")).unwrap_err().to_string();
    assert!(error.contains("no longer matches") && error.contains("(:function check"), "{error}");
}

#[test]
#[ignore = "needs ACL2, and builds a clone"]
fn from_a_git_url() {
    let directory = tempfile::tempdir().unwrap();
    let remote = tempfile::tempdir().unwrap();
    // A repository of its own has the files as they are now, committed or not.
    let git = |arguments: &[&str]| {
        let mut command = Command::new("git");
        command.env("GIT_DIR", remote.path()).env("GIT_CONFIG_GLOBAL", "/dev/null");
        output(command.current_dir(repository("")).args(arguments)).unwrap()
    };
    git(&["init", "--bare"]);
    git(&["--work-tree=.", "add", "--all"]);
    git(&["--work-tree=.", "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "All"]);
    let url = format!("file://{}", remote.path().display());
    let dependency = format!("prover = {{ package = \"acl2\", git = {url:?} }}");
    follow_the_guide(directory.path(), &dependency, &["--git", &url, "--locked", "cargo-acl2"]);
}

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARIES: [&str; 6] =
    ["acl2", "acl2-compiler", "acl2-evidence", "acl2-host", "acl2-macros", "acl2-runtime"];

fn unpacked(directory: &Path, name: &str) -> PathBuf {
    directory.join(format!("{name}-{VERSION}"))
}

/// Packages our crates and unpacks them in `directory`, below which they stand in for the
/// registry's.
fn unpack_packages(directory: &Path) {
    let built = directory.join("built");
    let mut package = cargo(&repository(""));
    package.args(["package", "--workspace", "--allow-dirty", "--no-verify", "--target-dir"]);
    output(package.arg(&built)).unwrap();
    let mut patches = String::from("[patch.crates-io]\n");
    for name in LIBRARIES.into_iter().chain(["cargo-acl2"]) {
        let package = built.join(format!("package/{name}-{VERSION}.crate"));
        output(Command::new("tar").arg("xf").arg(package).current_dir(directory)).unwrap();
        let files = unpacked(directory, name);
        assert!(files.join("LICENSE-MIT").is_file(), "{name}");
        let dead = dead_links(&files.join("README.md"));
        assert!(dead.is_empty(), "{name}: {dead:?}");
        patches += &format!("{name}.path = {files:?}\n");
    }
    fs::create_dir(directory.join(".cargo")).unwrap();
    fs::write(directory.join(".cargo/config.toml"), patches).unwrap();
}

#[test]
#[ignore = "needs ACL2, and builds the packages"]
fn from_the_packages() {
    let directory = tempfile::tempdir().unwrap();
    unpack_packages(directory.path());
    let dependency = format!("prover = {{ package = \"acl2\", version = {VERSION:?} }}");
    follow_the_guide(
        directory.path(),
        &dependency,
        &["--path", unpacked(directory.path(), "cargo-acl2").to_str().unwrap()],
    );
}

#[test]
#[ignore = "builds the packages"]
fn each_package_passes_its_doc_tests() {
    let directory = tempfile::tempdir().unwrap();
    unpack_packages(directory.path());
    for name in LIBRARIES {
        let package = unpacked(directory.path(), name);
        // Its lock file has the checksums of the packages, for which directories stand in here.
        fs::copy(repository("Cargo.lock"), package.join("Cargo.lock")).unwrap();
        output(cargo(&package).args(["test", "--doc"])).unwrap();
    }
}

#[test]
#[ignore = "builds a crate"]
fn a_new_crate_passes_its_tests_without_acl2() {
    let directory = tempfile::tempdir().unwrap();
    let project = directory.path().join("my-model");
    let mut new = cargo(&repository(""));
    output(new.args(["run", "--quiet", "--package=cargo-acl2", "--", "new"]).arg(&project))
        .unwrap();
    fs::copy(repository("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let mut test = cargo(&project);
    // Optimising the dependencies takes minutes.
    test.args(["test", r#"--config=profile.dev.package."*".opt-level=0"#]);
    test.arg("--config=profile.dev.build-override.opt-level=0");
    let printed = output(test.env("ACL2", "no-such-acl2")).unwrap();
    assert!(printed.contains("ok. 3 passed"), "{printed}");
}

#[test]
#[ignore = "builds a crate"]
fn editing_a_book_that_a_book_includes_rebuilds_the_crate() {
    let project = Project::new("stale").unwrap();
    project
        .write(
            "src/main.rs",
            r#"acl2::include_acl2!("top.lisp"); fn main() { print!("{}", f().unwrap()) }"#,
        )
        .unwrap();
    project.write("top.lisp", r#"(include-book "sub/inner") (defun f () *n*)"#).unwrap();
    for n in ["1", "2"] {
        project.write("sub/inner.lisp", format!("(defconst *n* {n})")).unwrap();
        assert_eq!(output(&mut project.build(false).unwrap()).unwrap(), n);
    }
}

/// If the path of a generated function changed, rustc would compile all of them again.
#[test]
#[ignore = "builds a crate"]
fn an_edit_beside_the_macro_leaves_its_expansion_alone() {
    let project = Project::new("edited").unwrap();
    let [before, after] = ["", "eprintln!();"].map(|edit| {
        let main =
            format!("fn main() {{ {edit} print!(\"{{}}\", std::any::type_name_of_val(&one)); }}");
        project
            .write("src/main.rs", main + "acl2::acl2!(engine = native, (defun one () 1));")
            .unwrap();
        output(&mut project.build(false).unwrap()).unwrap()
    });
    assert!(before.ends_with("::one") && before == after, "{before} became {after}");
}
