//! ACL2 text from Rust tokens.
//!
//! Rust's lexer gives the same tokens for `a-b` and `a - b`. Their positions tell them apart.

use std::ops::Range;

use proc_macro2::{Delimiter, LineColumn, Spacing, Span, TokenStream, TokenTree};
use syn::{Error, Result};

use super::gaps::{RustFiles, TokenGap};

const UNCLEAR: &str = "next to this, `macro_rules!` joins two variables or a repetition into a \
    symbol, and where its parts end cannot be told\n\
    help: put a blank between them, or make the ACL2 text with `concat!` and `stringify!`";

/// Text, and the tokens that it came from.
pub struct Text {
    pub bytes: Vec<u8>,
    /// Where each token starts in the text.
    starts: Vec<(usize, Span)>,
    /// Where each top-level form starts.
    forms: Vec<usize>,
    /// Rust's comments, apart from those that stand between forms. The text has blanks for them.
    pub comments: Vec<Comment>,
    /// Whether the tokens had no positions, as under rust-analyzer. Then the text is good only for
    /// finding the functions' names.
    pub is_guess: bool,
}

/// All that is between two tokens, where some of it is a comment to Rust.
pub struct Comment {
    pub text: String,
    /// Its offset in the text.
    pub start: usize,
    /// The token before it.
    pub follows: Span,
}

struct FlatToken {
    text: String,
    span: Span,
    kind: TokenKind,
}

#[derive(Clone, Copy, PartialEq)]
enum TokenKind {
    Open,
    Close,
    Identifier,
    Literal,
    Punctuation(Spacing),
}

impl Text {
    pub fn of(stream: TokenStream) -> Result<Self> {
        Self::with_positions(stream, |span| span.start()..span.end())
    }

    pub fn with_positions(
        stream: TokenStream,
        position: impl Fn(Span) -> Range<LineColumn>,
    ) -> Result<Self> {
        let tokens = flatten(stream);
        let positions: Vec<_> = tokens.iter().map(|token| position(token.span)).collect();
        let is_guess =
            !tokens.is_empty() && positions.iter().all(|position| position.start == position.end);
        let mut text = Self {
            bytes: Vec::new(),
            starts: Vec::new(),
            forms: Vec::new(),
            comments: Vec::new(),
            is_guess,
        };
        let mut files = RustFiles::default();
        let places: Vec<_> =
            tokens.iter().map(|token| files.place(&token.text, token.span)).collect();
        let mut word = String::new();
        let mut depth = 0;
        for (index, (token, here)) in tokens.iter().zip(&positions).enumerate() {
            let previous = index.checked_sub(1).map(|index| (&tokens[index], &positions[index]));
            let gap =
                TokenGap::between(places[index.saturating_sub(1)].as_ref(), places[index].as_ref());
            let separator = match previous {
                None => "",
                Some((before, _)) if is_guess => guess_separator(
                    &word,
                    index.checked_sub(2).map(|index| &tokens[index]),
                    before,
                    token,
                ),
                // A lifetime is two tokens with one span.
                Some((before, _)) if before.text == "'" => "",
                Some(_)
                    if token.kind == TokenKind::Identifier && !is_as_wide_as(&token.text, here) =>
                {
                    return Err(Error::new(
                        token.span,
                        "these tokens have lost their positions, so `a-b` cannot be told from \
                         `a - b`; put the ACL2 text in a string",
                    ));
                }
                Some((before, there)) => match gap {
                    TokenGap::UnclearAfter => return Err(Error::new(before.span, UNCLEAR)),
                    TokenGap::UnclearBefore => return Err(Error::new(token.span, UNCLEAR)),
                    TokenGap::Spliced(separator) | TokenGap::Written(separator @ "") => separator,
                    TokenGap::Written(written) if has_comment(written, before, depth) => {
                        text.comments.push(Comment {
                            text: written.into(),
                            start: text.bytes.len(),
                            follows: before.span,
                        });
                        &written.bytes().map(blank).collect::<String>()
                    }
                    _ if there.end == here.start => "",
                    _ if there.end.line == here.start.line => {
                        // Between bars, each blank counts.
                        &" ".repeat(here.start.column.saturating_sub(there.end.column).max(1))
                    }
                    _ => "\n",
                },
            };
            let follows_bracket = previous.is_some_and(|(before, _)| {
                matches!(before.kind, TokenKind::Open | TokenKind::Close)
            });
            if !separator.is_empty() || follows_bracket {
                word.clear();
            }
            word.push_str(&token.text);
            text.bytes.extend(separator.bytes());
            if depth == 0 && token.kind == TokenKind::Open {
                text.forms.push(text.bytes.len());
            }
            match token.kind {
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth -= 1,
                _ => {}
            }
            text.starts.push((text.bytes.len(), token.span));
            text.bytes.extend(token.text.bytes());
        }
        Ok(text)
    }

    /// The text with some of its comments put back.
    pub fn with(&self, comments: &[&Comment]) -> Vec<u8> {
        let mut bytes = self.bytes.clone();
        for Comment { text, start, .. } in comments {
            bytes[*start..][..text.len()].copy_from_slice(text.as_bytes());
        }
        bytes
    }

    /// The number of the last top-level form that starts no later than `offset`.
    pub fn form_at(&self, offset: usize) -> usize {
        self.forms.partition_point(|&start| start <= offset)
    }

    /// The first and the last token of a part of the text.
    pub fn spans(&self, bytes: &Range<usize>) -> Option<(Span, Span)> {
        let token_at = |offset| {
            let started = self.starts.partition_point(|&(start, _)| start <= offset);
            let &(_, span) = self.starts[..started].last()?;
            Some(span)
        };
        let last_byte = bytes.end.saturating_sub(1).max(bytes.start);
        Some((token_at(bytes.start)?, token_at(last_byte)?))
    }
}

