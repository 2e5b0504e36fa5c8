//! A program's *image*: its term trees as one flat string of bytes, which the macros put in a
//! binary.
//!
//! rustc compiles one byte string in no time, where nested Rust expressions would take minutes. The
//! bytes are instructions for a small stack machine that rebuilds the program as a value, with
//! equal parts shared. The macros and the runtime always have the same version, so the encoding is
//! free to change.

use hashbrown::HashMap;
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::base::Symbol;
use crate::data::{Form, View};
use crate::heap::Value;
use crate::program::Program;

// An operation is a number with one of these in its low three bits, and an operand in the rest.
// All but `RECALL` and `SMALL` also add what they push to the values that can be recalled.
const RECALL: usize = 0;
const SMALL: usize = 1;
const INTEGER: usize = 2;
const CHARACTER: usize = 3;
const STRING: usize = 4;
/// Pops two values and pushes the kind of pair that the operand names.
const JOIN: usize = 5;

/// An operation must fit the `usize` of any target, whatever the host that writes it.
const SMALL_LIMIT: usize = 1 << 29;

const CONS: usize = 0;
const RATIO: usize = 1;
const COMPLEX: usize = 2;
const SYMBOL: usize = 3;

/// The image of a program.
pub fn encode(program: &Program) -> Vec<u8> {
    let mut encoder = Encoder::default();
    let mut tasks = vec![Task::Visit(program.to_value())];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Visit(value) => {
                if let Some(Pair { kind, left, right }) = encoder.write_or_split(&value) {
                    tasks.extend([
                        Task::Join { value, kind },
                        Task::Visit(right),
                        Task::Visit(left),
                    ]);
                }
            }
            Task::Join { value, kind } => {
                encoder.operation(JOIN, kind);
                encoder.remember(value);
            }
        }
    }
    encoder.bytes
}

enum Task {
    Visit(Value),
    /// Finishes a pair whose two parts have been written.
    Join {
        value: Value,
        kind: usize,
    },
}

/// A value that is written as two parts and a `JOIN`.
struct Pair {
    kind: usize,
    left: Value,
    right: Value,
}

#[derive(Default)]
struct Encoder {
    bytes: Vec<u8>,
    written: HashMap<Value, usize>,
}

impl Encoder {
    fn operation(&mut self, code: usize, operand: usize) {
        let mut rest = operand << 3 | code;
        while rest >= 0x80 {
            self.bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.bytes.push(rest as u8);
    }

    fn data(&mut self, code: usize, bytes: &[u8]) {
        self.operation(code, bytes.len());
        self.bytes.extend_from_slice(bytes);
    }

    fn remember(&mut self, value: Value) {
        self.written.insert(value, self.written.len());
    }

    /// Writes the value and returns `None`, unless it is a pair whose parts must be written first.
    fn write_or_split(&mut self, value: &Value) -> Option<Pair> {
        if let Some(small) = value.as_count().filter(|&n| n < SMALL_LIMIT) {
            self.operation(SMALL, small);
            return None;
        }
        if let Some(&index) = self.written.get(value) {
            self.operation(RECALL, index);
            return None;
        }
        let pair = |kind, left, right| Some(Pair { kind, left, right });
        match value.view() {
            View::Cons(car, cdr) => return pair(CONS, car.clone(), cdr.clone()),
            View::Ratio(ratio) => return pair(RATIO, ratio.numer().into(), ratio.denom().into()),
            View::Complex(real, imaginary) => {
                return pair(COMPLEX, real.into(), imaginary.into());
            }
            View::Symbol(symbol) => {
                return pair(SYMBOL, symbol.package().into(), Value::string(symbol.name()));
            }
            View::Integer(n) => self.data(INTEGER, &n.to_signed_bytes_le()),
            View::String(bytes) => self.data(STRING, bytes),
            View::Character(code) => self.operation(CHARACTER, code.into()),
        }
        self.remember(value.clone());
        None
    }
}

/// The program in an image, with all its constants immortal.
pub fn decode(mut bytes: &[u8]) -> Option<Program> {
    let mut stack = Vec::<Value>::new();
    let mut written = Vec::<Value>::new();
    while !bytes.is_empty() {
        let operation = take_varint(&mut bytes)?;
        let code = operation & 0b111;
        let operand = operation >> 3;
        let value = match code {
            RECALL => written.get(operand)?.clone(),
            SMALL => operand.into(),
            INTEGER => BigInt::from_signed_bytes_le(bytes.split_off(..operand)?).into(),
            CHARACTER => Value::character(operand.try_into().ok()?),
            STRING => Value::string(bytes.split_off(..operand)?),
            // `JOIN` is the only other code that `encode` writes.
            _ => {
                let right = stack.pop()?;
                join(operand, stack.pop()?, right)?
            }
        };
        let can_be_recalled = !matches!(code, RECALL | SMALL);
        if can_be_recalled {
            value.make_immortal();
            written.push(value.clone());
        }
        stack.push(value);
    }
    Program::from_value(&stack.pop()?)
}

/// Takes a number off the front of `bytes`. Each byte holds seven bits, lowest first, and every
/// byte but the last has its top bit set.
fn take_varint(bytes: &mut &[u8]) -> Option<usize> {
    let last = bytes.iter().position(|&byte| byte < 0x80)?;
    let digits = bytes.split_off(..=last)?;
    Some(digits.iter().rev().fold(0, |high, &digit| high << 7 | usize::from(digit & 0x7F)))
}

fn join(kind: usize, left: Value, right: Value) -> Option<Value> {
    Some(match kind {
        CONS => Value::cons(left, right),
        RATIO => BigRational::new_raw(left.try_into().ok()?, right.try_into().ok()?).into(),
        COMPLEX => Value::complex(left, right),
        // `SYMBOL` is the only other kind that `encode` writes.
        _ => Symbol::new(str::from_utf8(left.as_bytes()?).ok()?, right.as_bytes()?).into(),
    })
}
