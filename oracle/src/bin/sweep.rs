//! Runs community books here and in ACL2, and fails on any disagreement.
//!
//! - `sweep VERSION [BOOK]...` exports all of each library, by default those of `docs/testing.md`.
//! - `sweep VERSION --source BOOK...` reads each book as source instead.
//! - `sweep VERSION --types [BOOK]...` checks the Rust types of all the types of each library.
//! - `sweep gcl [BOOK]...` only exports and loads, with Debian's own ACL2.

use std::env;
use std::path::Path;
use std::process::Command;

use acl2_compiler::SYSTEM_BOOKS;
use acl2_evidence::compare::{Comparison, compare, load};
use acl2_oracle::acl2::{conversation, system_books, with_book};
use acl2_oracle::coverage::export_all;
use acl2_oracle::types;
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
/// VL lacks the raw Lisp files that SBCL would load, and SBCL takes too long over the x86 model.
const ONLY_ON_GCL: [&str; 2] =
    ["centaur/vl/loader/top", "projects/x86isa/tools/execution/init-state"];
const WITH_TYPES: [&[&str]; 3] = [
    &["projects/abnf/top", "kestrel/abnf/top"],
    &["kestrel/yul/language/top"],
    &["centaur/vl/parsetree"],
];
const CALLS_PER_EXPORTED_FUNCTION: usize = 8;
const CALLS_PER_SOURCE_FUNCTION: usize = 30;

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let (version, rest) = arguments.split_first().context("which version of ACL2?")?;
    if version == "gcl" {
        let named = rest.iter().map(String::as_str).collect();
        return load_only(if rest.is_empty() { ONLY_ON_GCL.to_vec() } else { named });
    }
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
        if name.is_none() {
            println!("{}: left out, as it has no certificate for {version}", names[0]);
        }
        name
    };
    if let Some((_, books)) = rest.split_first().filter(|(flag, _)| *flag == "--types") {
        let defaults = if books.is_empty() { &WITH_TYPES[..] } else { &[] };
        let usual = defaults.iter().copied().filter_map(name);
        for book in books.iter().cloned().chain(usual) {
            let checked = types::check(version, &book).with_context(|| format!("in {book}"))?;
            println!("{book}: {checked}");
        }
        return Ok(());
    }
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
    let acl2 = conversation(version, &format!("(include-book {book:?} :dir :system :ttags :all)"));
    compare(&mut subject, None, acl2, CALLS_PER_SOURCE_FUNCTION, 1)
}

fn library(version: Version, book: &str) -> Result<Comparison> {
    let image = with_book(version, book)?;
    let (mut subject, coverage) = export_all(&image, version, book)?;
    println!("{book}: {coverage}");
    let acl2 = conversation(version, "").starting_from(image);
    compare(&mut subject, None, acl2, CALLS_PER_EXPORTED_FUNCTION, 1)
}

fn load_only(books: Vec<&str>) -> Result<()> {
    for book in books {
        let (_, coverage) = export_all(Path::new("acl2"), Version::V8_5, book)?;
        println!("{book}: {coverage}");
    }
    Ok(())
}
