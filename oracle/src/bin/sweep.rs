//! Runs community books here and in ACL2, and fails on any disagreement.
//!
//! - `sweep [BOOK]...` exports all of each library, by default the eight of `docs/testing.md`.
//! - `sweep --source BOOK...` reads each book as source instead. `$ACL2_SYSTEM_BOOKS` must be set.

use std::env;
use std::path::PathBuf;

use acl2_oracle::compare::{Comparison, compare, load};
use acl2_oracle::project::cargo_acl2;
use acl2_oracle::repository;
use anyhow::{Context, Result, ensure};

const LIBRARIES: [&str; 8] = [
    "std/top",
    "kestrel/crypto/top",
    "kestrel/abnf/top",
    "kestrel/yul/language/top",
    "centaur/aignet/aignet-absstobj",
    "centaur/sv/svex/eval",
    "projects/filesystems/hifat",
    "projects/fm9001/fm9001-spec",
];
const CALLS_PER_EXPORTED_FUNCTION: usize = 8;
const CALLS_PER_SOURCE_FUNCTION: usize = 30;

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let (sweep, books): (fn(&str) -> _, _) = match arguments.split_first() {
        Some((flag, books)) if flag == "--source" => (source, books.to_vec()),
        Some(_) => (library, arguments),
        None => (library, LIBRARIES.map(String::from).into()),
    };
    let mut total = Comparison::default();
    for book in books {
        let comparison: Comparison = sweep(&book).with_context(|| format!("in {book}"))?;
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

fn source(book: &str) -> Result<Comparison> {
    let books =
        PathBuf::from(env::var_os("ACL2_SYSTEM_BOOKS").context("ACL2_SYSTEM_BOOKS is not set")?);
    compare(&mut load(&books.join(format!("{book}.lisp")))?, book, CALLS_PER_SOURCE_FUNCTION)
}

fn library(book: &str) -> Result<Comparison> {
    let export = repository("target").join(book.replace('/', "-") + ".lsp");
    let output = cargo_acl2(["export", "--system", book, "--all", "-o"]).arg(&export).output()?;
    let notes = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{notes}");
    let mut subject = load(&export)?;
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
    compare(&mut subject, book, CALLS_PER_EXPORTED_FUNCTION)
}
