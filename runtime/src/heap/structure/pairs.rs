//! Walking two values side by side.

use hashbrown::HashMap;

use super::is_long_atom;
use crate::heap::Obj;

/// How many conses a walk visits before it starts to remember some.
const FORGETFUL_STEPS: usize = 1 << 16;

/// Walks both values, cars before cdrs, and returns the first `Some` that `differ` gives. `differ`
/// is called where the two sides are neither the same object nor both conses.
#[inline]
pub(crate) fn first_difference<'a, T>(
    mut left: &'a Obj,
    mut right: &'a Obj,
    differ: impl Fn(&Obj, &Obj) -> Option<T>,
) -> Option<T> {
    let mut waiting = Vec::new();
    let mut visited = Classes::default();
    loop {
        if left.bits() != right.bits() {
            match (left.as_cons(), right.as_cons()) {
                (Some((left_car, left_cdr)), Some((right_car, right_cdr))) => {
                    if visited.is_new(left, right) {
                        left = left_cdr;
                        right = right_cdr;
                        if left_car.bits() == right_car.bits() {
                        } else if left_car.is_cons() && right_car.is_cons() {
                            if left.bits() != right.bits() {
                                waiting.push((left, right));
                            }
                            left = left_car;
                            right = right_car;
                        } else if visited.is_new_atom(left_car, right_car)
                            && let Some(difference) = differ(left_car, right_car)
                        {
                            return Some(difference);
                        }
                        continue;
                    }
                }
                _ => {
                    if visited.is_new_atom(left, right)
                        && let Some(difference) = differ(left, right)
                    {
                        return Some(difference);
                    }
                }
            }
        }
        (left, right) = waiting.pop()?;
    }
}

/// A union-find structure over the objects that have been compared. Two objects in one class need
/// no further comparison, since any difference ends the walk. So there are fewer comparisons than
/// objects, however the two sides share structure.
#[derive(Default)]
struct Classes {
    steps: usize,
    /// Maps an object's word to its parent in its class. The root of a class has no entry.
    parents: Option<HashMap<u64, u64>>,
}

impl Drop for Classes {
    #[inline]
    fn drop(&mut self) {
        crate::base::budget::work(self.steps);
    }
}

impl Classes {
    #[inline]
    fn is_new(&mut self, left: &Obj, right: &Obj) -> bool {
        self.steps += 1;
        self.steps <= FORGETFUL_STEPS || self.unite(left, right)
    }

    #[inline]
    fn is_new_atom(&mut self, left: &Obj, right: &Obj) -> bool {
        self.steps == 0 || !is_long_atom(left) || self.unite(left, right)
    }

    /// Merges the classes of the two objects. Returns whether they were in different classes.
    #[inline]
    fn unite(&mut self, left: &Obj, right: &Obj) -> bool {
        if !left.is_aliased() && !right.is_aliased() {
            return true;
        }
        let parents = self.parents.get_or_insert_default();
        let left = root(parents, left.bits());
        let right = root(parents, right.bits());
        left != right && parents.insert(left, right).is_none()
    }
}

/// The root of `member`'s class. Shortens the path to it on the way.
fn root(parents: &mut HashMap<u64, u64>, mut member: u64) -> u64 {
    while let Some(&parent) = parents.get(&member) {
        let Some(&grandparent) = parents.get(&parent) else { return parent };
        parents.insert(member, grandparent);
        member = grandparent;
    }
    member
}
