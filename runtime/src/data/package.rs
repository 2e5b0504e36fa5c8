//! Packages: which symbol a name stands for.

use std::sync::{Arc, LazyLock, OnceLock};

use hashbrown::{HashMap, HashSet};

use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::Version;
use crate::heap::Value;

pub(crate) const ACL2: &str = "ACL2";
pub(crate) const COMMON_LISP: &str = "COMMON-LISP";
pub(crate) const KEYWORD: &str = "KEYWORD";
const ACL2_USER: &str = "ACL2-USER";
const BUILT_IN: [&str; 7] =
    [ACL2, COMMON_LISP, KEYWORD, ACL2_USER, "ACL2-INPUT-CHANNEL", "ACL2-OUTPUT-CHANNEL", "ACL2-PC"];

/// The number of packages is limited because they are found by linear search.
const MAX_PACKAGES: usize = 2000;

// Names alone, as `scripts/record` gets them from ACL2.
const COMMON_LISP_NAMES: &str = include_str!("../../data/common-lisp-symbols.txt");

pub(crate) fn names(list: &'static str) -> impl Iterator<Item = &'static [u8]> {
    list.split_ascii_whitespace().map(str::as_bytes)
}

/// Whether `"ACL2"` imports this name from `"COMMON-LISP"`.
pub(crate) fn acl2_imports(name: &[u8]) -> bool {
    static NAMES: LazyLock<HashSet<&[u8]>> = LazyLock::new(|| names(COMMON_LISP_NAMES).collect());
    NAMES.contains(name)
}

/// The symbols of ACL2's `*common-lisp-symbols-from-main-lisp-package*`.
pub fn common_lisp_symbols() -> impl Iterator<Item = Symbol> {
    names(COMMON_LISP_NAMES).map(Symbol::acl2)
}

/// The symbols of ACL2's `*acl2-exports*`.
pub fn acl2_exports(version: Version) -> impl Iterator<Item = Symbol> {
    names(version.export_names()).map(Symbol::acl2)
}

type Imports = HashMap<&'static [u8], Symbol>;

fn by_name(symbols: impl Iterator<Item = Symbol>) -> Imports {
    symbols.map(|symbol| (symbol.name(), symbol)).collect()
}

fn acl2_user_imports(version: Version) -> &'static Imports {
    static IMPORTS: [OnceLock<Imports>; Version::ALL.len()] =
        [const { OnceLock::new() }; Version::ALL.len()];
    IMPORTS[version as usize]
        .get_or_init(|| by_name(common_lisp_symbols().chain(acl2_exports(version))))
}

/// The seven built-in packages, and those that were defined after them.
#[derive(Clone, Default)]
pub struct Packages {
    defined: Vec<Arc<(Box<str>, Imports)>>,
    witness_name: Option<Box<[u8]>>,
    /// The version of ACL2, which decides what `"ACL2-USER"` imports.
    pub(crate) version: Version,
}

impl Packages {
    /// Adds a package. As in ACL2, defining one again with the same imports does nothing.
    pub fn define(&mut self, name: &[u8], symbols: &[Symbol]) -> Result<()> {
        let refuse = |why: &str| {
            let message = format!("cannot define the package {}: {why}", Value::string(name));
            Err(Error::new(ErrorKind::IllFormed, message))
        };
        let is_legal =
            |&byte: &u8| matches!(byte, b' '..=b'~' | b'\n') && !byte.is_ascii_lowercase();
        if name.is_empty() || !name.iter().all(is_legal) {
            return refuse("a name has one or more standard characters, none in lower case");
        }
        let imports = by_name(symbols.iter().copied());
        if let Some(symbol) = symbols.iter().find(|symbol| imports[symbol.name()] != **symbol) {
            return refuse(&format!("{symbol} and {} have the same name", imports[symbol.name()]));
        }
        if let Some(symbol) = symbols.iter().find(|symbol| symbol.name() == self.witness_name()) {
            return refuse(&format!("{symbol} has the name of the package witness"));
        }
        match self.find(name).map(|known| self.imports(known)) {
            Some(known)
                if known.len() == imports.len()
                    && known.iter().all(|s| imports.get(s.name()) == Some(s)) => {}
            Some(_) => return refuse("it is already defined, with other imports"),
            None if self.defined.len() >= MAX_PACKAGES => {
                return refuse(&format!("there are {MAX_PACKAGES} already"));
            }
            None => self.defined.push(Arc::new((String::from_utf8_lossy(name).into(), imports))),
        }
        Ok(())
    }

