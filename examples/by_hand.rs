//! Builds an environment at run time, with no macro: a polynomial in Horner's form.

use acl2::{Environment, Term};

fn main() -> Result<(), acl2::Error> {
    let plus = "binary-+".parse()?;
    let times = "binary-*".parse()?;
    let x = "x".parse()?;
    let body = [2, -6, 2, -1].into_iter().fold(Term::constant(0), |higher, coefficient| {
        let shifted = Term::call(times, [Term::variable(x), higher]);
        Term::call(plus, [Term::constant(coefficient), shifted])
    });
    let environment = Environment::builder().function("polynomial".parse()?, [x], body).build()?;

    for point in ["3", "1/2", "#c(0 1)"] {
        println!("at {point} it is {}", environment.call("polynomial", &[point.parse()?])?);
    }
    Ok(())
}
