//! Functions over all the conses of a value. Each visits shared structure once.

use hashbrown::HashMap;

use crate::base::{Result, budget};
use crate::data::number;
use crate::heap::Obj;

/// Folds a tree from the bottom up. `leaf` must give a result for every atom, and may for a cons.
pub fn fold(
    root: &Obj,
    mut leaf: impl FnMut(&Obj) -> Result<Option<Obj>>,
    mut node: impl FnMut(&Obj, Obj, Obj) -> Obj,
) -> Result<Obj> {
    enum Visit<'a> {
        Enter(&'a Obj),
        Leave(&'a Obj),
    }
    let mut known = HashMap::<u64, Obj>::new();
    let mut results = Vec::new();
    let mut tasks = vec![Visit::Enter(root)];
    while let Some(task) = tasks.pop() {
        budget::check()?;
        match task {
            Visit::Enter(part) if known.contains_key(&part.bits()) => {
                results.push(known[&part.bits()].clone())
            }
            Visit::Enter(part) => match leaf(part)? {
                Some(result) => results.push(result),
                None => tasks.extend([
                    Visit::Leave(part),
                    Visit::Enter(part.cdr()),
                    Visit::Enter(part.car()),
                ]),
            },
            Visit::Leave(cons) => {
                budget::spend(1)?;
                let (cdr, car) =
                    (results.pop().unwrap_or_default(), results.pop().unwrap_or_default());
                let result = node(cons, car, cdr);
                if cons.is_aliased() {
                    known.insert(cons.bits(), result.clone());
                }
                results.push(result);
            }
        }
    }
    Ok(results.pop().unwrap_or_default())
}

/// Replaces the outermost parts for which there is a `replacement`.
pub fn replace<'a>(
    tree: &Obj,
    replacement: impl Fn(&Obj) -> Result<Option<&'a Obj>>,
) -> Result<Obj> {
    let leaf = |part: &Obj| Ok(replacement(part)?.or((!part.is_cons()).then_some(part)).cloned());
    fold(tree, leaf, |_, car, cdr| Obj::cons(car, cdr))
}

/// ACL2's `acl2-count`.
pub fn size(tree: &Obj) -> Result<Obj> {
    fold(
        tree,
        |part| Ok((!part.is_cons()).then(|| atom_size(part))),
        |_, car, cdr| one_more_than(&car, &cdr),
    )
}

fn one_more_than(left: &Obj, right: &Obj) -> Obj {
    number::add(&number::add(left, right), &Obj::small(1))
}

fn atom_size(atom: &Obj) -> Obj {
    if number::is_integer(atom) {
        if number::is_negative(atom) { number::negate(atom) } else { atom.clone() }
    } else if number::is_rational(atom) {
        number::add(&atom_size(&number::numerator(atom)), &number::denominator(atom))
    } else if number::is_complex(atom) {
        one_more_than(
            &atom_size(&number::real_part(atom)),
            &atom_size(&number::imaginary_part(atom)),
        )
    } else {
        atom.as_string().map_or(0, <[u8]>::len).into()
    }
}
