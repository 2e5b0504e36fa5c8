//! `lexpr::Value`, for exchanging data with other Lisp tools.

use crate::base::{Error, ErrorKind, Result, Symbol, try_deep};
use crate::data::value::mismatch;
use crate::data::{Form, View};
use crate::heap::Value;

/// `lexpr` uses recursion on nested lists, even to drop them. Its own reader has this limit too.
const MAX_DEPTH: usize = 128;
/// `lexpr` cannot share structure, so a small value of ours may become a huge one there.
const MAX_CONSES: usize = 1 << 24;

/// Swaps the case of a name whose letters all have one case. So `FOO` becomes `foo`, and distinct
/// names stay distinct.
fn invert_case(name: &str) -> String {
    match [char::is_ascii_lowercase, char::is_ascii_uppercase].map(|is| name.contains(|c| is(&c))) {
        [true, false] => name.to_ascii_uppercase(),
        [false, true] => name.to_ascii_lowercase(),
        _ => name.into(),
    }
}

fn to_atom(value: &Value) -> Option<lexpr::Value> {
    Some(match value.view() {
        View::Integer(n) => match i64::try_from(&n) {
            Ok(signed) => signed.into(),
            Err(_) => u64::try_from(&n).ok()?.into(),
        },
        View::Character(code) if code.is_ascii() => char::from(code).into(),
        View::String(bytes) => str::from_utf8(bytes).ok()?.into(),
        View::Symbol(Symbol::NIL) => lexpr::Value::Null,
        View::Symbol(symbol) => {
            let name = invert_case(str::from_utf8(symbol.name()).ok()?);
            if symbol.is_keyword() {
                lexpr::Value::keyword(name)
            } else if symbol.is_in_acl2() {
                lexpr::Value::symbol(name)
            } else {
                return None;
            }
        }
        _ => return None,
    })
}

fn to_lexpr(value: &Value, depth: usize, conses_left: &mut usize) -> Result<lexpr::Value> {
    if !value.is_cons() {
        return to_atom(value).ok_or_else(|| mismatch(value, "what lexpr can hold exactly"));
    }
    let too_large = || {
        mismatch(value, &format!("at most {MAX_CONSES} conses, {MAX_DEPTH} lists deep, for lexpr"))
    };
    let length = value.iter().count();
    if length > *conses_left || depth >= MAX_DEPTH {
        return Err(too_large());
    }
    *conses_left -= length;
    let mut convert = |part| try_deep(|| to_lexpr(part, depth + 1, conses_left));
    let elements = value.iter().map(&mut convert).collect::<Result<Vec<_>>>()?;
    Ok(lexpr::Value::append(elements, convert(value.drop_first(usize::MAX))?))
}

/// `nil` becomes the empty list. A name in upper case becomes lower case, and the reverse. The
/// conversion fails on a ratio, a complex number, an integer beyond 64 bits, a character beyond
/// ASCII, text that is not UTF-8, or a symbol that needs a package prefix.
///
/// ```
/// # use acl2_runtime as acl2;
/// let value: acl2::Value = "(point :x 1 . \"one\")".parse()?;
/// let theirs = lexpr::Value::try_from(&value)?;
/// assert_eq!(theirs.to_string(), "(point #:x 1 . \"one\")");
/// assert_eq!(acl2::Value::try_from(theirs)?, value);
/// # Ok::<(), acl2::Error>(())
/// ```
impl TryFrom<&Value> for lexpr::Value {
    type Error = Error;

    fn try_from(value: &Value) -> Result<Self> {
        to_lexpr(value, 0, &mut MAX_CONSES.clone())
    }
}

/// The reverse of the conversion to `lexpr`. Booleans are `t` and `nil`. It is an error to meet a
/// float, a vector or a character beyond ASCII.
impl TryFrom<&lexpr::Value> for Value {
    type Error = Error;

    fn try_from(mut value: &lexpr::Value) -> Result<Self> {
        use lexpr::Value as Theirs;
        let mut elements = Vec::new();
        while let Theirs::Cons(cons) = value {
            elements.push(try_deep(|| Self::try_from(cons.car()))?);
            value = cons.cdr();
        }
        let refuse = |what: &str| Error::new(ErrorKind::Conversion, format!("ACL2 has no {what}"));
        let tail = match value {
            Theirs::Nil | Theirs::Null => Self::NIL,
            Theirs::Bool(truth) => (*truth).into(),
            Theirs::Number(n) => {
                let integer = n.as_i64().map(Self::from).or_else(|| n.as_u64().map(Self::from));
                integer.ok_or_else(|| refuse(&format!("floats, such as {n}")))?
            }
            Theirs::Char(c) if c.is_ascii() => Self::character(*c as u8),
            Theirs::Char(c) => return Err(refuse(&format!("character {c:?}"))),
            Theirs::String(text) => Self::string(&**text),
            Theirs::Symbol(name) => Symbol::acl2(invert_case(name).as_bytes()).into(),
            Theirs::Keyword(name) => Symbol::keyword(invert_case(name)).into(),
            Theirs::Bytes(_) | Theirs::Vector(_) | Theirs::Cons(_) => {
                return Err(refuse("vectors"));
            }
        };
        Ok(elements.into_iter().rfold(tail, |rest, element| Self::cons(element, rest)))
    }
}

impl TryFrom<Value> for lexpr::Value {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        Self::try_from(&value)
    }
}

impl TryFrom<lexpr::Value> for Value {
    type Error = Error;

    fn try_from(value: lexpr::Value) -> Result<Self> {
        Self::try_from(&value)
    }
}
