//! The files of recorded answers under `tests/`, which `scripts/record` writes.

use std::path::{Path, PathBuf};
use std::{env, fs};

use acl2_compiler::{NonExecutable, Options, PreludeName, Session, prelude_names};
use acl2_evidence::subject::Subject;
use acl2_runtime::internals::{Builtin, Packages, Reader, Version};
use acl2_runtime::native::doubles;
use acl2_runtime::{GuardChecking, Symbol, Value};
use anyhow::{Result, anyhow};

use crate::paths::repository;

/// The order in which a file of cases has its answers.
pub const MODES: [GuardChecking; 4] =
    [GuardChecking::None, GuardChecking::Nil, GuardChecking::T, GuardChecking::All];

/// ACL2's primitives, which are recorded on a whole grid.
pub const PRIMITIVES: &str = "(acl2-numberp bad-atom<= binary-* binary-+ unary-- unary-/ < car cdr
    char-code characterp code-char complex complex-rationalp coerce cons consp denominator equal if
    imagpart integerp intern-in-package-of-symbol numerator pkg-imports pkg-witness rationalp
    realpart stringp symbol-name symbol-package-name symbolp)";

/// Whether seeded arguments are of any use for a built-in. ACL2 does not let some be called as
/// they stand, and others take functions or messages. The files of cases cover those.
pub fn takes_any_arguments(name: Symbol) -> bool {
    const OTHERS: &str = "MV-LIST RETURN-LAST THROW-NONEXEC-ERROR ASET1-TRUSTED HONS-CLEAR!
        HONS-WASH! FLUSH-COMPRESS APPLY$ EV$ SUM$ COLLECT$ APPEND$ ALWAYS$ THEREIS$ WHEN$ UNTIL$
        BADGE TAMEP TAMEP-FUNCTIONP SUITABLY-TAMEP-LISTP";
    let name = name.to_string();
    !name.starts_with("FMT-") && !OTHERS.split_whitespace().any(|other| other == name)
}

/// Whether our answer to a call is the recorded one. That of `df-sin` and its kind came from the
/// library of x86-64 Linux, so on any other platform the last two bits may differ.
pub fn agrees(call: &Value, ours: &Value, recorded: &Value) -> bool {
    let is_same_platform =
        cfg!(all(target_arch = "x86_64", target_os = "linux", target_env = "gnu"))
            && env::var_os("CROSS_TARGET").is_none();
    let builtin = Symbol::try_from(call.car()).ok().and_then(Builtin::named);
    match [ours, recorded].map(f64::try_from) {
        [Ok(x), Ok(y)] if !is_same_platform && builtin.is_some_and(doubles::is_approximate) => {
            x.to_bits().abs_diff(y.to_bits()) < 4
        }
        _ => ours == recorded,
    }
}

/// All the forms of a file.
pub fn read(path: &Path, mut packages: &Packages) -> Result<Vec<Value>> {
    let text = fs::read(path)?;
    let mut reader = Reader::new(&text).with_extensions();
    let mut next = || {
        reader
            .read(&mut packages)
            .map_err(|error| anyhow!("{}: {}", path.display(), error.message))
            .transpose()
    };
    std::iter::from_fn(&mut next).map(|place| Ok(place?.cell.car().clone())).collect()
}

/// The version that a file of cases is for: the one that ends its name, or else the oldest.
pub fn version_of(cases: &Path) -> Version {
    let stem = cases.file_stem().unwrap_or_default().to_string_lossy();
    stem.rsplit('-').next().and_then(|name| name.parse().ok()).unwrap_or_default()
}

/// The files of events and forms whose answers are recorded beside them.
pub fn files() -> Result<Vec<PathBuf>> {
    let mut files: Vec<_> = fs::read_dir(repository("tests/cases"))?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<_>>()?;
    files.retain(|path| path.extension().is_some_and(|extension| extension == "lisp"));
    files.sort();
    Ok(files)
}

/// The file of recorded calls of the built-ins. That of a later version has only those that are new
/// or have changed since the one before.
pub fn recorded_calls(version: Version) -> PathBuf {
    repository(&format!("tests/recorded/functions-{version}.txt"))
}

/// Every function that source for a version may use without defining it.
pub fn built_in_functions(version: Version, guard_checking: GuardChecking) -> Result<Subject> {
    let name = |name| match name {
        PreludeName::Native(name, _) | PreludeName::Function(name, _) => {
            Version::range_with(name).contains(&version).then(|| name.to_string())
        }
        _ => None,
    };
    let functions = Some(prelude_names().into_iter().filter_map(name).collect());
    Subject::new(Session::new(
        Path::new(""),
        Options {
            functions,
            guard_checking,
            version: Some(version),
            non_executable: NonExecutable::Runtime,
            ..Options::default()
        },
    ))
}

/// Every tuple of `arity` values from `grid`. The last position changes fastest.
pub fn tuples(grid: &[Value], arity: usize) -> Vec<Vec<Value>> {
    // Only `if` has three arguments, and it only looks at the first.
    let choices =
        |position| if arity > 2 && position > 0 { &grid[position..=position] } else { grid };
    let mut tuples: Vec<Vec<Value>> = vec![Vec::new()];
    for position in 0..arity {
        let mut longer = Vec::new();
        for tuple in &tuples {
            for value in choices(position) {
                longer.push([&tuple[..], std::slice::from_ref(value)].concat());
            }
        }
        tuples = longer;
    }
    tuples
}
