//! What a macro is given: options, and ACL2 as bare tokens, as a string or as the path of a file.
//! It may use `names`.
//!
//! Parsing here checks only syntax. Whether a name or a signature fits the ACL2 code is decided
//! after linking. The names in the options are numbered in the order of [`Input::names`], and the
//! compiler refers to them by those numbers.

mod comments;
mod computed;
mod gaps;
mod load;
mod signatures;
mod text;
mod types;

use acl2_compiler::{NonExecutable, Options};
use acl2_runtime::GuardChecking;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, ExprPath, LitStr, Result, Token};

pub use comments::check_comments;
pub use computed::Computed;
pub use load::{load, located_error};
pub use signatures::{Parameter, Signature};
pub use text::Text;
pub use types::TypeRequest;

pub struct Input {
    /// The path of the `acl2` crate.
    pub facade: TokenTree,
    pub source: Source,
    /// The call of a macro that gave the source's text or path.
    pub computed: Option<Computed>,
    pub options: Options,
    pub is_native: bool,
    /// The entries of `functions`.
    pub requests: Vec<Request>,
    pub signatures: Vec<Signature>,
    pub attachments: Vec<AttachOption>,
    pub types: Vec<TypeRequest>,
    pub constants: Vec<Request>,
    pub replacements: Vec<AttachOption>,
    pub handles: Vec<LitStr>,
}

pub enum Source {
    Tokens(TokenStream),
    Text(LitStr),
    File(LitStr),
}

impl Source {
    pub fn span(&self) -> Span {
        match self {
            Self::File(literal) | Self::Text(literal) => literal.span(),
            Self::Tokens(tokens) => {
                tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
            }
        }
    }
}

/// `"name"` or `"name" as ident`.
pub struct Request {
    pub name: LitStr,
    pub alias: Option<Ident>,
}

/// `"name" => rust::path`.
pub struct AttachOption {
    pub name: LitStr,
    pub path: ExprPath,
}

fn function_name(input: ParseStream) -> Result<LitStr> {
    input.parse().map_err(|error| {
        Error::new(error.span(), "expected the name of an ACL2 function, in a string")
    })
}

impl Parse for AttachOption {
    fn parse(input: ParseStream) -> Result<Self> {
        let name = function_name(input)?;
        input.parse::<Token![=>]>()?;
        Ok(Self { name, path: input.parse()? })
    }
}

impl Parse for Request {
    fn parse(input: ParseStream) -> Result<Self> {
        let name = function_name(input)?;
        let keyword: Option<Token![as]> = input.parse()?;
        let alias = if keyword.is_some() { Some(input.parse()?) } else { None };
        Ok(Self { name, alias })
    }
}

pub fn inline(input: ParseStream) -> Result<Input> {
    let mut parsed = Input::new(input.parse()?, Source::Tokens(TokenStream::new()));
    parsed.parse_options(input)?;
    parsed.source = if Computed::is_next(input) {
        let Computed { string, file, .. } = parsed.computed.insert(input.parse()?);
        // Prefer the file, so that messages name it and included books are found beside it.
        match file.as_ref().and_then(|file| file.to_str()) {
            Some(path) => Source::File(LitStr::new(path, string.span())),
            None => Source::Text(string.clone()),
        }
    } else if input.peek(LitStr) {
        Source::Text(input.parse()?)
    } else {
        Source::Tokens(input.parse()?)
    };
    input.parse::<Option<Token![,]>>()?;
    if !input.is_empty() {
        return Err(input.error("nothing may follow the ACL2 text; options go before it"));
    }
    Ok(parsed)
}

pub fn include(input: ParseStream) -> Result<Input> {
    let facade = input.parse()?;
    let computed = if Computed::is_next(input) { Some(input.parse::<Computed>()?) } else { None };
    let path = match &computed {
        Some(computed) => computed.string.clone(),
        None => input.parse().map_err(|error| {
            Error::new(error.span(), "expected the path of a file, in a string")
        })?,
    };
    let mut parsed = Input { computed, ..Input::new(facade, Source::File(path)) };
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    parsed.parse_options(input)?;
    if input.is_empty() { Ok(parsed) } else { Err(input.error("expected an option")) }
}

impl Input {
    fn new(facade: TokenTree, source: Source) -> Self {
        Self {
            facade,
            source,
            computed: None,
            options: Options::default(),
            is_native: false,
            requests: Vec::new(),
            signatures: Vec::new(),
            attachments: Vec::new(),
            types: Vec::new(),
            constants: Vec::new(),
            replacements: Vec::new(),
            handles: Vec::new(),
        }
    }

