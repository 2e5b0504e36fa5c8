//! Has ACL2 certify a book that says that a program is the user's, as `docs/trust.md` describes.

pub mod claims;
mod loops;
pub mod routines;
mod types;

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::Path;

use acl2_runtime::internals::{Program, decode, encode, print};
use anyhow::{Context, Result, bail};

use crate::acl2::{last_words, quote, run_on, without_wildcards};
use crate::transient::Scratch;
use claims::{Claim, Topic};

/// The parts of the checker, each of which uses those before it.
const CHECKER: &[&str] = &[
    include_str!("../../book/terms.lisp"),
    include_str!("../../book/loops.lisp"),
    include_str!("../../book/checker.lisp"),
];
const LOOP_LEMMAS: &str = include_str!("../../book/loop-lemmas.lisp");
const LEMMAS: &str = include_str!("../../book/lemmas.lisp");
/// For `certify-book`. What they allow is for the user's book: ours has none of it.
const FLAGS: &str = "? nil :ttags :all :skip-proofs-okp t :defaxioms-okp t";
/// What the checker and our own commands write before a line for us.
const MARKER: &str = "a2rp: ";
/// With these, the first error ends ACL2.
const SETTINGS: &str = "(set-ld-error-action '(:exit 1) state) (set-gag-mode nil)
    (set-inhibit-output-lst (set-difference-eq *valid-output-names* '(error comment)))\n";

/// The program that a binary would have: its image, decoded again.
pub fn as_embedded(program: &Program) -> Result<Program> {
    decode(&encode(program)).context("the program's image cannot be decoded")
}

/// What became of a claim.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// It is just what ACL2 has recorded.
    Same,
    /// ACL2 proved a theorem.
    Proved,
    /// It was not established, for this reason.
    Unproved(String),
}

/// What came of certifying.
pub struct Outcome {
    /// One for each claim.
    pub verdicts: Vec<Verdict>,
    /// Whether ACL2 certified the book, which it does only if it established every claim, apart
    /// from those about functions that are allowed.
    pub is_certified: bool,
    /// What the user's books rest on beside ACL2's logic, such as `skip-proofs`.
    pub assumptions: Vec<String>,
}

/// A book of claims, with the files that it needs.
pub struct Proof {
    name: String,
    /// The name and the text of each file, the book itself last.
    pub files: Vec<(String, Vec<u8>)>,
    /// The form that includes the user's book.
    include: String,
    has_lemmas: bool,
    claim_count: usize,
}

impl Proof {
    /// The book `name`. `location` is the user's book, as the arguments of `include-book`.
    pub fn new(name: &str, location: &str, program: &Program, claims: &[Claim]) -> Self {
        Self::allowing(name, location, program, claims, &BTreeSet::new())
    }

    /// The same, but ACL2 certifies it even if claims about the functions `allowed` are unproved.
    pub fn allowing(
        name: &str,
        location: &str,
        program: &Program,
        claims: &[Claim],
        allowed: &BTreeSet<String>,
    ) -> Self {
        let include = format!("(include-book {location} :ttags :all :uncertified-okp nil)");
        let has_lemmas = claims.iter().any(|claim| claim.topic == Topic::Routine);
        let mut text =
            format!("; Written by `cargo acl2 prove`.\n\n(in-package \"ACL2\")\n\n{include}\n\n");
        let mut files =
            vec![(format!("{name}.acl2"), format!("{include}\n; cert-flags: {FLAGS}\n").into())];
        if has_lemmas {
            text += &format!("(include-book {})\n\n", quote(&format!("{name}-lemmas")));
            files.push((format!("{name}-lemmas.lisp"), LEMMAS.into()));
        }
        text += &CHECKER.join("\n");
        if loops::has_any(program) {
            text += "\n";
            text += LOOP_LEMMAS;
        }
        if has_lemmas {
            text += "\n(in-theory (a2rp-with-lemmas))\n";
        }
        let mut book = text.into_bytes();
        let mut tables: Vec<_> = claims::helpers(program).collect();
        if has_lemmas {
            tables.extend(loops::definitions(program));
        }
        for event in tables {
            book.extend([b"\n", &print(&event)[..], b"\n"].concat());
        }
        for (number, claim) in claims.iter().enumerate() {
            book.extend(match &claim.form {
                Ok(form) => {
                    [format!("\n(a2rp-check {number} ").as_bytes(), &print(form), b")\n"].concat()
                }
                Err(reason) => {
                    format!("\n(make-event (a2rp-refusal {number} {}))\n", quote(reason)).into()
                }
            });
        }
        book.extend(b"\n(a2rp-conclude");
        for (number, claim) in claims.iter().enumerate() {
            if allowed.contains(&claim.name) {
                book.extend(format!(" {number}").bytes());
            }
        }
        book.extend(b")\n");
        files.push((format!("{name}.lisp"), book));
        Self { name: name.into(), files, include, has_lemmas, claim_count: claims.len() }
    }

    /// Runs `acl2` in a scratch directory.
    pub fn certify(&self, acl2: &Path) -> Result<Outcome> {
        self.certify_from(acl2, acl2)
    }

    /// The same, where `image` is `acl2` with some of what the user's book includes. The lemmas
    /// are still certified without those books.
    pub fn certify_from(&self, acl2: &Path, image: &Path) -> Result<Outcome> {
        let scratch =
            Scratch::directory("cargo-acl2-").context("cannot set up a scratch directory")?;
        let file = |name: &str| scratch.path().join(name);
        for (name, text) in &self.files {
            fs::write(file(name), text).context("cannot write a scratch file")?;
        }
        let paths = format!("{} {}", scratch.path().display(), self.include);
        let run = |program, forms: String| {
            let input = format!("{}{SETTINGS}{forms}", without_wildcards(&paths));
            run_on(program, scratch.path(), &input)
        };
        let lemmas = format!("{}-lemmas", self.name);
        let mut printed = Vec::new();
        if self.has_lemmas {
            printed = run(acl2, say("stage lemmas") + &certify(&lemmas))?;
        }
        if !self.has_lemmas || file(&format!("{lemmas}.cert")).is_file() {
            printed = run(image, self.input())?;
        }
        let text = String::from_utf8_lossy(&printed);
        let said: Vec<_> =
            text.lines().filter_map(|line| line.strip_prefix(MARKER)?.split_once(' ')).collect();
        let by_key: HashMap<_, _> = said.iter().copied().collect();
        let verdict = |number: usize| match *by_key.get(&*number.to_string())? {
            "same" => Some(Verdict::Same),
            "proved" => Some(Verdict::Proved),
            reason => Some(Verdict::Unproved(reason.into())),
        };
        let Some(verdicts) = (0..self.claim_count).map(verdict).collect() else {
            let complaint =
                text.rfind("ACL2 Error in").or(text.rfind("ACL2 Error [Failure")).unwrap_or(0);
            let complaint = text[..complaint].rfind("\nACL2 !>").unwrap_or(0);
            let failure = match by_key.get("stage").copied() {
                Some("lemmas") => {
                    "ACL2 could not certify the lemmas for `--optimized`, which need arithmetic-5"
                }
                Some("including") => {
                    "the book is not certified for this ACL2, so nothing is proved; \
                     certify it first"
                }
                _ => "ACL2 stopped before it had judged every claim",
            };
            bail!("{failure}. ACL2 said:\n{}", last_words(text[complaint..].as_bytes()).trim());
        };
        let assumptions = said
            .iter()
            .filter(|&&(key, _)| key == "assumes")
            .map(|&(_, what)| what.into())
            .collect();
        Ok(Outcome {
            verdicts,
            is_certified: file(&format!("{}.cert", self.name)).is_file(),
            assumptions,
        })
    }

    /// What is typed at ACL2's prompt for the book of claims.
    fn input(&self) -> String {
        let mut forms = vec![say("stage including"), self.include.clone(), say("stage certifying")];
        let assumptions = [
            ("(global-val 'skip-proofs-seen (w state))", "skip-proofs"),
            (
                "(not (acl2-system-namep \
                 (car (global-val 'nonconstructive-axiom-names (w state))) (w state)))",
                "an axiom",
            ),
            ("(global-val 'ttags-seen (w state))", "a trust tag"),
        ];
        for (test, what) in assumptions {
            forms.push(format!("(and {test} {})", say(&format!("assumes {what}"))));
        }
        forms.push(certify(&self.name));
        forms.join("\n") + "\n"
    }
}

fn say(words: &str) -> String {
    format!("(cw! \"~%{MARKER}{words}~%\")")
}

fn certify(name: &str) -> String {
    format!("(certify-book {} {FLAGS})", quote(name))
}
