//! Our representation of values beside the obvious ones: an enum over `Rc`, and over `Arc`.
//!
//! `cargo bench -p acl2-runtime`

use std::hint::black_box;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use acl2_runtime::internals::Obj;

trait Representation: Clone {
    fn integer(n: i64) -> Self;
    fn cons(car: Self, cdr: Self) -> Self;
    fn parts(&self) -> Option<(&Self, &Self)>;
}

impl Representation for Obj {
    fn integer(n: i64) -> Self {
        n.into()
    }
    fn cons(car: Self, cdr: Self) -> Self {
        Self::cons(car, cdr)
    }
    fn parts(&self) -> Option<(&Self, &Self)> {
        self.as_cons()
    }
}

macro_rules! boxed {
    ($name:ident, $pointer:ident) => {
        #[derive(Clone)]
        enum $name {
            Integer(#[expect(dead_code)] i64),
            Cons($pointer<(Self, Self)>),
        }

        impl Representation for $name {
            fn integer(n: i64) -> Self {
                Self::Integer(n)
            }
            fn cons(car: Self, cdr: Self) -> Self {
                Self::Cons($pointer::new((car, cdr)))
            }
            fn parts(&self) -> Option<(&Self, &Self)> {
                if let Self::Cons(pair) = self { Some((&pair.0, &pair.1)) } else { None }
            }
        }
    };
}

boxed!(Counted, Rc);
boxed!(Atomic, Arc);

/// Allocates and frees.
fn build_trees<R: Representation>() {
    fn tree<R: Representation>(depth: i64) -> R {
        if depth == 0 { R::integer(0) } else { R::cons(tree(depth - 1), tree(depth - 1)) }
    }
    for _ in 0..100 {
        drop(black_box(tree::<R>(15)));
    }
}

/// Shares structure, so it counts references too.
fn reverse_alists<R: Representation>() {
    let mut list = (0..1000)
        .fold(R::integer(0), |rest, n| R::cons(R::cons(R::integer(n), R::integer(n)), rest));
    for _ in 0..3000 {
        let mut rest = &list;
        let mut reversed = R::integer(0);
        while let Some((pair, cdr)) = rest.parts() {
            rest = cdr;
            reversed = R::cons(pair.clone(), reversed);
        }
        list = black_box(reversed);
    }
}

type Variants = [fn(); 3];

fn best(job: fn()) -> Duration {
    let time = |_| {
        let start = Instant::now();
        job();
        start.elapsed()
    };
    (0..5).map(time).min().unwrap_or_default()
}

fn main() {
    let jobs: [(&str, Variants); 2] = [
        (
            "build and drop trees",
            [build_trees::<Obj>, build_trees::<Counted>, build_trees::<Atomic>],
        ),
        (
            "reverse an alist",
            [reverse_alists::<Obj>, reverse_alists::<Counted>, reverse_alists::<Atomic>],
        ),
    ];
    println!("| job | ours | `Rc` | `Arc` |\n|---|--:|--:|--:|");
    for (name, variants) in jobs {
        let [ours, counted, atomic] = variants.map(best);
        println!("| {name} | {ours:.1?} | {counted:.1?} | {atomic:.1?} |");
    }
}
