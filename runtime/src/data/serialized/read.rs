//! From the serialized format to a value.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::Zero;

use super::{MARK, Version};
use crate::base::memory::{self, Charge};
use crate::base::{Error, ErrorKind, Result, Symbol, budget};
use crate::data::{Packages, number};
use crate::heap::Obj;

/// The value in a file. What `hons` had made, or was a fast alist, comes back as plain conses, which
/// are equal to it. A file that is damaged gives an error of the kind `Syntax`.
pub(crate) fn decode(bytes: &[u8], packages: &Packages) -> Result<Obj> {
    let mut reader = Reader { bytes, version: Version::Third, parts: Vec::new() };
    reader.version = reader.mark()?;
    let number = reader.count()?;
    // Each part takes a byte at least, so this bounds what a damaged count can ask for.
    let room = number.min(bytes.len()) + 2;
    memory::reserve(room.saturating_mul(size_of::<Obj>()))?;
    let mut charge = Charge::default();
    charge.set(room * size_of::<Obj>());
    reader.parts.try_reserve_exact(room).map_err(|_| memory::refused())?;
    let (root, count) = if reader.version == Version::First {
        (number.wrapping_sub(1), number)
    } else {
        reader.parts.extend([Obj::NIL, Obj::T]);
        (number, number.max(1).saturating_add(1))
    };

    reader.section(|reader| Ok(BigInt::from(reader.natural()?).into()))?;
    reader.section(|reader| Ok(Obj::ratio(reader.rational()?)))?;
    reader.section(Reader::complex)?;
    reader.section(|reader| Ok(Obj::character(reader.take(1)?[0])))?;
    reader.section(|reader| Ok(Obj::string(reader.text()?)))?;
    for _ in 0..reader.count()? {
        let package = packages.expect(reader.text()?)?;
        reader.section(|reader| {
            let name = reader.text()?;
            Symbol::new_within_budget(packages.home(package, name), name).map(Obj::symbol)
        })?;
    }
    reader.section(Reader::cons)?;
    if reader.version == Version::Third {
        reader.skip_fast_alists()?;
    }

    if reader.mark()? != reader.version {
        return Err(damaged("it ends in another version than it starts in"));
    }
    if reader.parts.len() != count {
        return Err(damaged("it has fewer parts or more than it says"));
    }
    reader.part(root)
}

#[cold]
fn damaged(how: &str) -> Error {
    Error::new(ErrorKind::Syntax, how)
}

struct Reader<'b> {
    /// What is left.
    bytes: &'b [u8],
    version: Version,
    /// Those that have been read. It never grows beyond its first capacity.
    parts: Vec<Obj>,
}

impl<'b> Reader<'b> {
    fn take(&mut self, count: usize) -> Result<&'b [u8]> {
        self.bytes.split_off(..count).ok_or_else(|| damaged("it is cut short"))
    }

    fn mark(&mut self) -> Result<Version> {
        let mark = self.take(MARK.len() + 1)?;
        let has_mark = |&version: &Version| mark.strip_prefix(&MARK) == Some(&[version as u8]);
        let version = [Version::First, Version::Second, Version::Third].into_iter().find(has_mark);
        version.ok_or_else(|| damaged("it lacks the mark of the format"))
    }

    /// The bytes of a natural.
    fn digits(&mut self) -> Result<&'b [u8]> {
        let last = self.bytes.iter().position(|&byte| byte < 0x80).unwrap_or(self.bytes.len());
        budget::work(last / 8);
        self.take(last + 1)
    }

    fn count(&mut self) -> Result<usize> {
        let add =
            |high: usize, digit: &u8| Some(high.checked_mul(0x80)? | usize::from(digit & 0x7F));
        self.digits()?.iter().rev().try_fold(0, add).ok_or_else(|| damaged("a count is too large"))
    }

    fn natural(&mut self) -> Result<BigUint> {
        let digits = self.digits()?;
        memory::reserve(2 * digits.len())?;
        let digits: Vec<_> = digits.iter().map(|digit| digit & 0x7F).collect();
        Ok(BigUint::from_radix_le(&digits, 0x80).unwrap_or_default())
    }

    fn rational(&mut self) -> Result<BigRational> {
        let sign = self.count()?;
        let numerator = BigInt::from(self.natural()?);
        let denominator = BigInt::from(self.natural()?);
        if sign > 1 || denominator.is_zero() {
            return Err(damaged("a rational has no valid sign or denominator"));
        }
        number::reduce(if sign == 1 { -numerator } else { numerator }, denominator)
    }

    fn complex(&mut self) -> Result<Obj> {
        let real = self.rational()?;
        let imaginary = self.rational()?;
        if imaginary.is_zero() {
            return Err(damaged("a complex number has no imaginary part"));
        }
        Ok(Obj::complex(real, imaginary))
    }

    fn text(&mut self) -> Result<&'b [u8]> {
        let number = self.count()?;
        let text = self.take(if self.version == Version::Third { number / 2 } else { number })?;
        memory::reserve(text.len())?;
        budget::work(text.len() / 8);
        Ok(text)
    }

    fn part(&self, place: usize) -> Result<Obj> {
        self.parts.get(place).cloned().ok_or_else(|| damaged("it refers to a part that it lacks"))
    }

    fn cons(&mut self) -> Result<Obj> {
        let number = self.count()?;
        let car = self.part(if self.version == Version::First { number } else { number / 2 })?;
        let place = self.count()?;
        Ok(Obj::cons(car, self.part(place)?))
    }

    /// Adds a list of parts, each of which `read` reads.
    fn section(&mut self, mut read: impl FnMut(&mut Self) -> Result<Obj>) -> Result<()> {
        let count = self.count()?;
        if count > self.parts.capacity() - self.parts.len() {
            return Err(damaged("it has more parts than it says"));
        }
        for _ in 0..count {
            budget::spend(1)?;
            let part = read(self)?;
            self.parts.push(part);
        }
        Ok(())
    }

    fn skip_fast_alists(&mut self) -> Result<()> {
        loop {
            budget::spend(1)?;
            match self.count()? {
                0 => return Ok(()),
                place => self.part(place)?,
            };
            self.count()?;
        }
    }
}