    /// The ACL2 names in the options, in the order in which requests are numbered.
    pub fn names(&self) -> impl Iterator<Item = &LitStr> {
        let functions = self.requests.iter().map(|request| &request.name);
        let signatures = self.signatures.iter().map(|signature| &signature.function);
        let attachments = self.attachments.iter().map(|attachment| &attachment.name);
        let types = self.types.iter().map(|it| &it.request.name);
        let constants = self.constants.iter().map(|request| &request.name);
        let replacements = self.replacements.iter().map(|replacement| &replacement.name);
        let names = functions.chain(signatures).chain(attachments).chain(types).chain(constants);
        names.chain(replacements).chain(&self.handles)
    }

    /// The Rust functions that `attach` and then `replace` name.
    pub fn callbacks(&self) -> impl Iterator<Item = &ExprPath> {
        self.attachments.iter().chain(&self.replacements).map(|callback| &callback.path)
    }

    fn parse_options(&mut self, input: ParseStream) -> Result<()> {
        let mut given = Vec::new();
        while input.peek(Ident::peek_any) && !Computed::is_next(input) {
            let name = Ident::parse_any(input)?;
            if given.contains(&name) {
                return Err(Error::new(name.span(), format!("`{name}` is given twice")));
            }
            self.parse_option(&name, input)?;
            given.push(name);
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        if let Some(handles) = given.iter().find(|name| *name == "handles")
            && !self.options.is_typed
        {
            let message = "`handles` is for the functions of `typed`, which is not given";
            return Err(Error::new(handles.span(), message));
        }
        Ok(())
    }

    fn parse_option(&mut self, name: &Ident, input: ParseStream) -> Result<()> {
        let options = &mut self.options;

        match name.to_string().as_str() {
            "functions" => {
                self.requests = list(input)?;
                options.functions =
                    Some(self.requests.iter().map(|request| request.name.value()).collect());
            }
            "types" => {
                self.types = list(input)?;
                options.types = Some(self.types.iter().map(|it| it.request.name.value()).collect());
            }
            "constants" => {
                self.constants = list(input)?;
                options.constants = Some(self.constants.iter().map(|it| it.name.value()).collect());
            }
            "typed" => options.is_typed = true,
            "handles" => {
                self.handles = list(input)?;
                options.handles = self.handles.iter().map(LitStr::value).collect();
            }
            "guard_checking" => {
                use GuardChecking::{All, Nil, None, T};
                options.guard_checking =
                    choice(input, &[("nil", Nil), ("none", None), ("t", T), ("all", All)])?;
            }
            "non_executable" => {
                options.non_executable = choice(
                    input,
                    &[("reject", NonExecutable::Reject), ("runtime", NonExecutable::Runtime)],
                )?;
            }
            "trust_guards" => options.trust_guards = true,
            "acl2_version" => {
                input.parse::<Token![=]>()?;
                let expected = |error: Error| {
                    Error::new(error.span(), r#"expected a version in a string, such as "8.7""#)
                };
                let name: LitStr = input.parse().map_err(expected)?;
                options.version =
                    Some(name.value().parse().map_err(|why: String| Error::new(name.span(), why))?);
            }
            "engine" => self.is_native = choice(input, &[("evaluator", false), ("native", true)])?,
            "attach" => {
                self.attachments = list(input)?;
                options.attached =
                    self.attachments.iter().map(|attachment| attachment.name.value()).collect();
            }
            "replace" => {
                self.replacements = list(input)?;
                options.replaced = self.replacements.iter().map(|it| it.name.value()).collect();
            }
            "signatures" => {
                input.parse::<Token![=]>()?;
                let block;
                syn::braced!(block in input);
                while !block.is_empty() {
                    self.signatures.push(block.parse()?);
                }
                options.signatures =
                    self.signatures.iter().map(|signature| signature.function.value()).collect();
            }
            _ => {
                let known = "`functions`, `types`, `constants`, `typed`, `handles`, `signatures`, \
                    `attach`, `replace`, `engine`, `guard_checking`, `non_executable`, \
                    `trust_guards` and `acl2_version`";
                return Err(Error::new(
                    name.span(),
                    format!("there is no option `{name}`; the options are {known}"),
                ));
            }
        }
        Ok(())
    }
}

/// `= [entry, ...]`.
fn list<T: Parse>(input: ParseStream) -> Result<Vec<T>> {
    input.parse::<Token![=]>()?;
    let entries;
    syn::bracketed!(entries in input);
    Ok(entries.parse_terminated(T::parse, Token![,])?.into_iter().collect())
}

/// `= word`, where the word is one of `choices`.
fn choice<T: Copy>(input: ParseStream, choices: &[(&str, T)]) -> Result<T> {
    input.parse::<Token![=]>()?;
    let span = input.span();
    let word = Ident::parse_any(input).map(|word| word.to_string()).unwrap_or_default();
    if let Some(&(_, value)) = choices.iter().find(|(known, _)| *known == word) {
        return Ok(value);
    }
    let words: Vec<_> = choices.iter().map(|(known, _)| format!("`{known}`")).collect();
    Err(Error::new(span, format!("expected one of {}", words.join(", "))))
}
