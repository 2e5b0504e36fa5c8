//! Seeded sequences of calls on stobjs, in which later calls see what earlier ones have done.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use acl2_compiler::{Root, state};
use acl2_runtime::internals::{Class, Element, Form, duplicate_stobj, symbol};
use acl2_runtime::internals::{Drawer, FunctionId, Generator, is_small, stobj_contents};
use acl2_runtime::{Symbol, Value};

use crate::acl2::Answer;
use crate::subject::exploring::are_modest;
use crate::subject::{Subject, Trial};

const CALLS_PER_SEQUENCE: usize = 30;
/// How often to draw arguments blindly, if the search has found none within the guard.
const DRAWS: usize = 100;
const TIME_PER_STOBJ: Duration = Duration::from_secs(10);

/// Calls that start from new stobjs. Each [`Trial::call`] is a form for ACL2 to evaluate.
pub struct Sequence {
    /// The stobjs that it uses.
    pub stobjs: Vec<Symbol>,
    /// The calls, in order.
    pub trials: Vec<Trial>,
}

impl Subject {
    /// Sequences in which each root that takes a stobj is called about `count` times.
    pub fn sequences(&mut self, count: usize, seed: u64) -> Vec<Sequence> {
        let roots: Vec<_> = self.roots.iter().filter(|it| self.is_operation(it)).cloned().collect();
        let stobjs: BTreeSet<_> =
            roots.iter().flat_map(|root| root.inputs.clone()).flatten().collect();
        let mut sequences = Vec::new();
        for (number, stobj) in (0..).zip(stobjs) {
            let takes_it = |root: &&Root| {
                root.inputs.iter().flatten().any(|&it| self.are_congruent(it, stobj))
            };
            let operations: Vec<_> = roots.iter().filter(takes_it).collect();
            let mut generator = Generator::new(seed.wrapping_sub(1).rotate_left(16) ^ number);
            let start = Instant::now();
            let wanted = (count * operations.len()).div_ceil(CALLS_PER_SEQUENCE);
            for _ in (0..wanted).take_while(|_| start.elapsed() < TIME_PER_STOBJ) {
                sequences.push(self.sequence(stobj, &operations, &mut generator));
            }
        }
        sequences
    }

    /// Whether it takes a stobj and may be called outside `with-local-stobj` and `stobj-let`.
    fn is_operation(&self, root: &Root) -> bool {
        let mut stobjs = root.inputs.iter().flatten();
        let has_keyed_field = |name: &Symbol| {
            let layout = self.program().layouts().iter().find(|layout| layout.name == *name);
            layout.is_some_and(|it| {
                it.fields.iter().any(|it| matches!(it.element, Element::KeyedStobj))
            })
        };
        // For the keys of a stobj table, raw Lisp gives symbols of its own that are not the
        // logic's.
        let reaches_child = self.function(root).class == Class::Primitive
            && stobjs.clone().any(has_keyed_field)
            && ["-GET", "-PUT", "-KEYS"]
                .iter()
                .any(|end| root.name.name().ends_with(end.as_bytes()));
        let puts_child =
            self.function(root).class == Class::Primitive && stobjs.clone().count() > 1;
        let makes_stobj = root.outputs.iter().any(|it| it.is_some() && !root.inputs.contains(it));
        // ACL2's own `state` cannot be renewed, and random calls would write its files.
        let takes_state = root.inputs.contains(&Some(state()));
        stobjs.next().is_some() && !reaches_child && !puts_child && !makes_stobj && !takes_state
    }

    fn sequence(
        &mut self,
        main: Symbol,
        operations: &[&Root],
        generator: &mut Generator,
    ) -> Sequence {
        let updaters: Vec<_> =
            operations.iter().filter(|it| it.outputs.iter().any(Option::is_some)).collect();
        let mut live = BTreeMap::new();
        let mut trials = Vec::new();
        for _ in 0..CALLS_PER_SEQUENCE {
            let root = match generator.below(3) {
                0 if !updaters.is_empty() => updaters[generator.below(updaters.len())],
                _ => operations[generator.below(operations.len())],
            };
            // The main stobj takes the place of one that it is congruent to.
            let mut names = root.inputs.clone();
            if !names.contains(&Some(main))
                && let Some(name) =
                    names.iter_mut().flatten().find(|it| self.are_congruent(**it, main))
            {
                *name = main;
            }
            for &name in names.iter().flatten() {
                live.entry(name).or_insert_with(|| self.create(name));
            }
            let seed = generator.below(1 << 30) as u64;
            let mut drawer = self.drawer(root, self.generator(root, seed));
            let Some((trial, is_last)) = self.step(root, &names, &mut live, &mut drawer) else {
                continue;
            };
            trials.push(trial);
            if is_last {
                break;
            }
        }
        Sequence { stobjs: live.into_keys().collect(), trials }
    }

