//! Parses a grammar with the verified ABNF parser, and looks at its rules as Rust enums.
//!
//! The community books are other people's work, so their export is not here. This makes it:
//!
//! ```sh
//! cargo acl2 export --system projects/abnf/top abnf::parse-grammar abnf::abstract-rulelist \
//!   --type abnf::tree --type abnf::rulelist -o abnf.lsp
//! ```

mod abnf {
    acl2::include_acl2!("abnf.lsp", typed);
}

use abnf::{Alternation, Element, Tree};
use acl2::BigUint;

/// The names of the rules that an alternation refers to.
fn references(alternation: &Alternation) -> Vec<&str> {
    let elements = alternation.iter().flatten().map(|repetition| &repetition.element);
    elements
        .flat_map(|element| match element {
            Element::Rulename { get: name } => vec![name.get.as_str()],
            Element::Group { get: inner } | Element::Option { get: inner } => references(inner),
            Element::CharVal { .. } | Element::NumVal { .. } | Element::ProseVal { .. } => vec![],
        })
        .collect()
}

fn main() -> Result<(), acl2::Error> {
    let grammar = "number = 1*digit [\".\" 1*digit]\r\ndigit = %x30-39\r\n";
    let codes: Vec<_> = grammar.bytes().map(BigUint::from).collect();
    let tree = match abnf::parse_grammar(codes)? {
        Some(tree @ Tree::Nonleaf { .. }) => tree,
        Some(Tree::Leafterm { .. } | Tree::Leafrule { .. }) | None => {
            return Err(acl2::Error::custom("that is not a grammar"));
        }
    };
    for rule in abnf::abstract_rulelist(&tree)? {
        match &references(&rule.definiens)[..] {
            [] => println!("{} uses nothing", rule.name.get),
            names => println!("{} uses {}", rule.name.get, names.join(", ")),
        }
    }
    Ok(())
}
