//! Typed access to the fields of stobjs.

use std::panic::{AssertUnwindSafe, catch_unwind};

use acl2::{BigInt, Budget, Error, ErrorKind, Value, keep_tables};

mod kinds {
    in_engine!(file "tests/data/fields.lisp");
}

use kinds::{Arrays, Parent, Scalars, Single, Tables, Twig};

in_engine! {
    trust_guards,
    acl2_version = "8.7",
    functions = ["sum", "fill-twice", "fields"],
    attach = ["host-fill" => host_fill],
    signatures = { fn peek(from: usize, machine: &Machine) -> u64 = "sum"; },
    "(defstobj core (busy :type (satisfies booleanp)) (level :type double-float :initially 0))
     (defstobj machine
       (bytes :type (array (mod 256) (4)) :initially 0)
       (weights :type (array double-float (2)) :initially 0)
       (inner :type core)
       (fields :type (mod 300) :initially 1))
     (defun sum (i machine)
       (declare (xargs :stobjs machine :guard (natp i) :measure (nfix (- 4 i))))
       (if (and (natp i) (< i 4)) (+ (bytesi i machine) (sum (1+ i) machine)) 0))
     (memoize 'sum)
     (defstub host-fill (* machine) => machine)
     (defun fill-twice (machine)
       (declare (xargs :stobjs machine))
       (let* ((machine (host-fill 2 machine))
              (machine (update-bytesi 0 (sum 0 machine) machine)))
         (host-fill 1 machine)))"
}

/// The child's own type gives way to this.
struct Core;

fn host_fill(from: Value, machine: &mut Machine) -> Result<(), Error> {
    machine.fields_mut().bytes_mut()[usize::try_from(from)?..].fill(5);
    Ok(())
}

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

#[test]
fn a_scalar_has_its_rust_type_and_its_setter_checks() {
    let mut scalars = Scalars::default();
    let fields = scalars.fields_mut();
    assert_eq!((fields.octet(), fields.ranged(), fields.letter()), (7_u8, 0_i8, b'a'));
    fields.set_anything([1]).unwrap();
    fields.set_octet(255).unwrap();
    fields.set_ranged(-5).unwrap();
    fields.set_letter(b'z').unwrap();
    fields.set_chosen("text").unwrap();
    assert_eq!(fields.set_ranged(6).unwrap_err().to_string(), "6 is not of the type of RANGED");
    assert_eq!(fields.set_listed(Value::cons(1, 2)).unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(fields.set_chosen(1).unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(Value::from(scalars), read(r#"((1) 255 -5 #\z nil "text")"#));
}

#[test]
fn packed_arrays_are_slices_and_all_have_checked_setters() {
    let mut arrays = Arrays::default();
    let fields = arrays.fields_mut();
    fields.resize_words(3).unwrap();
    fields.words_mut()[1] = i64::MIN;
    fields.resize_letters(2).unwrap();
    fields.letters_mut()[0] = b'a';
    fields.set_bits(8, 0).unwrap();
    fields.set_wide(1, 1 << 79).unwrap();
    fields.set_objects(0, "one").unwrap();
    assert!(fields.set_bits(0, 2).is_err() && fields.set_wide(0, 1 << 80).is_err());
    let beyond = fields.set_objects(3, 0).unwrap_err();
    assert_eq!(beyond.to_string(), "OBJECTS has 3 elements, so it has no index 3");
    assert_eq!(fields.resize_words(usize::MAX).unwrap_err().kind(), ErrorKind::MemoryLimit);

    let fields = arrays.fields();
    assert_eq!((fields.words(), fields.letters()), (&[-1, i64::MIN, -1][..], &b"az"[..]));
    assert_eq!(fields.bits(), [1, 1, 1, 1, 1, 1, 1, 1, 0]);
    assert_eq!((fields.wide_get(1), fields.wide_get(2)), (Some(1 << 79), None));
    assert_eq!((fields.objects_len(), fields.objects_get(0)), (3, Some("one".into())));
    assert_eq!(kinds::wordsi(1, &mut arrays).unwrap(), i64::MIN.into());
    assert!(Arrays::try_from(Value::from(arrays)).is_ok());
}

#[test]
fn a_slice_does_not_outlast_its_borrow() {
    let mut single = Single::default();
    single.fields_mut().only_mut()[0] = 9;
    let copy = single.clone();
    assert_eq!(single.fields().only(), [9, 3, 3, 3]);
    kinds::resize_only(1, &mut single).unwrap();
    assert_eq!((single.fields().only(), copy.fields().only().len()), (&[9][..], 4));
}

#[test]
fn tables_have_checked_setters() {
    let mut tables = Tables::default();
    let fields = tables.fields_mut();
    fields.set_by_equal([1], -2).unwrap();
    fields.set_by_equal("gone", 1).unwrap();
    fields.remove_by_equal("gone").unwrap();
    fields.set_by_eql(1, "one").unwrap();
    fields.clear_by_eql().unwrap();
    assert!(fields.set_by_equal(0, "text").is_err());
    assert_eq!((fields.by_equal_len(), fields.by_eql_len()), (1, 0));
    assert_eq!(fields.by_equal_get([1]), Some(BigInt::from(-2)));
    assert_eq!(kinds::by_equal_get([1], &mut tables).unwrap(), (-2).into());
}

#[test]
fn a_child_is_lent_and_comes_back() {
    let weight = |twig: &Twig| twig.fields().weight();
    let mut parent = Parent::default();
    let fields = parent.fields_mut();
    fields.with_child_mut(|twig| kinds::add(2, twig)).unwrap();
    fields.with_named_mut("key", |twig| twig.fields_mut().set_weight(3)).unwrap();
    let set = |twin: &mut kinds::TwigTwin| twin.fields_mut().set_twin_weight(4).unwrap();
    assert_eq!(
        (fields.with_children_mut(1, set), fields.with_children_mut(2, set)),
        (Some(()), None)
    );
    assert_eq!((fields.with_child(weight), fields.with_named("other", weight)), (2.into(), None));
    assert_eq!(fields.with_children(0, |twin| twin.fields().twin_weight()), Some(0.into()));
    assert_eq!(kinds::add_to_child(10, &mut parent).unwrap(), 12.into());
    assert_eq!(kinds::add_to_named(10, "key", &mut parent).unwrap(), 13.into());
    assert_eq!(kinds::add_to_element(10, 1, &mut parent).unwrap(), 14.into());

    parent.fields_mut().with_child_mut(std::mem::take);
    assert_eq!(parent.fields().with_child(weight), 0.into());
    parent.fields_mut().with_hidden_mut(|counter| kinds::bump(3, counter)).unwrap_err();
    assert_eq!(
        kinds::add_to_child(1, &mut parent).unwrap_err().kind(),
        ErrorKind::UnfinishedUpdate
    );
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
fn a_child_comes_back_after_a_panic() {
    let mut parent = Parent::default();
    let update = |twig: &mut Twig| {
        twig.fields_mut().set_weight(5).unwrap();
        panic!("as asked")
    };
    assert!(catch_unwind(AssertUnwindSafe(|| parent.fields_mut().with_child_mut(update))).is_err());
    assert_eq!(kinds::add_to_child(1, &mut parent).unwrap(), 6.into());
}

#[test]
fn a_memoized_function_sees_what_a_slice_has_written() {
    let mut machine = Machine::default();
    keep_tables(|| {
        for byte in [1, 2] {
            machine.fields_mut().bytes_mut().fill(byte);
            let bytes = machine.fields_().bytes();
            assert_eq!(peek(0, &machine).unwrap(), 4 * u64::from(byte));
            assert_eq!(bytes, [byte; 4]);
        }
    });
}

#[test]
fn a_callback_borrows_slices_in_the_middle_of_a_call() {
    let mut machine = Machine::default();
    fill_twice(&mut machine).unwrap();
    assert_eq!(machine.fields_().bytes(), [10, 5, 5, 5]);
}

#[test]
fn floats_booleans_and_names_that_are_taken() {
    let Core = Core;
    let mut machine = Machine::default();
    let fields = machine.fields_mut();
    fields.set_weights(1, -0.5).unwrap();
    assert!(fields.set_weights(0, f64::NAN).is_err() && fields.set_fields(300).is_err());
    fields.with_inner_mut(|core| core.fields_mut().set_busy(true)).unwrap();
    fields.with_inner_mut(|core| core.fields_mut().set_level(2.5)).unwrap();
    assert_eq!(fields.fields(), 1_u16);
    assert_eq!(machine.fields(), 1.into());
    assert_eq!(Value::from(machine), read("((0 0 0 0) (0 -1/2) (t 5/2) 1)"));
}

#[test]
fn a_table_is_read_after_its_budget_is_spent() {
    let mut tables = Tables::default();
    tables.fields_mut().set_by_equal(1, 2).unwrap();
    let mut parent = Parent::default();
    parent.fields_mut().with_named_mut(1, |_| ());
    let mut found = None;
    let outcome = Budget::new().steps(1).run(|| {
        let outcome = sum(0, &mut Machine::default());
        found = tables.fields().by_equal_get(1).zip(parent.fields().with_named(1, |_| ()));
        outcome
    });
    assert_eq!((outcome.unwrap_err().kind(), found), (ErrorKind::StepLimit, Some((2.into(), ()))));
}

/// No function reaches the child of the abstract stobj's foundation.
mod hidden {
    in_engine! {
        functions = ["pc"],
        "(defstobj leaf (size :type (integer 0 9) :initially 0))
         (defstobj base (part :type leaf))
         (defun nothingp (x) (declare (xargs :guard t)) (null x))
         (defun nothing () (declare (xargs :guard t)) nil)
         (defun-nx matches (base x) (list base x))
         (skip-proofs
           (defabsstobj opaque :foundation base :corr-fn matches
             :recognizer (opaquep :logic nothingp :exec basep)
             :creator (create-opaque :logic nothing :exec create-base)
             :exports nil))
         (defstobj top (pc :type bit :initially 0) (inside :type opaque))"
    }

    #[test]
    fn a_stobj_that_is_only_a_descendant_has_checked_setters() {
        let mut leaf = Leaf::default();
        assert!(leaf.fields_mut().set_size(9).is_ok() && leaf.fields_mut().set_size(10).is_err());
        assert_eq!(pc(&mut Top::default()).unwrap(), 0.into());
    }
}

mod familiar_names {
    use acl2::*;

    in_engine! {
        functions = ["flag"],
        "(defstobj result (code :type bit :initially 1))
         (defstobj error (cause :type result))
         (defstobj unit (flag :type bit :initially 0) (last-error :type error))"
    }

    #[test]
    fn a_child_hides_no_name_of_the_prelude_or_of_this_crate() -> Result<(), Error> {
        assert_eq!(flag(&mut Unit::default())?, 0.into());
        assert_eq!(Error_::default().fields().with_cause(|it: &Result_| it.fields().code()), 1);
        Ok(())
    }
}
