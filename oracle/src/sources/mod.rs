//! Fingerprints of ACL2's own definitions in each version, by which we know what has changed.

use std::collections::BTreeSet;
use std::fmt::Write;

use acl2_compiler::{PreludeName, prelude_names};
use acl2_evidence::acl2::Answer;
use acl2_runtime::Symbol;
use acl2_runtime::internals::{Builtin, Packages, Version};
use anyhow::{Result, bail, ensure};

use crate::acl2::conversation;
use crate::paths::repository;

/// The exporter's list of the definitions for which a built-in may stand.
pub const BUILT_INS: &str = "cli/book/built-ins.lisp";
/// The list of all that we implement or assume.
pub const SOURCES: &str = "tests/recorded/sources.txt";

/// ACL2's names that the compiler or the exporter knows, but that source text cannot call.
const ASSUMED: &str = "
    defun defmacro defconst defpkg defchoose encapsulate mutual-recursion defattach defbadge
    defwarrant memoize unmemoize verify-guards verify-termination include-book add-include-book-dir
    table *xargs-keywords* translate-declaration-to-guard1-gen
    do$ loop$-as collect$+ sum$+ append$+ always$+ thereis$+ when$+ until$+ assoc-eq-safe lex-fix l<
    chk-with-guard-checking-arg check-print-base may-need-slashes-fn times-mod-m31
    fix-stobj-array-type fix-stobj-hash-table-type fix-stobj-table-type read-file-into-string2
    prin1-with-slashes iprint-oracle-updates *fmt-ctx-spacers* error-fms-channel fmt-in-ctx fmt-ctx
    fmt-abbrev1 warning1-body apply$-lambda break$ check-sum-obj fchecksum-atom fchecksum-obj2
    extend-world retract-world fgetprop sgetprop getprops has-propsp plist-worldp
    plist-worldp-with-formals ilks-plist-worldp wormhole1 wormhole-eval";

/// The functions of the prelude that an export leaves out. ACL2's own definitions of them treat
/// `state` as a list, do nothing, or need the prover's world.
const STAND_INS: &str = "
    abort! boundp-global1 canonical-pathname close-input-channel close-output-channel cpu-core-count
    create-state delete-file$ error-fms error1 error1-safe error1-state-p file-length$
    file-write-date$ fms!-to-string-fn fms-to-string-fn fmt!-to-string-fn fmt-state-p
    fmt-to-string-fn fmt1 fmt1!-to-string-fn fmt1-to-string-fn get-cpu-time get-global
    get-output-stream-string$-fn get-real-time getenv$ good-bye-fn increment-file-clock
    makunbound-global maybe-finish-output$ observation1 open-input-channel open-input-channel-p1
    open-output-channel open-output-channel-p1 peek-char$ ppr prin1$ princ$ print-object$-fn
    print-object$-preserving-case put-global random$ read-acl2-oracle read-byte$ read-char$
    read-file-into-string2 read-idate read-object read-object-suppress read-object-with-case
    read-run-time read-user-stobj-alist serialize-read-fn serialize-write-fn
    set-current-package set-current-package-state setenv$ sleep
    state-p1 symbol-in-current-package-p sys-call sys-call* sys-call+ sys-call-status w warning1
    world-evisceration-alist wormhole-p write-byte$ write-user-stobj-alist";

/// What ACL2 generates for the samples in `fingerprints.lsp`: a name for each, and its fingerprint.
const GENERATED: [(&str, &str); 16] = [
    ("scalar-fields", "(oracle-stobj 'with-scalars state)"),
    ("array-fields", "(oracle-stobj 'with-arrays state)"),
    ("hash-table-fields", "(oracle-stobj 'with-hash-table state)"),
    ("stobj-table-fields", "(oracle-stobj 'with-stobj-table state)"),
    ("abstract-stobjs", "(a2rs-hash (getpropc 'counter 'absstobj-info nil (w state)) 0)"),
    ("memoize-table", "(a2rs-hash (assoc 'remembered (table-alist 'memoize-table (w state))) 0)"),
    ("multiple-values", "(oracle-generated sample-mv)"),
    ("declared-types", "(oracle-generated sample-types)"),
    ("records", "(oracle-generated sample-record)"),
    ("local-stobjs", "(oracle-generated sample-local)"),
    ("child-stobjs", "(oracle-generated sample-lend)"),
    ("keyed-stobjs", "(oracle-generated sample-keyed)"),
    ("for-loops", "(oracle-generated sample-for)"),
    ("fancy-for-loops", "(oracle-generated sample-fancy-for)"),
    ("do-loops", "(oracle-generated sample-do)"),
    ("features", "(a2rs-hash '(#+hons 1 #+acl2 2 #+acl2-loop-only 3 #+cltl2 4 #+unix 5) 0)"),
];

