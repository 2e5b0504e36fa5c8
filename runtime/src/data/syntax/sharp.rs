//! The syntax that starts with `#`.

use super::reader::{Item, Open, Prefix, Reader};
use super::scanner::{Scanned, ends_token};
use super::token::{self, malformed};
use super::{Host, Span, SyntaxError};
use crate::base::{Error, stack};
use crate::data::number::{self, float, power};
use crate::data::{Dialect, Form, Packages, Version};
use crate::heap::{Obj, Value};
use crate::sym;
use num_rational::BigRational;

/// The characters that have names.
pub(super) const CHARACTER_NAMES: [(&str, u8); 6] = [
    ("Space", b' '),
    ("Tab", b'\t'),
    ("Newline", b'\n'),
    ("Page", 0x0C),
    ("Rubout", 0x7F),
    ("Return", b'\r'),
];

/// What `#+` finds in every ACL2. The features of one Lisp or another are all absent.
const FEATURES: [&str; 5] = ["ACL2", "ANSI-CL", "CLTL2", "COMMON-LISP", "UNIX"];
/// What it finds besides in ACL2 on SBCL, which tells of the Lisp or of the machine.
const HOST_FEATURES: &str = "
    SBCL SB-CORE-COMPRESSION SB-LDB SB-PACKAGE-LOCKS SB-THREAD SB-UNICODE GENCGC RDTSC
    PACKAGE-LOCAL-NICKNAMES IEEE-FLOATING-POINT X86-64 64-BIT LITTLE-ENDIAN LINUX ELF";

/// Keeps `#f1e999999999` from taking all memory.
const MAX_EXPONENT: u64 = 100_000;
/// Limits the sum of all the exponents in one text, for the same reason.
pub(super) const MAX_EXPONENTS: u64 = 100 * MAX_EXPONENT;

