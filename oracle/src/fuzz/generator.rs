//! Makes a program whose every choice is a byte. It has guards, stobjs, several results, wide
//! frames and loops. Some programs lie, as a damaged export may: they break the rules of stobjs, or
//! give other results than they declare.

use std::sync::LazyLock;

use acl2_runtime::internals::{Builtin, Kind, Program, Version};
use acl2_runtime::{GuardChecking, Value};

use super::stobjs::{ARRAYS, INITIAL};

const CONSTANTS: &str = r#"(0 1 2 -1 3 7 8 32 62 63 64 -64 255 256 4294967295 4294967296
    4611686018427387903 4611686018427387904 -4611686018427387904 9223372036854775807
    18446744073709551615 18446744073709551616 -170141183460469231731687303715884105728
    170141183460469231731687303715884105727
    115792089237316195423570985008687907853269984665640564039457584007908834671663 1/2 -7/2 #c(1 -2)
    nil t a list string :default #\a #\0 "" "ab" "more than sixteen characters" (1 2 3) (#\a #\b)
    (a . b) ((a . 1) (2 . b)) (:default 1)
    ((:header :dimensions (3) :maximum-length 5) (0 . 1)))"#;
/// The functions that the lowering rewrites, which are drawn more often.
const COMMON: &str =
    "binary-+ binary-* unary-- mod floor ash binary-logand binary-logxor ifix nfix <
    equal natp integerp unsigned-byte-p cons car cdr consp not";
const FUNCTIONS: usize = 4;
/// These are on both sides of what one instruction can pass, and of the evaluator's first stack.
const WIDTHS: [usize; 12] = [1, 2, 2, 3, 3, 3, 4, 5, 8, 9, 13, 130];
const STOBJS: [&str; 2] = ["st", "twin"];
/// Functions that every program has, since the optimiser looks for their shapes and chance would
/// seldom make them. Each is the end of a name, the formals, and a body in which `@` is the name.
const IDIOMS: [(&str, &[&str], &str); 4] = [
    ("-listp", &["x"], "(if (consp x) (if (natp (car x)) (@ (cdr x)) 'nil) (not x))"),
    ("-treep", &["x"], "(if (consp x) (if (@ (car x)) (@ (cdr x)) 'nil) (not (stringp x)))"),
    ("-reverse", &["x", "y"], "(if (consp x) (@ (cdr x) (cons (car x) y)) y)"),
    ("-change", &["x", "y"], "(cons (cons 'a (cdr (car x))) (cons (cons 'b y) 'nil))"),
];

/// What the generator chooses from, with each function as its name and its arity.
struct Vocabulary {
    constants: Vec<String>,
    built_ins: Vec<(String, usize)>,
    common: Vec<(String, usize)>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    // The programs are for the newest ACL2, and the reference states no version.
    let mut newest = Program::default();
    newest.set_version(Version::NEWEST);
    // `return-last` may skip an argument.
    let is_plain = |&builtin: &Builtin| {
        builtin.kind() != Kind::Effect
            && !builtin.is_internal()
            && builtin != Builtin::ReturnLast
            && newest.builtin(builtin.name()) == Some(builtin)
    };
    let named = |name: &str| Builtin::named(name.parse().ok()?);
    let spell = |builtin: Builtin| (builtin.name().to_string(), builtin.arity());
    let effects = [Builtin::Aset1, Builtin::Compress1, Builtin::Hons];
    let constants: Value = CONSTANTS.parse().expect("they are a list");
    Vocabulary {
        constants: constants.iter().map(Value::to_string).collect(),
        built_ins: Builtin::all().filter(is_plain).chain(effects).map(spell).collect(),
        common: COMMON.split_whitespace().filter_map(named).map(spell).collect(),
    }
});

/// A program, and a call to make of it.
pub struct Case {
    /// Its `(:function ...)` forms.
    pub functions: Vec<Value>,
    /// The name of a function, and then its arguments. A stobj is given by its logical value.
    pub call: Value,
    /// The mode to run it in.
    pub guard_checking: GuardChecking,
    /// Whether ACL2's logic says what it should give.
    pub is_honest: bool,
}

/// The stobjs that a function takes or returns come after its ordinary values.
#[derive(Clone, PartialEq)]
struct Shape {
    values: usize,
    stobjs: Vec<&'static str>,
}

#[derive(Clone)]
struct Signature {
    name: String,
    inputs: Shape,
    outputs: Shape,
}

#[derive(Clone)]
struct Scope {
    variables: Vec<String>,
    stobjs: Vec<&'static str>,
}

struct Generator<'a> {
    bytes: std::slice::Iter<'a, u8>,
    /// What the names of the program's functions start with.
    prefix: &'a str,
    signatures: Vec<Signature>,
    /// The function that is being made.
    current: usize,
    is_honest: bool,
}

