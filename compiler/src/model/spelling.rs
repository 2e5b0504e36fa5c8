//! ACL2's names in the letters, digits and underscores that other languages allow.

use heck::ToUpperCamelCase;

const WORDS: [(u8, &str); 15] = [
    (b'+', "plus"),
    (b'*', "star"),
    (b'/', "slash"),
    (b'<', "lt"),
    (b'>', "gt"),
    (b'=', "eq"),
    (b'!', "bang"),
    (b'?', "question"),
    (b'$', "dollar"),
    (b'%', "percent"),
    (b'&', "amp"),
    (b'.', "dot"),
    (b'@', "at"),
    (b'^', "caret"),
    (b'~', "tilde"),
];

/// The word that stands for a character that an identifier cannot have.
fn word_for(byte: u8) -> String {
    match WORDS.iter().find(|&&(known, _)| known == byte) {
        Some(&(_, word)) => word.into(),
        None => format!("x{byte:02x}"),
    }
}

/// The name in lower case, with `_` for `-` and a word for any other sign. It may be empty, start
/// with a digit, or be a keyword.
pub fn snake_case(acl2_name: &[u8]) -> String {
    let mut name = String::new();
    let mut follows_word = false;
    for &byte in acl2_name {
        let (piece, is_word) = match byte {
            b'-' | b'_' => ("_".to_owned(), false),
            _ if byte.is_ascii_alphanumeric() => {
                (char::from(byte).to_ascii_lowercase().to_string(), false)
            }
            _ => (word_for(byte), true),
        };
        let is_separated = name.is_empty() || name.ends_with('_') || piece == "_";
        if (follows_word || is_word) && !is_separated {
            name.push('_');
        }
        name.push_str(&piece);
        follows_word = is_word;
    }
    name
}

/// The same words, each with a capital. `prefix` goes before a name that starts with no letter.
pub fn camel_case(acl2_name: &[u8], prefix: &str) -> String {
    let name = snake_case(acl2_name).to_upper_camel_case();
    if name.starts_with(char::is_alphabetic) { name } else { format!("{prefix}{name}") }
}
