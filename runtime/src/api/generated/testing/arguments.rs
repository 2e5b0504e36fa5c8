//! Seeded arguments for functions whose types are known only by their guards.

use fastrand::Rng;

use crate::heap::Value;
use crate::program::{Function, Node, walk};

const EDGES: &str = "(255 256 4294967295 4294967296 \
    4611686018427387903 4611686018427387904 -4611686018427387904
    -4611686018427387905 9223372036854775807 -9223372036854775808 \
    18446744073709551615 18446744073709551616
    170141183460469231731687303715884105727 170141183460469231731687303715884105728
    -170141183460469231731687303715884105728 -170141183460469231731687303715884105729
    1606938044258990275541962092341162602522202993782792835301381)";
const FRACTIONS: &str = "(1/2 -1/2 3/2 -7/2 5/2 2/3 -22/7 1/18446744073709551616)";
const COMPLEX: &str = "(#c(0 1) #c(1 -2) #c(-1/2 3) #c(5/2 1))";
const CHARACTERS: &str = r"(#\a #\b #\A #\Z #\0 #\7 #\f #\Space #\Newline #\~ #%0 #%233)";
const STRINGS: &str =
    r#"("" "a" "ab" "AB" "abc" "abab" "Hello 1" "ACL2" "KEYWORD" "CAR" #"a\00\E9")"#;
const SYMBOLS: &str = "(nil t a b c x quote car list string equal :a :b :header acl2-pc::a |a b|)";

/// The kinds of value that are drawn. Lists are mostly of one kind, as guards want them.
#[derive(Clone, Copy)]
enum ValueKind {
    Bit,
    Small,
    Byte,
    Signed,
    Edge,
    Fraction,
    Complex,
    Character,
    String,
    Symbol,
    Boolean,
    Hint,
}

const KINDS: [ValueKind; 16] = {
    use ValueKind::*;
    [
        Bit, Small, Small, Small, Byte, Signed, Edge, Fraction, Complex, Character, String, Symbol,
        Symbol, Boolean, Hint, Hint,
    ]
};

/// A source of values.
pub struct Generator {
    random: Rng,
    pools: [Vec<Value>; 6],
    /// Values that are more likely to suit: constants of the code, and results of other calls.
    pub hints: Vec<Value>,
}

impl Generator {
    /// The same seed gives the same values.
    pub fn new(seed: u64) -> Self {
        let pool = |text: &str| {
            text.parse::<Value>().expect("the pools are well-formed").iter().cloned().collect()
        };
        Self {
            random: Rng::with_seed(seed),
            pools: [EDGES, FRACTIONS, COMPLEX, CHARACTERS, STRINGS, SYMBOLS].map(pool),
            hints: Vec::new(),
        }
    }

    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        // Unlike `usize`, this gives the same for a seed on every platform.
        self.random.u64(..bound as u64) as usize
    }

    /// Arguments for a call. They often have a kind in common, so that they can meet.
    pub fn arguments(&mut self, count: usize) -> Vec<Value> {
        let theme = self.kind();
        (0..count)
            .map(|_| {
                let kind = if self.random.bool() { theme } else { self.kind() };
                self.shaped(kind, 2)
            })
            .collect()
    }

    /// Takes the small constants of a function's code as hints.
    pub fn add_hints(&mut self, function: &Function) {
        for term in [&function.guard].into_iter().chain(function.term()) {
            walk(term.as_ref(), |_, node| match node {
                Node::Constant(value) if is_small(value, 100) => self.hints.push(value.clone()),
                _ => {}
            });
        }
    }

    /// One of the hints, if there is any.
    pub(super) fn hint(&mut self) -> Option<Value> {
        let position = self.below(self.hints.len().max(1));
        self.hints.get(position).cloned()
    }

    /// Keeps about half of the arguments that suited before, which helps with a condition that has
    /// many parts.
    pub fn mix(&mut self, arguments: &mut [Value], suited: &[Value]) {
        for (argument, earlier) in arguments.iter_mut().zip(suited) {
            if self.below(2) == 0 {
                argument.clone_from(earlier);
            }
        }
    }

    /// A list or a string of up to a few hundred elements, each drawn from those of `value`. Its
    /// length is often one of `lengths`. Any other value stays as it is.
    pub(super) fn lengthen(&mut self, value: &Value, lengths: &[usize]) -> Value {
        const LONGEST: usize = 300;
        let length = match lengths.get(self.below(2 * lengths.len() + 1)) {
            Some(&length) if length <= 4 * LONGEST => length,
            _ => self.below(LONGEST),
        };
        if let Some(codes @ [_, ..]) = value.as_bytes() {
            return Value::string(self.sample(codes, length));
        }
        let elements: Vec<_> = value.iter().collect();
        if elements.is_empty() { value.clone() } else { self.sample(&elements, length).into() }
    }

    fn sample<T: Copy>(&mut self, elements: &[T], length: usize) -> Vec<T> {
        (0..length).map(|_| elements[self.below(elements.len())]).collect()
    }

    fn kind(&mut self) -> ValueKind {
        KINDS[self.below(KINDS.len())]
    }

    fn shaped(&mut self, kind: ValueKind, depth: usize) -> Value {
        let length = [0, 1, 2, 2, 3, 3, 4, 5, 8][self.below(9)];
        match self.below(if depth == 0 { 10 } else { 20 }) {
            ..10 => self.atom(kind),
            10..15 => (0..length).map(|_| self.atom(kind)).collect(),
            15..17 => {
                let other = self.kind();
                (0..length)
                    .map(|_| Value::cons(self.atom(kind), self.shaped(other, depth - 1)))
                    .collect()
            }
            17 => (0..length).map(|_| self.shaped(kind, depth - 1)).collect(),
            18 => self.arguments(length.min(2)).into(),
            _ => Value::cons(self.shaped(kind, depth - 1), self.shaped(kind, depth - 1)),
        }
    }

    fn atom(&mut self, kind: ValueKind) -> Value {
        let [edges, fractions, complex, characters, strings, symbols] = &self.pools;
        let pool = match kind {
            ValueKind::Bit => return self.below(2).into(),
            ValueKind::Small => return self.below(11).into(),
            ValueKind::Byte => return self.below(256).into(),
            ValueKind::Signed => return self.random.i32(-20..=20).into(),
            ValueKind::Boolean => return self.random.bool().into(),
            ValueKind::Edge => edges,
            ValueKind::Fraction => fractions,
            ValueKind::Complex => complex,
            ValueKind::Character => characters,
            ValueKind::String => strings,
            ValueKind::Hint if !self.hints.is_empty() => &self.hints,
            ValueKind::Symbol | ValueKind::Hint => symbols,
        };
        pool[self.random.u64(..pool.len() as u64) as usize].clone()
    }
}

/// Whether a value has at most about `limit` conses, counting shared ones each time.
pub fn is_small(value: &Value, limit: usize) -> bool {
    let mut waiting = vec![value];
    (0..limit).any(|_| {
        let Some(next) = waiting.pop() else { return true };
        waiting.extend([next.car(), next.cdr()].into_iter().filter(|part| part.is_cons()));
        false
    })
}