    /// Makes one call, or gives `None` if the call cannot be compared with ACL2. The flag tells
    /// whether an error in the call has left a stobj unusable.
    fn step(
        &mut self,
        root: &Root,
        names: &[Option<Symbol>],
        live: &mut BTreeMap<Symbol, Value>,
        drawer: &mut Drawer,
    ) -> Option<(Trial, bool)> {
        let with = |values: &[Value], stobj: &dyn Fn(Symbol) -> Value| -> Vec<_> {
            names
                .iter()
                .zip(values)
                .map(|(name, it)| name.map_or_else(|| it.clone(), stobj))
                .collect()
        };
        let given: Vec<_> = names.iter().map(|name| name.map(|name| live[&name].clone())).collect();
        let guard = self.guard(root);
        let values = self.draw_beside(&given, guard, drawer);
        let is_within_guard = self.holds(guard, &values);
        let quoted: Vec<_> = values.iter().map(Form::quoted).collect();
        let call = Value::cons(root.name, with(&quoted, &Value::from));
        // The call runs on copies of the stobjs, so that a discarded call leaves `live` unchanged.
        let copies = || with(&values, &|name| duplicate_stobj(&live[&name]));
        let Some(points) = self.points_reached(root, &copies()) else {
            let may_ask = is_within_guard && are_modest(&with(&values, &|_| Value::NIL));
            // One such call is enough, and it ends its sequence.
            let is_first = may_ask && self.unfinished_roots.insert(root.name);
            return is_first.then(|| (Trial::unfinished(call, copies()), true));
        };
        let arguments = copies();
        let (answer, printed) = self.call_with_output(root, &arguments);
        if !self.is_defined(root, &copies(), &answer) {
            return None;
        }
        let mut results: Vec<_> = match &answer {
            Answer::Value(result) if root.outputs.len() == 1 => vec![result.clone()],
            Answer::Value(results) => results.iter().cloned().collect(),
            Answer::Error => Vec::new(),
            _ => return None,
        };
        let mut updated = live.clone();
        for ((name, input), argument) in names.iter().zip(&root.inputs).zip(&arguments) {
            let Some(name) = *name else { continue };
            let returned = root.outputs.iter().position(|output| output == input);
            updated
                .insert(name, returned.and_then(|it| results.get(it)).unwrap_or(argument).clone());
        }
        for result in &mut results {
            *result = stobj_contents(self.program(), result);
        }
        if !is_small(&Value::from(&results), 20_000) {
            return None;
        }
        *live = updated;
        let is_spoilt = answer == Answer::Error && self.is_unfinished(&arguments);
        let answer = match &results[..] {
            [] => answer,
            [only] => Answer::Value(only.clone()),
            _ => Answer::Value(results.into()),
        };
        Some((Trial { points, ..Trial::new(call, answer, printed, is_within_guard) }, is_spoilt))
    }

    /// Arguments that have the `given` stobjs among them. Most are within the guard.
    fn draw_beside(
        &mut self,
        given: &[Option<Value>],
        guard: FunctionId,
        drawer: &mut Drawer,
    ) -> Vec<Value> {
        let aims = drawer.generator().below(5) != 0;
        if aims && let Some(arguments) = self.aim(drawer, guard, given) {
            return arguments;
        }
        let mut arguments = Vec::new();
        for _ in 0..DRAWS {
            let drawn = drawer.generator().arguments(given.len());
            arguments =
                given.iter().zip(drawn).map(|(stobj, it)| stobj.clone().unwrap_or(it)).collect();
            if !aims || self.holds(guard, &arguments) {
                break;
            }
        }
        arguments
    }
}

impl Sequence {
    /// The forms for ACL2's driver: one that renews the stobjs, and then one for each call.
    pub fn forms(&self) -> impl Iterator<Item = Value> {
        let step = |trial: &Trial| {
            trial.question(Value::list([&symbol("ORACLE-STEP").into(), &trial.call]))
        };
        [Value::cons(symbol("ORACLE-RENEW"), &self.stobjs)]
            .into_iter()
            .chain(self.trials.iter().map(step))
    }
}
