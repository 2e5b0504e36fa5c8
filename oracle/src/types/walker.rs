//! Rust code that visits all of a value through its views.

use std::path::Path;

use acl2_compiler::Structure;
use anyhow::Result;

use super::{camel_case, load, snake_case};

/// The items for a trait `Walk`, whose method counts the structs and enums in a handle on any type of
/// an export. The export must be in the module `book`.
pub fn walker(export: &Path) -> Result<String> {
    let (types, _) = load(export)?;
    let mut items = String::from(include_str!("walker.rs.in"));
    for named in &types {
        let name = format!("book::{}", camel_case(named.name, "Type"));
        let case = |case| format!("{name}View::{}", camel_case(case, "Is"));
        let arm = |path: String, product: &acl2_compiler::Product<_>| {
            let fields: Vec<_> = product.fields.iter().map(|it| snake_case(it.name)).collect();
            let walks: String = fields.iter().map(|field| format!(" + {field}.walk()")).collect();
            format!("{path} {{ {} }} => 1{walks},", fields.join(","))
        };
        let arms: String = match &named.structure {
            Structure::Alias(_) => continue,
            Structure::Opaque | Structure::Enum(_) => {
                items += &format!("leaves!({name});\n");
                continue;
            }
            Structure::Product(product) => arm(format!("{name}View"), product),
            Structure::Sum(products) => products.iter().map(|it| arm(case(it.name), it)).collect(),
            Structure::Union(cases) => {
                cases.iter().map(|&(name, _)| format!("{}(it) => it.walk(),", case(name))).collect()
            }
        };
        items += &format!(
            "impl Walk for Handle<{name}> {{
                fn walk(&self) -> usize {{ match self.view().unwrap() {{ {arms} }} }}
            }}\n"
        );
    }
    Ok(items)
}