impl Reader<'_> {
    pub(super) fn sharp(&mut self, start: usize, host: &dyn Host) -> Scanned<Item> {
        let digits = self.scanner.take_while(|byte| byte.is_ascii_digit());
        let number = str::from_utf8(digits).ok().and_then(|digits| digits.parse::<u64>().ok());
        let letter = self.scanner.next_inside(start, "`#` syntax")?.to_ascii_uppercase();
        let prefix = match (letter, number) {
            (b'+' | b'-', None) => self.features(letter == b'+'),
            (b'!', None) if self.skipping > 0 => {
                self.scanner.token()?;
                return Ok(Item::Nothing);
            }
            (b'\'' | b'C' | b'.' | b'=', _) if self.skipping > 0 => return Ok(Item::Nothing),
            (b'(', _) if self.skipping > 0 => return Ok(self.open_list()),
            (b'\'', None) => Prefix::Function,
            (b'C', None) => Prefix::Complex,
            (b'.', None) => Prefix::Constant,
            (b'!', None) => Prefix::PackageName,
            (b'$', None) if self.has_extensions => Prefix::Symbol,
            (b'D', None) if self.skipping == 0 => return self.double(start, host).map(Item::Form),
            (b'=', Some(label)) => Prefix::Label(label),
            _ => return self.sharp_atom(start, letter, number).map(Item::Form),
        };
        Ok(Item::Open(Open::Prefix(prefix)))
    }

    fn sharp_atom(&mut self, start: usize, letter: u8, number: Option<u64>) -> Scanned<Value> {
        let value = match (letter, number) {
            (b'\\', None) => return self.character(start),
            (b'{', None) if self.scanner.eat(br#"""""#) => return self.fancy_string(start),
            (b'"', None) if self.has_extensions => return self.escaped_string(start),
            _ if self.skipping > 0 => return self.scanner.token().map(|_| Value::NIL),
            (b'#', Some(label)) => {
                self.labels.get(&label).cloned().ok_or_else(|| {
                    malformed("this label is not defined yet, and ACL2 has no cycles")
                })
            }
            (b'%', None) if self.has_extensions => {
                let code = token::integer(&self.scanner.token()?.bytes, 10)
                    .and_then(|code| code.ok()?.try_into().ok());
                code.map(Value::character)
                    .ok_or_else(|| malformed("a character's code is from 0 to 255"))
            }
            (b'B' | b'O' | b'X', None) => in_radix(&self.scanner.token()?.bytes, radix_of(letter)),
            (b'R', Some(radix @ 2..=36)) => in_radix(&self.scanner.token()?.bytes, radix as u32),
            (b'R', _) => Err(malformed("a radix is from 2 to 36")),
            (b'U', None) => match &without_underscores(self.scanner.token()?.bytes)[..] {
                [letter @ (b'B' | b'O' | b'X'), digits @ ..] => in_radix(digits, radix_of(*letter)),
                digits => in_radix(digits, 10),
            },
            (b'F', None) => exact_float(
                &without_underscores(self.scanner.token()?.bytes),
                &mut self.exponents_left,
            ),
            (b'(' | b'*' | b'A', _) => {
                Err(malformed("ACL2 has no vectors or arrays of this kind; use a list"))
            }
            (b':', None) => Err(malformed("ACL2 has no uninterned symbols")),
            _ => Err(malformed("ACL2 has no such `#` syntax")),
        };
        value.or_else(|error| {
            let failure = self.scanner.fail(start, error.to_string());
            failure.map_err(|syntax| SyntaxError::of(&error, syntax.span))
        })
    }

    /// `#d1.5`, which stands for the nearest double.
    fn double(&mut self, start: usize, host: &dyn Host) -> Scanned<Value> {
        let versions = Version::range_with(sym!("TO-DF"));
        if let Some(version) = host.version().filter(|version| !versions.contains(version)) {
            return self.scanner.fail(start, format!("ACL2 {version} has no floats, and no `#d`"));
        }
        self.scanner.skip_blanks()?;
        let mut text = self.scanner.token()?.bytes;
        for byte in &mut text {
            if matches!(byte, b'D' | b'L') {
                *byte = b'E';
            }
        }
        let exact = if token::is_float(&text) {
            exact_float(&text, &mut self.exponents_left).ok()
        } else {
            None
        };
        match exact.and_then(|exact| float::nearest(exact.obj()).ok()?) {
            Some(nearest) if nearest.is_finite() => Ok(Obj::from(nearest).share()),
            Some(_) => self.scanner.fail(start, "this number is too large for a float"),
            None => self.scanner.fail(start, "expected a float such as #d1.5 or #d2e10"),
        }
    }

    fn character(&mut self, start: usize) -> Scanned<Value> {
        let name_start = self.scanner.at;
        let first = self.scanner.next_inside(start, "character")?;
        if self.scanner.take_while(|byte| !ends_token(byte)).is_empty() || self.skipping > 0 {
            return Ok(Value::character(first));
        }
        let name = self.scanner.since(name_start);
        match CHARACTER_NAMES.iter().find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()))
        {
            Some(&(_, code)) => Ok(Value::character(code)),
            None => self.scanner.fail(
                start,
                "a character is one byte, or Space, Tab, Newline, Page, Rubout or Return",
            ),
        }
    }

    /// `#{"""..."""}`, whose only escape is a backslash between `"""` and `}`.
    fn fancy_string(&mut self, start: usize) -> Scanned<Value> {
        let mut bytes = Vec::new();
        while !self.scanner.eat(br#""""}"#) {
            let byte = self.scanner.next_inside(start, "string")?;
            if byte == b'}' {
                let backslashes = bytes.iter().rev().take_while(|&&it| it == b'\\').count();
                if bytes[..bytes.len() - backslashes].ends_with(br#"""""#) {
                    bytes.pop();
                }
            }
            bytes.push(byte);
        }
        Ok(Value::string(bytes))
    }

    /// `#"..."`, in which `\` is followed by two hexadecimal digits.
    fn escaped_string(&mut self, start: usize) -> Scanned<Value> {
        let mut bytes = Vec::new();
        loop {
            let escape = self.scanner.at;
            let mut next = || self.scanner.next_inside(start, "string");
            bytes.push(match next()? {
                b'"' => return Ok(Value::string(bytes)),
                b'\\' => match (char::from(next()?).to_digit(16), char::from(next()?).to_digit(16))
                {
                    (Some(high), Some(low)) => (high * 16 + low) as u8,
                    _ => return self.scanner.fail(escape, "expected two hexadecimal digits"),
                },
                byte => byte,
            });
        }
    }
}

fn radix_of(letter: u8) -> u32 {
    match letter {
        b'B' => 2,
        b'O' => 8,
        _ => 16,
    }
}

fn without_underscores(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.retain(|&byte| byte != b'_');
    bytes
}

fn in_radix(text: &[u8], radix: u32) -> Result<Value, Error> {
    token::rational(text, radix)
        .unwrap_or_else(|| Err(malformed("this is not a number in its radix")))
}

