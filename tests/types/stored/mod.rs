//! A book's types through `serde`: what is written now, and what a release has written.

mod record;

use acl2::Value;
use record::{Record, released, with_all_maps};

const JSON: &str = concat!(
    r#"{"integers":[0,-5,18446744073709551615,"18446744073709551616",-9223372036854775808,"#,
    r#""-1180591620717411303424"],"share":[-1,2],"wide":633825300114114700748351602688,"#,
    r#""limit":7,"naturals":[0,9],"scores":[["a",-3]],"by_size":{"Small":1},"#,
    r#""by_number":{"-4":"b","18446744073709551616":"c"},"by_place":[[{"x":-1,"y":2},3]],"#,
    r#""amount":{"Number":12}}"#
);

#[test]
fn json_has_ordinary_numbers_and_any_map() {
    assert_eq!(serde_json::to_string(&with_all_maps()).unwrap(), JSON);
    assert_eq!(serde_json::from_str::<Record>(JSON).unwrap(), with_all_maps());
    let without_limit = serde_json::from_str::<Record>(&JSON.replace(r#""limit":7,"#, ""));
    assert_eq!(without_limit.unwrap(), Record { limit: None, ..with_all_maps() });
}

#[test]
fn a_number_that_is_not_of_its_type_is_refused() {
    for (right, wrong, cause) in [
        (r#""limit":7"#, r#""limit":-7"#, "cannot be negative"),
        (r#""limit":7"#, r#""limit":7.5"#, "an integer of at most 64 bits"),
        (r#""limit":7"#, r#""limit":18446744073709551617"#, "an integer of at most 64 bits"),
        (r#""limit":7"#, r#""limit":"seven""#, "a string of decimal digits"),
        ("[-1,2]", "[-1,0]", "a denominator cannot be 0"),
    ] {
        let error = serde_json::from_str::<Record>(&JSON.replace(right, wrong)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn the_json_of_the_release_still_reads() {
    let stored = include_str!("record.json");
    assert!(stored.contains("[-1,[5]]"));
    assert_eq!(serde_json::from_str::<Record>(stored).unwrap(), released());
}

#[test]
fn binary_formats_and_values_are_as_in_the_release() {
    let stored = include_bytes!("record.bincode");
    let settings = bincode::config::standard();
    assert_eq!(bincode::serde::encode_to_vec(with_all_maps(), settings).unwrap(), stored);
    let (read, _) = bincode::serde::decode_from_slice::<Record, _>(stored, settings).unwrap();
    assert_eq!(read, with_all_maps());

    let stored: Value = include_str!("record.value").parse().unwrap();
    assert_eq!(acl2::to_value(&with_all_maps()).unwrap(), stored);
    assert_eq!(acl2::from_value::<Record>(&stored).unwrap(), with_all_maps());
}
