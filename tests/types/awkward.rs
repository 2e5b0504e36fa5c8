//! The types of `awkward.lisp`, which has the expected values.

use acl2::{Budget, Symbol, Value};

mod book {
    acl2::include_acl2!("tests/types/awkward.lsp", typed);
}

use book::{Chain, Direction, Half, Level, Nest, Operation, Sample, Step};

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

/// Links from the last to the first, each with its number and 100 items.
fn chain(numbers: impl Iterator<Item = u8>) -> Value {
    let mut chain = read("(:end)");
    for n in numbers {
        chain = Value::list([Symbol::keyword("LINK").into(), n.into(), Value::list(0..100), chain]);
    }
    chain
}

#[test]
fn a_built_in_recognizer_is_the_one_that_runs() {
    assert_eq!(Sample::try_from(read("(3 (#c(1 2)))")).unwrap().z, 3.into());
    let error = Sample::try_from(read(r#"("no" nil)"#)).unwrap_err().to_string();
    assert!(
        error.starts_with("at `Sample.z`: expected a value that satisfies ACL2-NUMBERP,"),
        "{error}"
    );
    Sample::try_from(read(r#"(3 (1 "no"))"#)).unwrap_err();
}

#[test]
fn a_recursive_type_with_a_requirement_converts_in_linear_steps() {
    // The value has 50,000 items. To check it at each level would look at 12 million.
    let budget = Budget::new().steps(500_000);
    let value = chain(std::iter::repeat_n(1, 500));
    assert_eq!(Value::from(budget.run(|| Chain::try_from(&value)).unwrap()), value);
}

#[test]
fn a_broken_requirement_is_found_at_any_depth_in_few_steps() {
    for bad in [0, 1, 250, 499] {
        let value = chain((0..500).map(|place| if place == bad { 10 } else { 1 }));
        let error = Budget::new().steps(3_000_000).run(|| Chain::try_from(&value)).unwrap_err();
        assert!(error.to_string().contains("(:LINK 10 "), "{error}");
    }
    let nest =
        "(:full 1 ((:empty) (:full 2 ((:full 3 nil) (:full 11 ((:empty))) (:full 12 nil)))))";
    let error = Nest::try_from(read(nest)).unwrap_err().to_string();
    assert!(error.starts_with("at `Nest::Full.inner[1]::Full.inner[1]`"), "{error}");
}

#[test]
fn requirements_still_choose_the_case_of_a_union_inside_a_checked_type() {
    assert!(matches!(Half::try_from(read("(1 (5))")).unwrap().level, Level::Low(_)));
    assert!(matches!(Half::try_from(read("(1 (50))")).unwrap().level, Level::High(_)));
    Half::try_from(read("(10 (50))")).unwrap_err();
}

#[test]
fn a_variant_keeps_its_minus_sign() {
    let directions = [Direction::Minus1, Direction::Is0, Direction::Is1];
    assert_eq!(directions.map(Value::from), [-1, 0, 1].map(Value::from));
    let steps = [Step::Minus2, Step::Minus1Slash2, Step::Is3, Step::UpMinus, Step::ToDo];
    assert_eq!(Value::list(steps), read("(-2 -1/2 3 :up- :to-do)"));
    assert!(matches!(Operation::try_from(read("(:-x 1)")), Ok(Operation::MinusX { .. })));
}

#[test]
fn a_name_without_the_sign_works_where_it_is_not_ambiguous() {
    use Step::Up;
    let place = |step| match step {
        Step::Is2 => 0,
        Step::Is1Slash2 => 1,
        Step::Is3 => 2,
        Up => 3,
        Step::ToDo => 4,
    };
    assert_eq!(place(Step::try_from(read("-1/2")).unwrap()), 1);
    assert!(matches!(Operation::try_from(read("(:-y 1)")), Ok(Operation::Y { .. })));
    let name = serde::de::value::StrDeserializer::<serde::de::value::Error>::new("Is2");
    assert_eq!(serde::Deserialize::deserialize(name), Ok(Step::Minus2));
}
