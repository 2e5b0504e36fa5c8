//! The syntax of a signature, which asks for a typed wrapper: `pub fn crc32(data: &[u8]) -> u32 =
//! "crc-32";`.

use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, LitStr, Result, ReturnType, Token, Type, Visibility, token};

pub struct Signature {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub parentheses: token::Paren,
    pub parameters: Punctuated<Parameter, Token![,]>,
    pub output: ReturnType,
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
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        input.parse::<Token![fn]>()?;
        let name = input.parse()?;
        let list;
        let parentheses = syn::parenthesized!(list in input);
        let parameters = list.parse_terminated(Parameter::parse, Token![,])?;
        let output = input.parse()?;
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
}
