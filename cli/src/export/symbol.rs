//! Function names from the command line. ACL2 gets them as strings, never as text to read, and
//! only looks them up once the book has defined its packages.

use std::str::FromStr;
use std::{fmt, mem};

/// A symbol as written, before any package has been consulted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SymbolText {
    pub package: String,
    pub name: String,
}

impl FromStr for SymbolText {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut package = None;
        let mut name = String::new();
        // Not the same as an empty name: `||` is a symbol.
        let mut started = false;
        let mut in_bars = false;
        let mut characters = text.chars().peekable();
        while let Some(c) = characters.next() {
            match c {
                '\\' => name.push(characters.next().ok_or("nothing follows the `\\`")?),
                '|' => in_bars = !in_bars,
                _ if in_bars => name.push(c),
                ':' if package.is_some() => return Err("too many colons".into()),
                ':' => {
                    characters.next_if_eq(&':');
                    package = Some(if mem::take(&mut started) {
                        mem::take(&mut name)
                    } else {
                        "KEYWORD".into()
                    });
                    continue;
                }
                _ if ends_token(c) || (c == '#' && !started && package.is_none()) => {
                    return Err(format!("{c:?} in a symbol must be between `|` bars"));
                }
                _ => name.push(c.to_ascii_uppercase()),
            }
            started = true;
        }
        if in_bars {
            return Err("a `|` is not closed".into());
        }
        if !started {
            return Err("the name is missing".into());
        }
        let package = package.unwrap_or_else(|| "ACL2".into());
        Ok(Self { package, name })
    }
}

/// Text that reads as the same symbol.
impl fmt::Display for SymbolText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |c: char| match c {
            _ if c.is_ascii_lowercase() || ends_token(c) || "\\|:#".contains(c) => format!("\\{c}"),
            _ => c.to_ascii_lowercase().into(),
        };
        let part = |name: &str| {
            if name.is_empty() { "||".to_owned() } else { name.chars().map(spell).collect() }
        };
        if self.package != "ACL2" {
            write!(f, "{}::", part(&self.package))?;
        }
        f.write_str(&part(&self.name))
    }
}

fn ends_token(c: char) -> bool {
    c.is_ascii_whitespace() || "()'`,;\"".contains(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_symbols_as_acl2_does() {
        for (text, package, name) in [
            ("fib", "ACL2", "FIB"),
            ("abnf::parse-grammar", "ABNF", "PARSE-GRAMMAR"),
            ("|odd: (name)|", "ACL2", "odd: (name)"),
            (r"p::a\b|c\||d#", "P", "Abc|D#"),
            (":key", "KEYWORD", "KEY"),
            ("||", "ACL2", ""),
        ] {
            let symbol: SymbolText = text.parse().unwrap();
            assert_eq!((&*symbol.package, &*symbol.name), (package, name));
            assert_eq!(symbol.to_string().parse(), Ok(symbol));
        }
    }

    #[test]
    fn refuses_anything_but_one_symbol() {
        for text in ["", "a b", "f)", "#.x", "|a", "a\\", "p::", "p:::a", "p::q::a"] {
            assert!(text.parse::<SymbolText>().is_err(), "{text:?}");
        }
    }
}
