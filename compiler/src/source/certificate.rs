//! Reading a book's certificate, the `.cert` file that ACL2 writes when it has checked the book.
//!
//! It tells the version of ACL2, and records the book's *portcullis*: the commands, mostly
//! `defpkg`, that must be run before the book can be read. Then come what each `make-event`
//! expanded to, and a stamp of the book as it was. A `.port` file has only the portcullis.
//!
//! Both are a series of objects, as text or more often in ACL2's binary format. There each is a
//! table of atoms, grouped by kind, and then of conses that refer to earlier rows.

use std::fs;
use std::path::Path;
use std::time::UNIX_EPOCH;

use acl2_runtime::internals::{Form, Packages, Reader, Version};
use acl2_runtime::{BigInt, BigRational, BigUint, Value};

const MAGIC: &[u8] = b"\xAC\x12\x0B\xC9";

/// Lisp counts seconds from 1900.
const LISP_EPOCH_TO_UNIX: u64 = 2_208_988_800;

/// The version of the ACL2 that wrote a certificate. Its banner is the first string in it.
pub(crate) fn certified_version(certificate: &[u8]) -> Option<Version> {
    const BANNER: &[u8] = b"ACL2 Version ";
    let start = certificate.windows(BANNER.len()).position(|bytes| bytes == BANNER)? + BANNER.len();
    // What follows it is a count of 0, or a quotation mark.
    let is_in_number = |byte: &&u8| byte.is_ascii_graphic() && **byte != b'"';
    let number = certificate[start..].iter().take_while(is_in_number);
    Version::nearest(&number.map(|&byte| char::from(byte)).collect::<String>())
}

/// Whether the certificate gives its book a length or a date that the file does not have. This
/// needs none of the book's packages, so it can be asked before the portcullis is run.
pub(crate) fn is_for_another_text(certificate: &[u8], book: &Path) -> bool {
    let is_start = |&at: &usize| {
        certificate[at..].strip_prefix(b"#Z").is_some_and(|rest| rest.starts_with(MAGIC))
    };
    // The list of books is the last object but one.
    let Some(start) = (0..certificate.len()).rev().filter(is_start).nth(1) else { return false };
    let books = Binary(&certificate[start..]).object(&Packages::default()).unwrap_or_default();
    let stamp = stamp_in(&books);
    stamp.is_cons() && !has_length_and_date(book, stamp)
}

/// The stamp of a certificate's own book, from its list of books: a checksum, or else an alist with
/// the length and the date.
pub(crate) fn stamp_in(books: &Value) -> &Value {
    // Three names and the annotations come first.
    books.car().drop_first(4)
}

/// Whether a file has the length and the date in `stamp`.
pub(crate) fn has_length_and_date(file: &Path, stamp: &Value) -> bool {
    let Ok(metadata) = fs::metadata(file) else { return false };
    let Ok(Ok(age)) = metadata.modified().map(|date| date.duration_since(UNIX_EPOCH)) else {
        return false;
    };
    let actual = [metadata.len(), age.as_secs() + LISP_EPOCH_TO_UNIX].map(Value::from);
    stamp.iter().map(Value::cdr).eq(&actual)
}

/// The part of a certificate that has not been read.
pub(crate) enum Certificate<'a> {
    Binary(Binary<'a>),
    Text(Box<Reader<'a>>),
}

/// A certificate cannot be read further.
pub(crate) struct Damaged;

impl<'a> Certificate<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        if bytes.trim_ascii_start().starts_with(b"#Z") {
            Self::Binary(Binary(bytes))
        } else {
            Self::Text(Box::new(Reader::new(bytes)))
        }
    }

    /// The next object, or `None` at the end.
    pub fn object(&mut self, mut packages: &Packages) -> Result<Option<Value>, Damaged> {
        match self {
            Self::Binary(binary) if binary.0.trim_ascii_start().is_empty() => Ok(None),
            Self::Binary(binary) => binary.object(packages).map(Some).ok_or(Damaged),
            Self::Text(reader) => {
                let place = reader.read(&mut packages).map_err(|_| Damaged)?;
                Ok(place.map(|place| place.cell.car().clone()))
            }
        }
    }
}

/// Objects in the binary format.
pub(crate) struct Binary<'a>(&'a [u8]);

impl<'a> Binary<'a> {
    /// The next object. `None` if it is damaged.
    fn object(&mut self, packages: &Packages) -> Option<Value> {
        self.0 = self.0.trim_ascii_start().strip_prefix(b"#Z")?.strip_prefix(MAGIC)?;
        let root = self.count()?;
        let mut table = vec![Value::NIL, Value::T];
        let atoms: [fn(&mut Self) -> Option<Value>; 5] = [
            |this| this.natural().map(Value::from),
            Self::rational,
            |this| Some(Value::complex(this.rational()?, this.rational()?)),
            |this| this.0.split_off_first().copied().map(Value::character),
            |this| this.string().map(Value::string),
        ];
        for atom in atoms {
            for _ in 0..self.count()? {
                table.push(atom(self)?);
            }
        }
        for _ in 0..self.count()? {
            let package = packages.find(self.string()?)?;
            for _ in 0..self.count()? {
                table.push(packages.intern(package, self.string()?).into());
            }
        }
        for _ in 0..self.count()? {
            table.push(Value::cons(table.get(self.count()? >> 1)?, table.get(self.count()?)?));
        }
        // Which alists are fast, each with its size.
        while self.count()? != 0 {
            self.count()?;
        }
        self.0 = self.0.strip_prefix(MAGIC)?;
        table.get(root).cloned()
    }

    /// A natural number, which is stored with seven bits to a byte, lowest first.
    fn natural(&mut self) -> Option<BigUint> {
        let bytes = self.0.split_off(..=self.0.iter().position(|&byte| byte < 0x80)?)?;
        BigUint::from_radix_le(&bytes.iter().map(|byte| byte & 0x7F).collect::<Vec<_>>(), 128)
    }

    fn count(&mut self) -> Option<usize> {
        self.natural()?.try_into().ok()
    }

    fn rational(&mut self) -> Option<Value> {
        let sign = if self.count()? == 1 { -1 } else { 1 };
        let numerator = BigInt::from(self.natural()?) * sign;
        let denominator = self.natural().filter(|it| *it != BigUint::ZERO)?;
        Some(BigRational::new(numerator, denominator.into()).into())
    }

    /// A string. The low bit of its stored length, like that of a cons's car, only says whether
    /// ACL2 had made it unique with `hons`, and is dropped.
    fn string(&mut self) -> Option<&'a [u8]> {
        let length = self.count()? >> 1;
        self.0.split_off(..length)
    }
}
