//! Bare tokens with Rust's comments among them, and with the variables of `macro_rules!`.

macro_rules! keyed {
    ($engine:ident, $v:ident, $n:literal, $($item:tt)*) => {
        acl2::acl2! {
            engine = $engine,
            (defun k-$v (x) x)
            (defun $v-list () (quote (k-$v $v-k a$v-$n :$v -$n k- $v -k (pairlis$) $($item)*; Done.
            )))
            (defun commented ()
              ; A comment goes on after $v and ends with its line.
              (list
                $(
                  $n (quote $item) ; So does this one.
                )*))
        }
    };
}

macro_rules! forward {
    ($engine:ident, $($name:tt)*) => { acl2::acl2! { engine = $engine, (defun $($name)* () 1) } };
}

macro_rules! through_another {
    ($engine:ident, $v:ident) => {
        forward! { $engine, k-$v }
    };
}

macro_rules! in_engine {
    ($engine:ident) => {
        mod $engine {
            #[test]
            fn a_variable_is_part_of_the_symbol_that_it_touches() {
                keyed!($engine, one, 2, p q);
                assert_eq!(k_one(5).unwrap(), 5.into());
                assert_eq!(
                    one_list().unwrap().to_string(),
                    "(K-ONE ONE-K AONE-2 :ONE -2 K- ONE -K (PAIRLIS$) P Q)"
                );
                assert_eq!(commented().unwrap().to_string(), "(2 P 2 Q)");
            }

            #[test]
            fn a_joined_symbol_may_pass_through_another_macro() {
                through_another!($engine, two);
                assert_eq!(k_two().unwrap(), 1.into());
            }

            #[test]
            fn a_dollar_that_is_no_variable_stays_in_its_symbol() {
                acl2::acl2! { engine = $engine, (defun f () (quote (a$inline a$ inline))) }
                assert_eq!(f().unwrap().to_string(), "(A$INLINE A$ INLINE)");
            }

            #[test]
            fn comments_that_acl2_could_not_take_for_code_are_dropped() {
                acl2::acl2! {
                    engine = $engine,
                    (defun g (a /* first */ b) (cons a b))
                    // (defun f () 0)
                    (defun f (a b) ; See https://acl2.org.
                      /// It's a doc comment.
                      //! So is this.
                      (declare (ignorable b))
                      (list a /* b /* nested */ */ "/* text */" // b
                            a))
                    /* The end. */
                }
                assert_eq!(g(1, 2).unwrap().to_string(), "(1 . 2)");
                assert_eq!(f(1, 2).unwrap().to_string(), r#"(1 "/* text */" 1)"#);
            }
        }
    };
}

in_engine!(evaluator);
in_engine!(native);
