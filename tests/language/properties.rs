//! Seeded properties.

use std::fs;

use acl2::{BigInt, BigRational, Environment, Value};
use acl2_oracle::{fuzz, repository};
use fastrand::Rng;

/// `num-rational` rounds a half away from zero.
fn nearest_even(x: &BigRational) -> BigRational {
    let two = BigInt::from(2);
    if *x.denom() == two { (x / &two).round() * two } else { x.round() }
}

#[test]
fn arithmetic_agrees_with_num_rational() {
    let mut random = Rng::with_seed(7);
    let mut integer = || {
        let bits = [0, 3, 31, 32, 62, 63, 64, 127, 128, 256, 700][random.usize(..11)];
        ((BigInt::from(random.u8(1..3)) << bits) + random.i8(-2..3))
            * if random.bool() { 1 } else { -1 }
    };
    let mut rational = |is_integer: bool| {
        let denominator = Some(integer()).filter(|n| !is_integer && *n != BigInt::ZERO);
        BigRational::new(integer(), denominator.unwrap_or(1.into()))
    };
    let environment = Environment::builder().build().unwrap();
    for round in 0..2000 {
        let x = rational(round % 3 > 0);
        let y = rational(round % 5 > 0);
        let mut expected = vec![
            ("binary-+", Value::from(&x + &y)),
            ("binary-*", (&x * &y).into()),
            ("<", (x < y).into()),
        ];
        if *y.numer() != BigInt::ZERO {
            let quotient = &x / &y;
            expected.extend(
                [
                    ("floor", quotient.floor()),
                    ("ceiling", quotient.ceil()),
                    ("truncate", quotient.trunc()),
                    ("round", nearest_even(&quotient)),
                ]
                .map(|(name, n)| (name, n.into())),
            );
            expected
                .extend([("mod", (&x - quotient.floor() * &y).into()), ("rem", (&x % &y).into())]);
            assert_eq!(environment.call("unary-/", &[(&y).into()]).unwrap(), y.recip().into());
        }
        for (name, value) in expected {
            assert_eq!(
                environment.call(name, &[(&x).into(), (&y).into()]).unwrap(),
                value,
                "({name} {x} {y})"
            );
        }
    }
}

#[test]
fn the_evaluator_agrees_with_a_walk_over_the_terms() {
    let mut random = Rng::with_seed(7);
    let bytes = |_| (0..400).map(|_| random.u8(..)).collect::<Vec<_>>();
    assert!((0..500).map(bytes).filter(|bytes| fuzz::evaluator(bytes)).count() > 200);
}

/// A short run of the other fuzz targets, on samples in which one word stands for another.
#[test]
fn samples_with_a_wrong_word_are_refused_or_run() {
    let read = |path| fs::read_to_string(repository(path)).unwrap();
    let source = read("tests/exports/sample.lisp");
    let export = read("tests/exports/format-2.lsp");
    let forms = &export[export.find("(:package").unwrap()..export.rfind("(:end").unwrap()];
    // The rest needs a community book.
    let source = read("tests/exports/sample.acl2") + &source[..source.find("(defun-nx").unwrap()];
    let with_types = read("tests/exports/format-5.lsp");
    let types =
        &with_types[with_types.find("(:function ").unwrap()..with_types.rfind("(:end").unwrap()];
    let mut random = Rng::with_seed(7);
    let as_export = fuzz::export as fn(&[u8]) -> bool;
    for (property, sample) in [(as_export, forms), (fuzz::checker, &source), (as_export, types)] {
        let words: Vec<_> = sample.split(' ').collect();
        let plain: Vec<_> = (0..words.len())
            .filter(|&at| !words[at].is_empty() && !words[at].contains(['(', ')', '"']))
            .collect();
        let mut accepted = 0;
        for _ in 0..40 {
            let mut words = words.clone();
            let [from, to] = [(); 2].map(|()| plain[random.usize(..plain.len())]);
            words[to] = words[from];
            let text = words.join(" ");
            assert!(fuzz::reader(text.as_bytes()), "{text}");
            accepted += usize::from(property(text.as_bytes()));
        }
        assert!((1..40).contains(&accepted), "{accepted} of 40 were accepted");
    }
}

/// ACL2 refuses the first three, and reads the last as this says.
#[test]
fn a_label_cannot_take_a_comma_out_of_its_backquote() {
    for text in ["(`(#1=,b) #1#)", "`(#1=(a ,b) ,'#1#)", "(`(#1=(,@b)) '(c . #1#))"] {
        let error = text.parse::<Value>().unwrap_err().to_string();
        assert!(error.contains("takes a comma out of its backquote"), "{error}");
    }
    let twice: Value = "`(#1=,b #1#)".parse().unwrap();
    assert_eq!(twice, "(cons b (cons b 'nil))".parse().unwrap());
}
