//! Reading a book's certificate, the `.cert` file that ACL2 writes when it has checked the book.
//!
//! It tells the version of ACL2, and records the book's *portcullis*: the commands, mostly
//! `defpkg`, that must be run before the book can be read. That stands in for package files that a
//! distribution leaves out, as Debian's does.
//!
//! A certificate is a series of objects in ACL2's binary format. Each is a table of atoms, grouped
//! by kind, and then of conses that refer to earlier rows.

use acl2_runtime::internals::{Packages, Version};
use acl2_runtime::{BigInt, BigRational, BigUint, Value};

const MAGIC: &[u8] = b"\xAC\x12\x0B\xC9";

/// The version of the ACL2 that wrote a certificate. Its banner is the first string in it.
pub(crate) fn certified_version(certificate: &[u8]) -> Option<Version> {
    const BANNER: &[u8] = b"ACL2 Version ";
    let start = certificate.windows(BANNER.len()).position(|bytes| bytes == BANNER)? + BANNER.len();
    // What follows it is a count of 0, or a quotation mark.
    let number = certificate[start..].iter().take_while(|byte| byte.is_ascii_graphic());
    Version::nearest(&number.map(|&byte| char::from(byte)).collect::<String>())
}

/// The part of a certificate that has not been read.
pub(crate) struct Certificate<'a>(pub &'a [u8]);

impl<'a> Certificate<'a> {
    /// The next object. `None` if it is damaged or in another format.
    pub fn object(&mut self, packages: &Packages) -> Option<Value> {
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
        Some(
            BigRational::new_raw(BigInt::from(self.natural()?) * sign, self.natural()?.into())
                .into(),
        )
    }

    /// A string. The low bit of its stored length, like that of a cons's car, only says whether
    /// ACL2 had made it unique with `hons`, and is dropped.
    fn string(&mut self) -> Option<&'a [u8]> {
        let length = self.count()? >> 1;
        self.0.split_off(..length)
    }
}
