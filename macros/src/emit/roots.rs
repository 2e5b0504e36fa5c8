//! Choosing the Rust name of each constant and each root, that is, each function that Rust code
//! calls.

use std::collections::HashMap;

use acl2_compiler::{Interface, Root};
use acl2_runtime::Symbol;
use proc_macro2::{Ident, Span};
use syn::Error;
use syn::ext::IdentExt;

use crate::input::{Input, Request};
use crate::names::{rust_name, snake_case};

/// The roots and constants that get a Rust function, each with its name. Signatures are not listed.
pub struct Named {
    pub functions: Vec<(Ident, Root)>,
    pub constants: Vec<(Ident, Symbol)>,
}

impl Named {
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        let functions = self.functions.iter().map(|(name, _)| name);
        functions.chain(self.constants.iter().map(|(name, _)| name))
    }
}

/// Also gives an error for each name that is taken.
pub fn name_functions(roots: &[Root], interface: &Interface, input: &Input) -> (Named, Vec<Error>) {
    let mut functions = Vec::new();
    let mut clashes = Vec::new();
    let mut taken = HashMap::from([("ENVIRONMENT".to_owned(), "the environment".to_owned())]);
    let signature_of =
        |root: &Root| input.signatures.get(root.request?.checked_sub(input.requests.len())?);
    let typed = roots
        .iter()
        .filter_map(|root| Some((signature_of(root)?.name.unraw().to_string(), root.name)));
    let typed: HashMap<_, _> = typed.collect();
    taken.extend(typed.iter().map(|(name, function)| (name.clone(), function.to_string())));
    for root in roots {
        let is_for_signature = root.request.is_some_and(|index| index >= input.requests.len());
        if is_for_signature {
            continue;
        }
        let request = root.request.map(|index| &input.requests[index]);
        let alias = request.and_then(|request| request.alias.clone());
        let name = alias.unwrap_or_else(|| rust_name(root.name, Span::call_site()));
        let spelling = name.unraw().to_string();
        // A signature with the same Rust name replaces this root. But if the user asked for the
        // root and the signature is for another function, the two clash.
        if let Some(&function) = typed.get(&spelling)
            && (function == root.name || request.is_none())
        {
            continue;
        }
        match taken.get(&spelling) {
            Some(earlier) => {
                clashes.push(clash(input, request, "functions", (earlier, root.name), &name))
            }
            None => {
                taken.insert(spelling, root.name.to_string());
                functions.push((name, root.clone()));
            }
        }
    }
    let mut constants = Vec::new();
    for (position, constant) in interface.constants.iter().enumerate() {
        let Some((constant, _)) = constant else { continue };
        let request = input.constants.get(position);
        let inside = constant.name().strip_prefix(b"*").and_then(|it| it.strip_suffix(b"*"));
        let usual = || snake_case(inside.unwrap_or(constant.name()), Span::call_site());
        let name = request.and_then(|request| request.alias.clone()).unwrap_or_else(usual);
        match taken.insert(name.unraw().to_string(), constant.to_string()) {
            Some(it) => clashes.push(clash(input, request, "constants", (&it, *constant), &name)),
            None => constants.push((name, *constant)),
        }
    }
    (Named { functions, constants }, clashes)
}

fn clash(
    input: &Input,
    request: Option<&Request>,
    option: &str,
    (earlier, later): (&str, Symbol),
    name: &Ident,
) -> Error {
    let remedy = format!("{option} = [{:?} as other_name, ...]", later.to_string());
    Error::new(
        request.map_or_else(|| input.source.span(), |request| request.name.span()),
        format!(
            "{earlier} and {later} would both be `{name}` in Rust\n\
             help: choose names with `{remedy}`"
        ),
    )
}
