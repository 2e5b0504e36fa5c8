//! The layer of the reader that deals in bytes: blanks, comments, strings and tokens.

use super::SyntaxError;
use super::token::Token;

pub(super) type Scanned<T> = Result<T, SyntaxError>;

pub(super) struct Scanner<'t> {
    text: &'t [u8],
    pub at: usize,
    pub keeps_case: bool,
}

pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | 0x0C)
}

pub(super) fn ends_token(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b'"' | b'\'' | b'(' | b')' | b',' | b';' | b'`')
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Self { text, at: 0, keeps_case: false }
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    pub fn next(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.at += 1)
    }

    /// Passes over `expected` if it comes next.
    pub fn eat(&mut self, expected: &[u8]) -> bool {
        let found = self.text[self.at..].starts_with(expected);
        if found {
            self.at += expected.len();
        }
        found
    }

    pub fn take_while(&mut self, accept: impl Fn(u8) -> bool) -> &'t [u8] {
        let start = self.at;
        while self.at < self.text.len() && accept(self.text[self.at]) {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    pub fn since(&self, start: usize) -> &'t [u8] {
        &self.text[start..self.at]
    }

    /// An error about the text from `start` to here.
    pub fn fail<T>(&self, start: usize, message: impl Into<String>) -> Scanned<T> {
        Err(SyntaxError::new(start..self.at, message))
    }

    /// The next byte of something that began at `start` and is not complete yet.
    pub fn next_inside(&mut self, start: usize, what: &str) -> Scanned<u8> {
        self.next().ok_or_else(|| {
            SyntaxError::incomplete(start..start + 1, format!("this {what} never ends"))
        })
    }

    pub fn skip_blanks(&mut self) -> Scanned<()> {
        loop {
            self.take_while(is_blank);
            let start = self.at;
            match self.peek() {
                Some(b';') => _ = self.take_while(|byte| byte != b'\n'),
                Some(b'#') if self.eat(b"#|") => self.skip_block_comment(start)?,
                _ => return Ok(()),
            }
        }
    }

    fn skip_block_comment(&mut self, start: usize) -> Scanned<()> {
        let mut depth = 1_usize;
        while depth > 0 {
            if self.eat(b"|#") {
                depth -= 1;
            } else if self.eat(b"#|") {
                depth += 1;
            } else {
                self.next_inside(start, "comment")?;
            }
        }
        Ok(())
    }

    /// The rest of a string or of a name in bars, in which `\` quotes the next byte.
    pub fn quoted(
        &mut self,
        start: usize,
        closer: u8,
        what: &str,
        bytes: &mut Vec<u8>,
    ) -> Scanned<()> {
        loop {
            match self.next_inside(start, what)? {
                byte if byte == closer => return Ok(()),
                b'\\' => bytes.push(self.next_inside(start, what)?),
                byte => bytes.push(byte),
            }
        }
    }

    pub fn token(&mut self) -> Scanned<Token> {
        let mut token = Token::default();
        while let Some(byte) = self.peek().filter(|&byte| !ends_token(byte)) {
            let start = self.at;
            self.at += 1;
            match byte {
                b'\\' => token.bytes.push(self.next_inside(start, "escape")?),
                b'|' => self.quoted(start, b'|', "name in bars", &mut token.bytes)?,
                b':' => {
                    token.colons.push(token.bytes.len());
                    token.bytes.push(byte);
                }
                _ if self.keeps_case => token.bytes.push(byte),
                _ => token.bytes.push(byte.to_ascii_uppercase()),
            }
            token.has_escape |= byte == b'\\' || byte == b'|';
        }
        Ok(token)
    }
}
