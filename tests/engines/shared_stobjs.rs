//! Stobjs that several threads read, and those that an error leaves half updated.

use std::thread;

use acl2::{ErrorKind, State, Value};

in_engine!(
    trust_guards,
    signatures = { fn total(from: usize, sum: u64, store: &Store) -> u64 = "total"; },
    r#"
    (defstobj store (bytes :type (array (unsigned-byte 8) (3000)) :initially 2 :resizable t))
    (defun total (i sum store)
      (declare (xargs :stobjs store :guard (and (natp i) (natp sum))))
      (if (< i (bytes-length store)) (total (1+ i) (+ sum (bytesi i store)) store) sum))

    (defstobj pair (left :type integer :initially 0) (right :type integer :initially 0))
    (defun set-both (n pair)
      (declare (xargs :stobjs pair :guard (integerp n)))
      (let ((pair (update-left n pair)))
        (prog2$ (and (< n 0) (er hard? 'set-both "negative")) (update-right n pair))))
    (defn even$ap (x) (integerp x))
    (defn create-even$a () 0)
    (defun look$a (x) (declare (xargs :guard (even$ap x))) x)
    (defun put$a (n x) (declare (xargs :guard (and (integerp n) (even$ap x))) (ignore x)) n)
    (defabsstobj even :foundation pair
      :recognizer (even-p :logic even$ap :exec pairp)
      :creator (create-even :logic create-even$a :exec create-pair)
      :exports ((look :logic look$a :exec left) (put :logic put$a :exec set-both :protect t)))
    (defun global-put (n state)
      (declare (xargs :stobjs state :guard (integerp n)))
      (with-global-stobj even (even) (put n even)))
    (defun global-look (state) (declare (xargs :stobjs state)) (with-global-stobj even (look even)))
    "#
);

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs threads")]
fn threads_read_a_stobj_while_loops_go_over_it() {
    let store = Store::default();
    thread::scope(|scope| {
        let loops = [(); 2].map(|()| {
            scope.spawn(|| {
                for _ in 0..40 {
                    assert_eq!(total(0, 0, &store).unwrap(), 6000);
                }
            })
        });
        while !loops.iter().all(thread::ScopedJoinHandle::is_finished) {
            assert_eq!((store.bytes_len(), store.bytes_get(7)), (3000, Some(2.into())));
            assert_eq!(store.clone().bytes_len(), 3000);
            thread::yield_now();
        }
    });
}

#[test]
fn an_abstract_stobj_is_refused_after_an_error_in_a_protected_update() {
    let mut even = Even::default();
    let mut other = Even::default();
    put(4, &mut even).unwrap();
    assert_eq!(put("no number", &mut even).unwrap_err().kind(), ErrorKind::GuardViolation);
    assert_eq!(look(&mut even).unwrap(), Value::from(4));
    assert_eq!(put(-2, &mut even).unwrap_err().kind(), ErrorKind::HardError);
    assert_eq!(look(&mut even).unwrap_err().kind(), ErrorKind::UnfinishedUpdate);
    assert_eq!(look(&mut other).unwrap(), Value::from(0));
}

#[test]
fn so_is_one_in_the_state() {
    let mut state = State::new();
    global_put(4, &mut state).unwrap();
    assert_eq!(global_look(&mut state).unwrap(), Value::from(4));
    assert_eq!(global_put(-2, &mut state).unwrap_err().kind(), ErrorKind::HardError);
    assert_eq!(global_look(&mut state).unwrap_err().kind(), ErrorKind::UnfinishedUpdate);
    assert_eq!(global_look(&mut State::new()).unwrap(), Value::from(0));
}

mod swapped {
    use acl2::{State, Value};

    in_engine!(
        r#"
        (defstobj kid (v :type integer :initially 0))
        (defstobj spare (sv :type integer :initially 0) :congruent-to kid)
        (defstobj top (child :type kid))
        (defstobj row (spares :type (array spare (2))))
        (program)
        (defun fail () (er hard? 'fail "no"))
        (defun set-child (n top)
          (declare (xargs :stobjs top))
          (stobj-let ((kid (child top))) (kid) (update-v n kid) top))
        (defun with-child (spare top)
          (declare (xargs :stobjs (spare top)))
          (stobj-let ((kid (child top))) (kid spare) (swap-stobjs kid spare) (mv spare top)))
        (defun trade (spare top)
          (declare (xargs :stobjs (spare top)))
          (mv-let (spare top) (with-child spare top) (prog2$ (fail) (mv spare top))))
        (defun trade-children (row top)
          (declare (xargs :stobjs (row top)))
          (stobj-let ((spare (sparesi 1 row))) (spare top) (trade spare top) (mv row top)))
        (defun trade-global (spare state)
          (declare (xargs :stobjs (spare state)))
          (mv-let (spare state) (with-global-stobj kid (kid spare) (swap-stobjs kid spare))
            (prog2$ (fail) (mv spare state))))
        (defun global-v (state) (declare (xargs :stobjs state)) (with-global-stobj kid (v kid)))
        "#
    );

    #[test]
    fn an_error_after_a_swap_leaves_no_stobj_with_two_owners() {
        let mut spare = Spare::default();
        let mut top = Top::default();
        trade(&mut spare, &mut top).unwrap_err();
        update_sv(42, &mut spare).unwrap();
        assert_eq!(top.child(), Value::list([0]));

        let mut row = Row::default();
        trade_children(&mut row, &mut top).unwrap_err();
        set_child(7, &mut top).unwrap();
        assert_eq!(row.spares_get(1), Some(Value::list([0])));

        let mut state = State::new();
        trade_global(&mut spare, &mut state).unwrap_err();
        update_sv(9, &mut spare).unwrap();
        assert_eq!(global_v(&mut state).unwrap(), 42.into());
    }
}

mod nested {
    use acl2::Value;

    in_engine!(
        signatures = { fn read(n: u8, outer: &Outer) -> Value = "recall"; },
        r#"
        (defstobj inner
          (kept :initially nil)
          (many :type (array t (2)))
          (named :type (hash-table equal)))
        (defstobj outer (child :type inner))
        (defun keep (n outer)
          (declare (xargs :stobjs outer))
          (stobj-let ((inner (child outer))) (inner)
                     (let* ((inner (update-kept (list n) inner))
                            (inner (update-manyi 1 (list n n) inner)))
                       (named-put (list n) (list n n n) inner))
                     outer))
        (defun recall (n outer)
          (declare (xargs :stobjs outer))
          (stobj-let ((inner (child outer))) (all)
                     (list (kept inner) (manyi 1 inner) (named-get (list n) inner))
                     all))
        "#
    );

    /// If a value that a child holds were counted without atomics, these threads would free it.
    #[test]
    #[cfg_attr(target_family = "wasm", ignore = "needs threads")]
    fn what_a_call_left_in_a_child_is_read_by_several_threads() {
        let mut outer = Outer::default();
        keep(7, &mut outer).unwrap();
        let expected: Value = "((7) (7 7) (7 7 7))".parse().unwrap();
        std::thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| {
                    for _ in 0..5000 {
                        assert_eq!(read(7, &outer).unwrap(), expected);
                    }
                });
            }
        });
    }
}