/// Whether `gap` has a Rust comment. Outside a form, a comment counts only if it starts within a
/// line of other text, such as a `;` comment.
fn has_comment(gap: &str, before: &FlatToken, depth: i32) -> bool {
    gap.find('/').is_some_and(|start| {
        depth > 0 || (before.kind != TokenKind::Close && !gap[..start].contains('\n'))
    })
}

fn blank(byte: u8) -> char {
    if byte == b'\n' { '\n' } else { ' ' }
}

fn is_as_wide_as(text: &str, position: &Range<LineColumn>) -> bool {
    position.start.line == position.end.line
        && position.start.column + text.chars().count() == position.end.column
}

/// The likeliest text between two tokens, where `word` is the run that ends in `before`.
fn guess_separator(
    word: &str,
    earlier: Option<&FlatToken>,
    before: &FlatToken,
    token: &FlatToken,
) -> &'static str {
    let is_operator =
        earlier.is_some_and(|earlier| earlier.kind == TokenKind::Open) && word == before.text;
    let has_open_star = word.starts_with('*') && word.matches('*').count() == 1;
    let joins = match (before.kind, token.kind) {
        (TokenKind::Open | TokenKind::Close, _) | (_, TokenKind::Open | TokenKind::Close) => false,
        (TokenKind::Punctuation(Spacing::Joint), _) => true,
        (_, TokenKind::Punctuation(spacing)) => match token.text.as_str() {
            "*" => has_open_star && !is_operator,
            ":" => spacing == Spacing::Joint,
            other => !"'&#;".contains(other),
        },
        (TokenKind::Punctuation(_), _) => {
            !is_operator && (has_open_star || "-:&/.>".contains(&before.text))
        }
        _ => false,
    };
    // A line ends at each parenthesis, so that a comment cannot swallow a definition.
    match (joins, token.kind) {
        (true, _) => "",
        (false, TokenKind::Open | TokenKind::Close) => "\n",
        (false, _) => " ",
    }
}

fn flatten(stream: TokenStream) -> Vec<FlatToken> {
    let mut tokens: Vec<FlatToken> = Vec::new();
    let mut open = vec![(stream.into_iter(), None)];
    while let Some((trees, closer)) = open.last_mut() {
        let Some(tree) = trees.next() else {
            if let Some(closer) = closer.take() {
                tokens.push(closer);
            }
            open.pop();
            continue;
        };
        let kind = match &tree {
            TokenTree::Ident(_) => TokenKind::Identifier,
            TokenTree::Literal(_) => TokenKind::Literal,
            TokenTree::Punct(punctuation) => TokenKind::Punctuation(punctuation.spacing()),
            TokenTree::Group(group) => {
                let delimiters = match group.delimiter() {
                    Delimiter::Parenthesis => Some(("(", ")")),
                    Delimiter::Brace => Some(("{", "}")),
                    Delimiter::Bracket if is_doc_comment(&tokens, group.stream()) => {
                        tokens.pop_if(|token| token.text == "!");
                        tokens.pop();
                        continue;
                    }
                    Delimiter::Bracket => Some(("[", "]")),
                    Delimiter::None => None,
                };
                if let Some((text, _)) = delimiters {
                    tokens.push(FlatToken {
                        text: text.into(),
                        span: group.span_open(),
                        kind: TokenKind::Open,
                    });
                }
                let closer = delimiters.map(|(_, text)| FlatToken {
                    text: text.into(),
                    span: group.span_close(),
                    kind: TokenKind::Close,
                });
                open.push((group.stream().into_iter(), closer));
                continue;
            }
        };
        tokens.push(FlatToken { text: tree.to_string(), span: tree.span(), kind });
    }
    tokens
}

/// Rust turns `/// text` into `#[doc = "text"]`, and `//! text` into `#![doc = "text"]`.
fn is_doc_comment(before: &[FlatToken], inside: TokenStream) -> bool {
    let mut marks = before.iter().rev().map(|token| token.text.as_str());
    matches!((marks.next(), marks.next()), (Some("#"), _) | (Some("!"), Some("#")))
        && inside.into_iter().next().is_some_and(|first| first.to_string() == "doc")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &Text) -> String {
        let spaced = String::from_utf8_lossy(&text.bytes).replace('(', " ( ").replace(')', " ) ");
        spaced.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn positions_give_back_the_text() {
        let source =
            "(f 1+ binary-+ *c* a-b a - b -1 1/2 pkg::x char<= :key 'x |a  b| \"s\") ; c\n(g)";
        let text = Text::of(source.parse().unwrap()).unwrap();
        assert_eq!(String::from_utf8(text.bytes).unwrap(), source);
        assert!(!text.is_guess);
    }

    #[test]
    fn without_positions_names_and_formals_are_guessed() {
        let source = "(defun crc-32 (byte-list n) (declare (xargs :guard (natp n))) \
            (if (<= n *max-n*) (- n 1) (pkg::f (1+ n))))";
        let nowhere = LineColumn { line: 1, column: 0 };
        let guessed = Text::with_positions(source.parse().unwrap(), |_| nowhere..nowhere).unwrap();
        assert!(guessed.is_guess);
        assert_eq!(words(&guessed), words(&Text::of(source.parse().unwrap()).unwrap()));
    }

    #[test]
    fn positions_that_are_not_the_tokens_own_are_refused() {
        let whole_call = LineColumn { line: 1, column: 0 }..LineColumn { line: 3, column: 1 };
        assert!(Text::with_positions("(f a-b)".parse().unwrap(), |_| whole_call.clone()).is_err());
    }
}
