//! Runs code that the passes got wrong. Only the address sanitizer or valgrind can see all that
//! this test looks for, so `scripts/fuzz` and `scripts/valgrind` run it too.

use crate::base::Result;
use crate::engine::Machine;
use crate::heap::Value;
use crate::ir::planted::{Fault, with_faults};
use crate::program::{Function, Program};

/// Large numbers and lists go through joins, loops, views, wide calls and several results. `main`
/// gives `(2^n + 1 . 3n)` for an `n` above 0.
const FUNCTIONS: &str = "(
  (:function powers (n) :class :verified
   :body (if (posp n) (cons (ash '1 n) (powers (binary-+ '-1 n))) 'nil))
  (:function largest (l best) :class :verified
   :body (if (consp l) (largest (cdr l) (if (< best (car l)) (car l) best)) best))
  (:function split (l) :class :verified :outputs (nil nil)
   :body (if (consp l)
             ((lambda (mv l)
                ((lambda (a b l) (cons (cons (car l) b) (cons a 'nil)))
                 (mv-nth '0 mv) (mv-nth '1 mv) l))
              (split (cdr l)) l)
           (cons 'nil (cons 'nil 'nil))))
  (:function rotate (n a b c d e f g h i) :class :verified
   :body (if (posp n) (rotate (binary-+ '-1 n) b c d e f g h i a) (largest a '0)))
  (:function main (n) :class :verified
   :body ((lambda (l n)
            ((lambda (x parts l n)
               (cons (if (equal (binary-* x x) (ash '1 (binary-* '2 n))) (binary-+ '1 x) 'wrong)
                     (len (binary-append (car parts) (binary-append (car (cdr parts))
                                                                    (binary-append l l))))))
             ((lambda (y z) (if (< y z) z y))
              (rotate '9 l 'nil (cdr l) l l l l l (cons n l)) (ash '1 (binary-+ '-1 n)))
             (mv-list '2 (split l)) l n))
          (powers n) n)))";

fn run_main(n: u8) -> Result<Value> {
    let mut program = Program::default();
    let mut main = None;
    for form in &FUNCTIONS.parse::<Value>().unwrap() {
        main = Some(program.define(Function::from_form(form).unwrap()));
    }
    let machine = Machine::new(program);
    let _memory = crate::base::memory::Ceiling::start(1 << 20);
    let _steps = crate::base::budget::OpenAccount::start(Some(100_000), None, None, None);
    machine.call(main.unwrap(), &[n.into()])
}

#[test]
fn a_pass_that_goes_wrong_gives_an_error_or_a_wrong_value() {
    let right = Value::cons((num_bigint::BigInt::from(1) << 140) + 1, 420);
    assert_eq!(run_main(140).unwrap(), right);
    for fault in [Fault::Type, Fault::Size, Fault::Ownership, Fault::Lifetime] {
        let mut refused = 0;
        let mut run = 0;
        for seed in 0..150 {
            match with_faults(fault, seed, || run_main(140)) {
                Ok(value) => {
                    // Printing reads all of the value.
                    let printed = value.to_string();
                    if !printed.is_empty() {
                        run += 1;
                    }
                }
                Err(error) => {
                    if error.to_string().contains("report this bug") {
                        refused += 1;
                    }
                }
            }
        }
        // A wrong type need not make the code unsound.
        if fault != Fault::Type {
            assert!(refused > 10, "{fault:?}: {refused} were refused");
        }
        // A frame that is too small always makes the code unsound.
        if fault != Fault::Size {
            assert!(run > 10, "{fault:?}: {run} were run");
        }
    }
}
