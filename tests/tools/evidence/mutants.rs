//! Seeded faults in a program and in its routines, which a proof must reject.

use std::path::Path;

use acl2::{Term, Value};
use acl2_compiler::{Options, Session};
use acl2_evidence::acl2::quote;
use acl2_evidence::proof::claims::{Claim, Terms, of_definitions};
use acl2_evidence::proof::routines::{lower, of_routines};
use acl2_evidence::proof::{Proof, Verdict, as_embedded};
use acl2_runtime::internals::ir::{Atom, Exit, Op, Routine};
use acl2_runtime::internals::{
    Body, Builtin, Class, Form, Function, Node, Program, Version, function, term,
};
use fastrand::Rng;

use super::Sample;

/// What was changed, and the claims that the change has altered.
pub(super) type Mutant = (String, Vec<Claim>);

pub(super) fn load(file: &Path) -> Program {
    let mut session = Session::new(Path::new(""), Options::default());
    session.load_file(file);
    as_embedded(&session.link().unwrap()).unwrap()
}

/// An integer changed, or the arguments of a `cons` or a `<` swapped.
pub(super) fn slip(term: &Value) -> Option<Value> {
    if let Node::Constant(value) = Node::of(term) {
        return Some(Value::from(i64::try_from(value).ok()? + 1).quoted());
    }
    let [function, left, right] = term.parts()?;
    let is_swapped = matches!(function.acl2_name(), Some("CONS" | "<")) && left != right;
    is_swapped.then(|| Value::list([function, right, left]))
}

/// The term with one subterm changed by `fault`, in each way.
pub(super) fn variants(term: &Value, fault: fn(&Value) -> Option<Value>) -> Vec<Value> {
    let mut all = Vec::from_iter(fault(term));
    let mut parts: Vec<_> = term.iter().cloned().collect();
    match Node::of(term) {
        Node::Variable(_) | Node::Constant(_) => return all,
        Node::Lambda { formals, body, arguments } => {
            let lambda = |body| Value::list([term.car().car().clone(), formals.clone(), body]);
            all.extend(
                variants(body, fault).into_iter().map(|body| Value::cons(lambda(body), arguments)),
            );
        }
        Node::Call(..) => {}
    }
    for place in 1..parts.len() {
        let original = parts[place].clone();
        for variant in variants(&original, fault) {
            parts[place] = variant;
            all.push(Value::list(&parts));
        }
        parts[place] = original;
    }
    all
}

fn faulty(original: &Function) -> Vec<Function> {
    let with_body = |body| Function { body: Body::Term(term(body)), ..original.clone() };
    let mut all: Vec<_> =
        variants(original.term().unwrap().as_ref(), slip).into_iter().map(with_body).collect();
    let guard = Term::call("stringp".parse().unwrap(), [Term::variable(original.formals[0])]);
    all.push(Function { guard, ..original.clone() });
    if matches!(original.class, Class::Logic | Class::Program) {
        all.push(Function { class: Class::Verified, ..original.clone() });
    }
    all
}

fn altered(mut claims: Vec<Claim>, originals: &[Claim]) -> Vec<Claim> {
    claims.retain(|claim| originals.iter().all(|original| original.form != claim.form));
    claims
}

fn of_terms(program: &Program, terms: Terms) -> Vec<Mutant> {
    let functions = program.definitions().iter().map(function);
    let is_own = |it: &&Function| !matches!(it.class, Class::Library | Class::Primitive);
    of_functions(program, terms, functions.filter(is_own).flat_map(faulty).collect())
}

/// A mutant for each of the `faulty` functions, which takes the place of the one with its name.
pub(super) fn of_functions(program: &Program, terms: Terms, faulty: Vec<Function>) -> Vec<Mutant> {
    let originals = of_definitions(program, terms);
    let mut mutants = Vec::new();
    let functions = || program.definitions().iter().map(function);
    for wrong in faulty {
        let mut mutant = program.without_functions(program.guard_checking);
        for function in functions() {
            mutant.define(if function.name == wrong.name { &wrong } else { function }.clone());
        }
        let claims = of_definitions(&as_embedded(&mutant).unwrap(), terms);
        mutants.push((wrong.to_form().to_string(), altered(claims, &originals)));
    }
    mutants
}

