//! Calls one function from several threads, and stops a call that would not end in time.

use std::thread;
use std::time::Duration;

use acl2::{Budget, Cancel};

mod collatz {
    acl2::acl2! {
        (defun steps (n so-far)
          (declare (xargs :mode :program))
          (cond ((eql n 1) so-far)
                ((evenp n) (steps (floor n 2) (1+ so-far)))
                (t (steps (1+ (* 3 n)) (1+ so-far)))))
    }
}

fn main() {
    let cancel = Cancel::new();
    let budget = &Budget::new().cancelled_by(&cancel);
    thread::scope(|scope| {
        for n in [27, 837_799, -5] {
            scope.spawn(move || match budget.run(|| collatz::steps(n, 0)) {
                Ok(steps) => println!("{n} reaches 1 in {steps} steps"),
                Err(error) => println!("{n}: {error}"),
            });
        }
        thread::sleep(Duration::from_millis(200));
        cancel.cancel();
    });
}
