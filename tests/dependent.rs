//! Crates outside this repository. These tests build, so `cargo test -- --ignored` runs them.

use std::process::Command;

use acl2_oracle::project::{Project, output};
use acl2_oracle::repository;

#[test]
#[ignore = "builds a crate from the last commit"]
fn a_crate_depends_on_a_git_url_under_another_name() {
    let directory = tempfile::tempdir().unwrap();
    let commit =
        output(Command::new("git").current_dir(repository("")).args(["rev-parse", "HEAD"]))
            .unwrap();
    let url = format!("file://{}", repository("").display());
    let dependency =
        format!("prover = {{ package = \"acl2\", git = {url:?}, rev = {:?} }}", commit.trim());
    let project = Project::at("dependent", directory.path().into(), &dependency).unwrap();
    let main = r##"
        mod math {
            prover::acl2! { (defun fib (n) (if (or (zp n) (= n 1)) 1 (+ (fib (- n 1)) (fib (- n 2))))) }
        }
        mod tags {
            prover::acl2!(guard_checking = t, r#" (defun tag (x) `(:item ,x #\!)) ; any ACL2 text "#);
        }
        fn main() -> Result<(), prover::Error> {
            let n = u64::try_from(math::fib(30)?)?;
            print!("{n} {} {}", math::ENVIRONMENT.call("fib", &[30.into()])?, tags::tag(1)?);
            Ok(())
        }"##;
    project.write("src/main.rs", main).unwrap();
    assert_eq!(
        output(&mut project.build(false).unwrap()).unwrap(),
        r"1346269 1346269 (:ITEM 1 #\!)"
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
