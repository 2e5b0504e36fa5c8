//! A symbol as a bare number. The table that gives it a name is in the layer `data`.

/// An ACL2 symbol: a name and its home package.
///
/// Symbols with the same home and name are equal, whichever environment or thread made them. The
/// home is not always the package that was written: `acl2::cons` is `COMMON-LISP::CONS`. Get a
/// symbol from [`Environment::intern`](crate::api::Environment::intern), or by parsing.
///
/// ```
/// # use acl2_runtime as acl2;
/// let cons: acl2::Symbol = "acl2::cons".parse()?;
/// assert_eq!((cons.package(), cons.name()), ("COMMON-LISP", &b"CONS"[..]));
/// # Ok::<(), acl2::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub(crate) const NIL: Self = Self(0);
    pub(crate) const T: Self = Self(1);

    /// The symbol's index in the table of symbols.
    #[inline(always)]
    pub(crate) const fn index(self) -> u32 {
        self.0
    }

    /// The reverse of [`index`](Self::index).
    #[inline(always)]
    pub(crate) const fn at(index: u32) -> Self {
        Self(index)
    }
}
