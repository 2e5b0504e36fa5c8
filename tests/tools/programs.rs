//! Whole programs from the community books. `cargo test -- --ignored` runs these.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use acl2_oracle::acl2::executable;
use acl2_oracle::engines::{self, Suite};
use acl2_oracle::project::{build_program, cargo_acl2, output, peak_mib};
use acl2_oracle::{repository, sat};
use acl2_runtime::internals::Version;

/// Debian's own ACL2. Only it can load VL, it loads the x86 model fastest, and it has LoFAT
/// certified.
const ON_GCL: &str = "acl2";

/// What a program prints on each stream, and its status.
fn run(program: &Path, directory: &Path, arguments: [&str; 2]) -> (String, String, i32) {
    let output = Command::new(program).args(arguments).current_dir(directory).output().unwrap();
    let [printed, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (printed, errors, output.status.code().unwrap())
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
#[ignore = "needs ACL2"]
fn the_sat_proof_checker_says_what_acl2_says() {
    let lrat = build_program("lrat-main", &executable(Version::NEWEST).unwrap(), &[]).unwrap();
    let directory = sat::proofs().unwrap();
    let verdict = |arguments| {
        let (ours, errors, status) = run(&lrat, &directory, arguments);
        let (theirs, their_status) = sat::check_in_acl2(&directory, arguments).unwrap();
        if let Some((before, report)) = theirs.split_once("\n\nHARD ACL2 ERROR") {
            let message = report.split_once("\n\n\n").unwrap().0;
            assert_eq!(words(&errors), words(&format!("error: hard error{message}")));
            assert_eq!((&*ours, status), (before, 1));
        } else {
            let timings = [") took \n", " runtime\n", " allocated).\n"];
            let is_kept = |line: &&str| !timings.iter().any(|it| line.ends_with(it));
            let theirs: String = theirs.split_inclusive('\n').filter(is_kept).collect();
            assert_eq!((&ours, &*errors, status), (&theirs, "", their_status));
        }
        assert_eq!(ours.contains("VERIFIED"), status == 0, "{ours}");
        status
    };
    assert_eq!(verdict(["small.cnf", "small.clrat"]), 0);
    assert_eq!(verdict(["random.cnf", "random.clrat"]), 0);
    assert_eq!(verdict(["pigeons.cnf", "pigeons.clrat"]), 0);
    assert_eq!(verdict(["random.cnf", "small.clrat"]), 1);
    assert_eq!(verdict(["small.cnf", "missing"]), 1);
    assert_eq!(verdict(["missing", "small.clrat"]), 1);

    let proof = fs::read(directory.join("small.clrat")).unwrap();
    let damaged = |bytes: &[u8]| {
        fs::write(directory.join("damaged.clrat"), bytes).unwrap();
        verdict(["small.cnf", "damaged.clrat"])
    };
    assert_eq!([0, 2000].map(|length| damaged(&proof[..length])), [1, 1]);

    // What ACL2 does once a guard is violated in raw Lisp is undefined, so only the verdicts are
    // compared.
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let mut bytes = proof.clone();
        bytes[random.usize(..proof.len())] = random.u8(..);
        fs::write(directory.join("damaged.clrat"), bytes).unwrap();
        let arguments = ["small.cnf", "damaged.clrat"];
        let theirs = sat::check_in_acl2(&directory, arguments).unwrap().0;
        assert_eq!(run(&lrat, &directory, arguments).2 == 0, theirs.contains("s VERIFIED"));
    }
}

fn export(book: &str, acl2: impl AsRef<OsStr>) -> tempfile::NamedTempFile {
    let export = tempfile::Builder::new().suffix(".lsp").tempfile().unwrap();
    let mut command = cargo_acl2(["export", &format!("tests/programs/{book}.lisp")]);
    command.args([&format!("bench-{book}"), "-o"]).arg(export.path());
    output(command.env("ACL2", acl2)).unwrap();
    export
}

/// Runs a driver in both engines. ACL2 8.7 gave the answers.
fn assert_answer(book: &str, size: u32, answer: &str) -> tempfile::NamedTempFile {
    let export = export(book, executable(Version::V8_7).unwrap());
    let calls = vec![format!("(bench-{book} {size})").parse().unwrap()];
    let memory = usize::try_from(5_u64 << 30).ok();
    let suite = Suite { file: export.path().into(), calls, memory, ..Suite::default() };
    assert_eq!(engines::compare(book, &[suite], false).unwrap(), [answer]);
    export
}

#[test]
#[ignore = "needs ACL2"]
fn a_driver_steps_the_arm_model_without_touching_its_4_gib() {
    let export = assert_answer("arm", 200_000, "464911643");
    // The second form waits for input, so that the process is still there to be measured.
    let mut eval = cargo_acl2(["eval", "--non-executable", "runtime", "--max-memory", "5G"]);
    eval.args(["-e", "(bench-arm 200000)", "-e", "(read-char$ *standard-ci* state)"]);
    let mut child =
        eval.arg(export.path()).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answer = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(answer, "464911643\n");
    assert!(status.contains("cargo-acl2") && peak_mib(&status).unwrap() < 100, "{status}");
}

#[test]
#[ignore = "needs ACL2"]
fn a_driver_has_the_c_front_end_parse_check_and_print() {
    assert_answer("cfront", 300, "546965843");
}

#[test]
#[ignore = "needs ACL2"]
fn a_driver_runs_the_specifications_of_floating_point_units() {
    assert_answer("fp", 2000, "502755600");
}

#[test]
#[ignore = "needs ACL2"]
fn a_driver_solves_equations_in_floats() {
    assert_answer("gauss", 20, "81769129");
}

/// ACL2 8.5 gave the answer. Native code takes minutes to build, so only the benchmark checks that.
#[test]
#[ignore = "needs ACL2"]
fn the_verilog_front_end_parses_and_prints() {
    let export = export("verilog", ON_GCL);
    let mut eval = cargo_acl2(["eval", "--non-executable", "runtime", "-e", "(bench-verilog 200)"]);
    assert_eq!(output(eval.arg(export.path())).unwrap(), "45600\n");
}

#[test]
#[ignore = "needs ACL2"]
fn the_x86_model_runs_machine_code_within_its_budget() {
    let export = export("x86", ON_GCL);
    let call = "(bench-x86 20000)".parse().unwrap();
    let suite = Suite { file: export.path().into(), calls: vec![call], ..Suite::default() };
    let answer = engines::compare("x86", &[suite], false).unwrap().concat();
    assert_eq!(answer, (1..=20_000_u64).map(|n| n * n).sum::<u64>().to_string());
    let within = |budget| {
        let arguments = ["eval", "-e", "(bench-x86 3)", "--max-memory", budget];
        output(cargo_acl2(arguments).arg(export.path()))
    };
    assert_eq!(within("100M").unwrap(), "14\n");
    assert!(within("30M").unwrap_err().to_string().contains("more than its budget"));
}

#[test]
#[ignore = "needs ACL2"]
fn lofat_reads_a_real_disk_image() {
    let directory = tempfile::tempdir().unwrap();
    let text: String = (0..3000).map(|line| format!("line {line}\n")).collect();
    fs::write(directory.path().join("notes"), &text).unwrap();
    let script = "/usr/sbin/mkfs.fat -C -F 32 -s 1 disk 34000
                  mmd -i disk ::DOCS
                  mcopy -i disk notes ::DOCS/NOTES.TXT";
    output(Command::new("sh").args(["-ec", script]).current_dir(&directory)).unwrap();

    let export = directory.path().join("fat32.lsp");
    let mut command = cargo_acl2(["export"]);
    command.arg(repository("tests/programs/fat32.lisp")).args(["main", "-o"]).arg(&export);
    output(command.env("ACL2", ON_GCL)).unwrap();
    let cat = |path: &str| {
        let form = format!("(main '({:?} {path:?}) state)", directory.path().join("disk"));
        let mut command = cargo_acl2(["eval", "--non-executable", "runtime", "-e", &form]);
        let printed = command.arg(&export).arg("--allow-read").arg(directory.path()).output();
        String::from_utf8(printed.unwrap().stdout).unwrap()
    };
    assert!(cat("/docs/notes.txt").starts_with(&text));
    assert!(cat("/docs/other.txt").contains("There is no file"));
}
