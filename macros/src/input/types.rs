//! The syntax of an entry of `types`: `"shape" as Figure { ":dot" as Spot, "at" as centre }`.

use syn::parse::{Parse, ParseStream};
use syn::{Result, Token, token};

use super::Request;

pub struct TypeRequest {
    pub request: Request,
    /// Other names for its fields and cases.
    pub members: Vec<Request>,
}

impl Parse for TypeRequest {
    fn parse(input: ParseStream) -> Result<Self> {
        let request = input.parse()?;
        let mut members = Vec::new();
        if input.peek(token::Brace) {
            let entries;
            syn::braced!(entries in input);
            members.extend(entries.parse_terminated(Request::parse, Token![,])?);
        }
        Ok(Self { request, members })
    }
}
