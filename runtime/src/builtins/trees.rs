//! Functions over all the conses of a value. Each visits shared structure once.

use hashbrown::HashMap;

use crate::base::{Result, budget, memory};
use crate::data::number;
use crate::heap::Obj;

/// Folds a tree from the bottom up. `leaf` must give a result for every atom, and may for a cons.
pub fn fold(
    root: &Obj,
    mut leaf: impl FnMut(&Obj) -> Result<Option<Obj>>,
    mut node: impl FnMut(&Obj, Obj, Obj) -> Result<Obj>,
) -> Result<Obj> {
    enum TreeVisit<'a> {
        Enter(&'a Obj),
        Leave(&'a Obj),
    }
    let mut known = HashMap::<u64, Obj>::new();
    let mut results = Vec::new();
    let mut left = 0;
    let mut tasks = vec![TreeVisit::Enter(root)];
    while let Some(task) = tasks.pop() {
        budget::check()?;
        let has_room = tasks.try_reserve(3).is_ok() && results.try_reserve(1).is_ok();
        if !has_room || known.try_reserve(1).is_err() {
            return Err(memory::refused());
        }
        match task {
            TreeVisit::Enter(part) if known.contains_key(&part.bits()) => {
                results.push(known[&part.bits()].clone())
            }
            TreeVisit::Enter(part) => match leaf(part)? {
                Some(result) => results.push(result),
                None => {
                    budget::work(budget::UNITS_PER_STEP);
                    tasks.push(TreeVisit::Leave(part));
                    tasks.push(TreeVisit::Enter(part.cdr()));
                    tasks.push(TreeVisit::Enter(part.car()));
                }
            },
            TreeVisit::Leave(cons) => {
                left += 1;
                budget::poll(left)?;
                let cdr = results.pop().unwrap_or_default();
                let car = results.pop().unwrap_or_default();
                let result = node(cons, car, cdr)?;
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
    let leaf = |part: &Obj| match replacement(part)? {
        Some(new) => Ok(Some(new.clone())),
        None if part.is_cons() => Ok(None),
        None => Ok(Some(part.clone())),
    };
    fold(tree, leaf, |_, car, cdr| Ok(Obj::cons(car, cdr)))
}

/// ACL2's `acl2-count`.
pub fn size(tree: &Obj) -> Result<Obj> {
    fold(
        tree,
        |part| if part.is_cons() { Ok(None) } else { atom_size(part).map(Some) },
        |_, car, cdr| one_more_than(&car, &cdr),
    )
}

fn one_more_than(left: &Obj, right: &Obj) -> Result<Obj> {
    number::add(&number::add(left, right)?, &Obj::small(1))
}

fn atom_size(atom: &Obj) -> Result<Obj> {
    if number::is_natural(atom) {
        return Ok(atom.clone());
    }
    if !number::is_number(atom) {
        return Ok(atom.as_string().map_or(0, <[u8]>::len).into());
    }
    number::cost::pass(atom)?;
    if number::is_integer(atom) {
        Ok(number::negate(atom))
    } else if number::is_rational(atom) {
        number::add(&atom_size(&number::numerator(atom))?, &number::denominator(atom))
    } else {
        let real = atom_size(&number::real_part(atom))?;
        one_more_than(&real, &atom_size(&number::imaginary_part(atom))?)
    }
}
