//! From a value to the serialized format.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use num_bigint::{BigUint, Sign};
use num_rational::BigRational;

use super::{MARK, Version};
use crate::base::memory::{self, Charge};
use crate::base::{Result, Symbol, budget};
use crate::data::View;
use crate::heap::Value;

/// About what it takes to note one part, beside the bytes of an atom.
const BYTES_PER_PART: usize = 96;

/// The file for a value. A cons that is reached in several ways is written once.
pub(crate) fn encode(value: &Value) -> Result<Vec<u8>> {
    let mut parts = Parts::of(value)?;
    let mut file = File(Vec::new());
    file.mark();
    file.count(if value.is_nil() { 0 } else { parts.atoms.len() + parts.conses.len() - 1 });

    let mut next_place = 2;
    let mut write_atoms = |file: &mut File, atoms: &[&Value]| -> Result<()> {
        file.count(atoms.len());
        for &atom in atoms {
            budget::spend(1)?;
            file.atom(atom);
            if let Some(place) = parts.atoms.get_mut(atom) {
                *place = next_place;
            }
            next_place += 1;
        }
        Ok(())
    };
    for section in &parts.sections {
        write_atoms(&mut file, section)?;
    }
    file.count(parts.packages.len());
    for (package, symbols) in &parts.packages {
        file.text(package.as_bytes());
        write_atoms(&mut file, symbols)?;
    }

    let place_of = |part: &Value| match parts.cons_numbers.get(&part.word()) {
        Some(number) => parts.atoms.len() + number,
        None => parts.atoms[part],
    };
    file.count(parts.conses.len());
    for cons in &parts.conses {
        budget::spend(1)?;
        file.count(2 * place_of(cons.car()));
        file.count(place_of(cons.cdr()));
    }
    // There are no fast alists.
    file.count(0);
    file.mark();
    Ok(file.0)
}

/// The distinct parts of a value.
#[derive(Default)]
struct Parts<'v> {
    /// The place of each atom, once it has been written.
    atoms: HashMap<&'v Value, usize>,
    /// The naturals, the other rationals, the complex numbers, the characters and the strings.
    sections: [Vec<&'v Value>; 5],
    packages: BTreeMap<&'static str, Vec<&'v Value>>,
    /// Each comes after its parts.
    conses: Vec<&'v Value>,
    /// The position of each among those, by its address.
    cons_numbers: HashMap<u64, usize>,
    /// It also covers the file that they will make.
    bytes: usize,
    charge: Charge,
}

impl<'v> Parts<'v> {
    fn of(value: &'v Value) -> Result<Self> {
        static UNLISTED: [Value; 2] = [Value::NIL, Value::T];
        let mut parts = Self::default();
        parts.atoms.extend(UNLISTED.iter().zip(0..));
        let mut path = vec![value];
        while let Some(&part) = path.last() {
            budget::spend(1)?;
            if !part.has_parts() {
                parts.add_atom(part)?;
                path.pop();
            } else if let Some(half) =
                [part.car(), part.cdr()].into_iter().find(|it| !parts.has(it))
            {
                parts.charge_for(size_of::<&Value>())?;
                path.push(half);
            } else {
                parts.charge_for(BYTES_PER_PART)?;
                parts.cons_numbers.insert(part.word(), parts.conses.len());
                parts.conses.push(part);
                path.pop();
            }
        }
        Ok(parts)
    }

    fn has(&self, part: &Value) -> bool {
        if part.has_parts() {
            self.cons_numbers.contains_key(&part.word())
        } else {
            self.atoms.contains_key(part)
        }
    }

    fn charge_for(&mut self, bytes: usize) -> Result<()> {
        memory::reserve(bytes)?;
        self.bytes += bytes;
        self.charge.set(self.bytes);
        Ok(())
    }

    fn add_atom(&mut self, atom: &'v Value) -> Result<()> {
        if self.has(atom) {
            return Ok(());
        }
        let name_length = |symbol: Symbol| symbol.name().len();
        let size = atom.boxed().map_or(0, |boxed| boxed.footprint());
        let size = size + atom.immediate().and_then(|it| it.as_symbol()).map_or(0, name_length);
        budget::work(size / 8);
        self.charge_for(BYTES_PER_PART + 3 * size)?;
        let [naturals, rationals, complex, characters, strings] = &mut self.sections;
        let section = match atom.view() {
            View::Integer(integer) if integer.sign() != Sign::Minus => naturals,
            View::Integer(_) | View::Ratio(_) => rationals,
            View::Complex(..) => complex,
            View::Character(_) => characters,
            View::String(_) | View::Cons(..) => strings,
            View::Symbol(symbol) => self.packages.entry(symbol.package()).or_default(),
        };
        section.push(atom);
        self.atoms.insert(atom, 0);
        Ok(())
    }
}

struct File(Vec<u8>);

impl File {
    fn mark(&mut self) {
        self.0.extend(MARK);
        self.0.push(Version::Third as u8);
    }

    fn count(&mut self, mut count: usize) {
        while count >= 0x80 {
            self.0.push(count as u8 | 0x80);
            count >>= 7;
        }
        self.0.push(count as u8);
    }

    fn natural(&mut self, natural: &BigUint) {
        let digits = natural.to_radix_le(0x80);
        let last = digits.len() - 1;
        self.0.extend(digits[..last].iter().map(|digit| digit | 0x80));
        self.0.push(digits[last]);
    }

    fn rational(&mut self, rational: &BigRational) {
        self.count(usize::from(rational.numer().sign() == Sign::Minus));
        self.natural(rational.numer().magnitude());
        self.natural(rational.denom().magnitude());
    }

    fn text(&mut self, text: &[u8]) {
        self.count(2 * text.len());
        self.0.extend(text);
    }

    fn atom(&mut self, atom: &Value) {
        match atom.view() {
            View::Integer(integer) if integer.sign() == Sign::Minus => {
                self.rational(&integer.into())
            }
            View::Integer(natural) => self.natural(natural.magnitude()),
            View::Ratio(ratio) => self.rational(ratio),
            View::Complex(real, imaginary) => {
                self.rational(real);
                self.rational(imaginary);
            }
            View::Character(code) => self.0.push(code),
            View::String(text) => self.text(text),
            View::Symbol(symbol) => self.text(symbol.name()),
            View::Cons(..) => {}
        }
    }
}
