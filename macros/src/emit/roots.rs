//! Choosing the Rust name of each root, that is, of each ACL2 function that Rust code is to call.

use std::collections::HashMap;

use acl2_compiler::Root;
use proc_macro2::{Ident, Span};
use syn::Error;
use syn::ext::IdentExt;

use crate::input::Input;
use crate::names::rust_name;

/// The roots that get an untyped function, with its name, and an error for each name that is taken.
pub fn name_functions(roots: &[Root], input: &Input) -> (Vec<(Ident, Root)>, Vec<Error>) {
    let (mut functions, mut clashes) = (Vec::new(), Vec::new());
    let mut taken = HashMap::from([("ENVIRONMENT".to_owned(), "the environment".to_owned())]);
    let signature_of =
        |root: &Root| input.signatures.get(root.request?.checked_sub(input.requests.len())?);
    let typed = roots
        .iter()
        .filter_map(|root| Some((signature_of(root)?.name.unraw().to_string(), root.name)));
    let typed: HashMap<_, _> = typed.collect();
    taken.extend(typed.iter().map(|(name, function)| (name.clone(), function.to_string())));
    for root in
        roots.iter().filter(|root| root.request.is_none_or(|index| index < input.requests.len()))
    {
        let request = root.request.map(|index| &input.requests[index]);
        let name = request
            .and_then(|request| request.alias.clone())
            .unwrap_or_else(|| rust_name(root.name, Span::call_site()));
        match taken.get(&name.unraw().to_string()) {
            // It gives way to a signature, unless it was asked for and is another function.
            _ if typed
                .get(&name.unraw().to_string())
                .is_some_and(|&typed| typed == root.name || request.is_none()) => {}
            Some(earlier) => {
                let remedy =
                    format!("functions = [{:?} as other_name, ...]", root.name.to_string());
                let message = format!(
                    "{earlier} and {} would both be `{name}` in Rust\nhelp: choose names with `{remedy}`",
                    root.name
                );
                clashes.push(Error::new(
                    request.map_or_else(|| input.source.span(), |request| request.name.span()),
                    message,
                ));
            }
            None => {
                taken.insert(name.unraw().to_string(), root.name.to_string());
                functions.push((name, root.clone()));
            }
        }
    }
    (functions, clashes)
}
