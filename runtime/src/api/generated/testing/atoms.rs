//! Seeded atoms of a given kind, which are often at or next to a constant of the code.

use num_bigint::BigInt;

use super::arguments::Generator;
use super::constants::Constants;
use crate::base::Symbol;
use crate::heap::Value;

const PLAIN_CHARACTERS: &[u8] = b"abcdefxyzABCFXZ0123456789 _-";

/// The least and the greatest integer that is allowed, where there is one.
#[derive(Clone, Default, PartialEq)]
pub struct Bounds {
    pub low: Option<BigInt>,
    pub high: Option<BigInt>,
}

impl Bounds {
    pub fn contains(&self, integer: &BigInt) -> bool {
        self.low.as_ref().is_none_or(|low| low <= integer)
            && self.high.as_ref().is_none_or(|high| integer <= high)
    }

    /// What both allow, unless that is nothing.
    pub fn meet(self, other: Self) -> Option<Self> {
        let low = self.low.into_iter().chain(other.low).max();
        let high = self.high.into_iter().chain(other.high).min();
        match (&low, &high) {
            (Some(low), Some(high)) if low > high => None,
            _ => Some(Self { low, high }),
        }
    }
}

/// A source of values for one function.
pub struct Atoms {
    pub generator: Generator,
    pub constants: Constants,
}

impl Atoms {
    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.generator.below(bound)
    }

    /// True about once in `times`.
    pub fn once_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    /// A position in a list of this length, more often an early one.
    fn early(&mut self, length: usize) -> Option<usize> {
        if length == 0 {
            return None;
        }
        let reach = 1 + self.below(length);
        Some(self.below(reach))
    }

    /// One of the code's integers, or one more, or one less.
    pub fn near_constant(&mut self) -> Option<BigInt> {
        let constant = if self.once_in(3) {
            let position = self.early(self.constants.integers.len())?;
            self.constants.integers[position].clone()
        } else {
            let position = self.early(self.constants.compared.len())?;
            self.constants.compared[position].clone()
        };
        Some(constant + self.below(3) - 1)
    }

    pub fn integer(&mut self, bounds: &Bounds) -> BigInt {
        for _ in 0..4 {
            let candidate = match self.below(12) {
                0..3 => self.near_constant(),
                3..5 => Some(self.below(11).into()),
                5 => bounds.low.clone().map(|low| low + self.below(2)),
                6 => bounds.high.clone().map(|high| high - self.below(2)),
                7 => {
                    let places = [7, 8, 15, 16, 31, 32, 62, 63, 64][self.below(9)];
                    let power: BigInt = BigInt::from(1) << places;
                    let signed = if self.once_in(3) { -power } else { power };
                    Some(signed - self.below(2))
                }
                _ => break,
            };
            if let Some(integer) = candidate.filter(|it| bounds.contains(it)) {
                return integer;
            }
        }
        let width = [3, 3, 4, 8, 8, 12, 32, 70][self.below(8)];
        match bounds {
            Bounds { low: Some(low), high: Some(high) } => {
                let span: BigInt = high - low + 1;
                low + self.bits(span.bits() + 8) % span
            }
            Bounds { low: Some(low), .. } => low + self.bits(width),
            Bounds { high: Some(high), .. } => high - self.bits(width),
            _ => self.bits(width) - (BigInt::from(1) << (width - 1)),
        }
    }

    /// A natural number of up to `count` bits.
    fn bits(&mut self, count: u64) -> BigInt {
        let mut integer = BigInt::ZERO;
        for _ in 0..count / 16 {
            integer = (integer << 16) + self.below(1 << 16);
        }
        (integer << (count % 16)) + self.below(1 << (count % 16))
    }

    pub fn character(&mut self) -> u8 {
        let likely = match self.below(6) {
            0 | 1 => {
                self.early(self.constants.characters.len()).map(|it| self.constants.characters[it])
            }
            2 => self.near_constant().and_then(|code| code.try_into().ok()),
            3 => self.below(256).try_into().ok(),
            _ => None,
        };
        likely.unwrap_or_else(|| PLAIN_CHARACTERS[self.below(PLAIN_CHARACTERS.len())])
    }

    /// A word of the code's, or a few characters.
    pub fn text(&mut self) -> Vec<u8> {
        if self.once_in(2)
            && let Some(position) = self.early(self.constants.strings.len())
        {
            return self.constants.strings[position].as_bytes().unwrap_or_default().to_vec();
        }
        let length = [0, 1, 1, 1, 2, 3, 5, 8][self.below(8)];
        (0..length).map(|_| self.character()).collect()
    }

    pub fn symbol(&mut self) -> Value {
        if self.once_in(2)
            && let Some(position) = self.early(self.constants.symbols.len())
        {
            return self.constants.symbols[position].clone();
        }
        let name = ["A", "B", "X", "NIL", "T"][self.below(5)];
        crate::data::symbol_named(name).into()
    }

    pub fn keyword(&mut self) -> Value {
        let name = self.symbol().as_symbol().unwrap_or(Symbol::NIL).name();
        Symbol::keyword(name).into()
    }

    /// A value of any kind.
    pub fn any(&mut self) -> Value {
        match self.below(6) {
            0 => self.integer(&Bounds::default()).into(),
            1 => match self.early(self.constants.all.len()) {
                Some(position) => self.constants.all[position].clone(),
                None => Value::NIL,
            },
            _ => self.generator.arguments(1).swap_remove(0),
        }
    }

    /// The length of a list, which is mostly short.
    pub fn length(&mut self) -> usize {
        const LONGEST: usize = 300;
        if self.once_in(5)
            && let Some(length) = self.near_constant().and_then(|it| usize::try_from(it).ok())
            && length <= LONGEST
        {
            return length;
        }
        [0, 1, 1, 2, 2, 3, 4, 5, 8, 17][self.below(10)]
    }
}
