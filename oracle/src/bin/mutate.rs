//! `mutate [COUNT [SEED]]`: plants faults in exports of real books, one at a time, and counts those
//! that the comparison of `cargo acl2 test` finds.
//!
//! It lists each mutant that survives. A search of three other seeds, against the true export, then
//! says whether that mutant is known to differ. The rest may be equivalent, and must be read.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use acl2_compiler::{NonExecutable, Options, Session};
use acl2_evidence::acl2::Answer;
use acl2_evidence::compare::compare;
use acl2_evidence::subject::Subject;
use acl2_oracle::acl2::{conversation, with_books};
use acl2_oracle::mutants::{Mutant, mutants};
use acl2_oracle::project::{cargo_acl2, output};
use acl2_runtime::internals::{
    Abbreviated, Body, Class, Function, Program, Version, function, term,
};
use anyhow::{Result, anyhow};
use fastrand::Rng;

/// Community books, each with the roots that a user might export.
const EXPORTS: [(&str, &str); 5] = [
    ("kestrel/risc-v/executable/decoding-left-inverse", "riscv::encode riscv::decodex"),
    ("kestrel/bitcoin/base58", "bitcoin::base58-encode bitcoin::base58-decode"),
    (
        "kestrel/ethereum/rlp/top",
        "ethereum::rlp-encode-tree ethereum::rlp-decodex-tree ethereum::rlp-encode-scalar",
    ),
    ("kestrel/crypto/sha-2/sha-256", "sha2::sha-256-bytes"),
    (
        "std/strings/top",
        "str::strval str::nat-to-dec-chars str::strtok str::strnat< str::upcase-string",
    ),
];
/// As `cargo acl2 test` makes by default.
const CALLS: usize = 100;
const OTHER_SEEDS: u64 = 3;

struct Export {
    image: PathBuf,
    session: Session,
    program: Program,
}

fn main() -> Result<()> {
    let mut arguments = env::args().skip(1);
    let count = arguments.next().map_or(Ok(200), |it| it.parse())?;
    let mut random = Rng::with_seed(arguments.next().map_or(Ok(1), |it| it.parse())?);
    let directory = tempfile::tempdir()?;
    let mut caught = 0;
    let mut missed = 0;
    for (book, roots) in EXPORTS {
        let export = export(book, roots, &directory.path().join("export.lsp"))?;
        let mut faults = faults_in(&export.program);
        random.shuffle(&mut faults);
        for (function, mutant) in faults.into_iter().take(count / EXPORTS.len()) {
            let mut wrong = export.program.clone();
            wrong.define(Function { body: Body::Term(term(mutant.body)), ..function.clone() });
            let subject = || Subject::of_linked(&export.session, wrong.clone()).with_helpers();
            let acl2 = conversation(Version::NEWEST, "").starting_from(export.image.clone());
            let finds = |mut subject: Subject| -> Result<bool> {
                Ok(!compare(&mut subject, None, acl2.clone(), CALLS, 1)?.disagreements.is_empty())
            };
            // The calls of the faulty function find most faults, and much sooner than all the calls.
            if finds(alone(subject(), function))? || finds(subject())? {
                caught += 1;
                continue;
            }
            let differs = is_known_to_differ(alone(subject(), function), &export);
            missed += usize::from(differs);
            println!(
                "{} in {}: {} for {}",
                if differs { "missed" } else { "perhaps equivalent" },
                function.name,
                Abbreviated(&mutant.new),
                Abbreviated(&mutant.old)
            );
            println!("  in {}", mutant.surroundings);
        }
        println!("after {book}: {caught} caught, and {missed} missed that are known to differ");
    }
    Ok(())
}

fn export(book: &str, roots: &str, file: &Path) -> Result<Export> {
    let image = with_books(Version::NEWEST, &[book])?;
    let mut command = cargo_acl2(["export", "--system", book]);
    output(command.args(roots.split(' ')).arg("-o").arg(file).env("ACL2", &image))?;
    let options = Options { non_executable: NonExecutable::Runtime, ..Options::default() };
    let mut session = Session::new(Path::new(""), options);
    session.load_contents(book, fs::read(file)?);
    let program = session.link().map_err(|errors| anyhow!("{}", errors[0]))?;
    Ok(Export { image, session, program })
}

/// The mutants of the book's own functions, apart from those in code that never runs.
fn faults_in(program: &Program) -> Vec<(&Function, Mutant)> {
    let mut faults = Vec::new();
    for function in program.definitions().iter().map(function) {
        if let Some(body) = function.term()
            && !matches!(function.class, Class::Library | Class::Primitive)
        {
            // Such a function always runs the `:exec` side of an `mbe`.
            let skips_logic = function.class == Class::Verified && !function.has_guard();
            for mutant in mutants(body.as_ref()) {
                if !(skips_logic && mutant.is_in_logic) {
                    faults.push((function, mutant));
                }
            }
        }
    }
    faults
}

/// The same subject, of which only one function is called.
fn alone(mut subject: Subject, function: &Function) -> Subject {
    subject.roots.retain(|root| root.function == function.name);
    subject.helpers.retain(|helper| helper.function == function.name);
    subject
}

/// Whether the faulty function and the true one give different answers to any of many more calls.
fn is_known_to_differ(mut mutant: Subject, export: &Export) -> bool {
    let mut original = Subject::of_linked(&export.session, export.program.clone());
    let Some(root) = mutant.roots.iter().chain(&mutant.helpers).next().cloned() else {
        return false;
    };
    (2..2 + OTHER_SEEDS).any(|seed| {
        let trials = [mutant.trials(&root, CALLS, seed), original.trials(&root, CALLS, seed)];
        trials.iter().flatten().any(|trial| {
            let arguments: Vec<_> = trial.call.cdr().iter().cloned().collect();
            let answers = [&mutant, &original].map(|subject| subject.call(&root, &arguments));
            !answers.contains(&Answer::Unknown) && answers[0] != answers[1]
        })
    })
}