    /// Adds a package that was recorded from a running ACL2. Unlike [`define`](Self::define), this
    /// accepts imports for `"ACL2-USER"` that differ from ours.
    pub fn restore(&mut self, name: &[u8], symbols: &[Symbol]) -> Result<()> {
        if name == ACL2.as_bytes() {
            // All environments share one symbol table, so the imports of "ACL2" cannot vary.
            let foreign = symbols.iter().find(|symbol| !symbol.is_in_acl2());
            return foreign.map_or(Ok(()), |symbol| {
                Err(Error::new(
                    ErrorKind::IllFormed,
                    format!("\"ACL2\" imports {symbol}, which it does not in ACL2 8.5"),
                ))
            });
        }
        if name == ACL2_USER.as_bytes() && self.defined_imports(ACL2_USER).is_none() {
            self.defined.push(Arc::new((ACL2_USER.into(), by_name(symbols.iter().copied()))));
        }
        self.define(name, symbols)
    }

    /// The package's name, if it exists.
    pub fn find(&self, name: &[u8]) -> Option<&str> {
        self.names().find(|known| known.as_bytes() == name)
    }

    /// Like [`find`](Self::find), with an error for an unknown package.
    pub fn expect(&self, name: &[u8]) -> Result<&str> {
        self.find(name).ok_or_else(|| {
            const MOST_SHOWN: usize = 1000;
            let shown = Value::string(&name[..name.len().min(MOST_SHOWN)]);
            let more = if name.len() > MOST_SHOWN { "..." } else { "" };
            Error::new(ErrorKind::UnknownPackage, format!("there is no package {shown}{more}"))
        })
    }

    /// The names of all packages.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        BUILT_IN.into_iter().chain(self.defined_names())
    }

    /// The names of the packages that were added, in order.
    pub fn defined_names(&self) -> impl Iterator<Item = &str> {
        self.defined.iter().map(Arc::as_ref).map(|(name, _)| &**name)
    }

    /// The symbol that `name` stands for in `package`.
    pub fn intern(&self, package: &str, name: &[u8]) -> Symbol {
        Symbol::new(self.home(package, name), name)
    }

    /// The home of the symbol that `name` stands for in `package`.
    pub(crate) fn home<'a>(&self, package: &'a str, name: &[u8]) -> &'a str {
        if package == ACL2 {
            return if acl2_imports(name) { COMMON_LISP } else { ACL2 };
        }
        let imported = self.imports_by_name(package).and_then(|imports| imports.get(name));
        imported.map_or(package, |symbol| symbol.package())
    }

    /// A package's imports, as `pkg-imports` gives them: sorted, but for those of `"ACL2"`.
    pub fn imports(&self, package: &str) -> Vec<Symbol> {
        if package == ACL2 {
            return common_lisp_symbols().collect();
        }
        let mut imports: Vec<_> =
            self.imports_by_name(package).into_iter().flat_map(Imports::values).copied().collect();
        imports.sort_unstable();
        imports
    }

    /// The name of the symbols that `pkg-witness` returns.
    pub fn witness_name(&self) -> &[u8] {
        self.witness_name.as_deref().unwrap_or(b"ACL2-PKG-WITNESS")
    }

    pub(crate) fn set_witness_name(&mut self, name: &[u8]) {
        self.witness_name = Some(name.into());
    }

    fn defined_imports(&self, package: &str) -> Option<&Imports> {
        let (_, imports) =
            self.defined.iter().map(Arc::as_ref).find(|(name, _)| **name == *package)?;
        Some(imports)
    }

    fn imports_by_name(&self, package: &str) -> Option<&Imports> {
        match self.defined_imports(package) {
            None if package == ACL2_USER => Some(acl2_user_imports(self.version)),
            defined => defined,
        }
    }
}