/// The rational that `#f` stands for.
fn exact_float(text: &[u8], exponents_left: &mut u64) -> Result<Value, Error> {
    let expected = || malformed("expected a number such as #f1.5e3 or #fx1.8p3, and not too long");
    let (text, radix, marker, base) = match text.strip_prefix(b"X") {
        Some(hexadecimal) => (hexadecimal, 16, b"P", 2),
        None => (text, 10, b"E", 10),
    };
    let (mantissa, exponent) = token::split(text, marker);
    let (whole, fraction) = token::split(mantissa, b".");
    if mantissa.len() > token::MAX_RATIO_DIGITS {
        return Err(expected());
    }
    let fraction = fraction.unwrap_or_default();
    let digits = token::integer(&[whole, fraction].concat(), radix).ok_or_else(expected)??;
    let exponent = token::integer(exponent.unwrap_or(b"0"), 10).ok_or_else(expected)??;
    let exponent = i64::try_from(exponent).ok().filter(|n| n.unsigned_abs() <= MAX_EXPONENT);
    let exponent = exponent.ok_or_else(expected)?;
    *exponents_left = exponents_left.checked_sub(exponent.unsigned_abs()).ok_or_else(|| {
        malformed("the exponents of the #f numbers in this text add up to more than ten million")
    })?;
    let scale = |base: u32, exponent: i64| power::expt(&i64::from(base).into(), &exponent.into());
    let fraction_scale = scale(radix, -(fraction.len() as i64));
    let scale = number::product(&fraction_scale?, &scale(base, exponent)?)?;
    Ok(number::product(&digits.into(), &scale)?.share())
}

/// The exact value of text such as `1.5E-3`.
pub(crate) fn read_decimal(text: &[u8]) -> Option<BigRational> {
    exact_float(text, &mut MAX_EXPONENT.clone()).ok()?.try_into().ok()
}

pub(super) fn complex(parts: &Value) -> Result<Value, String> {
    match parts.parts() {
        Some([real, imaginary]) if parts.obj().iter().all(number::is_rational) => {
            Ok(Value::complex(real, imaginary))
        }
        _ => Err("expected two rationals, as in #c(1 2)".into()),
    }
}

pub(super) fn constant(name: &Value, host: &mut dyn Host) -> Result<Value, String> {
    let value = name.as_symbol().and_then(|name| host.constant(name));
    value.ok_or_else(|| {
        format!(
            "`#.` needs a constant that is already defined, which {} is not",
            super::Abbreviated(name)
        )
    })
}

pub(super) fn symbol(parts: &Value, packages: &Packages) -> Result<Value, String> {
    let Some([Some(package), Some(name)]) = parts.parts().map(|parts| parts.map(Value::as_bytes))
    else {
        return Err(r#"expected a package and a name, as in #$("ACL2" "X")"#.into());
    };
    let package = packages.expect(package).map_err(|error| error.to_string())?;
    Ok(packages.intern(package, name).into())
}

pub(super) fn package<'p>(
    name: &Value,
    span: Span,
    packages: &'p Packages,
) -> Result<&'p str, SyntaxError> {
    let name = name.as_symbol().map(|symbol| symbol.name()).or_else(|| name.as_bytes());
    token::package(
        name.ok_or_else(|| SyntaxError::new(span.clone(), "expected the name of a package"))?,
        span,
        packages,
    )
}

/// Limits the parts of a `#+` test, since labels let a short text stand for a huge test.
const MAX_FEATURES: usize = 10_000;

pub(super) fn has_features(features: &Value, dialect: &Dialect) -> Result<bool, String> {
    let mut left = MAX_FEATURES;
    test_features(features, dialect, &mut left).ok_or_else(|| match left {
        0 => format!("the test of features has more than {MAX_FEATURES} parts"),
        _ => stack::exhausted().to_string(),
    })
}

/// A feature of the host that a test mentions. It looks at no more parts than a test may have.
pub(super) fn host_feature(features: &Value) -> Option<&'static str> {
    let mut waiting = vec![features];
    for _ in 0..3 * MAX_FEATURES {
        let part = waiting.pop()?;
        if part.is_cons() {
            waiting.extend([part.cdr(), part.car()]);
        } else if let Some(name) = part.keyword_name()
            && let Some(feature) = HOST_FEATURES.split_whitespace().find(|known| *known == name)
        {
            return Some(feature);
        }
    }
    None
}

fn test_features(features: &Value, dialect: &Dialect, left: &mut usize) -> Option<bool> {
    if *left == 0 || stack::is_exhausted() {
        return None;
    }
    *left -= 1;
    let mut has = |part| stack::deep(|| test_features(part, dialect, left));
    let name = |form: &Value| form.as_symbol().map(|symbol| symbol.name()).unwrap_or_default();
    match name(features.car()) {
        b"AND" => features.cdr().iter().try_fold(true, |all, part| Some(all && has(part)?)),
        b"OR" => features.cdr().iter().try_fold(false, |any, part| Some(any || has(part)?)),
        b"NOT" => Some(!has(features.cdr().car())?),
        _ => Some(
            FEATURES
                .iter()
                .chain(dialect.features)
                .any(|feature| feature.as_bytes() == name(features)),
        ),
    }
}