impl Shape {
    const ONE: Self = Self { values: 1, stobjs: Vec::new() };

    fn spell(&self) -> String {
        format!("({}{})", "nil ".repeat(self.values), self.stobjs.join(" "))
    }
}

impl Scope {
    fn names(&self) -> String {
        format!("{} {}", self.variables.join(" "), self.stobjs.join(" "))
    }

    /// The same with these variables new, and only some of the old if there are very many.
    fn without(&self, new: &[String]) -> Self {
        let kept = self.variables.iter().filter(|name| !new.contains(name)).take(14);
        let stobjs = self.stobjs.iter().filter(|stobj| !new.iter().any(|name| name == *stobj));
        Self { variables: kept.cloned().collect(), stobjs: stobjs.copied().collect() }
    }
}

/// What `(mv ...)` translates to, or the only value.
fn several(values: &[String]) -> String {
    match values {
        [only] => only.clone(),
        _ => values.iter().rfold("'nil".into(), |rest, value| format!("(cons {value} {rest})")),
    }
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.bytes.next().map_or(0, |&byte| usize::from(byte) % bound)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        let high = if choices.len() > 256 { 256 * self.below(2) } else { 0 };
        choices[(high + self.below(256)) % choices.len()].clone()
    }

    fn lies(&mut self) -> bool {
        !self.is_honest && self.below(10) == 9
    }

    fn signature(&mut self, name: String) -> Signature {
        let stobjs = STOBJS[..self.below(3)].to_vec();
        let updated = stobjs[..stobjs.len().min(self.below(4))].to_vec();
        let values = self.pick(&[0, 1, 1, 1, 1, 2, 2, 3, 5, 14]).max(updated.is_empty().into());
        let inputs = Shape { values: self.pick(&WIDTHS), stobjs };
        Signature { name, inputs, outputs: Shape { values, stobjs: updated } }
    }

    fn function(&mut self) -> String {
        let Signature { name, inputs, outputs } = self.signatures[self.current].clone();
        let variables = (0..inputs.values).map(|index| format!("x{index}")).collect();
        let scope = Scope { variables, stobjs: inputs.stobjs.clone() };
        let class = self.pick(&[":logic", ":verified", ":verified", ":program"]);
        let guard = format!("(if {} {} 'nil)", self.test(&scope), self.test(&scope));
        let guard = if self.below(2) == 0 { "'t" } else { &guard };
        let memoized = if self.below(8) == 7 { "t" } else { "nil" };
        let body = match self.below(3) {
            0 => self.recursion(&scope, &outputs),
            _ => self.results(&scope, &outputs, 5),
        };
        format!(
            "(:function {name} ({}) :class {class} :guard {guard} :memoized {memoized}
               :inputs {} :outputs {} :body {body})",
            scope.names(),
            inputs.spell(),
            outputs.spell()
        )
    }

    /// A test that gives a range, and cannot fail.
    fn test(&mut self, scope: &Scope) -> String {
        let x = self.pick(&scope.variables);
        let bits = self.pick(&[1, 8, 32, 62, 64, 300]);
        match self.below(5) {
            0 => "'t".into(),
            1 => format!("(natp {x})"),
            2 => format!("(unsigned-byte-p '{bits} {x})"),
            3 => format!("(signed-byte-p '{bits} {x})"),
            _ => format!("(not (consp {x}))"),
        }
    }

    /// A body that goes down its first argument, and so mostly comes to an end.
    fn recursion(&mut self, scope: &Scope, shape: &Shape) -> String {
        let (test, smaller) = self.pick(&[
            ("(consp x0)", "(cdr x0)"),
            ("(if (posp x0) (< x0 '9) 'nil)", "(binary-+ '-1 x0)"),
        ]);
        let own = self.signatures[self.current].clone();
        let mut arguments = self.arguments(scope, &own, 2);
        arguments[0] = smaller.into();
        let again = format!("({} {})", own.name, arguments.join(" "));
        let step = match (self.below(3), shape.stobjs.first()) {
            (0, _) => self.receive(scope, shape, &again, shape, 2),
            (1, None) if *shape == Shape::ONE => format!("(cons {} {again})", self.value(scope, 2)),
            (_, Some(stobj)) => {
                let others = scope.without(&[stobj.to_string()]);
                let others = Scope { variables: scope.variables.clone(), ..others }.names();
                let update = self.update(scope, stobj, 2);
                format!("((lambda ({stobj} {others}) {again}) {update} {others})")
            }
            _ => again,
        };
        format!("(if {test} {step} {})", self.results(scope, shape, 3))
    }

    /// A later function that can be called here, and whose results are wanted.
    fn callee(&mut self, scope: &Scope, is_wanted: impl Fn(&Shape) -> bool) -> Option<Signature> {
        let is_callable = |callee: &&Signature| {
            callee.inputs.stobjs.iter().all(|stobj| scope.stobjs.contains(stobj))
        };
        let lies = self.lies();
        let later = self.signatures[self.current + 1..].iter().filter(is_callable);
        let fitting: Vec<_> = later.filter(|it| lies || is_wanted(&it.outputs)).cloned().collect();
        (!fitting.is_empty()).then(|| self.pick(&fitting))
    }

    fn arguments(&mut self, scope: &Scope, callee: &Signature, depth: usize) -> Vec<String> {
        let mut arguments = Vec::new();
        for index in 0..callee.inputs.values {
            arguments.push(match index {
                0..3 => self.value(scope, depth),
                3..13 => self.value(scope, 0),
                _ => scope.variables[index % scope.variables.len()].clone(),
            });
        }
        for stobj in &callee.inputs.stobjs {
            arguments.push(self.stobj(scope, stobj));
        }
        arguments
    }

    fn call(&mut self, scope: &Scope, callee: &Signature, depth: usize) -> String {
        format!("({} {})", callee.name, self.arguments(scope, callee, depth).join(" "))
    }

    fn stobj(&mut self, scope: &Scope, name: &str) -> String {
        if self.lies() { self.value(scope, 1) } else { name.into() }
    }

    /// A term that gives results of this shape. It updates only the stobjs that it returns.
    fn results(&mut self, scope: &Scope, shape: &Shape, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        let may_update = |given: &Shape| given.stobjs.iter().all(|it| shape.stobjs.contains(it));
        match self.below(if depth == 0 { 1 } else { 8 }) {
            1 | 2 => {
                let test = self.value(scope, inner.min(2));
                let yes = self.results(scope, shape, inner);
                return format!("(if {test} {yes} {})", self.results(scope, shape, inner));
            }
            3 => {
                let value = self.value(scope, inner);
                return self.receive(scope, &Shape::ONE, &value, shape, inner);
            }
            4 | 5 if !shape.stobjs.is_empty() => {
                let stobj = self.pick(&shape.stobjs);
                let update = self.update(scope, stobj, inner.min(2));
                let given = Shape { values: 0, stobjs: vec![stobj] };
                return self.receive(scope, &given, &update, shape, inner);
            }
            6 | 7 => {
                if let Some(callee) = self.callee(scope, may_update) {
                    let call = self.call(scope, &callee, inner.min(2));
                    if callee.outputs == *shape && self.below(2) == 0 || self.lies() {
                        return call;
                    }
                    return self.receive(scope, &callee.outputs, &call, shape, inner);
                }
            }
            _ => {}
        }
        let mut values: Vec<_> =
            (0..shape.values).map(|_| self.value(scope, inner.min(3))).collect();
        let mut stobjs = shape.stobjs.clone();
        // This is what `swap-stobjs` comes to.
        if self.below(4) == 3 {
            stobjs.reverse();
        }
        values.extend(stobjs.into_iter().map(|stobj| self.stobj(scope, stobj)));
        several(&values)
    }

    /// A `let` or an `mv-let` of `producer`, which has the shape `given`.
    fn receive(
        &mut self,
        scope: &Scope,
        given: &Shape,
        producer: &str,
        shape: &Shape,
        depth: usize,
    ) -> String {
        let first = self.below(3);
        let values: Vec<_> = (first..first + given.values).map(|n| format!("y{n}")).collect();
        let mut bound = values.clone();
        bound.extend(given.stobjs.iter().map(ToString::to_string));
        let mut inner = scope.without(&bound);
        let kept = inner.names();
        inner.variables.splice(..0, values);
        inner.stobjs.extend(&given.stobjs);
        let body = self.results(&inner, shape, depth);
        let lambda = format!("(lambda ({} {kept}) {body})", bound.join(" "));
        if bound.len() == 1 {
            return format!("({lambda} {producer} {kept})");
        }
        let parts: String =
            (0..bound.len()).map(|index| format!("(mv-nth '{index} mv) ")).collect();
        format!("((lambda (mv {kept}) ({lambda} {parts} {kept})) {producer} {kept})")
    }

    /// A term that is mostly a natural number below `mask + 1`.
    fn masked(&mut self, scope: &Scope, mask: u64, depth: usize) -> String {
        let value = self.value(scope, depth);
        if self.below(12) == 11 { value } else { format!("(binary-logand '{mask} {value})") }
    }

    fn update(&mut self, scope: &Scope, name: &str, depth: usize) -> String {
        let stobj = self.stobj(scope, name);
        let index = self.masked(scope, 3, depth.min(1));
        let value = self.value(scope, depth);
        match self.below(8) {
            0 => format!("(update-any {value} {stobj})"),
            1 => format!("(update-child (update-age {value} (child {stobj})) {stobj})"),
            2 => format!("(update-bytesi {index} {} {stobj})", self.masked(scope, 255, depth)),
            3 => {
                let word = self.masked(scope, u64::MAX >> 1, depth);
                format!("(update-wordsi {index} {word} {stobj})")
            }
            4 => format!("(update-itemsi {index} {value} {stobj})"),
            5 => format!(
                "(resize-{} (binary-+ '3 (binary-logand '3 {value})) {stobj})",
                self.pick(&ARRAYS)
            ),
            6 => format!("(pairs-put {} {value} {stobj})", self.value(scope, 0)),
            _ => format!("(pairs-rem {value} {stobj})"),
        }
    }

    fn read(&mut self, scope: &Scope, depth: usize) -> String {
        let name = self.pick(&scope.stobjs);
        let stobj = self.stobj(scope, name);
        match self.below(7) {
            0 => format!("(any {stobj})"),
            1 => format!("(age (child {stobj}))"),
            2 => format!("({}-length {stobj})", self.pick(&ARRAYS)),
            3 => format!("(pairs-get {} {stobj})", self.value(scope, depth)),
            4 => format!("(pairs-count {stobj})"),
            _ => format!("({}i {} {stobj})", self.pick(&ARRAYS), self.masked(scope, 3, depth)),
        }
    }

    /// What `with-local-stobj` comes to.
    fn with_local_stobj(&mut self, scope: &Scope, depth: usize) -> String {
        let mut inner = scope.without(&["st".into()]);
        let kept = inner.names();
        inner.stobjs.push("st");
        let results = self.results(&inner, &Shape { values: 1, stobjs: vec!["st"] }, depth);
        let value = format!(
            "((lambda (mv) ((lambda (y0 st) y0) (mv-nth '0 mv) (mv-nth '1 mv))) {results})"
        );
        format!("((lambda (st {kept}) {value}) (create-st) {kept})")
    }

    /// A term that gives one ordinary value.
    fn value(&mut self, scope: &Scope, depth: usize) -> String {
        if !scope.stobjs.is_empty() && self.lies() {
            return self.pick(&scope.stobjs).into();
        }
        let inner = depth.saturating_sub(1);
        let (name, arity) = match self.below(if depth == 0 { 3 } else { 18 }) {
            0 | 1 => return self.pick(&scope.variables),
            2 => return format!("'{}", self.pick(&VOCABULARY.constants)),
            3 | 4 => ("if".into(), 3),
            5 | 6 => return self.results(scope, &Shape::ONE, inner),
            7 | 8 if !scope.stobjs.is_empty() => return self.read(scope, inner),
            9 if depth > 1 => return self.with_local_stobj(scope, inner),
            10 | 11 => self.pick(&VOCABULARY.built_ins),
            16 | 17 => {
                let (ending, formals, _) = self.pick(&IDIOMS);
                (format!("{}{ending}", self.prefix), formals.len())
            }
            _ => self.pick(&VOCABULARY.common),
        };
        let arguments: Vec<_> = (0..arity).map(|_| self.value(scope, inner)).collect();
        format!("({name} {})", arguments.join(" "))
    }
}

