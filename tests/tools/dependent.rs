//! Crates outside this repository. These tests build, so `cargo test -- --ignored` runs them.

use std::fs;
use std::path::Path;
use std::process::Command;

use acl2_oracle::project::{Project, cargo, output};
use acl2_oracle::repository;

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

#[test]
#[ignore = "needs ACL2, and builds the packages"]
fn from_the_packages() {
    let directory = tempfile::tempdir().unwrap();
    let version = env!("CARGO_PKG_VERSION");
    let built = directory.path().join("built");
    output(
        cargo(&repository(""))
            .args(["package", "--workspace", "--allow-dirty", "--no-verify", "--target-dir"])
            .arg(&built),
    )
    .unwrap();
    let unpacked = |name| directory.path().join(format!("{name}-{version}"));
    // The packages stand in for the registry's.
    let mut patches = String::from("[patch.crates-io]\n");
    for name in
        ["acl2", "acl2-compiler", "acl2-evidence", "acl2-macros", "acl2-runtime", "cargo-acl2"]
    {
        let package = built.join(format!("package/{name}-{version}.crate"));
        output(Command::new("tar").arg("xf").arg(package).current_dir(&directory)).unwrap();
        assert!(unpacked(name).join("LICENSE-MIT").is_file(), "{name}");
        patches += &format!("{name}.path = {:?}\n", unpacked(name));
    }
    let config = directory.path().join(".cargo/config.toml");
    fs::create_dir(config.parent().unwrap()).and_then(|()| fs::write(&config, patches)).unwrap();
    let dependency = format!("prover = {{ package = \"acl2\", version = {version:?} }}");
    follow_the_guide(
        directory.path(),
        &dependency,
        &["--path", unpacked("cargo-acl2").to_str().unwrap()],
    );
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
