//! The attributes that make a field easy to read in a format such as JSON.

use acl2_compiler::{Structure, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::BookTypes;

/// The format that leaves a type to its own traits.
const USUAL: &str = "__readable::Usual";

impl BookTypes<'_> {
    /// The attributes of `serde` for a field of this type, if it needs any.
    pub(super) fn serde_attributes(&self, of: &Type) -> Option<TokenStream> {
        let format = self.format(of).filter(|_| cfg!(feature = "serde"))?;
        let write = format!("__readable::write::<{format}, _, _>");
        let read = format!("__readable::read::<{format}, _, _>");
        // Without `deserialize_with`, an option may be left out in any case.
        let default = matches!(of.unrefined(), Type::Option(_)).then(|| quote!(default,));
        Some(quote!(#[serde(#default serialize_with = #write, deserialize_with = #read)]))
    }

    /// The path of the runtime's format for a type, unless its own traits will do.
    fn format(&self, of: &Type) -> Option<String> {
        let parts: Vec<_> = of.parts().iter().map(|part| self.format(part)).collect();
        let are_usual = parts.iter().all(Option::is_none);
        let parts: Vec<_> = parts.iter().map(|part| part.as_deref().unwrap_or(USUAL)).collect();
        let parts = parts.join(", ");
        match of {
            Type::Rational | Type::Integer | Type::Natural | Type::Positive => {
                Some("__readable::Number".into())
            }
            Type::Unsigned(129..) | Type::Signed(129..) => Some("__readable::Number".into()),
            Type::Map(pair) if !self.is_key(&pair[0]) => {
                Some(format!("__readable::Pairs<{parts}>"))
            }
            _ if are_usual => None,
            Type::Map(_) => Some(format!("__readable::Object<{parts}>")),
            Type::Alist(_) => Some(format!("__readable::Each<__readable::Pair<{parts}>>")),
            Type::Refined(..) => Some(parts),
            _ => Some(format!("__readable::Each<{parts}>")),
        }
    }

    /// Whether JSON can write each value of the type as a string, and so as the key of an object.
    fn is_key(&self, of: &Type) -> bool {
        match of.unrefined() {
            Type::Named(index) => {
                matches!(self.types[*index].structure, Structure::Enum(_) | Structure::Opaque)
            }
            Type::Rational => false,
            other => other.parts().is_empty(),
        }
    }
}
