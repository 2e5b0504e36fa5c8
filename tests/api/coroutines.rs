//! Calls on a coroutine's own stack, of which the thread knows nothing.

#![cfg(target_os = "linux")]

use std::cell::Cell;
use std::{iter, ptr, thread};

use corosensei::stack::{DefaultStack, Stack};
use corosensei::{Coroutine, CoroutineResult, Yielder};

const STACK_BYTES: usize = 16 << 10;

/// Runs `job` on a new thread, with a small stack that is above the thread's own or below it.
fn with_stack(is_above: bool, job: fn(DefaultStack)) {
    let new = || DefaultStack::new(STACK_BYTES).unwrap();
    let attempt = move |earlier| {
        let here = ptr::from_ref(&is_above).addr();
        // New mappings go downwards, once the holes are filled.
        let mut misfits = Vec::new();
        for stack in iter::once(earlier).chain(iter::repeat_with(new).take(5000)) {
            if (Stack::base(&stack).get() > here) == is_above {
                job(stack);
                return true;
            }
            misfits.push(stack);
        }
        false
    };
    let succeeds = |stack| {
        let thread = thread::Builder::new().stack_size(48 << 20);
        thread.spawn(move || attempt(stack)).unwrap().join().unwrap()
    };
    assert!(iter::repeat_with(new).take(20).any(succeeds), "no stack was on that side");
}

fn on_both_sides(job: fn(DefaultStack)) {
    with_stack(false, job);
    with_stack(true, job);
}

fn run<T: 'static>(stack: DefaultStack, job: impl FnOnce() -> T + 'static) -> T {
    let mut coroutine = Coroutine::<(), (), T>::with_stack(stack, |_, ()| job());
    coroutine.resume(()).as_return().unwrap()
}

thread_local! {
    /// What the next callback does first.
    static INTERLUDE: Cell<Option<Box<dyn FnOnce()>>> = const { Cell::new(None) };
}

/// A coroutine that is suspended inside the first callback of `job`.
fn suspended<T: 'static>(stack: DefaultStack, job: fn() -> T) -> Coroutine<(), (), T> {
    let mut coroutine = Coroutine::with_stack(stack, move |yielder: &Yielder<(), ()>, ()| {
        let yielder = ptr::from_ref(yielder);
        #[allow(unsafe_code)]
        // SAFETY: `job` takes the closure and calls it, while the yielder lives.
        INTERLUDE.set(Some(Box::new(move || unsafe { &*yielder }.suspend(()))));
        job()
    });
    assert!(matches!(coroutine.resume(()), CoroutineResult::Yield(())));
    coroutine
}

macro_rules! in_engine {
    ($engine:ident) => {
        mod $engine {
            use acl2::{Budget, Environment, Error, ErrorKind, Term, Value};

            use super::*;

            acl2::acl2! {
                engine = $engine,
                attach = ["again" => again, "pause" => pause],
                (defstub again (n) t)
                (defstub pause () t)
                (defun up (n) (if (zp n) 0 (1+ (up (1- n)))))
                (defun depth (n) (if (eql n 0) 0 (1+ (again n))))
                (defun pause-then-up (n) (if (pause) 0 (1+ (up n))))
            }

            fn again(n: Value) -> Result<Value, Error> {
                depth(i64::try_from(n)? - 1)
            }

            fn pause() -> Result<Value, Error> {
                if let Some(interlude) = INTERLUDE.take() {
                    interlude();
                }
                Ok(Value::NIL)
            }

            fn number(result: Result<Value, Error>) -> u32 {
                result.unwrap().try_into().unwrap()
            }

            #[test]
            fn deep_recursion() {
                on_both_sides(|stack| assert_eq!(number(run(stack, || up(200_000))), 200_000));
            }

            #[test]
            fn recursion_through_rust() {
                on_both_sides(|stack| {
                    let endless = || Budget::new().memory(16 << 20).run(|| depth(-1));
                    let (answer, error) = run(stack, move || (depth(2000), endless()));
                    assert_eq!(answer.unwrap(), 2000.into());
                    assert_eq!(error.unwrap_err().kind(), ErrorKind::MemoryLimit);
                });
            }

            #[test]
            fn a_term_nested_deeply() {
                on_both_sides(|stack| {
                    let [f, x, add] = ["f", "x", "binary-+"].map(|name| name.parse().unwrap());
                    let answer = run(stack, move || {
                        let add_one = |term, _| Term::call(add, [Term::constant(1), term]);
                        let body = (0..2000).fold(Term::variable(x), add_one);
                        let builder = Environment::builder().function(f, [x], body);
                        builder.build()?.call("f", &[1.into()])
                    });
                    assert_eq!(answer.unwrap(), 2001.into());
                });
            }

            #[test]
            fn calls_that_are_suspended_in_callbacks_end_in_any_order() {
                on_both_sides(|stack| {
                    let stacks = [stack, DefaultStack::new(STACK_BYTES).unwrap()];
                    let waiting = stacks.map(|stack| suspended(stack, || pause_then_up(200_000)));
                    for mut coroutine in waiting {
                        assert_eq!(number(up(200_000)), 200_000);
                        assert_eq!(number(coroutine.resume(()).as_return().unwrap()), 200_001);
                    }
                    assert_eq!(number(up(200_000)), 200_000);
                });
            }

            #[test]
            fn a_call_goes_on_while_a_later_one_is_suspended() {
                let mut first = suspended(DefaultStack::default(), || pause_then_up(200_000));
                let mut second = suspended(DefaultStack::default(), || pause_then_up(200_000));
                for coroutine in [&mut first, &mut second] {
                    assert_eq!(number(coroutine.resume(()).as_return().unwrap()), 200_001);
                }
            }
        }
    };
}

in_engine!(evaluator);
in_engine!(native);
