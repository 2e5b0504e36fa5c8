//! Walking two values side by side.

use hashbrown::HashSet;

use crate::Obj;

/// How many conses a walk visits before it starts to remember some.
const FORGETFUL_STEPS: u32 = 1 << 16;

/// The first `Some` that `differ` gives, cars before cdrs. It sees the places where the two words
/// are not the same and are not both conses.
#[inline]
pub(super) fn first_difference<'a, T>(
    mut left: &'a Obj,
    mut right: &'a Obj,
    differ: impl Fn(&Obj, &Obj) -> Option<T>,
) -> Option<T> {
    let mut waiting = Vec::new();
    let mut visited = Visited::default();
    loop {
        if left.bits() != right.bits() {
            match (left.as_cons(), right.as_cons()) {
                (Some((left_car, left_cdr)), Some((right_car, right_cdr))) => {
                    if visited.is_new(left, right) {
                        (left, right) = (left_cdr, right_cdr);
                        if left_car.bits() == right_car.bits() {
                        } else if left_car.is_cons() && right_car.is_cons() {
                            if left.bits() != right.bits() {
                                waiting.push((left, right));
                            }
                            (left, right) = (left_car, right_car);
                        } else if let Some(difference) = differ(left_car, right_car) {
                            return Some(difference);
                        }
                        continue;
                    }
                }
                _ => {
                    if let Some(difference) = differ(left, right) {
                        return Some(difference);
                    }
                }
            }
        }
        (left, right) = waiting.pop()?;
    }
}

/// A pair that is met again was equal the first time, or the walk would have ended there.
#[derive(Default)]
struct Visited {
    steps: u32,
    pairs: Option<HashSet<(usize, usize)>>,
}

impl Visited {
    #[inline]
    fn is_new(&mut self, left: &Obj, right: &Obj) -> bool {
        if self.steps < FORGETFUL_STEPS {
            self.steps += 1;
            return true;
        }
        !left.is_aliased() && !right.is_aliased()
            || self.pairs.get_or_insert_default().insert((left.bits(), right.bits()))
    }
}
