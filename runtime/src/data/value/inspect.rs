//! The tests and accessors of a [`Value`]. None of them allocates.

use num_rational::BigRational;

use crate::base::Symbol;
use crate::heap::{BoxedAtom, Int, Obj, Value};

impl Value {
    /// Whether this is `nil`, the only false value.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.immediate().is_some_and(Obj::is_nil)
    }

    /// Whether this is a cons, as ACL2's `consp` says.
    #[inline]
    pub fn is_cons(&self) -> bool {
        self.has_parts()
    }

    /// Whether this is anything but a cons.
    #[inline]
    pub fn is_atom(&self) -> bool {
        !self.is_cons()
    }

    /// Whether this is a list that ends in `nil`, as ACL2's `true-listp` says. It walks the list.
    pub fn is_true_list(&self) -> bool {
        let mut rest = self;
        while rest.is_cons() {
            rest = rest.cdr();
        }
        rest.is_nil()
    }

    /// Whether this is a symbol. `t`, `nil` and keywords are symbols.
    #[inline]
    pub fn is_symbol(&self) -> bool {
        self.as_symbol().is_some()
    }

    /// Whether this is a keyword, such as `:valid`.
    pub fn is_keyword(&self) -> bool {
        self.as_symbol().is_some_and(Symbol::is_keyword)
    }

    /// Whether this is `t` or `nil`.
    pub fn is_boolean(&self) -> bool {
        self.as_bool().is_some()
    }

    /// Whether this is a character.
    pub fn is_character(&self) -> bool {
        self.as_character().is_some()
    }

    /// Whether this is a string.
    pub fn is_string(&self) -> bool {
        self.as_bytes().is_some()
    }

    /// Whether this is an integer, of any size.
    pub fn is_integer(&self) -> bool {
        self.integer().is_some()
    }

    /// Whether this is an integer or a ratio, as ACL2's `rationalp` says.
    pub fn is_rational(&self) -> bool {
        self.is_integer() || self.as_ratio().is_some()
    }

    /// Whether this is a rational or a complex number, as ACL2's `acl2-numberp` says.
    pub fn is_number(&self) -> bool {
        self.is_rational() || matches!(self.boxed(), Some(BoxedAtom::Complex(_)))
    }

    /// The car and the cdr, if this is a cons.
    #[inline]
    pub fn as_cons(&self) -> Option<(&Self, &Self)> {
        self.is_cons().then(|| (self.car(), self.cdr()))
    }

    /// The symbol, if this is one.
    #[inline]
    pub fn as_symbol(&self) -> Option<Symbol> {
        self.immediate()?.as_symbol()
    }

    /// `true` for `t` and `false` for `nil`. To treat any other value as true, as ACL2's `if`
    /// does, use [`is_nil`](Self::is_nil).
    pub fn as_bool(&self) -> Option<bool> {
        match self.as_symbol()? {
            Symbol::T => Some(true),
            Symbol::NIL => Some(false),
            _ => None,
        }
    }

    /// The character's code, if this is a character.
    pub fn as_character(&self) -> Option<u8> {
        self.immediate()?.as_character()
    }

    /// The bytes, if this is a string. Each character of an ACL2 string is one byte.
    ///
    /// ```
    /// # use acl2_runtime as acl2;
    /// let name = acl2::Value::string(b"caf\xE9");
    /// assert_eq!(name.as_bytes(), Some(&b"caf\xE9"[..]));
    /// assert_eq!(name.as_str(), None);
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        self.string_codes()
    }

    /// The text, if this is a string whose bytes are UTF-8.
    pub fn as_str(&self) -> Option<&str> {
        str::from_utf8(self.as_bytes()?).ok()
    }

    /// The integer, if this is one that fits in an `i128`.
    pub fn as_i128(&self) -> Option<i128> {
        match self.integer()? {
            Int::Small(n) => Some(n),
            Int::Big(_) => None,
        }
    }

    /// The integer, if this is one that fits in an `i64`.
    pub fn as_i64(&self) -> Option<i64> {
        self.as_i128()?.try_into().ok()
    }

    /// The integer, if this is one that fits in a `u64`.
    pub fn as_u64(&self) -> Option<u64> {
        self.as_i128()?.try_into().ok()
    }

    /// The ratio, if this is a rational that is not an integer.
    pub fn as_ratio(&self) -> Option<&BigRational> {
        match self.boxed()? {
            BoxedAtom::Ratio(ratio) => Some(ratio),
            _ => None,
        }
    }
}