/// Does what a wrong rewrite might, at one place, if anything there can be changed.
fn miscompile(routine: &mut Routine, random: &mut Rng) -> Option<String> {
    let block = random.choice(&mut routine.blocks)?;
    let place = random.usize(..=block.steps.len());
    let Some(step) = block.steps.get_mut(place) else {
        let Exit::Branch { test, yes, no } = &mut block.exit else { return None };
        std::mem::swap(yes, no);
        return Some(format!("the branches of {test:?} are swapped"));
    };
    let constant = step
        .operands
        .iter_mut()
        .find_map(|it| Some((i64::try_from(it.atom.constant()?).ok()?, it)));
    match (step.op, constant) {
        (Op::Builtin(_), Some((n, operand))) => operand.atom = Atom::Const((n + 1).into()),
        (Op::Builtin(Builtin::Car), _) => step.op = Op::Builtin(Builtin::Cdr),
        (Op::Builtin(Builtin::Cons | Builtin::Subtract), _) => step.operands.swap(0, 1),
        _ => return None,
    }
    Some(format!("{:?} has a wrong operand", step.op))
}

fn of_rewrites(program: &Program) -> Vec<Mutant> {
    let roots: Vec<_> =
        program.definitions().iter().filter_map(|it| program.find(it.name())).collect();
    let originals = of_routines(program, &lower(program, &roots));
    let mut random = Rng::with_seed(1);
    let mutant = |_| {
        let mut engines = lower(program, &roots);
        let mut routines: Vec<_> = engines[random.usize(..2)].values_mut().collect();
        routines.sort_by_key(|routine| routine.instance.number());
        let routine = random.choice(routines)?;
        let name = routine.sites[0].function;
        let change = format!("in {name}, {}", miscompile(routine, &mut random)?);
        let claims = altered(of_routines(program, &engines), &originals);
        // There is no claim about the code that checks a guard.
        (!claims.is_empty()).then_some((change, claims))
    };
    (0..300).filter_map(mutant).collect()
}

/// The sample is written so that none of its mutants is equivalent.
#[test]
#[ignore = "needs ACL2"]
fn every_mutant_is_rejected() {
    let sample = Sample::new(Version::NEWEST);
    sample.certify("sample");
    let [exported, source] = ["sample.lsp", "sample.lisp"].map(|name| load(&sample.file(name)));
    let groups = [
        of_terms(&exported, Terms::Exported),
        of_terms(&source, Terms::Translated),
        of_rewrites(&exported),
    ];
    assert!(groups.iter().all(|mutants| mutants.len() >= 30));
    assert_rejected(&sample, "sample", &source, groups.into_iter().flatten().collect());
}

/// Checks that ACL2 leaves some claim of each mutant unproved, against the certified `book`.
pub(super) fn assert_rejected(
    sample: &Sample,
    book: &str,
    program: &Program,
    mutants: Vec<Mutant>,
) {
    let mut changes = Vec::new();
    let mut claims = Vec::new();
    for (change, altered) in mutants {
        changes.push((change, altered.len()));
        claims.extend(altered);
    }
    let book = quote(&sample.file(book).to_string_lossy());
    let outcome = Proof::new("mutants", &book, program, &claims).certify(&sample.acl2).unwrap();
    let mut verdicts = outcome.verdicts.iter();
    changes.retain(|&(_, count)| {
        verdicts.by_ref().take(count).filter(|it| matches!(it, Verdict::Unproved(_))).count() == 0
    });
    assert!(changes.is_empty() && !outcome.is_certified, "these were accepted: {changes:#?}");
}
