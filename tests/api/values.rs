//! Values, and their conversions.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use acl2::{BigInt, BigRational, Error, ErrorKind, Symbol, Value, View};
use acl2_runtime::internals::Generator;

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

#[test]
fn values_have_64_bits_and_cross_threads() {
    fn is_portable<T: Send + Sync + 'static>() {}
    is_portable::<(Value, Symbol, Error, acl2::Term, acl2::Environment)>();
    assert_eq!(size_of::<Value>(), 8);
}

#[test]
fn integers_convert_without_loss() {
    assert_eq!(Value::from(u128::MAX), read("340282366920938463463374607431768211455"));
    assert_eq!(u128::try_from(Value::from(u128::MAX)).unwrap(), u128::MAX);
    assert_eq!(i64::try_from(&Value::from(i64::MIN)).unwrap(), i64::MIN);
    assert_eq!(Value::from(BigInt::from(5)), Value::from(5u8));
    for unfit in ["256", "-1", "1/2", "nil"] {
        assert_eq!(u8::try_from(read(unfit)).unwrap_err().kind(), ErrorKind::Conversion);
    }
    assert_eq!(Value::from(BigRational::new_raw(4.into(), (-2).into())), Value::from(-2));
}

#[test]
fn text_is_bytes() {
    let utf8 = Value::from("é");
    assert_eq!(utf8.view(), View::String(&[0xC3, 0xA9]));
    assert_eq!(String::try_from(&utf8).unwrap(), "é");
    let latin1 = Value::from_latin1("é").unwrap();
    assert_eq!(latin1, Value::string([0xE9]));
    assert_eq!(latin1.to_latin1().unwrap(), "é");
    assert!(String::try_from(latin1).is_err() && Value::from_latin1("€").is_err());
}

#[test]
fn lists_convert_both_ways() {
    assert_eq!(Value::from(vec![vec![1, 2], vec![]]), read("((1 2) ())"));
    assert_eq!(Value::from(&b"ab"[..]), Value::list(b"ab"));
    assert_eq!(Vec::<Vec<u8>>::try_from(read("((1 2) ())")).unwrap(), [vec![1, 2], vec![]]);
    assert!(Vec::<u8>::try_from(read("(1 . 2)")).is_err());
    assert_eq!(read("(1 2 . 3)").iter().count(), 2);
    assert!(Value::from(3).car().is_nil() && bool::try_from(Value::from(3)).is_err());
}

