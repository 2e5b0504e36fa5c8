//! Whether a signature fits its ACL2 function: in its parameters, its stobjs, its guard and its
//! results.

use acl2_compiler::{Root, Sort, state};
use acl2_runtime::internals::{Layout, Program, arity_mismatch};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Error, ReturnType, Type};

use super::book_types::BookTypes;
use super::stobjs::type_name;
use super::types::{TypeSyntax, book_type, named_parts, sorts};
use super::{plain_text, returned_count};
use crate::input::{Parameter, Signature};

/// All that is wrong with `signature` as a way to call `root`.
pub fn signature_faults(
    signature: &Signature,
    root: &Root,
    program: &Program,
    layouts: &[Layout],
    types: &BookTypes,
) -> Vec<Error> {
    if signature.parameters.len() != root.formals.len() {
        let message = arity_mismatch(root.name, root.formals.len(), signature.parameters.len());
        return vec![Error::new(signature.parentheses.span.join(), message)];
    }
    let parameter_fault = |(position, Parameter { rust_type, .. }): (usize, &Parameter)| {
        let formal = root.formals[position];
        let message = match root.inputs[position] {
            Some(stobj) if stobj == state() => {
                if is_mutable_reference(rust_type) {
                    return None;
                }
                format!("{formal} has the type `&mut acl2::State`")
            }
            Some(stobj) => {
                let name = type_name(stobj, layouts);
                let is_updated = root.outputs.contains(&Some(stobj));
                if let Type::Reference(reference) = rust_type
                    && (reference.mutability.is_some() || !is_updated)
                    && let TypeSyntax::Named(named) = TypeSyntax::of(&reference.elem)
                    && *named == name
                {
                    return None;
                }
                format!("{formal} is a stobj, so its type is `&mut {name}`")
            }
            None if is_mutable_reference(rust_type) => {
                format!("{formal} is not a stobj, so it is never changed; leave out `mut`")
            }
            // A book's `Symbol` or `String` is not Rust's.
            None if named_parts(rust_type).into_iter().any(|it| book_type(it, types).is_some()) => {
                return None;
            }
            None => {
                let contradicts = |sort: &Sort| sort.contradicts(program, root.function, position);
                let guard = plain_text(&root.guard);
                if !sorts(rust_type).iter().all(contradicts) {
                    return None;
                }
                format!("as {formal}, this type contradicts the guard of {}, {guard}", root.name)
            }
        };
        Some(Error::new_spanned(rust_type, message))
    };
    let parameter_faults = signature.parameters.iter().enumerate().filter_map(parameter_fault);
    parameter_faults.chain(output_fault(signature, root)).collect()
}

fn is_mutable_reference(rust_type: &Type) -> bool {
    matches!(rust_type, Type::Reference(reference) if reference.mutability.is_some())
}

fn output_fault(signature: &Signature, root: &Root) -> Option<Error> {
    let output = signature.output();
    let count = returned_count(root);
    let given =
        if let TypeSyntax::Tuple(parts) = TypeSyntax::of(&output) { parts.len() } else { 1 };
    let message = match (count, TypeSyntax::of(&output)) {
        (_, TypeSyntax::Named(name)) if name == "Result" => {
            "write the type of the value alone; the wrapper returns a `Result` of it".into()
        }
        (_, TypeSyntax::Borrowed(_)) => String::from(
            "a result cannot be a reference; \
             use a type that owns its data, such as `String` or `Vec`",
        ),
        _ if given == count => return None,
        (0, _) => format!(
            "{} returns only stobjs, which are updated in place, so its signature has no result",
            root.name
        ),
        (1, _) => format!(
            "{} returns one value, not an `mv`; \
             for a list, use an array, a `Vec` or a type of your own",
            root.name
        ),
        _ => format!("{} returns {count} values, so its result is a tuple of {count}", root.name),
    };
    let place: TokenStream = if matches!(signature.output, ReturnType::Default) {
        signature.name.to_token_stream()
    } else {
        output.to_token_stream()
    };
    Some(Error::new_spanned(place, message))
}