/// The program that `bytes` stand for. The names of its functions start with `prefix`.
pub fn case(bytes: &[u8], prefix: &str) -> Case {
    let mut generator = Generator {
        bytes: bytes.iter(),
        prefix,
        signatures: Vec::new(),
        current: 0,
        is_honest: true,
    };
    generator.is_honest = generator.below(4) != 3;
    let guard_checking = {
        use GuardChecking::{All, Nil, None, T};
        generator.pick(&[Nil, Nil, Nil, Nil, None, T, All])
    };
    for index in 0..FUNCTIONS {
        let signature = generator.signature(format!("{prefix}{index}"));
        generator.signatures.push(signature);
    }
    let Signature { name, inputs, .. } = generator.signatures[0].clone();
    let constants: Vec<_> = (0..5).map(|_| generator.pick(&VOCABULARY.constants)).collect();
    let values = constants.iter().map(String::as_str).cycle().take(inputs.values);
    let arguments: Vec<_> = values.chain(inputs.stobjs.iter().map(|_| INITIAL)).collect();
    let read = |text: String| text.parse::<Value>().expect("the generator writes whole forms");
    let mut functions = Vec::new();
    for index in 0..FUNCTIONS {
        generator.current = index;
        functions.push(read(generator.function()));
    }
    for (ending, formals, body) in IDIOMS {
        let name = format!("{prefix}{ending}");
        let formals = formals.join(" ");
        let body = body.replace('@', &name);
        functions.push(read(format!("(:function {name} ({formals}) :class :logic :body {body})")));
    }
    let call = read(format!("({name} {})", arguments.join(" ")));
    Case { functions, call, guard_checking, is_honest: generator.is_honest }
}
