//! The real reference counts, on atomics with which `loom` tries every order of their threads.

// loom's coroutines cannot unwind with the GNU toolchain of Windows.
#![cfg(not(all(windows, target_env = "gnu")))]

#[allow(dead_code)]
#[path = "../src/heap/count.rs"]
mod count;

use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;

use loom::cell::UnsafeCell;
use loom::sync::atomic::{AtomicI32, AtomicU32, fence};
use loom::thread;

struct Header {
    count: AtomicI32,
    #[allow(dead_code)]
    extra: AtomicU32,
}

/// `loom` reports any access to the contents that is not ordered with a write.
struct Object {
    header: Header,
    contents: UnsafeCell<()>,
}

impl Object {
    /// The threads of a model are all one real thread, and an `Arc` would add orderings of its own.
    fn shared(references: i32) -> Rc<Self> {
        let header = Header { count: AtomicI32::new(references), extra: AtomicU32::new(0) };
        assert!(header.mark_shared() && !header.mark_shared());
        Rc::new(Self { header, contents: UnsafeCell::new(()) })
    }

    /// Reads through a reference of its own, and then gives up the caller's. Tells how often it
    /// freed.
    fn read_and_release(&self) -> usize {
        self.header.retain();
        self.contents.with(|_| ());
        let mut frees = 0;
        for release in [Header::release, Header::release_part] {
            if release(&self.header) {
                self.contents.with_mut(|_| ());
                frees += 1;
            }
        }
        frees
    }

    fn on_another_thread(self: &Rc<Self>) -> thread::JoinHandle<usize> {
        let object = Rc::clone(self);
        thread::spawn(move || object.read_and_release())
    }
}

#[test]
fn one_thread_frees_after_all_have_read() {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(2);
    model.check(|| {
        let object = Object::shared(3);
        let others = [object.on_another_thread(), object.on_another_thread()];
        assert_eq!(
            object.read_and_release()
                + others.map(|other| other.join().unwrap()).iter().sum::<usize>(),
            1
        );
    });
}

#[test]
fn a_stobj_is_claimed_only_once_others_are_done() {
    loom::model(|| {
        let object = Object::shared(2);
        let other = object.on_another_thread();
        thread::yield_now();
        if object.header.is_last_shared() {
            object.contents.with_mut(|_| ());
        }
        assert_eq!(other.join().unwrap(), 0);
    });
}

#[test]
fn a_shared_count_that_overflows_sticks() {
    loom::model(|| {
        let object = Object::shared((1 << 30) - 1);
        let other = object.on_another_thread();
        assert_eq!(object.read_and_release() + other.join().unwrap(), 0);
        assert!(!object.header.mark_immortal(), "it is so already");
    });
}

#[test]
fn a_local_count_that_overflows_sticks() {
    loom::model(|| {
        let header = Header { count: AtomicI32::new(i32::MAX), extra: AtomicU32::new(0) };
        header.retain();
        header.retain();
        assert!(!header.release() && header.count.load(Relaxed) == i32::MIN);
        assert!(header.is_sealed(), "a result that has it is not shared yet");
        assert!(header.mark_shared(), "its fields still have to be marked");
        assert!(!header.is_sealed());
    });
}

#[test]
fn whoever_sees_an_object_thawed_sees_its_parts_thawed() {
    loom::model(|| {
        let [cons, part] = [0; 2].map(|extra| Rc::new(Header::local(extra)));
        let thawing = [Rc::clone(&part), Rc::clone(&cons)];
        let other = thread::spawn(move || {
            for header in thawing {
                header.unseal();
            }
        });
        thread::yield_now();
        assert!(cons.is_sealed() || !part.is_local());
        other.join().unwrap();
    });
}
