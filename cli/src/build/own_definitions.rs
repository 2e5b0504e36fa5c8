//! Finds the functions, the types and the constants that a book's own text defines, before ACL2 has read it.

use crate::export::SymbolText;

const FUNCTIONS: [&str; 7] =
    ["DEFUN", "DEFUND", "DEFINE", "DEFUN-INLINE", "DEFUND-INLINE", "DEFUN$", "DEFN"];
const TYPES: [&str; 7] =
    ["DEFPROD", "DEFTAGSUM", "DEFTRANSSUM", "DEFFLATSUM", "DEFRESULT", "DEFENUM", "DEFAGGREGATE"];
/// The forms whose arguments may be definitions. `local` is not among them.
const GROUPS: [&str; 7] = [
    "PROGN",
    "MUTUAL-RECURSION",
    "DEFINES",
    "DEFTYPES",
    "ENCAPSULATE",
    "DEFSECTION",
    "WITH-OUTPUT",
];

#[derive(Default)]
pub struct OwnDefinitions {
    pub functions: Vec<SymbolText>,
    pub types: Vec<SymbolText>,
    pub constants: Vec<SymbolText>,
}

impl OwnDefinitions {
    /// Those that a macro of the book's would define are not found.
    pub fn in_text(text: &str) -> Self {
        let tokens = tokens(text);
        let mut found = Self::default();
        let mut package = "ACL2";
        // For each list that is open, whether definitions inside it count.
        let mut open: Vec<bool> = Vec::new();
        for (position, &token) in tokens.iter().enumerate() {
            if token == ")" {
                open.pop();
            }
            if token != "(" {
                continue;
            }
            let word = |offset| tokens.get(position + offset).copied().unwrap_or_default();
            let head = word(1).parse().map(|it: SymbolText| it.name).unwrap_or_default();
            let counts = open.last().is_none_or(|&counts| counts);
            open.push(counts && GROUPS.contains(&head.as_str()));
            let name = match word(2) {
                qualified if qualified.contains(':') => qualified.parse().ok(),
                bare => format!("|{package}|::{bare}").parse().ok(),
            };
            match head.as_str() {
                _ if !counts => {}
                "IN-PACKAGE" => package = word(2).trim_matches('"'),
                "DEFCONST" => found.constants.extend(name),
                head if FUNCTIONS.contains(&head) => found.functions.extend(name),
                head if TYPES.contains(&head) => found.types.extend(name),
                _ => {}
            }
        }
        found
    }
}

/// The parentheses, strings and words of some Lisp, without its comments.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let length = match rest.as_bytes() {
            [b';', ..] => rest.find('\n').unwrap_or(rest.len()),
            [b'#', b'|', ..] => comment_length(rest),
            [b'(' | b')', ..] => 1,
            [b'#', b'{', b'"', ..] => rest.find("\"\"\"}").map_or(rest.len(), |end| end + 4),
            _ => word_length(rest),
        };
        if !rest.starts_with(';') && !rest.starts_with("#|") {
            tokens.push(&rest[..length]);
        }
        rest = rest[length..].trim_start();
    }
    tokens
}

/// Such comments nest.
fn comment_length(text: &str) -> usize {
    let mut depth = 0;
    let mut at = 0;
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        match pair {
            b"#|" => depth += 1,
            b"|#" if depth == 1 => return at + 2,
            b"|#" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    text.len()
}

/// The length of the symbol, number, character or string that `text` starts with.
fn word_length(text: &str) -> usize {
    let mut closer = None;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match (character, closer) {
            ('\\', _) => _ = characters.next(),
            ('"', Some('"')) => return at + 1,
            ('|', Some('|')) => closer = None,
            (_, Some(_)) => {}
            ('|', None) => closer = Some('|'),
            ('"', None) if at == 0 => closer = Some('"'),
            _ if character.is_whitespace() || "()\";".contains(character) => return at,
            _ => {}
        }
    }
    text.len()
}

#[test]
fn only_the_books_own_lasting_definitions_are_found() {
    let found = OwnDefinitions::in_text(
        r#"(in-package "P") ; (defun in-a-comment
           #| #| (defun nested () 1) |# (defun hidden () 1) |#
           (defun one (x) (list #\( ") (defun in-a-string" '(defun quoted)))
           (encapsulate () (local (defun helper () 1)) (std::define acl2::two () 2))
           (fty::deftypes trees (fty::defprod |a leaf| ()))"#,
    );
    let names = |names: &[SymbolText]| names.iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(names(&found.functions), ["p::one", "two"]);
    assert_eq!(found.types, [SymbolText { package: "P".into(), name: "a leaf".into() }]);
}
