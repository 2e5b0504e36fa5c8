//! The names of symbols.
//!
//! One table for the whole process gives each package and name a single [`Symbol`], so symbols are
//! compared as numbers. Nothing is ever removed from it.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, PoisonError, RwLock};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::base::{Error, ErrorKind, Result, Symbol, memory};
use crate::data::package::{self, ACL2, COMMON_LISP, KEYWORD};
use crate::heap::{Obj, Value};

/// What is known of one symbol.
struct Record {
    package: &'static PackageName,
    name: Value,
    name_hash: u32,
    is_in_acl2: bool,
    is_keyword: bool,
}

/// Roughly the bytes that a symbol takes besides its name, including spare room in the tables.
const SYMBOL_BYTES: usize = 128;

struct PackageName {
    text: Box<str>,
    value: Value,
}

#[derive(Default)]
struct SymbolTable {
    records: boxcar::Vec<Record>,
    index: RwLock<ByName>,
    hasher: DefaultHashBuilder,
}

#[derive(Default)]
struct ByName {
    symbols: HashTable<(u64, Symbol)>,
    packages: Vec<&'static PackageName>,
}

static TABLE: LazyLock<SymbolTable> = LazyLock::new(|| {
    let table = SymbolTable::default();
    assert!(table.intern(COMMON_LISP, b"NIL") == Symbol::NIL);
    assert!(table.intern(COMMON_LISP, b"T") == Symbol::T);
    table
});

impl SymbolTable {
    fn intern(&self, home: &str, name: &[u8]) -> Symbol {
        let Ok(symbol) = self.try_intern(home, name, || Ok::<_, Infallible>(()));
        symbol
    }

    /// `admit` is asked before a new symbol is made.
    fn try_intern<E>(
        &self,
        home: &str,
        name: &[u8],
        admit: impl FnOnce() -> Result<(), E>,
    ) -> Result<Symbol, E> {
        let hash = self.hasher.hash_one((home, name));
        let find = |index: &ByName| {
            let found = index.symbols.find(hash, |(_, symbol)| {
                let record = &self.records[symbol.index() as usize];
                record.name.obj().as_string() == Some(name) && *record.package.text == *home
            });
            found.map(|&(_, symbol)| symbol)
        };
        if let Some(symbol) = find(&self.index.read().unwrap_or_else(PoisonError::into_inner)) {
            return Ok(symbol);
        }
        admit()?;
        let mut index = self.index.write().unwrap_or_else(PoisonError::into_inner);
        Ok(find(&index).unwrap_or_else(|| {
            let is_in_acl2 = match home {
                ACL2 => !package::acl2_imports(name),
                COMMON_LISP => package::acl2_imports(name),
                _ => false,
            };
            let mix = |hash: u32, &code: &u8| hash.wrapping_mul(61).wrapping_add(code.into());
            let record = Record {
                package: index.package(home),
                name: immortal_string(name),
                name_hash: name.iter().fold(0, mix),
                is_in_acl2,
                is_keyword: home == KEYWORD,
            };
            memory::acquire(size_of::<Record>() + size_of::<(u64, Symbol)>());
            // 2^32 symbols would need half a terabyte.
            let symbol =
                Symbol::at(self.records.push(record).try_into().expect("too many symbols"));
            index.symbols.insert_unique(hash, (hash, symbol), |&(hash, _)| hash);
            symbol
        }))
    }
}

impl ByName {
    fn package(&mut self, name: &str) -> &'static PackageName {
        self.packages.iter().copied().find(|package| *package.text == *name).unwrap_or_else(|| {
            let value = immortal_string(name.as_bytes());
            let package = Box::leak(Box::new(PackageName { text: name.into(), value }));
            self.packages.push(package);
            package
        })
    }
}

fn immortal_string(bytes: &[u8]) -> Value {
    let string = Value::string(bytes);
    string.make_immortal();
    string
}

