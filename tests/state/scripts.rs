//! Seeded steps for the functions of `talk.lisp`.

use acl2::Value;
use fastrand::Rng;

const ATOMS: [&str; 12] = [
    r#""text""#,
    "\"two\nlines\"",
    "\"a \\\" and\nmore\"",
    r"#\a",
    r"#\Newline",
    "word",
    "|odd\nname|",
    ":key",
    "12",
    "-1/2",
    "#c(1 2)",
    r#""""#,
];
const BLANKS: [&str; 8] = [" ", "  ", "\n", " \r\n", "\t", "\x0c", " ; note\n", " #|note|# "];
const TEMPLATES: [&str; 6] = ["~x0", "a~%b ~x0 c", "~y0", "~f0~|rest", "~x0.~%", "one\ntwo ~x0"];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn object(rng: &mut Rng) -> String {
    match rng.u8(..5) {
        0 => format!("({} {})", object(rng), object(rng)),
        1 => format!("(list {})", "several words ".repeat(rng.usize(..12))),
        _ => pick(rng, &ATOMS).into(),
    }
}

/// The text of a step that writes.
pub fn writing(rng: &mut Rng) -> String {
    match rng.u8(..10) {
        0 | 1 => format!("(:princ {})", pick(rng, &ATOMS)),
        2 => format!("(:prin1 {})", pick(rng, &ATOMS)),
        3 => "(:newline)".into(),
        4 => format!("(:object (list {} \"a\"))", rng.u8(..)),
        5 => format!("(:ppr {})", object(rng)),
        6 => "(:finish)".into(),
        7 => format!("(:fms \"{}\" {})", pick(rng, &TEMPLATES), object(rng)),
        _ => format!("(:fmt1 \"{}\" {})", pick(rng, &TEMPLATES), object(rng)),
    }
}

pub fn writings(rng: &mut Rng) -> Value {
    (0..20).map(|_| writing(rng).parse::<Value>().unwrap()).collect()
}

/// A text, and steps that read some objects of it and then all the rest.
pub fn reading(rng: &mut Rng) -> (String, Value) {
    // The objects then lie across the end of a buffer.
    let mut text = " ".repeat(if rng.bool() { 0 } else { (1 << 14) - rng.usize(..40) });
    let mut steps = String::new();
    for _ in 0..rng.usize(1..5) {
        let object = pick(rng, &["", "", "'", "#+acl2 ", "#-acl2 gone "]).to_owned() + &object(rng);
        text += &object;
        if !object.ends_with([')', '"']) || rng.bool() {
            text += pick(rng, &BLANKS);
        }
        steps += pick(rng, &[" :object", " :object :peek", " :skip :peek"]);
    }
    text += pick(rng, &["", "more", " more", "\n\n"]);
    (text, format!("({steps} :character :rest)").parse().unwrap())
}