/// For each form, its fingerprint in each version, or `nil`.
fn ask(forms: &[String]) -> Result<Vec<String>> {
    let setup = format!(
        "(include-book {:?}) (ld {:?})",
        repository("cli/book/support"),
        repository("oracle/src/sources/fingerprints.lsp")
    );
    let mut rows = vec![String::new(); forms.len()];
    for version in Version::ALL {
        let answers =
            conversation(version, &setup).ask(forms.join("\n").as_bytes(), &Packages::default())?;
        ensure!(answers.len() == forms.len(), "ACL2 {version} stopped at {}", forms[answers.len()]);
        for ((row, form), (answer, _)) in rows.iter_mut().zip(forms).zip(answers) {
            let Answer::Value(fingerprint) = answer else {
                bail!("ACL2 {version} failed on {form}")
            };
            write!(row, " {}", fingerprint.to_string().to_lowercase())?;
        }
    }
    Ok(rows)
}

/// What [`BUILT_INS`] should hold.
pub fn built_ins() -> Result<String> {
    let natives = Builtin::all().filter(|builtin| !builtin.is_internal());
    let mut names: Vec<_> = natives.map(|it| it.name().to_string().to_lowercase()).collect();
    names.sort();
    names.extend([r#""ACL2""#, r#""ACL2-USER""#].map(String::from));
    let rows = |names: Vec<String>, fingerprint: &str| -> Result<String> {
        let forms: Vec<_> =
            names.iter().map(|it| format!("({fingerprint} '{it} (w state))")).collect();
        let rows = names.iter().zip(ask(&forms)?).map(|(name, row)| format!("({name}{row})"));
        Ok(rows.collect::<Vec<_>>().join("\n    "))
    };
    Ok(format!(
        "; The functions that the runtime implements, its two packages that have imports, \
         and the functions on\n\
         ; state that the prelude stands in for.  \
         Each has the fingerprint of ACL2's definition in each version\n\
         ; that has it.  Written by scripts/record.\n\n\
         (in-package \"ACL2\")\n\n\
         (defconst *acl2-rust-versions* '({}))\n\n\
         (defconst *acl2-rust-built-ins*\n  '({}))\n\n\
         (defconst *acl2-rust-stand-ins*\n  '({}))\n",
        Version::ALL.map(|version| format!("{:?}", version.name())).join(" "),
        rows(names, "a2rs-fingerprint-of")?,
        rows(STAND_INS.split_whitespace().map(String::from).collect(), "a2rs-source-fingerprint")?,
    ))
}

/// The names that source text may use.
pub fn provided() -> BTreeSet<Symbol> {
    let name = |name| match name {
        PreludeName::Native(name, _)
        | PreludeName::Function(name, _)
        | PreludeName::Effectful(name, _)
        | PreludeName::Macro(name)
        | PreludeName::Constant(name) => name,
    };
    prelude_names().into_iter().map(name).collect()
}

/// Each name that we provide or assume, and a form that gives its fingerprint.
fn questions() -> (Vec<String>, Vec<String>) {
    let ours = provided().into_iter().map(|name| name.to_string().to_lowercase());
    let mut names: Vec<_> = ours.chain(ASSUMED.split_whitespace().map(String::from)).collect();
    names.sort();
    let mut forms: Vec<_> =
        names.iter().map(|it| format!("(oracle-fingerprint '{it} state)")).collect();
    names.extend(GENERATED.map(|(name, _)| format!(":{name}")));
    forms.extend(GENERATED.map(|(_, form)| form.into()));
    (names, forms)
}

/// The names that [`SOURCES`] should have.
pub fn names() -> Result<Vec<Symbol>> {
    let (names, _forms) = questions();
    names.iter().map(|name| Ok(name.parse()?)).collect()
}

/// What [`SOURCES`] should hold.
pub fn all() -> Result<String> {
    let (names, forms) = questions();
    let rows: String =
        names.iter().zip(ask(&forms)?).map(|(name, row)| format!("{name}{row}\n")).collect();
    let versions = Version::ALL.map(Version::name).join(", ");
    Ok(format!(
        "; Fingerprints of ACL2's definitions in {versions}, written by scripts/record.\n{rows}"
    ))
}

/// Each name in [`SOURCES`], with its fingerprint in each version that has it.
pub fn recorded() -> Result<Vec<(Symbol, Vec<Option<u64>>)>> {
    let text = std::fs::read_to_string(repository(SOURCES))?;
    let row = |line: &str| {
        let mut words = line.split(' ');
        Ok((words.next().unwrap_or_default().parse()?, words.map(|it| it.parse().ok()).collect()))
    };
    text.lines().skip(1).map(row).collect()
}

/// The names that are new in a version, or defined in another way than in the one before.
pub fn news(version: Version) -> Result<BTreeSet<Symbol>> {
    let place = version as usize;
    let is_news = |fingerprints: &[Option<u64>]| {
        fingerprints[place].is_some()
            && (place == 0 || fingerprints[place] != fingerprints[place - 1])
    };
    Ok(recorded()?.into_iter().filter(|(_, it)| is_news(it)).map(|(name, _)| name).collect())
}
