//! Rust names for ACL2 symbols. It uses no other layer.
//!
//! Every symbol gets a legal identifier, by the table in the docs of `acl2!`. Two symbols may get
//! the same one, so callers must deal with clashes.

mod hygiene;

use std::collections::HashSet;

use acl2_compiler::spelling;
use acl2_runtime::Symbol;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

pub use hygiene::{adopt, adopt_all, allow_parameters, compile_error, local, ours_at, own_module};

pub fn rust_name(symbol: Symbol, span: Span) -> Ident {
    snake_case(symbol.name(), span)
}

/// The name of a type or a variant. `prefix` goes before one that Rust would not allow.
pub fn camel_case(name: &[u8], prefix: &str) -> Ident {
    let name = spelling::camel_case(name, prefix);
    quote::format_ident!("{}{name}", if name == "Self" { prefix } else { "" })
}

pub fn snake_case(acl2_name: &[u8], span: Span) -> Ident {
    let name = spelling::snake_case(acl2_name);
    match name.as_str() {
        "" | "_" => Ident::new("__", span),
        // These cannot be raw identifiers.
        "self" | "super" | "crate" => Ident::new(&format!("{name}_"), span),
        _ if name.starts_with(|first: char| first.is_ascii_digit()) => {
            Ident::new(&format!("_{name}"), span)
        }
        _ => identifier(&name, span),
    }
}

/// It is raw if the name is a keyword.
pub fn identifier(name: &str, span: Span) -> Ident {
    if name == "gen" || syn::parse_str::<Ident>(name).is_err() {
        Ident::new_raw(name, span)
    } else {
        Ident::new(name, span)
    }
}

/// Distinct names for parameters.
pub fn parameter_names(formals: &[Symbol]) -> Vec<Ident> {
    distinct(formals.iter().map(|&formal| rust_name(formal, Span::mixed_site())))
}

/// A name that is taken gets underscores after it.
pub fn distinct(wanted: impl Iterator<Item = Ident>) -> Vec<Ident> {
    let mut names: Vec<Ident> = Vec::new();
    for mut name in wanted {
        while names.contains(&name) {
            name = quote::format_ident!("{name}_");
        }
        names.push(name);
    }
    names
}

/// The names that are taken in a module or among the methods of a type.
pub struct Namespace(HashSet<String>);

impl Namespace {
    pub fn of(taken: impl IntoIterator<Item: ToString>) -> Self {
        let spelling = |name: String| name.trim_start_matches("r#").to_owned();
        Self(taken.into_iter().map(|name| spelling(name.to_string())).collect())
    }

    /// Takes the names in camel case of Rust's prelude and of `acl2`, which a glob must not hide.
    pub fn reserve_familiar_types(&mut self) {
        let prelude = "AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Box Clone Copy Default \
            DoubleEndedIterator Drop Eq Err ExactSizeIterator Extend Fn FnMut FnOnce From \
            FromIterator Future Into IntoFuture IntoIterator Iterator None Ok Option Ord PartialEq \
            PartialOrd Result Send Sized Some String Sync ToOwned ToString TryFrom TryInto Unpin Vec";
        let ours = "BigInt BigRational BigUint BookType Budget Builder Cancel Definition Elements \
            Environment Error ErrorKind GuardChecking Handle Iter Number State Symbol Term TermView \
            Value View";
        self.0.extend(prelude.split(' ').chain(ours.split(' ')).map(String::from));
    }

    /// Takes a name, with as many underscores after it as make it free.
    pub fn claim(&mut self, mut name: Ident) -> Ident {
        while !self.0.insert(name.unraw().to_string()) {
            name = quote::format_ident!("{name}_");
        }
        name
    }
}

#[test]
fn names_follow_the_table() {
    let cases = [
        ("crc-32", "crc_32"),
        ("char<=", "char_lt_eq"),
        ("list->set", "list_gt_set"),
        ("secp256k1*", "secp256k1_star"),
        ("take$-rest", "take_dollar_rest"),
        ("2x", "_2x"),
        ("impl", "r#impl"),
        ("gen", "r#gen"),
        ("self", "self_"),
        ("|a b|", "a_x20_b"),
        ("-", "__"),
    ];
    for (acl2, rust) in cases {
        assert_eq!(rust_name(acl2.parse().unwrap(), Span::call_site()).to_string(), rust);
    }
}
