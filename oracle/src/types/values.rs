//! Seeded values of a book's types.

use std::collections::HashMap;

use acl2_compiler::{NamedType, Product, Structure, Type};
use acl2_runtime::internals::Generator;
use acl2_runtime::internals::{Form, Machine};
use acl2_runtime::{BigInt, Symbol, Value};

pub struct Values<'a> {
    pub types: &'a [NamedType],
    pub machine: &'a Machine,
    /// For each recognizer, a value that ACL2's fixing function gave.
    pub examples: HashMap<Symbol, Value>,
    pub generator: Generator,
}

/// What the runtime does with a template, written again.
fn fill(template: &Value, fields: &[Value]) -> Value {
    let is_prod = *template.car() == Value::character(0);
    let pair = if is_prod { template.cdr() } else { template };
    match template.as_count() {
        Some(field) => fields[field].clone(),
        None if !template.is_cons() => template.clone(),
        None => match [pair.car(), pair.cdr()].map(|part| fill(part, fields)) {
            [car, cdr] if is_prod && car.is_nil() && cdr.is_nil() => Value::NIL,
            [car, cdr] => Value::cons(car, cdr),
        },
    }
}

impl Values<'_> {
    /// A value of the named type, nested about `depth` deep.
    pub fn named(&mut self, index: usize, depth: usize) -> Value {
        let named = &self.types[index];
        if depth == 0 && self.accepts(named.recognizer, &self.examples[&named.recognizer]) {
            return self.examples[&named.recognizer].clone();
        }
        let depth = depth.saturating_sub(1);
        self.satisfying(
            named.recognizer,
            |this| match &named.structure {
                Structure::Opaque => this.of(&Type::Any, depth),
                Structure::Alias(other) => this.of(other, depth + 1),
                Structure::Product(product) => this.product(product, depth),
                Structure::Enum(members) => members[this.generator.below(members.len())].clone(),
                Structure::Sum(cases) => {
                    let case = &cases[this.generator.below(cases.len())];
                    this.product(case, depth)
                }
                Structure::Union(cases) => {
                    let (_, case) = &cases[this.generator.below(cases.len())];
                    this.of(case, depth + 1)
                }
            },
            named.is_checked,
        )
    }

    fn accepts(&self, recognizer: Symbol, value: &Value) -> bool {
        let function = self.machine.program().find(recognizer).expect("it was linked");
        !self.machine.call(function, std::slice::from_ref(value)).expect("it is total").is_nil()
    }

    /// Only a type that `is_checked` may need several draws. Any other is left for ACL2 to judge.
    fn satisfying(
        &mut self,
        recognizer: Symbol,
        mut draw: impl FnMut(&mut Self) -> Value,
        is_checked: bool,
    ) -> Value {
        for _ in 0..30 {
            let value = draw(self);
            if !is_checked || self.accepts(recognizer, &value) {
                return value;
            }
        }
        self.examples.get(&recognizer).cloned().unwrap_or_default()
    }

    fn product(&mut self, product: &Product<Type>, depth: usize) -> Value {
        let fields: Vec<_> = product.fields.iter().map(|field| self.of(&field.of, depth)).collect();
        fill(&product.template, &fields)
    }

    fn natural(&mut self, bits: u32) -> BigInt {
        let ones = (BigInt::from(1) << bits) - 1;
        [BigInt::from(self.generator.below(100)) & &ones, ones][self.generator.below(2)].clone()
    }

    fn of(&mut self, of: &Type, depth: usize) -> Value {
        let small = self.generator.below(200);
        let length = self.generator.below(depth.min(2) + 1);
        match of {
            Type::Any => self.generator.arguments(1).remove(0),
            Type::Boolean => (small < 100).into(),
            Type::Character => Value::character(small as u8),
            Type::String => format!("text {small} é").into(),
            Type::Symbol => Symbol::keyword(format!("K{small}")).into(),
            Type::Rational => format!("-{small}/7").parse().expect("it is a ratio"),
            Type::Integer => (self.natural(70) - 50_u8).into(),
            Type::Natural => self.natural(70).into(),
            Type::Positive => (self.natural(70) + 1_u8).into(),
            Type::Unsigned(bits) => self.natural(*bits).into(),
            Type::Signed(bits) => (-self.natural(bits - 1) - 1_u8).into(),
            Type::Option(_) if length == 0 => Value::NIL,
            Type::Option(some) => self.of(some, depth),
            Type::Refined(inner, it) => {
                self.satisfying(*it, |this| this.of(inner, depth.max(1)), true)
            }
            Type::Handle(inner) => self.of(inner, depth),
            Type::Named(index) => self.named(*index, depth),
            Type::List(_) | Type::Set(_) | Type::Alist(_) | Type::Map(_) => {
                let mut element = || {
                    let parts = of.parts().iter().map(|part| self.of(part, depth - 1));
                    parts.reduce(Value::cons).unwrap_or_default()
                };
                let mut elements: Vec<_> = (0..length).map(|_| element()).collect();
                if matches!(of, Type::Set(_) | Type::Map(_)) {
                    elements.sort();
                    elements.dedup_by(|a, b| {
                        a == b || matches!(of, Type::Map(_)) && a.car() == b.car()
                    });
                }
                elements.into()
            }
        }
    }
}
