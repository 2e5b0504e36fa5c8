//! Which types are made of themselves, and so where a `Box` is needed.

use acl2_compiler::{NamedType, Type};

/// For each type, and each other, whether a value of the first may have one of the second in it.
pub(super) struct Recursion {
    by_any_path: Vec<Vec<bool>>,
    /// The same without going through a collection, which is on the heap already.
    inline: Vec<Vec<bool>>,
}

fn reach(types: &[NamedType], enters: fn(&Type) -> bool) -> Vec<Vec<bool>> {
    let from = |start: &NamedType| {
        let mut is_reached = vec![false; types.len()];
        let mut waiting = start.parts();
        while let Some(part) = waiting.pop() {
            match *part {
                Type::Named(index) if !is_reached[index] => {
                    is_reached[index] = true;
                    waiting.extend(types[index].parts());
                }
                _ if enters(part) => waiting.extend(part.parts()),
                _ => {}
            }
        }
        is_reached
    };
    types.iter().map(from).collect()
}

impl Recursion {
    pub fn of(types: &[NamedType]) -> Self {
        let is_inline = |part: &Type| matches!(part, Type::Option(_) | Type::Refined(..));
        let any_part = |_: &Type| true;
        Self { by_any_path: reach(types, any_part), inline: reach(types, is_inline) }
    }

    pub fn is_recursive(&self, index: usize) -> bool {
        self.by_any_path[index][index]
    }

    /// Whether `owner` would have no size if it held the type `part` directly.
    pub fn needs_box(&self, owner: usize, part: usize) -> bool {
        self.inline[part][owner]
    }
}