#[test]
fn each_kind_has_a_view_and_a_printed_form() {
    let list = read(r#"(-5 6/4 #c(1 -1/2) #\a "a\"" acl2::car :k acl2-pc::|x| (1 . 2))"#);
    assert_eq!(list.to_string(), r#"(-5 3/2 #C(1 -1/2) #\a "a\"" CAR :K ACL2-PC::|x| (1 . 2))"#);
    let views: Vec<_> = list.iter().map(Value::view).collect();
    use View::*;
    assert!(matches!(
        views[..],
        [
            Integer(_),
            Ratio(_),
            Complex(..),
            Character(b'a'),
            String(b"a\""),
            Symbol(_),
            Symbol(_),
            Symbol(_),
            Cons(..)
        ]
    ));
    assert_eq!(Value::complex(1, 0), 1.into());
}

#[test]
fn bad_text_is_an_error_with_its_place() {
    for text in [
        "",
        "(",
        ")",
        "1 2",
        "(a . )",
        "1.5",
        "1/0",
        "#\\Nothing",
        "\"a",
        "|a",
        "#1#",
        ",a",
        "a:b:c",
        "#(1)",
        "#:a",
        "#|",
        "#.*a*",
    ] {
        assert_eq!(text.parse::<Value>().unwrap_err().kind(), ErrorKind::Syntax, "{text}");
    }
    let error = "(a\n  no::b)".parse::<Value>().unwrap_err();
    assert_eq!(
        (error.kind(), &*error.to_string()),
        (ErrorKind::UnknownPackage, "there is no package \"NO\" (line 2, column 3)")
    );
}

#[test]
fn printing_then_reading_is_the_identity() {
    let mut random = fastrand::Rng::with_seed(1);
    let environment = acl2::Environment::builder().build().unwrap();
    for _ in 0..20_000 {
        let byte = |_| {
            if random.u8(..4) == 0 {
                random.u8(..)
            } else {
                *random.choice(b"019+-./EA_^#:|\\a ").unwrap()
            }
        };
        let bytes: Vec<_> = (0..4).map(byte).collect();
        let bytes = &bytes[..random.usize(..5)];
        let symbol = environment
            .intern(random.choice(["ACL2", "KEYWORD", "COMMON-LISP", "ACL2-PC"]).unwrap(), bytes)
            .unwrap();
        let value =
            Value::cons(Value::character(random.u8(..)), Value::cons(Value::string(bytes), symbol));
        assert_eq!(read(&value.to_string()), value);
    }
}

#[test]
fn the_order_is_total_and_agrees_with_equality_and_hashing() {
    let mut generator = Generator::new(2);
    let mut values: Vec<_> = (0..100).flat_map(|_| generator.arguments(3)).collect();
    values.extend(values.clone().iter().map(|value| read(&value.to_string())));
    values.sort();
    let hasher = RandomState::new();
    for (index, low) in values.iter().enumerate() {
        for high in &values[index..] {
            let order = low.cmp(high);
            assert!(order != Ordering::Greater && high.cmp(low) == order.reverse());
            assert_eq!(order.is_eq(), low == high);
            assert!(low != high || hasher.hash_one(low) == hasher.hash_one(high));
        }
    }
}

#[test]
fn each_test_holds_of_its_own_kinds_of_value() {
    let big = "340282366920938463463374607431768211456";
    let all = format!(r#"(nil t :k a #\a "s" -1 {big} 1/2 #c(1 2) (1 2) (1 . 2))"#);
    let holds_of = |test: fn(&Value) -> bool| -> Value {
        read(&all).iter().filter(|value| test(value)).cloned().collect()
    };
    assert_eq!(holds_of(Value::is_cons), read("((1 2) (1 . 2))"));
    assert_eq!(holds_of(Value::is_atom).iter().count(), 10);
    assert_eq!(holds_of(Value::is_true_list), read("(nil (1 2))"));
    assert_eq!(holds_of(Value::is_symbol), read("(nil t :k a)"));
    assert_eq!(holds_of(Value::is_keyword), read("(:k)"));
    assert_eq!(holds_of(Value::is_boolean), read("(nil t)"));
    assert_eq!(holds_of(Value::is_character), read(r"(#\a)"));
    assert_eq!(holds_of(Value::is_string), read(r#"("s")"#));
    assert_eq!(holds_of(Value::is_integer), read(&format!("(-1 {big})")));
    assert_eq!(holds_of(Value::is_rational), read(&format!("(-1 {big} 1/2)")));
    assert_eq!(holds_of(Value::is_number), read(&format!("(-1 {big} 1/2 #c(1 2))")));
}

#[test]
fn accessors_give_the_contents_or_none() {
    assert_eq!(read("(1 . 2)").as_cons(), Some((&1.into(), &2.into())));
    assert_eq!(read("nil").as_cons(), None);
    assert_eq!(read(":k").as_symbol().map(Symbol::name), Some(&b"K"[..]));
    assert_eq!(["t", "nil", "1"].map(|it| read(it).as_bool()), [Some(true), Some(false), None]);
    assert_eq!([r"#\a", "97"].map(|it| read(it).as_character()), [Some(b'a'), None]);
    assert_eq!(read("-1/2").as_ratio(), Some(&BigRational::new((-1).into(), 2.into())));
    assert_eq!(read("2").as_ratio(), None);

    let greatest = Value::from(u64::MAX);
    assert_eq!((greatest.as_u64(), greatest.as_i64()), (Some(u64::MAX), None));
    let least = Value::from(i64::MIN);
    assert_eq!((least.as_u64(), least.as_i64()), (None, Some(i64::MIN)));
    assert_eq!(Value::from(i128::MIN).as_i128(), Some(i128::MIN));
    assert_eq!(Value::from(u128::MAX).as_i128(), None);

    // Short strings and long ones are stored differently.
    for text in ["", "né", "a string of more than sixteen bytes"] {
        let string = Value::from(text);
        assert_eq!(string.as_bytes(), Some(text.as_bytes()));
        assert_eq!(string.as_str(), Some(text));
    }
    assert_eq!(Value::string([0xFF]).as_str(), None);
    assert_eq!(read("a").as_bytes(), None);
}
