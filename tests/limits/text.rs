//! Names and strings stay text in the generated Rust. `live.rs` has the same for ACL2's input.

use acl2::Value;

macro_rules! hostile {
    ($($engine:ident)*) => {$(
        #[deny(warnings)]
        mod $engine {
            acl2::include_acl2!("tests/data/odd {name}.lisp", engine = $engine);
        }
    )*};
}

hostile!(evaluator native);

#[test]
fn names_and_strings_reach_the_program_unchanged() {
    crate::capped(100, || {
        let text = Value::string("\"# */ }\n```\n compile_error!(\"\u{202E}\");");
        assert_eq!(evaluator::x7d_x3b_x22_x0a_star_slash(1).unwrap(), text);
        assert_eq!(native::x7d_x3b_x22_x0a_star_slash(1).unwrap(), text);
    });
}
