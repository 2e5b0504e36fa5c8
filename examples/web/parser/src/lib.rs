//! The verified ABNF parser of the community books, for JavaScript.

use acl2::{BigUint, Budget};
use wasm_bindgen::prelude::*;

mod abnf {
    acl2::include_acl2!("abnf.lsp", typed);
}

use abnf::Tree;

/// A call blocks the page, and there is no clock to stop it by.
const BUDGET: Budget = Budget::new().steps(20_000_000).memory(256 << 20);

/// A place where a rule of ABNF's own grammar matched.
#[wasm_bindgen(getter_with_clone)]
pub struct Match {
    /// How many matches it is inside.
    pub depth: u32,
    /// The name of the rule.
    pub rule: String,
    /// Where it starts in the text, which is all ASCII.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
}

/// The tree of a grammar whose lines end in CRLF, with each match before those inside it. There is
/// none if the parser refuses the text.
#[wasm_bindgen]
pub fn parse(grammar: &str) -> Result<Option<Vec<Match>>, JsError> {
    let codes: Vec<_> = grammar.bytes().map(BigUint::from).collect();
    Ok(BUDGET.run(|| abnf::parse_grammar(codes))?.map(|tree| {
        let mut matches = Vec::new();
        flatten(&tree, 0, 0, &mut matches);
        matches
    }))
}

/// Adds the matches in a tree that begins at `start`, and tells where it ends.
fn flatten(tree: &Tree, depth: u32, start: usize, matches: &mut Vec<Match>) -> usize {
    let (name, branches) = match tree {
        Tree::Leafterm { get: codes } => return start + codes.len(),
        Tree::Leafrule { .. } => return start,
        Tree::Nonleaf { rulename_question: name, branches } => (name, branches),
    };
    let place = matches.len();
    matches.extend(name.iter().map(|name| Match {
        depth,
        rule: name.get.clone(),
        start,
        end: start,
    }));
    let inner = depth + u32::from(name.is_some());
    let end = branches.iter().flatten().fold(start, |at, tree| flatten(tree, inner, at, matches));
    if name.is_some() {
        matches[place].end = end;
    }
    end
}
