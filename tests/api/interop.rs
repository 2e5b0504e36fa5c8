//! The features `serde` and `lexpr`, and pretty-printing.

use std::collections::BTreeMap;
use std::fmt::Debug;

use acl2::{ErrorKind, Value, from_value, to_value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

fn value(text: &str) -> Value {
    text.parse().unwrap()
}

fn assert_maps<T: Serialize + DeserializeOwned + PartialEq + Debug>(data: T, text: &str) {
    assert_eq!((to_value(&data).unwrap(), from_value(&value(text)).unwrap()), (value(text), data));
}

fn assert_refused<T: DeserializeOwned + Debug>(text: &str) {
    assert_eq!(from_value::<T>(&value(text)).unwrap_err().kind(), ErrorKind::Conversion, "{text}");
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    #[serde(alias = "not-drawn")]
    NotDrawn,
    Circle(f64),
    Line(i8, i8),
    Group {
        line_count: u8,
        parts: Vec<Shape>,
    },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Nest(Vec<Nest>);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind")]
enum Tagged {
    Move {
        to_x: i32,
        #[serde(rename = "shortLabel")]
        label: Option<String>,
    },
}

#[test]
fn serde_follows_the_documented_mapping() {
    assert_maps(
        (true, u128::MAX, 'é', String::from("a"), ()),
        r#"(t 340282366920938463463374607431768211455 "é" "a" nil)"#,
    );
    let parts = vec![Shape::NotDrawn, Shape::Circle(0.375), Shape::Line(1, -1)];
    assert_maps(
        Shape::Group { line_count: 1, parts },
        "(:group (:line-count . 1) (:parts :not-drawn (:circle 3/8) (:line 1 -1)))",
    );
    assert_maps(BTreeMap::from([(1, vec![2]), (3, vec![])]), "((1 2) (3))");
    assert_maps(
        [None, Some(None), Some(Some(false)), Some(Some(true))],
        "(nil (:some nil) (:some (:some nil)) t)",
    );
    assert_maps(
        Tagged::Move { to_x: -1, label: Some("l".into()) },
        r#"((:kind . "Move") (:to-x . -1) ("shortLabel" . "l"))"#,
    );
    assert_eq!(from_value::<BTreeMap<u8, u8>>(&value("((1 . 2) (1 . 3))")).unwrap()[&1], 2);
}

#[test]
fn serde_loses_nothing() {
    assert_refused::<u8>("256");
    assert_refused::<f64>("1/3");
    assert_refused::<f32>("16777217");
    assert_refused::<(u8, u8)>("(1 2 3)");
    assert_refused::<Vec<u8>>("(1 . 2)");
    for text in [":square", "(:circle 1 2)", "(:not-drawn 1)", "(:group (:parts))", "3"] {
        assert_refused::<Shape>(text);
    }
    assert_refused::<Nest>(&("(".repeat(100_000) + &")".repeat(100_000)));
    assert_eq!(to_value(&f64::NAN).unwrap_err().kind(), ErrorKind::Conversion);
}

#[test]
fn lexpr_goes_both_ways_or_is_an_error() {
    let ours = value(
        r#"(car |Mixed| |lower| :key nil "é" #\a 18446744073709551615 . -9223372036854775808)"#,
    );
    let theirs = lexpr::from_str(
        r#"(car Mixed LOWER #:key () "é" #\a 18446744073709551615 . -9223372036854775808)"#,
    )
    .unwrap();
    assert_eq!(
        (lexpr::Value::try_from(&ours).unwrap(), Value::try_from(&theirs).unwrap()),
        (theirs, ours)
    );
    let deep = "(".repeat(200) + &")".repeat(200);
    for text in
        ["(1/2)", "#c(1 2)", "18446744073709551616", "#%233", r#"#"\E9""#, "acl2-pc::a", &deep]
    {
        assert_eq!(
            lexpr::Value::try_from(value(text)).unwrap_err().kind(),
            ErrorKind::Conversion,
            "{text}"
        );
    }
    for text in ["(1.5)", "#(1 2)", "#u8(1)", "#\\x3bb"] {
        assert_eq!(
            Value::try_from(lexpr::from_str(text).unwrap()).unwrap_err().kind(),
            ErrorKind::Conversion,
            "{text}"
        );
    }
}

#[test]
fn a_long_value_is_laid_out_and_reads_back() {
    let text = r#"(DEFUN TOTAL
       (ITEMS)
       (DECLARE (XARGS :GUARD (AND (TRUE-LISTP ITEMS) (NOT (MEMBER NIL ITEMS)))
                       :MEASURE (LEN ITEMS)))
       (IF (ENDP ITEMS) "none" (CONS (CAR ITEMS) (TOTAL (CDR ITEMS)))) . END)"#;
    assert_eq!(format!("{:#}", value(text)), text);
    assert_eq!(format!("{:#}", value("(1 (2))")), "(1 (2))");
    let deep = (0..20_000).fold(Value::list(0..100), |inner, n| Value::list([n.into(), inner]));
    for long in [Value::list(0..5000), deep] {
        let laid_out = format!("{long:#}");
        assert!(value(&laid_out) == long && laid_out.len() < 20 * long.to_string().len());
    }
    assert!(
        format!("{:#}", Value::list(0..5000))
            .lines()
            .all(|line| (75..=81).contains(&line.len()) || line.ends_with(')'))
    );
}
