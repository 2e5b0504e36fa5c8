//! Typed wrappers: `pub fn crc32(data: &[u8]) -> u32 = "crc-32";`.

use acl2_compiler::{Root, Sort};
use acl2_runtime::internals::{Layout, Program, arity_mismatch};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, LitStr, Result, ReturnType, Token, Type, Visibility, token};

use crate::emit::{Shape, plain_text, returned_count, sorts, type_name};

pub struct Signature {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    parentheses: token::Paren,
    pub parameters: Punctuated<Parameter, Token![,]>,
    output: ReturnType,
    /// The name of the ACL2 function.
    pub function: LitStr,
}

pub struct Parameter {
    pub name: Ident,
    pub rust_type: Type,
}

impl Parse for Parameter {
    fn parse(input: ParseStream) -> Result<Self> {
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        Ok(Self { name, rust_type: input.parse()? })
    }
}

impl Parse for Signature {
    fn parse(input: ParseStream) -> Result<Self> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        input.parse::<Token![fn]>()?;
        let name = input.parse()?;
        let list;
        let parentheses = syn::parenthesized!(list in input);
        let (parameters, output) =
            (list.parse_terminated(Parameter::parse, Token![,])?, input.parse()?);
        let function = input.parse::<Token![=]>().and_then(|_| input.parse());
        let function = function.map_err(|error| {
            Error::new(error.span(), "expected `=` and the name of an ACL2 function, in a string")
        })?;
        input.parse::<Token![;]>()?;
        Ok(Self { attributes, visibility, name, parentheses, parameters, output, function })
    }
}

impl Signature {
    pub fn output(&self) -> Type {
        match &self.output {
            ReturnType::Default => syn::parse_quote!(()),
            ReturnType::Type(_, output) => (**output).clone(),
        }
    }

    /// All that is wrong with it as a signature of `root`.
    pub fn faults(&self, root: &Root, program: &Program, layouts: &[Layout]) -> Vec<Error> {
        if self.parameters.len() != root.formals.len() {
            let message = arity_mismatch(root.name, root.formals.len(), self.parameters.len());
            return vec![Error::new(self.parentheses.span.join(), message)];
        }
        let parameter_fault = |(position, Parameter { rust_type, .. }): (usize, &Parameter)| {
            let formal = root.formals[position];
            let message = match root.inputs[position] {
                Some(stobj) => {
                    let (name, is_updated) =
                        (type_name(stobj, layouts), root.outputs.contains(&Some(stobj)));
                    let fits = matches!(rust_type, Type::Reference(reference)
                        if (reference.mutability.is_some() || !is_updated) && matches!(Shape::of(&reference.elem), Shape::Named(named) if *named == name));
                    (!fits).then(|| format!("{formal} is a stobj, so its type is `&mut {name}`"))?
                }
                None if matches!(rust_type, Type::Reference(reference) if reference.mutability.is_some()) =>
                {
                    format!("{formal} is not a stobj, so it is never changed; leave out `mut`")
                }
                None => {
                    let contradicts =
                        |sort: &Sort| sort.contradicts(program, root.function, position);
                    let guard = plain_text(&root.guard);
                    sorts(rust_type).iter().all(contradicts).then(|| {
                        format!(
                            "as {formal}, this type contradicts the guard of {}, {guard}",
                            root.name
                        )
                    })?
                }
            };
            Some(Error::new_spanned(rust_type, message))
        };
        self.parameters
            .iter()
            .enumerate()
            .filter_map(parameter_fault)
            .chain(self.output_fault(root))
            .collect()
    }

    fn output_fault(&self, root: &Root) -> Option<Error> {
        let (output, count) = (self.output(), returned_count(root));
        let given = if let Shape::Tuple(parts) = Shape::of(&output) { parts.len() } else { 1 };
        let message = match (count, Shape::of(&output)) {
            (_, Shape::Named(name)) if name == "Result" => "write the type of the value alone; the wrapper returns a `Result` of it".into(),
            (_, Shape::Borrowed(_)) => "a result cannot be a reference; use a type that owns its data, such as `String` or `Vec`".into(),
            _ if given == count => return None,
            (0, _) => format!("{} returns only stobjs, which are updated in place, so its signature has no result", root.name),
            (1, _) => format!("{} returns one value, not an `mv`; for a list, use an array, a `Vec` or a type of your own", root.name),
            _ => format!("{} returns {count} values, so its result is a tuple of {count}", root.name),
        };
        let place: TokenStream = if matches!(self.output, ReturnType::Default) {
            self.name.to_token_stream()
        } else {
            output.to_token_stream()
        };
        Some(Error::new_spanned(place, message))
    }
}
