//! Whether the car of a cons is enough to tell which case of a union it is.

use std::collections::{BTreeSet, HashSet};

use acl2_compiler::{NamedType, Product, Structure, Type};
use acl2_runtime::{Symbol, Value};

/// Whether no cons has the structure of two of the cases.
pub(super) fn are_distinct(types: &[NamedType], cases: &[(Symbol, Type)]) -> bool {
    let mut seen = BTreeSet::new();
    let mut untagged_cases = 0;
    for (_, case) in cases {
        let Some(tags) = tags_of(types, case) else {
            untagged_cases += 1;
            continue;
        };
        if !seen.is_disjoint(&tags) {
            return false;
        }
        seen.extend(tags);
    }
    untagged_cases == 0 || (untagged_cases == 1 && seen.is_empty())
}

/// The cars that the conses of a type may have, or `None` if they may have any.
pub(super) fn tags_of(types: &[NamedType], of: &Type) -> Option<BTreeSet<Symbol>> {
    let mut tags = BTreeSet::new();
    let mut visited = HashSet::new();
    let mut waiting = vec![of];
    while let Some(of) = waiting.pop() {
        let named = match of {
            Type::Any | Type::List(_) | Type::Set(_) | Type::Alist(_) | Type::Map(_) => {
                return None;
            }
            Type::Named(index) if visited.insert(index) => &types[*index],
            _ => {
                waiting.extend(of.parts());
                continue;
            }
        };
        match &named.structure {
            Structure::Opaque => return None,
            Structure::Enum(members) if members.iter().any(Value::is_cons) => return None,
            Structure::Enum(_) | Structure::Alias(_) | Structure::Union(_) => {
                waiting.extend(named.parts());
            }
            Structure::Product(product) => {
                tags.insert(tag_of(product)?);
            }
            Structure::Sum(products) => {
                for product in products {
                    tags.insert(tag_of(product)?);
                }
            }
        }
    }
    Some(tags)
}

fn tag_of(product: &Product<Type>) -> Option<Symbol> {
    if product.template.is_cons() { product.template.car().as_symbol() } else { None }
}
