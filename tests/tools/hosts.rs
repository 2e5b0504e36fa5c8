//! C libraries, SystemVerilog packages and Python wheels, used from the programs of `tests/hosts/`.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use acl2_oracle::hosts::{Installed, STRICT, build, build_arm, compile_arm};
use acl2_oracle::project::output;
use acl2_oracle::repository;
use acl2_runtime::internals::{Generator, print_for_c};

const SAMPLE: &str = "tests/hosts/tally.lisp";
const FTY: &str = "centaur/fty/top";
/// What ACL2 gives for `(bench-arm 200000)`.
const ARM_ANSWER: &str = "464911643 ";

fn under_valgrind(executable: &Path) -> Command {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--error-exitcode=9", "--leak-check=full"]);
    // The pool keeps its cells, and the program lasts as long as the process.
    valgrind.args(["--errors-for-leak-kinds=definite", "--show-leak-kinds=definite"]);
    valgrind.arg(format!("--suppressions={}", repository("scripts/valgrind.supp").display()));
    valgrind.arg(executable);
    valgrind
}

#[test]
#[ignore = "needs ACL2, valgrind and Verilator"]
fn two_models_serve_c_and_cpp_statically_and_dynamically() {
    let directory = tempfile::tempdir().unwrap();
    let directory = directory.path();
    build(FTY, &[SAMPLE, "--c", "model"], directory).unwrap();
    build(FTY, &["examples/cosim/checksum.lsp", "--c", "checksum"], directory).unwrap();
    let values =
        Generator::new(1).arguments(500).into_iter().map(|value| print_for_c(&value) + "\n");
    let values: String = values.filter(|line| line.lines().count() == 1).collect();
    fs::write(directory.join("values"), values).unwrap();

    let static_libraries = ["libmodel.a", "libchecksum.a", "-lm", "-lpthread", "-ldl"];
    let shared_libraries = ["-L.", "-lmodel", "-lchecksum", "-Wl,-rpath,$ORIGIN"];
    let executable = directory.join("sample");
    for (compiler, language, libraries, mut run) in [
        ("c++", ["-xc++", "-std=c++11"], &shared_libraries[..], Command::new(&executable)),
        ("cc", ["-xc", "-std=c99"], &static_libraries, under_valgrind(&executable)),
    ] {
        let mut compiler = Command::new(compiler);
        compiler.current_dir(directory).args(STRICT).args(["-I.", "-o", "sample"]).args(language);
        output(compiler.arg(repository("tests/hosts/sample.c")).arg("-xnone").args(libraries))
            .unwrap();
        output(run.stdin(File::open(directory.join("values")).unwrap())).unwrap();
    }

    fs::write(directory.join("top.sv"), "module top;\n  import model::*;\nendmodule\n").unwrap();
    let mut verilator = Command::new("verilator");
    output(verilator.current_dir(directory).args(["--lint-only", "model.sv", "top.sv"])).unwrap();
}

#[test]
#[ignore = "needs ACL2 and Python"]
fn a_wheel_serves_python() {
    let directory = tempfile::tempdir().unwrap();
    build(FTY, &[SAMPLE, "--python", "model"], directory.path()).unwrap();
    let installed = Installed::new(directory.path()).unwrap();
    installed.check_and_run(&repository("tests/hosts/test_sample.py")).unwrap();
}

#[test]
#[ignore = "needs Verilator"]
fn the_bench_passes_the_design_and_catches_the_planted_bug() {
    let run = |design: &str| {
        let mut script = Command::new(repository("examples/cosim/run"));
        script.env("CARGO_TARGET_DIR", repository("target/scratch/target"));
        script.env("CARGO_ACL2", "cargo run --quiet --release --package cargo-acl2 --");
        let ran = script.arg(repository("examples/cosim").join(design)).output().unwrap();
        (ran.status.success(), String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap())
    };
    let (passed, printed) = run("checksum_unit.sv");
    assert!(passed && printed.contains("agree for 100000 cycles"), "{printed}");

    // The bug shows in the first cycle in which a sum of the bench's bytes comes to exactly 255.
    let mut low = 0;
    let mut high = 0;
    let shows_bug = |&cycle: &u32| {
        if cycle % 1000 == 0 {
            [low, high] = [0, 0];
        } else if cycle % 7 != 3 {
            low += (cycle * cycle + 11 * cycle) % 256;
            high += low % 255;
        }
        let is_wrong = low == 255 || high == 255;
        [low, high] = [low % 255, high % 255];
        is_wrong
    };
    let cycle = (0..).find(shows_bug).unwrap();
    let (passed, printed) = run("checksum_unit_buggy.sv");
    assert!(!passed && printed.contains(&format!("cycle {cycle}: the design has")), "{printed}");
}

#[test]
#[ignore = "needs ACL2, valgrind and Python"]
fn a_large_host_program_steps_the_arm_model() {
    let directory = tempfile::tempdir().unwrap();
    build_arm("--c", directory.path()).unwrap();
    let printed = output(&mut under_valgrind(&compile_arm(directory.path()).unwrap())).unwrap();
    assert!(printed.starts_with(ARM_ANSWER), "{printed}");

    build_arm("--python", directory.path()).unwrap();
    let installed = Installed::new(directory.path()).unwrap();
    let printed = installed.check_and_run(&repository("tests/hosts/arm.py")).unwrap();
    assert!(printed.starts_with(ARM_ANSWER), "{printed}");
}

#[test]
#[ignore = "needs ACL2 and Python"]
fn a_large_host_program_matches_on_the_abnf_parsers_tree() {
    let directory = tempfile::tempdir().unwrap();
    let arguments = "--system projects/abnf/top --python abnf --type abnf::tree --type abnf::rulelist \
        --function abnf::parse-grammar --function abnf::abstract-rulelist";
    let arguments: Vec<_> = arguments.split_whitespace().collect();
    build("projects/abnf/top", &arguments, directory.path()).unwrap();
    let installed = Installed::new(directory.path()).unwrap();
    installed.check_and_run(&repository("tests/hosts/test_abnf.py")).unwrap();
}
