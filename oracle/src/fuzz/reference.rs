//! A plain walk over terms, with none of the lowering, and programs to try it on.

use acl2_runtime::internals::{Builtin, Kind};
use acl2_runtime::{Environment, Error, ErrorKind, Symbol, Term, TermView, Value};

const CONSTANTS: &str = r#"(0 1 2 -1 3 7 8 32 62 63 64 -64 255 256 4294967295 4294967296 4611686018427387903 4611686018427387904
    -4611686018427387904 9223372036854775807 18446744073709551615 18446744073709551616 -170141183460469231731687303715884105728
    170141183460469231731687303715884105727 115792089237316195423570985008687907853269984665640564039457584007908834671663
    1/2 -7/2 #c(1 -2) nil t a list string :default #\a #\0 "" "ab" "more than sixteen characters" (1 2 3) (#\a #\b) (a . b)
    ((a . 1) (2 . b)) (:default 1) ((:header :dimensions (3) :maximum-length 5) (0 . 1)))"#;
/// The ones that the lowering rewrites, which are drawn more often.
const COMMON: [Builtin; 20] = {
    use Builtin::*;
    [
        Add,
        Multiply,
        Negate,
        Mod,
        Floor,
        Ash,
        Logand,
        Logxor,
        Ifix,
        Nfix,
        Less,
        Equal,
        Natp,
        Integerp,
        UnsignedBytep,
        Cons,
        Car,
        Cdr,
        Consp,
        Not,
    ]
};
const FUNCTIONS: usize = 3;

fn symbol(name: &str) -> Symbol {
    name.parse().expect("it is a symbol")
}

/// Makes a program whose every choice is a byte.
struct Generator<'a> {
    bytes: std::slice::Iter<'a, u8>,
    constants: Vec<Value>,
    built_ins: Vec<Builtin>,
    variables: [Symbol; 3],
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.bytes.next().map_or(0, |&byte| usize::from(byte) % bound)
    }

    fn constant(&mut self) -> Value {
        let index = self.below(self.constants.len());
        self.constants[index].clone()
    }

    fn terms(&mut self, count: usize, depth: usize) -> Vec<Term> {
        (0..count).map(|_| self.term(depth)).collect()
    }

    fn call(&mut self, builtin: Builtin, depth: usize) -> Term {
        Term::call(builtin.name(), self.terms(builtin.arity(), depth))
    }

    fn term(&mut self, depth: usize) -> Term {
        let inner = depth.saturating_sub(1);
        match self.below(if depth == 0 { 3 } else { 12 }) {
            0 | 1 => Term::variable(self.variables[self.below(3)]),
            2 => Term::constant(self.constant()),
            3 | 4 => self.call(Builtin::If, inner),
            5 => Term::lambda(self.variables, self.term(inner), self.terms(3, inner)),
            6 => Term::call(symbol(&format!("f{}", self.below(FUNCTIONS))), self.terms(3, inner)),
            7 | 8 => {
                let index = (256 * self.below(2) + self.below(256)) % self.built_ins.len();
                self.call(self.built_ins[index], inner)
            }
            _ => {
                let builtin = COMMON[self.below(COMMON.len())];
                self.call(builtin, inner)
            }
        }
    }
}

/// An environment with a function `f0`, and arguments for it.
pub fn program(bytes: &[u8]) -> (Environment, [Value; 3]) {
    // `return-last` may skip an argument.
    let is_plain = |builtin: &Builtin| {
        builtin.kind() != Kind::Effect && !builtin.is_internal() && *builtin != Builtin::ReturnLast
    };
    let mut generator = Generator {
        bytes: bytes.iter(),
        constants: CONSTANTS.parse::<Value>().and_then(Vec::try_from).expect("they are a list"),
        built_ins: Builtin::all()
            .filter(is_plain)
            .chain([Builtin::Aset1, Builtin::Compress1, Builtin::Hons])
            .collect(),
        variables: ["x", "y", "z"].map(symbol),
    };
    let arguments = [(); 3].map(|()| generator.constant());
    let builder = (0..FUNCTIONS).fold(Environment::builder(), |builder, index| {
        builder.function(symbol(&format!("f{index}")), generator.variables, generator.term(6))
    });
    (builder.build().expect("it is well-formed"), arguments)
}

/// Evaluates terms by their definition.
pub struct Reference<'a> {
    /// Where the definitions and the built-ins are.
    pub environment: &'a Environment,
    /// How many more calls of defined functions it may make.
    pub calls_left: usize,
}

impl Reference<'_> {
    /// The value of a call. Running out of calls is an error of the kind [`ErrorKind::Custom`].
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        let Some(definition) = self.environment.definition(name) else {
            return self.environment.call(name, arguments);
        };
        self.calls_left =
            self.calls_left.checked_sub(1).ok_or_else(|| Error::custom("too many calls"))?;
        self.evaluate(definition.body().expect("it is executable"), definition.formals(), arguments)
    }

    fn evaluate(
        &mut self,
        term: &Term,
        names: &[Symbol],
        values: &[Value],
    ) -> Result<Value, Error> {
        let mut evaluate =
            |term: &Term| acl2_runtime::internals::deep(|| self.evaluate(term, names, values));
        match term.view() {
            TermView::Variable(name) => Ok(values
                [names.iter().position(|&bound| bound == name).expect("it is bound")]
            .clone()),
            TermView::Constant(value) => Ok(value),
            TermView::Call { function, arguments } if function == Builtin::If.name() => {
                let branch = if evaluate(&arguments[0])?.is_nil() { 2 } else { 1 };
                evaluate(&arguments[branch])
            }
            TermView::Call { function, arguments } => {
                let arguments: Vec<_> = arguments.iter().map(evaluate).collect::<Result<_, _>>()?;
                self.call(&function.to_string(), &arguments)
            }
            TermView::Lambda { formals, body, arguments } => {
                let arguments: Vec<_> = arguments.iter().map(evaluate).collect::<Result<_, _>>()?;
                self.evaluate(&body, &formals, &arguments)
            }
        }
    }
}

/// Whether a call gave up, so that it says nothing of the right answer.
pub fn gave_up(result: &Result<Value, Error>) -> bool {
    result.as_ref().is_err_and(|error| {
        matches!(error.kind(), ErrorKind::StepLimit | ErrorKind::MemoryLimit | ErrorKind::Custom)
    })
}