impl Symbol {
    /// The symbol whose home is `home`, with no regard to imports.
    pub(crate) fn new(home: &str, name: &[u8]) -> Self {
        TABLE.intern(home, name)
    }

    /// Like [`new`](Self::new), for symbols that ACL2 code makes. Symbols are never freed, so
    /// calls with memory budgets of about the same size share a running total of their symbols'
    /// bytes. A call may make a new symbol only if that total stays within its budget. Symbols made
    /// under a much larger budget do not count.
    pub(crate) fn new_within_budget(home: &str, name: &[u8]) -> Result<Self> {
        /// The bytes of the symbols made so far, indexed by the bit length of the budget.
        static MADE: [AtomicUsize; 65] = [const { AtomicUsize::new(0) }; 65];
        TABLE.try_intern(home, name, || {
            let bytes = SYMBOL_BYTES + name.len();
            memory::reserve(bytes)?;
            let budget = memory::budget();
            let bit_length = usize::BITS - budget.leading_zeros();
            let made = &MADE[bit_length as usize];
            let add = |total: usize| total.checked_add(bytes).filter(|&total| total <= budget);
            if made.fetch_update(Relaxed, Relaxed, add).is_ok() {
                return Ok(());
            }
            let message = format!(
                "the symbols that calls have made, which are never freed, fill this call's budget \
                 of {budget} bytes"
            );
            Err(Error::new(ErrorKind::MemoryLimit, message))
        })
    }

    /// The symbol that `name` stands for in the package `"ACL2"`.
    pub(crate) fn acl2(name: &[u8]) -> Self {
        Self::new(if package::acl2_imports(name) { COMMON_LISP } else { ACL2 }, name)
    }

    /// The keyword with this name, which is taken as it is: `:ok` is `Symbol::keyword("OK")`.
    pub fn keyword(name: impl AsRef<[u8]>) -> Self {
        Self::new(KEYWORD, name.as_ref())
    }

    /// The name, as the codes of its characters.
    pub fn name(self) -> &'static [u8] {
        self.name_string().as_string().unwrap_or_default()
    }

    /// The name of the home package.
    pub fn package(self) -> &'static str {
        &self.record().package.text
    }

    pub(crate) fn name_string(self) -> &'static Obj {
        self.record().name.obj()
    }

    pub(crate) fn package_string(self) -> &'static Obj {
        self.record().package.value.obj()
    }

    /// A weak hash that depends only on the name.
    #[inline]
    pub(crate) fn name_hash(self) -> u32 {
        self.record().name_hash
    }

    #[inline]
    pub(crate) fn is_keyword(self) -> bool {
        self.record().is_keyword
    }

    /// Whether the bare name stands for this symbol in the package `"ACL2"`.
    pub(crate) fn is_in_acl2(self) -> bool {
        self.record().is_in_acl2
    }

    /// The name, if it stands for this symbol in the package `"ACL2"`; for use in a `match`.
    pub(crate) fn acl2_name(self) -> Option<&'static str> {
        if self.is_in_acl2() { str::from_utf8(self.name()).ok() } else { None }
    }

    #[inline]
    fn record(self) -> &'static Record {
        &TABLE.records[self.index() as usize]
    }
}

/// ACL2's `symbol<`: by name, then by package.
impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.name(), self.package()).cmp(&(other.name(), other.package()))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Obj::symbol(*self).fmt(f)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The symbol that a name such as `"QUOTE"` or `":GUARD"` stands for in `"ACL2"`.
pub fn symbol_named(name: &str) -> Symbol {
    name.strip_prefix(':').map_or_else(|| Symbol::acl2(name.as_bytes()), Symbol::keyword)
}

/// [`symbol_named`] for a literal, which is looked up only the first time.
#[doc(hidden)]
#[macro_export]
macro_rules! sym {
    ($name:literal) => {{
        static SYMBOL: ::std::sync::LazyLock<$crate::Symbol> =
            ::std::sync::LazyLock::new(|| $crate::symbol_named($name));
        *SYMBOL
    }};
}
