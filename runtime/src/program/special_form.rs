//! The calls of `return-last` that have a meaning when they are run.

use crate::base::Symbol;
use crate::data::{Form, symbol_named};
use crate::heap::Value;
use crate::program::Node;

/// What the key in `(return-last 'KEY first last)` asks for. In the logic each call is `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpecialForm {
    /// `first` for its effects, and then `last`. Any key that is not listed here does the same.
    Progn,
    /// `first` as `:exec` code, and `last` in the logic.
    Mbe,
    /// The call `last`, with its guard checked.
    EcCall,
    /// `last`, under the mode of guard checking that `first` gives.
    WithGuardChecking,
    /// `first` where ACL2 runs compiled code, and `last` elsewhere.
    Compiled,
    /// `first` only if guards are being checked, and then `last`.
    WhenChecking,
    /// The call `last`. Compiled code evaluates its arguments from right to left.
    RightFirst,
    /// `last`. After an error in it, the call's stobjs are of no more use.
    Protect,
}

impl SpecialForm {
    const EVERY: [Self; 8] = [
        Self::Progn,
        Self::Mbe,
        Self::EcCall,
        Self::WithGuardChecking,
        Self::Compiled,
        Self::WhenChecking,
        Self::RightFirst,
        Self::Protect,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Progn => "PROGN",
            Self::Mbe => "MBE1-RAW",
            Self::EcCall => "EC-CALL1-RAW",
            Self::WithGuardChecking => "WITH-GUARD-CHECKING1-RAW",
            Self::Compiled => "%%COMPILED",
            Self::WhenChecking => "%%WHEN-CHECKING",
            Self::RightFirst => "%%RIGHT-FIRST",
            Self::Protect => "%%PROTECT",
        }
    }

    /// The symbol that is quoted as the first argument.
    pub fn key(self) -> Symbol {
        symbol_named(self.name())
    }

    /// Whether we made the key up, so that ACL2 gives it no meaning.
    pub fn is_ours(self) -> bool {
        self.name().starts_with("%%")
    }

    /// The form whose [`key`](Self::key) this is.
    pub fn with_key(key: Symbol) -> Option<Self> {
        let name = key.acl2_name()?;
        Self::EVERY.into_iter().find(|form| form.name() == name)
    }

    /// The form that a term is, if it calls `return-last` with one of the keys.
    pub fn of(term: &Value) -> Option<Self> {
        if term.car().acl2_name() != Some("RETURN-LAST") {
            return None;
        }
        Self::of_arguments(term.cdr())
    }

    /// The same, from the arguments of a call of `return-last`.
    pub fn of_arguments(arguments: &Value) -> Option<Self> {
        match Node::of(arguments.car()) {
            Node::Constant(key) => Self::with_key(key.as_symbol()?),
            _ => None,
        }
    }
}

#[test]
fn only_a_quoted_key_makes_a_special_form() {
    let form_of = |text: &str| SpecialForm::of(&text.parse().unwrap());
    assert_eq!(form_of("(return-last 'mbe1-raw x y)"), Some(SpecialForm::Mbe));
    assert_eq!(form_of("(return-last (car mbe1-raw) x y)"), None);
    assert_eq!(form_of("(return-last 'time$1-raw x y)"), None);
    assert_eq!(form_of("(if 'mbe1-raw x y)"), None);
}
