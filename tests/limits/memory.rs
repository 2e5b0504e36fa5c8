//! Memory that the system will not give, or need not.

use acl2::{Budget, ErrorKind, Value};

use crate::{capped, resident_mebibytes};

in_engine!(
    r#"
    (defstobj flat
      (bytes :type (array (unsigned-byte 8) (200000000)) :initially 0)
      (words :type (array (signed-byte 64) (0)) :initially 0 :resizable t)
      (things :type (array t (0)) :initially 0 :resizable t))
    (defstobj big (cells :type (array t (1000000)) :initially nil))
    (defstobj book (entries :type (hash-table eql)))
    (program)
    (defun conses (n acc) (conses (1+ n) (cons n acc)))
    (defun deepen (n) (1+ (deepen n)))
    (defun strings (s acc) (strings s (cons (string-upcase s) acc)))
    (defun numbers (n acc) (numbers (1+ n) (cons n acc)))
    (defun double-string (s) (double-string (string-append s s)))
    (defun honses (n acc) (honses (1+ n) (hons n acc)))
    (defun alist (n acc) (if (hons-get 'no acc) acc (alist (1+ n) (hons-acons (- n) n acc))))
    (defun table (n book)
      (declare (xargs :stobjs book))
      (let ((book (entries-put n n book))) (if (< n 0) book (table (1+ n) book))))
    (defun interpret (f) (apply$ f (list f)))
    (defun measure (n) (len (make-list n)))
    "#
);

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_address_space_is_an_error() {
    crate::caps::with_address_space(400, || {
        // What conses took is free for other things again.
        conses(0, false).unwrap_err();
        ENVIRONMENT.call("ash", &[Value::from(1), 400_000_000.into()]).unwrap();

        let endless = "(lambda (f) (cons (apply$ f (cons f 'nil)) f))".parse::<Value>().unwrap();
        let calls: [&dyn Fn() -> _; 9] = [
            &|| conses(0, false),
            &|| strings("a".repeat(1000), false),
            &|| deepen(0),
            &|| numbers(acl2::BigInt::from(1) << 5000_u32, false),
            &|| double_string("a"),
            &|| honses(0, false),
            &|| alist(0, false),
            &|| table(0, &mut Book::default()).map(|()| Value::NIL),
            &|| interpret(&endless),
        ];
        for (number, call) in calls.into_iter().enumerate() {
            let error = call().unwrap_err();
            assert_eq!(error.kind(), ErrorKind::MemoryLimit, "call {number}");
            assert!(error.to_string().contains("than the system allows"), "{number}: {error}");
            let length = measure(1_000_000).map_err(|error| error.to_string());
            assert_eq!(length, Ok(1_000_000.into()), "after call {number}");
        }
    });
}

#[test]
fn an_array_of_zeros_takes_no_memory_until_it_is_touched_but_counts_in_full() {
    capped(2000, || {
        let before = resident_mebibytes();
        let mut flat = Flat::default();
        resize_words(4, &mut flat).unwrap();
        update_wordsi(3, -5, &mut flat).unwrap();
        resize_words(20_000_000, &mut flat).unwrap();
        resize_things(20_000_000, &mut flat).unwrap();
        for index in (0..20_000_000).step_by(500_000) {
            update_bytesi(10 * index, 7, &mut flat).unwrap();
            update_thingsi(index, [index], &mut flat).unwrap();
        }
        let copy = flat.clone();
        assert_eq!([3, 4].map(|at| copy.words_get(at).unwrap()), [-5, 0].map(Value::from));
        assert_eq!([0, 1].map(|at| copy.bytes_get(at).unwrap()), [7, 0].map(Value::from));
        assert_eq!([0, 1].map(|at| copy.things_get(at).unwrap()), [[0].into(), Value::from(0)]);
        assert!(resident_mebibytes() < before + 30);
        let refused = Budget::new().memory(50 << 20).run(|| resize_words(30_000_000, &mut flat));
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::MemoryLimit);
    });
}

#[test]
fn making_or_copying_a_stobj_has_no_budget() {
    capped(100, || {
        let length = Budget::new().memory(1 << 16).steps(100).run(|| {
            let big = Big::default();
            cells_length(&mut big.clone())
        });
        assert_eq!(length.unwrap(), 1_000_000.into());
    });
}
