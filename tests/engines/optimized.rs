//! What the optimiser's knowledge of types and effects must not change. The loops are long enough
//! for the evaluator to optimise them on the way.

use acl2::{Budget, ErrorKind, Value};

in_engine!(
    r"
    (defstobj cell (held :type integer :initially 0))
    (defstobj twin-cell (twin-held :type integer :initially 0) :congruent-to cell)
    (defstobj rack
      (stride :type integer :initially 3)
      (total :type integer :initially 0)
      (slots :type (array (unsigned-byte 8) (1)) :initially 0 :resizable t)
      (inner :type cell))

    (defun add-strides (n rack)
      (declare (xargs :stobjs rack :verify-guards nil))
      (if (zp n)
          rack
        (let ((rack (update-total (+ (total rack) (stride rack)) rack)))
          (add-strides (1- n) rack))))
    (defun lengthen (n rack)
      (declare (xargs :stobjs rack :verify-guards nil))
      (if (zp n)
          rack
        (let ((rack (update-stride (1+ (stride rack)) rack)))
          (lengthen (1- n) rack))))
    (defun add-growing-strides (n sum rack)
      (declare (xargs :stobjs rack :verify-guards nil))
      (if (zp n)
          (mv sum rack)
        (let* ((sum (+ sum (stride rack)))
               (rack (lengthen 1 rack)))
          (add-growing-strides (1- n) sum rack))))
    (defun grow (n rack)
      (declare (xargs :stobjs rack :verify-guards nil))
      (if (zp n)
          rack
        (let ((rack (resize-slots (1+ (slots-length rack)) rack)))
          (grow (1- n) rack))))
    (defun add-lengths (n sum rack)
      (declare (xargs :stobjs rack :verify-guards nil))
      (if (zp n)
          (mv sum rack)
        (let* ((before (slots-length rack))
               (rack (grow 1 rack)))
          (add-lengths (1- n) (+ sum (- (slots-length rack) before)) rack))))
    (defun count-inside (n rack)
      (declare (xargs :stobjs rack :verify-guards nil))
      (if (zp n)
          (mv (stobj-let ((cell (inner rack))) (count) (held cell) count) rack)
        (let ((rack (stobj-let ((cell (inner rack))) (cell) (update-held (1+ (held cell)) cell) rack)))
          (count-inside (1- n) rack))))
    (defun slot-or-number (i n rack)
      (declare (xargs :stobjs rack :guard (and (natp i) (natp n)) :mode :program))
      (cond ((< (* 2 i) (slots-length rack)) (slotsi (* 2 i) rack))
            ((zp n) (* 2 i))
            (t (slot-or-number (* 256 i) (1- n) rack))))
    (defun add-swapping (n sum cell twin-cell)
      (declare (xargs :stobjs (cell twin-cell) :verify-guards nil))
      (if (zp n)
          (mv sum cell twin-cell)
        (let ((sum (+ sum (held cell))))
          (mv-let (cell twin-cell) (swap-stobjs cell twin-cell)
            (add-swapping (1- n) sum cell twin-cell)))))

    (defun first-and-length (x) (if (symbol-listp x) (cons (car x) (len x)) nil))
    (defun last-symbol (x) (let ((y (reverse x))) (if (symbol-listp y) (car y) nil)))
    (defun next-byte (x)
      (+ 1 (if (consp x) (let ((y (car (reverse x)))) (if (unsigned-byte-p 8 y) y 0)) 0)))
    (defun seldom-costly (n) (if (equal n 'never) (mod (expt 3 100000) (1+ n)) n))

    (defun halve-towards (n x goal)
      (declare (type double-float x goal))
      (if (zp n) (from-df x) (halve-towards (1- n) (df* 1/2 (df+ x goal)) goal)))
    (defun square-often (n x)
      (declare (type double-float x))
      (if (zp n) (from-df x) (square-often (1- n) (df* x x))))
    (defun count-below (x limit count)
      (declare (xargs :mode :program) (type double-float x limit))
      (if (df< x limit) (count-below (df+ x 1/4) limit (1+ count)) count))
    "
);

const ROUNDS: i64 = 12_000;

#[test]
fn a_loop_sees_every_change_to_a_field() {
    let mut rack = Rack::default();
    add_strides(ROUNDS, &mut rack).unwrap();
    assert_eq!(total(&mut rack).unwrap(), Value::from(3 * ROUNDS));
    let sum = add_growing_strides(ROUNDS, 0, &mut rack).unwrap();
    assert_eq!(sum, Value::from(3 * ROUNDS + ROUNDS * (ROUNDS - 1) / 2));
    assert_eq!(add_lengths(ROUNDS, 0, &mut rack).unwrap(), Value::from(ROUNDS));
    assert_eq!(count_inside(ROUNDS, &mut rack).unwrap(), Value::from(ROUNDS));
}

#[test]
fn a_loop_that_swaps_its_stobjs_reads_each_in_turn() {
    let mut cell = Cell::default();
    update_held(7, &mut cell).unwrap();
    let sum = add_swapping(ROUNDS, 0, &mut cell, &mut TwinCell::default()).unwrap();
    assert_eq!(sum, Value::from(7 * ROUNDS / 2));
}

#[test]
fn floats_go_round_a_loop_exactly() {
    assert_eq!(halve_towards(3, 0, 1).unwrap(), "7/8".parse::<Value>().unwrap());
    assert_eq!(halve_towards(ROUNDS, 0, 5).unwrap(), Value::from(5));
    assert_eq!(count_below(0, ROUNDS, 0).unwrap(), Value::from(4 * ROUNDS));
}

#[test]
fn a_float_loop_reports_an_overflow_and_what_is_no_float() {
    assert_eq!(square_often(6, 2).unwrap(), Value::from(1_u128 << 64));
    assert_eq!(square_often(10, 2).unwrap_err().kind(), ErrorKind::FloatingPoint);
    let third: Value = "1/3".parse().unwrap();
    assert_eq!(square_often(0, &third).unwrap(), third);
    let error = square_often(1, &third).unwrap_err();
    assert_eq!(error.to_string(), "ACL2 cannot compute a value for (BINARY-DF* 1/3 1/3)");
}

#[test]
fn a_part_with_no_count_outlives_its_list() {
    let symbols: Value = "(a b c)".parse().unwrap();
    assert_eq!(first_and_length(&symbols).unwrap().to_string(), "(A . 3)");
    assert_eq!(last_symbol(&symbols).unwrap().to_string(), "C");
    assert_eq!(next_byte([1, 2, 255]).unwrap(), Value::from(256));
}

#[test]
fn no_call_pays_for_the_compiling_that_it_sets_off() {
    for round in 0..ROUNDS {
        let answer = Budget::new().steps(2000).run(|| seldom_costly(round));
        assert_eq!(answer.unwrap(), Value::from(round));
    }
}

#[test]
fn a_number_that_was_taken_for_an_index_may_be_large_after_all() {
    let rack = &mut Rack::default();
    assert_eq!(slot_or_number(0, 0, rack).unwrap(), 0.into());
    for rounds in 0..12_u8 {
        let doubled = Value::from(6_u128 << (8 * rounds));
        assert_eq!(slot_or_number(3, rounds, rack).unwrap(), doubled);
        assert_eq!(slot_or_number(3_u128 << (8 * rounds), 0, rack).unwrap(), doubled);
    }
}
