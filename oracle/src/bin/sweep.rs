//! Runs community books here and in ACL2, and fails on any disagreement.
//!
//! - `sweep VERSION [BOOK]...` exports all of each library, by default those of `docs/testing.md`.
//! - `sweep VERSION --source BOOK...` reads each book as source instead.

use std::env;
use std::process::Command;

use acl2_compiler::SYSTEM_BOOKS;
use acl2_oracle::acl2::{Conversation, system_books, with_book};
use acl2_oracle::compare::{Comparison, compare, load};
use acl2_oracle::project::cargo_acl2;
use acl2_runtime::internals::Version;
use anyhow::{Context, Result, anyhow, ensure};

/// Each by the names that it has had. One that a version has no certificate for is left out.
const LIBRARIES: [&[&str]; 9] = [
    &["std/top"],
    &["kestrel/crypto/top"],
    &["projects/abnf/top", "kestrel/abnf/top"],
    &["kestrel/yul/language/top"],
    &["centaur/aignet/aignet-absstobj"],
    &["centaur/sv/svex/eval"],
    &["projects/sat/lrat/stobj-based/lrat-checker"],
    &["projects/filesystems/hifat"],
    &["projects/fm9001/fm9001-spec"],
];
const CALLS_PER_EXPORTED_FUNCTION: usize = 8;
const CALLS_PER_SOURCE_FUNCTION: usize = 30;

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let (version, rest) = arguments.split_first().context("which version of ACL2?")?;
    let version: Version = version.parse().map_err(|why: String| anyhow!(why))?;
    // Source finds the books that it includes by this variable, which a process cannot safely set
    // for itself.
    if env::var_os(SYSTEM_BOOKS) != Some(system_books(version).into()) {
        let mut again = Command::new(env::current_exe()?);
        let status = again.args(&arguments).env(SYSTEM_BOOKS, system_books(version)).status()?;
        std::process::exit(status.code().unwrap_or(1));
    }
    let exists = |book: &&&str| system_books(version).join(format!("{book}.cert")).is_file();
    let name = |names: &[&'static str]| {
        let name = names.iter().find(exists).map(ToString::to_string);
        name.or_else(|| {
            println!("{}: left out, as it has no certificate for {version}", names[0]);
            None
        })
    };
    let (sweep, books): (fn(Version, &str) -> _, _) = match rest.split_first() {
        Some((flag, books)) if flag == "--source" => (source, books.to_vec()),
        Some(_) => (library, rest.to_vec()),
        None => (library, LIBRARIES.into_iter().filter_map(name).collect()),
    };
    let mut total = Comparison::default();
    for book in books {
        let comparison: Comparison = sweep(version, &book).with_context(|| format!("in {book}"))?;
        println!("{book}: {comparison}");
        total += comparison;
    }
    let disagreements = std::mem::take(&mut total.disagreements).len();
    ensure!(
        disagreements == 0 && total.calls > 0,
        "{disagreements} disagreements in {} calls",
        total.calls
    );
    println!("in all: {total}");
    Ok(())
}

fn source(version: Version, book: &str) -> Result<Comparison> {
    let mut subject = load(&system_books(version).join(format!("{book}.lisp")), version)?;
    let acl2 =
        Conversation::new(version, &format!("(include-book {book:?} :dir :system :ttags :all)"));
    compare(&mut subject, acl2, CALLS_PER_SOURCE_FUNCTION)
}

fn library(version: Version, book: &str) -> Result<Comparison> {
    let image = with_book(version, book)?;
    let export = image.with_extension("lsp");
    let mut command = cargo_acl2(["export", "--system", book, "--all", "-o"]);
    let output = command.arg(&export).env("ACL2", &image).output()?;
    let notes = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{notes}");
    let named_option =
        notes.contains("--non-executable runtime").then_some(["--non-executable", "runtime"]);
    acl2_oracle::project::output(
        cargo_acl2(["check"]).args(named_option.iter().flatten()).arg(&export),
    )?;

    let mut subject = load(&export, version)?;
    let skipped = notes.lines().filter_map(|line| line.strip_prefix("skipped: "));
    let is_out_of_scope =
        |line: &&str| line.ends_with(" state") || line.ends_with(" is not executable");
    let (out_of_scope, refused): (Vec<_>, Vec<_>) = skipped.partition(is_out_of_scope);
    let (exported, wanted) = (subject.roots.len(), subject.roots.len() + refused.len());
    let evaluating = out_of_scope.iter().filter(|line| line.contains("own evaluator")).count();
    let share = 100.0 * exported as f64 / wanted as f64;
    println!(
        "{book}: exported {exported} of {wanted} ({share:.1}%); {} more are not executable or need state, {evaluating} of them for ACL2's evaluator",
        out_of_scope.len()
    );
    refused.iter().for_each(|line| println!("  refused: {line}"));
    let acl2 = Conversation::new(version, "").starting_from(image);
    compare(&mut subject, acl2, CALLS_PER_EXPORTED_FUNCTION)
}
