//! Stobjs, tables and printing, as Rust sees them.

use acl2::{ErrorKind, Value, with_output};

in_engine!(
    r#"
    (defstobj cell (amount :type integer :initially 0))
    (defstobj twin (other :type integer :initially 0) :congruent-to cell)
    (defstobj store (bytes :type (array (unsigned-byte 8) (2)) :initially 0 :resizable t)
      (index :type (hash-table equal)) (child :type cell))
    (defun record (key n store)
      (declare (xargs :stobjs store))
      (let* ((store (index-put key n store))
             (store (stobj-let ((cell (child store)))
                               (cell)
                               (update-amount (+ n (amount cell)) cell)
                               store))
             (store (update-bytesi 1 n store)))
        (mv (index-count store) store)))
    (defun exchange (cell twin) (declare (xargs :stobjs (cell twin))) (swap-stobjs cell twin))

    (defun remember (key alist) (if (hons-get key alist) alist (hons-acons key t alist)))
    (defun remember-all (n alist) (if (zp n) alist (remember-all (1- n) (remember (list n) alist))))
    (defun fill-array (n a)
      (declare (xargs :guard (and (natp n) (array1p 'a a))))
      (if (zp n)
          a
        (fill-array (1- n)
                    (if (array1p 'a a)
                        (aset1 'a a (mod n 50000) (1+ (aref1 'a a (mod n 50000))))
                      nil))))
    (defun array-test (n)
      (aref1 'a
             (fill-array n
               (compress1 'a
                 '((:header :dimensions (50000) :maximum-length 100000 :default 0))))
             7))
    (defun fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
    (memoize 'fib)
    (defun paths (n cell)
      (declare (xargs :stobjs cell))
      (if (zp n) (amount cell) (+ (paths (1- n) cell) (paths (1- n) cell))))
    (memoize 'paths)
    (defun paths-twice (cell)
      (declare (xargs :stobjs cell))
      (let* ((before (paths 90 cell)) (cell (update-amount 1 cell)))
        (mv before (paths 90 cell) cell)))
    (defun tower (n) (if (zp n) nil (let ((below (tower (1- n)))) (hons below below))))
    (defun same-towers (n) (equal (tower n) (tower n)))

    (defun$ depth (n) (if (zp n) 0 (1+ (apply$ 'depth (list (1- n))))))
    (defun show (text x y) (cw text x y))
    (defun show-at-depth (n x) (if (zp n) (cw "~x0" x) (cons (show-at-depth (1- n) (list n x)) x)))
    (defun show-hex (x) (cw-print-base-radix 16 "~x0" x))
    "#
);

#[test]
fn a_stobj_is_updated_in_place_and_read() {
    let mut store = Store::default();
    assert_eq!(record("a", 5, &mut store).unwrap(), 1.into());
    let copy = store.clone();
    assert_eq!(record("b", 6, &mut store).unwrap(), 2.into());
    resize_bytes(3, &mut store).unwrap();
    assert_eq!(
        (store.bytes_len(), store.bytes_get(1), store.bytes_get(3)),
        (3, Some(6.into()), None)
    );
    assert_eq!((store.index_get("a"), store.child()), (Some(5.into()), Value::list([11])));
    assert_eq!(Value::from(copy).to_string(), r#"((0 5) (("a" . 5)) (5))"#);
}

#[test]
fn a_stobj_comes_from_a_value_that_its_recognizer_accepts() {
    let logical: Value = "((1 2 3) ((k . 1) (k . 2)) (7))".parse().unwrap();
    assert_eq!(
        Value::from(Store::try_from(&logical).unwrap()).to_string(),
        "((1 2 3) ((K . 1)) (7))"
    );
    for unfit in ["((256) nil (7))", "(nil nil (a))", "(nil nil)", "3"] {
        assert_eq!(
            Store::try_from(unfit.parse::<Value>().unwrap()).unwrap_err().kind(),
            ErrorKind::Conversion
        );
    }
    let results = ENVIRONMENT.call("record", &[Value::T, 9.into(), logical]).unwrap();
    assert_eq!(results.to_string(), "(2 ((1 9 3) ((K . 1) (T . 9)) (16)))");
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs threads")]
fn a_stobj_outlives_a_failed_call_and_its_thread() {
    let mut store = Store::default();
    assert_eq!(record("a", 256, &mut store).unwrap_err().kind(), ErrorKind::GuardViolation);
    assert_eq!(resize_bytes(1u64 << 40, &mut store).unwrap_err().kind(), ErrorKind::MemoryLimit);
    let store = std::thread::spawn(move || record("b", 1, &mut store).map(|_| store))
        .join()
        .unwrap()
        .unwrap();
    assert_eq!((store.bytes(), store.child()), (Value::list([0, 1]), Value::list([257])));
}

#[test]
fn swapped_stobjs_come_back_swapped() {
    let mut cell = Cell::default();
    let mut twin = Twin::default();
    update_amount(1, &mut cell).unwrap();
    exchange(&mut cell, &mut twin).unwrap();
    assert_eq!((cell.amount(), twin.other()), (0.into(), 1.into()));
}

// At these sizes, the logic's own definitions would not end.

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs threads")]
fn a_fast_alist_stays_fast_from_call_to_call_and_right_on_another_thread() {
    let alist = remember_all(100_000, Value::NIL).unwrap();
    let alist = (0..100_000).fold(alist, |alist, key| remember(key, alist).unwrap());
    let alist = std::thread::spawn(move || remember_all(100_001, alist).unwrap()).join().unwrap();
    assert_eq!(alist.iter().count(), 200_001);
}

#[test]
fn arrays_and_their_recognizer_take_constant_time() {
    assert_eq!(array_test(200_000).unwrap(), 4.into());
}

#[test]
fn memoized_functions_and_honses_share() {
    assert_eq!(fib(90).unwrap(), 2_880_067_194_370_816_120_u64.into());
    assert_eq!(paths_twice(&mut Cell::default()).unwrap(), (0.into(), (1_u128 << 90).into()));
    assert_eq!(same_towers(200_000).unwrap(), Value::T);
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs a stack that grows")]
fn recursion_through_apply_does_not_use_up_the_stack() {
    let job = || assert_eq!(depth(20_000).unwrap(), 20_000.into());
    crate::on_stack_of(256 << 10, job);
}

/// What ACL2 8.5 prints for each.
#[test]
fn cw_obeys_the_directives() {
    let cases = [
        (r#"("~x0 ~x1~%" (a 'b "c") #\d)"#, "(A 'B \"c\") #\\d\n"),
        (r#"("~s0 ~s1~|~|." "text" sym)"#, "text SYM\n."),
        (r#"("~@0~~ ~y1." ("<~x0~x1>" (#\0 . 5)) 6)"#, "<56>~ 6.\n"),
        (r#"("~&0; ~v1" (a b c) (d e))"#, "A, B and C; D or E"),
        (r#"("~#0~[one~/many~] ~#1~[a~/b~#0~[x~/y~]~/c~]" (a) 1)"#, "one bx"),
        (r#"("~n0 ~N1" 3 (2))"#, "three Second"),
        (r#"("a~t0b~_1c" 5 2)"#, "a    b  c"),
        (r#"("~c0~c1" (12 . 5) (-3 . 3))"#, "   12 -3"),
        (r#"("~*0" ("none" "~x*." "~x* or " "~x*, " (1 2 3)) nil)"#, "1, 2 or 3."),
        (r#"("~X01 ~f0" (1 2) nil)"#, "(1 2) (1 2)"),
    ];
    for (case, expected) in cases {
        let [text, x, y] =
            Vec::<Value>::try_from(case.parse::<Value>().unwrap()).unwrap().try_into().unwrap();
        let (result, printed) = with_output(Vec::new(), || show(text, x, y));
        assert!(result.unwrap().is_nil());
        assert_eq!(String::from_utf8(printed).unwrap(), expected);
    }
    let ratios: Value = "(255 -1/10)".parse().unwrap();
    assert_eq!(with_output(Vec::new(), || show_hex(ratios).unwrap()).1, b"(#xFF #x-1/A)");
}

#[test]
fn a_sink_that_fails_is_an_error() {
    let full = std::io::Cursor::new([0; 0]);
    assert_eq!(with_output(full, || show("text", 0, 0)).0.unwrap_err().kind(), ErrorKind::Output);
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
fn a_sink_that_panics_leaves_nothing_behind() {
    struct Panics;
    impl std::io::Write for Panics {
        fn write(&mut self, _: &[u8]) -> std::io::Result<usize> {
            std::panic::resume_unwind(Box::new("from the sink"))
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let in_use_after_a_panic = || {
        let panic = std::panic::catch_unwind(|| with_output(Panics, || show_at_depth(50, 0)).0);
        assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"from the sink"));
        acl2_runtime::internals::memory_in_use()
    };
    assert_eq!(in_use_after_a_panic(), in_use_after_a_panic());
}
