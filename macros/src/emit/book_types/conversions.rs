//! The code that converts a struct or an enum to and from a value.

use acl2_compiler::{Product, Structure, Type};
use acl2_runtime::{Symbol, Value};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::definitions::field_variables;
use super::{BookTypes, Place, tags};

/// Writes the two directions for one type.
struct TypeConverter<'a, 'p> {
    types: &'a BookTypes<'a>,
    index: usize,
    place: Place<'p>,
    constants: &'a mut Vec<Value>,
    depth: Depth,
}

/// How much of a value is converted.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Whole,
    /// One level of a value that is known to be of its type.
    View,
}

/// The code for one case of a type.
struct Case {
    /// An expression of type `Read<Self>`, from `value` and `reading`.
    read: TokenStream,
    /// An expression of type `Value`, from the variables for its fields and `writing`.
    write: TokenStream,
}

impl BookTypes<'_> {
    pub(super) fn conversions(
        &self,
        index: usize,
        place: Place,
        constants: &mut Vec<Value>,
    ) -> TokenStream {
        let facade = self.facade;
        let named = &self.types[index];
        let name = &self.names_of(index).name;
        let shapes = quote!(#facade::__private::shapes);
        let value = quote!(#facade::Value);
        let converter = TypeConverter { types: self, index, place, constants, depth: Depth::Whole };
        let (read, writes) = converter.cases();
        let counts = self.field_counts(index).into_iter().enumerate();
        let patterns = counts.map(|(case, count)| self.case(index, case, &field_variables(count)));
        let mut read = quote!(reading.level(|reading| { let _ = &reading; #read }));
        let recognizer = place.index_of(named.recognizer);
        if named.is_checked {
            read = quote!(reading.checked(#recognizer, value, |value, reading| #read));
        }
        let label = name.unraw().to_string();
        let as_ref = (named.structure == Structure::Opaque).then(|| {
            quote! {
                impl ::core::convert::AsRef<#value> for #name {
                    fn as_ref(&self) -> &#value { &self.0 }
                }
            }
        });
        quote! {
            #[doc(hidden)]
            impl #shapes::Shape for #name {
                type Rust = Self;
                type Lent = Self;

                fn read(value: &#value, reading: &mut #shapes::Reading) -> #shapes::Read<Self> {
                    #read
                }

                fn write(data: &Self, writing: &mut #shapes::Writing) -> #value {
                    writing.level(|writing| {
                        let _ = &writing;
                        match data { #(#patterns => #writes),* }
                    })
                }

                fn check(value: &#value, reading: &mut #shapes::Reading) -> #shapes::Read<()> {
                    reading.check(#recognizer, value)
                }
            }

            impl ::core::convert::From<&#name> for #value {
                fn from(data: &#name) -> Self {
                    #shapes::write::<#name, _>(__Outside::environment(), data, |data| data)
                }
            }

            impl ::core::convert::From<#name> for #value {
                fn from(data: #name) -> Self {
                    #shapes::write::<#name, _>(__Outside::environment(), data, |data| data)
                }
            }

            impl ::core::convert::TryFrom<&#value> for #name {
                type Error = #facade::Error;

                fn try_from(value: &#value) -> ::core::result::Result<Self, #facade::Error> {
                    #shapes::read::<Self>(__Outside::environment(), #label, value)
                }
            }

            impl ::core::convert::TryFrom<#value> for #name {
                type Error = #facade::Error;

                fn try_from(value: #value) -> ::core::result::Result<Self, #facade::Error> {
                    #shapes::read::<Self>(__Outside::environment(), #label, &value)
                }
            }

            #as_ref
        }
    }

    /// An expression of type `Read<Self>` for the view of a type, from `value` and `reading`.
    pub(super) fn view_reader(
        &self,
        index: usize,
        place: Place,
        constants: &mut Vec<Value>,
    ) -> TokenStream {
        let converter = TypeConverter { types: self, index, place, constants, depth: Depth::View };
        let (read, _) = converter.cases();
        read
    }
}

impl TypeConverter<'_, '_> {
    fn constant(&mut self, value: Value) -> usize {
        self.constants.push(value);
        self.constants.len() - 1
    }

    fn shape(&self, of: &Type) -> TokenStream {
        match self.depth {
            Depth::Whole => self.types.spell(of, Some(self.index), self.place).shape,
            Depth::View => self.types.spell(&self.types.in_view(of), None, self.place).shape,
        }
    }

    /// What an error says was expected.
    fn what(&self) -> String {
        format!("a value that satisfies {}", self.types.types[self.index].recognizer)
    }

    /// The text that stands for a case in an error's path.
    fn step(&self, case: usize) -> String {
        let name = self.types.names_of(self.index).cases.get(case);
        name.map(|name| format!("::{}", name.unraw())).unwrap_or_default()
    }

    /// The code that reads any case, and that which writes each.
    fn cases(mut self) -> (TokenStream, Vec<TokenStream>) {
        let types = self.types;
        let what = self.what();
        let ok = quote!(::core::result::Result::Ok);
        let field = &field_variables(1)[0];
        let (keys, key, cases): (Vec<Value>, _, Vec<_>) = match &types.types[self.index].structure {
            Structure::Opaque | Structure::Alias(_) => {
                let clone = quote!(::core::clone::Clone::clone);
                return (quote!(#ok(Self(#clone(value)))), vec![quote!(#clone(#field))]);
            }
            Structure::Product(product) => {
                let Case { read, write } = self.product(0, product);
                return (read, vec![write]);
            }
            Structure::Union(cases) if self.depth == Depth::View => {
                return (self.view_of_union(cases), Vec::new());
            }
            Structure::Union(cases) => {
                let are_told_apart = tags::are_distinct(&types.types, cases);
                let cases = (0..).zip(cases).map(|(case, (_, of))| self.member_of_union(case, of));
                let (reads, writes): (Vec<_>, _) = cases.map(|it| (it.read, it.write)).unzip();
                let mut read = quote!(reading.first(#what, value, &[#(|value, reading| #reads),*]));
                if !are_told_apart {
                    read = quote!(reading.unvouched(value, |value, reading| #read));
                }
                return (read, writes);
            }
            Structure::Sum(products) => {
                let tags = products.iter().map(|product| product.template.car().clone()).collect();
                let cases = (0..).zip(products).map(|(case, product)| self.product(case, product));
                (tags, quote!(value.car()), cases.collect())
            }
            Structure::Enum(members) => {
                let list = self.constants.len();
                let member = |case: usize| {
                    let name = types.case(self.index, case, &field_variables(0));
                    Case { read: quote!(#ok(#name)), write: quote!(writing.member(#list, #case)) }
                };
                (members.clone(), quote!(value), (0..members.len()).map(member).collect())
            }
        };
        let keys = self.constant(keys.into());
        let numbers = 0..cases.len();
        let (reads, writes): (Vec<_>, _) = cases.into_iter().map(|it| (it.read, it.write)).unzip();
        let read = quote!(match reading.position(#keys, #key) {
            #(#numbers => #reads,)*
            _ => reading.refuse(#what, value),
        });
        (read, writes)
    }

    fn product(&mut self, case: usize, product: &Product<Type>) -> Case {
        let template = self.constant(product.template.clone());
        let what = self.what();
        let names = &self.types.names_of(self.index).fields[case];
        let fields = field_variables(names.len());
        let shapes: Vec<_> = product.fields.iter().map(|field| self.shape(&field.of)).collect();
        let steps = names.iter().map(|name| format!("{}.{}", self.step(case), name.unraw()));
        let read = |((shape, step), field)| quote!(reading.part::<#shape>(#step, #field)?);
        let values: Vec<_> = shapes.iter().zip(steps).zip(&fields).map(read).collect();
        let data = self.types.case(self.index, case, &values);
        Case {
            read: quote!({
                let [#(#fields),*] = reading.fields(#template, #what, value)?;
                ::core::result::Result::Ok(#data)
            }),
            write: quote!({
                let fields = [#(writing.part::<#shapes>(#fields)),*];
                writing.product(#template, &fields)
            }),
        }
    }

    /// The value is of some case, so the last needs no test if those of the others are exact.
    fn view_of_union(&mut self, cases: &[(Symbol, Type)]) -> TokenStream {
        let types = self.types;
        let facade = types.facade;
        let sign = quote!(#facade::__private::shapes::Sign);
        let are_told_apart = tags::are_distinct(&types.types, cases);
        let mut code = TokenStream::new();
        for (case, (_, of)) in cases.iter().enumerate() {
            let read = self.member_of_union(case, of).read;
            if case + 1 == cases.len() && cases[..case].iter().all(|(_, of)| has_exact_check(of)) {
                return quote!(#code { #read });
            }
            let sign = match tags::tags_of(&types.types, of) {
                _ if !are_told_apart => quote!(#sign::None),
                Some(tags) => {
                    let tags = self.constant(Value::list(tags));
                    quote!(#sign::Tags(#tags))
                }
                None => quote!(#sign::AnyCons),
            };
            let shape = types.spell(of, None, self.place).shape;
            code.extend(quote!(if reading.is_case::<#shape>(#sign, value)? { #read } else));
        }
        quote!(#code { reading.refuse("a list that ends in NIL", value) })
    }

    fn member_of_union(&self, case: usize, of: &Type) -> Case {
        let shape = self.shape(of);
        let step = self.step(case);
        let field = &field_variables(1)[0];
        let name = &self.types.names_of(self.index).cases[case];
        Case {
            read: quote!(reading.part::<#shape>(#step, value).map(Self::#name)),
            write: quote!(writing.part::<#shape>(#field)),
        }
    }
}

/// Whether the check of a type's shape accepts all its values. A book's list may end in any atom.
fn has_exact_check(of: &Type) -> bool {
    match of {
        Type::Refined(..) => true,
        Type::List(_) | Type::Alist(_) => false,
        _ => of.parts().iter().all(has_exact_check),
    }
}
