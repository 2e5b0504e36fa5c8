//! Seeded well-formed programs whose arithmetic crosses the edges of the small integers.

use acl2_runtime::{BigInt, Value};
use fastrand::Rng;

/// Where one form of an integer gives way to the next, and some common widths.
const WIDTHS: [u32; 14] = [0, 1, 3, 8, 31, 32, 61, 62, 63, 64, 65, 126, 127, 128];
const UNARY: [&str; 9] =
    ["ifix", "ifix", "nfix", "-", "lognot", "abs", "1+", "integer-length", "car"];
const BINARY: [&str; 15] = [
    "+", "+", "+", "-", "*", "*", "logand", "logior", "logxor", "floor", "mod", "truncate", "rem",
    "min", "max",
];
const VARIABLES: [&str; 3] = ["a", "b", "c"];
/// Only these first functions are called by others, which keeps every call short.
const LEAVES: usize = 6;

/// A source of functions `f0`, `f1` and so on, each of three arguments.
pub struct Programs {
    random: Rng,
    callable: usize,
}

impl Programs {
    /// The same seed gives the same programs and arguments.
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), callable: 0 }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn power(&mut self) -> BigInt {
        BigInt::from(1) << self.pick(&WIDTHS)
    }

    fn edge(&mut self) -> BigInt {
        (self.power() + self.random.i8(-2..=1)) * self.pick(&[1, 1, 1, -1])
    }

    /// Mostly an integer near an edge.
    pub fn argument(&mut self) -> Value {
        match self.random.u8(..12) {
            0 => self.pick(&["nil", "1/2", "-7/2", "(5 6)"]).parse().expect("they are well-formed"),
            1..5 => self.random.u8(..).into(),
            _ => self.edge().into(),
        }
    }

    fn test(&mut self, depth: usize) -> String {
        let x = self.pick(&VARIABLES);
        let width = self.pick(&WIDTHS);
        match self.random.u8(..9) {
            0 => format!("(unsigned-byte-p {width} {x})"),
            1 => format!("(signed-byte-p {} {x})", width + 1),
            2 => format!(
                "({} {})",
                self.pick(&["integerp", "natp", "posp", "zp", "bitp"]),
                self.term(depth)
            ),
            3 => format!("(and (natp {x}) (< {x} {}))", self.edge()),
            4 => format!("(and (integerp {x}) (<= {} {x}) (<= {x} {}))", self.edge(), self.edge()),
            5 => format!("(member {x} '(0 1 255 {}))", self.edge()),
            6 if depth > 0 => format!(
                "({} {} {})",
                self.pick(&["and", "or"]),
                self.test(depth - 1),
                self.test(depth - 1)
            ),
            _ => format!(
                "({} {} {})",
                self.pick(&["<", "<=", "equal"]),
                self.term(depth),
                self.term(depth)
            ),
        }
    }

    fn term(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.random.u8(..4) == 0 {
                self.edge().to_string()
            } else {
                self.pick(&VARIABLES).into()
            };
        };
        let x = self.term(depth);
        match self.random.u8(..16) {
            0 | 1 => format!("({} {x})", self.pick(&UNARY)),
            2 | 3 => format!("(logand {x} {})", self.power() - 1),
            4 => format!("({} {x} {})", self.pick(&["mod", "mod", "floor"]), self.power()),
            5 => format!(
                "(mod ({} (ifix {x}) (ifix {})) {})",
                self.pick(&["+", "-", "*"]),
                self.term(depth),
                self.power()
            ),
            6 => format!("(ash {x} {}{})", self.pick(&["", "-"]), self.pick(&WIDTHS)),
            7 => format!("(ash {x} (- (logand {} 127) 64))", self.term(0)),
            8 => format!("(if {} {x} {})", self.test(depth.min(1)), self.term(depth)),
            9 => format!("(let (({} {x})) {})", self.pick(&VARIABLES), self.term(depth)),
            10 => format!(
                "(mv-let (a b) (if {} (mv {x} c) (mv b {})) {})",
                self.test(0),
                self.term(0),
                self.term(depth)
            ),
            11 if self.callable > 0 => format!(
                "(f{} {x} {} {})",
                self.random.usize(..self.callable),
                self.term(0),
                self.term(0)
            ),
            _ => format!("({} {x} {})", self.pick(&BINARY), self.term(depth)),
        }
    }

    /// The text of `count` functions. Their guards need not hold where they call each other.
    pub fn text(&mut self, count: usize) -> String {
        (0..count).map(|index| self.function(index)).collect()
    }

    fn function(&mut self, index: usize) -> String {
        self.callable = 0;
        let guard = match self.random.u8(..3) {
            0 => "t".to_owned(),
            _ => format!("(and {} {})", self.test(0), self.test(0)),
        };
        let declaration = format!("(declare (ignorable a b c) (xargs :guard {guard}))");
        self.callable = if index < LEAVES { 0 } else { LEAVES };
        let again = format!("(g{index} (1- n) {} c {})", self.term(1), self.term(1));
        let step = match self.random.u8(..6) {
            0 if index >= LEAVES => again,
            1 if index >= LEAVES => format!("(list* {} a {again})", self.term(2)),
            2 if index >= LEAVES => format!("(+ {again} (g{index} (1- n) b a c))"),
            _ => return format!("(defun f{index} (a b c) {declaration} {})\n", self.term(4)),
        };
        format!(
            "(defun g{index} (n a b c) {declaration} (if (zp n) {} {step}))\n\
             (defun f{index} (a b c) (g{index} 3 a b c))\n",
            self.term(2)
        )
    }
}
