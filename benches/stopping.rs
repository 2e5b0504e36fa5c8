//! How soon a deadline or a `Cancel` stops a loop of each built-in, on arguments of 100 MB.
//!
//! `cargo bench --bench stopping [-- NAME...]`. It prints the latest loops, and
//! fails if any call stops more than a quarter of a second late.

use std::time::{Duration, Instant};
use std::{env, thread};

use acl2::{BigInt, Budget, Cancel, Environment, Error, State, Symbol, Term, Value, with_output};
use acl2_runtime::internals::Builtin;

const BYTES: usize = 100_000_000;
const CONSES: usize = BYTES / 24;
/// When the deadline or the `Cancel` comes.
const WAIT: Duration = Duration::from_millis(20);
const LATEST: Duration = Duration::from_millis(250);

macro_rules! loops {
    ($($engine:ident)*) => {$(
        mod $engine {
            acl2::include_acl2!("benches/stopping.lisp", engine = $engine, acl2_version = "8.7");
        }
    )*};
}

loops!(evaluator native);

/// The large arguments, and then some small ones, each with what it is.
fn arguments() -> Vec<(&'static str, Value)> {
    let read = |text: &str| text.parse::<Value>().expect("it is well-formed");
    let header = read(&format!("(:header :dimensions ({CONSES}) :maximum-length {BYTES})"));
    let pairs = (0..CONSES / 2).map(|key| Value::cons(key * 7919 % CONSES, 1));
    let ones = |bytes: usize| Value::from((BigInt::from(3) << (8 * bytes)) - 1);
    vec![
        ("a list", Value::list(0..CONSES)),
        ("an equal list", Value::list(0..CONSES)),
        ("an array", Value::list(pairs.chain([header]))),
        ("a string", Value::string(vec![b'a'; BYTES])),
        ("an integer", ones(BYTES)),
        // Arithmetic on these is short enough to be allowed by default.
        ("an integer of 1 MB", ones(1_000_000)),
        ("an integer of 10 kB", ones(10_000)),
        ("a count", (CONSES * 10).into()),
        ("10", 10.into()),
        ("LIST", read("list")),
    ]
}

/// An environment whose function `again` calls a built-in for ever.
fn endless(builtin: Builtin) -> Result<Environment, Error> {
    let again = "again".parse()?;
    let formals: Vec<Symbol> =
        (0..builtin.arity()).map(|place| format!("x{place}").parse()).collect::<Result<_, _>>()?;
    let variables = || formals.iter().copied().map(Term::variable);
    // The result is passed on, so that the call is not left out.
    let result = Term::call(builtin.name(), variables());
    let body = Term::call(again, variables().chain([result]));
    let all = formals.iter().copied().chain(["result".parse()?]);
    Environment::builder().function(again, all, body).build()
}

#[derive(Clone, Copy, Debug)]
enum Stop {
    Deadline,
    Cancel,
}

/// How long after the stop `call` returns.
fn lateness(stop: Stop, call: impl FnOnce() -> Result<Value, Error>) -> Duration {
    let cancel = Cancel::new();
    // The steps allow arithmetic of any size.
    let budget = Budget::new().memory(8 << 30).steps(1 << 60);
    let budget = match stop {
        Stop::Deadline => budget.time(WAIT),
        Stop::Cancel => budget.cancelled_by(&cancel),
    };
    let start = Instant::now();
    let timer = thread::spawn(move || {
        thread::sleep(WAIT);
        cancel.cancel();
        Instant::now()
    });
    drop(with_output(std::io::sink(), || budget.run(call)));
    let end = Instant::now();
    match stop {
        Stop::Deadline => end.saturating_duration_since(start + WAIT),
        Stop::Cancel if end < start + WAIT => Duration::ZERO,
        Stop::Cancel => end.saturating_duration_since(timer.join().expect("it does not panic")),
    }
}

/// The same, but one that seems late is tried again, since the machine may have been busy.
fn least_lateness(stop: Stop, mut call: impl FnMut() -> Result<Value, Error>) -> Duration {
    let mut least = lateness(stop, &mut call);
    for _ in 0..2 {
        if least > LATEST / 2 {
            least = least.min(lateness(stop, &mut call));
        }
    }
    least
}

/// The ways to choose the first three arguments on which the built-in takes long.
fn slow_choices(builtin: Builtin, arguments: &[(&str, Value)]) -> Result<Vec<Vec<usize>>, Error> {
    let environment = Environment::builder().build()?;
    let count = arguments.len();
    let mut slow = Vec::new();
    for number in 0..count.pow(builtin.arity().min(3) as u32) {
        let digit = |place: usize| number / count.pow(place.min(2) as u32) % count;
        let choice: Vec<_> = (0..builtin.arity()).map(digit).collect();
        // A sample of the ways to choose three is enough.
        if choice.len() > 2 && number % 7 != 0 && builtin != Builtin::ModExpt {
            continue;
        }
        let values: Vec<_> = choice.iter().map(|&place| arguments[place].1.clone()).collect();
        let start = Instant::now();
        let call = || environment.call(&builtin.name().to_string(), &values);
        let budget = Budget::new().memory(8 << 30).steps(5000);
        let result = with_output(std::io::sink(), || budget.run(call)).0;
        if result.is_err_and(|error| error.kind() == acl2::ErrorKind::StepLimit)
            || start.elapsed() > Duration::from_micros(100)
        {
            slow.push(choice);
        }
    }
    Ok(slow)
}

fn main() -> Result<(), Error> {
    let wanted: Vec<_> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted =
        |name: &str| wanted.is_empty() || wanted.iter().any(|it| it.eq_ignore_ascii_case(name));
    let arguments = arguments();
    let mut rows = Vec::new();
    let mut record = |late: Duration, what: String| {
        if late > LATEST {
            eprintln!("{what}: {late:.0?}");
        }
        rows.push((late, what));
    };
    for builtin in Builtin::all().filter(|builtin| !builtin.is_internal()) {
        let name = builtin.name().to_string();
        if !is_wanted(&name) {
            continue;
        }
        let environment = endless(builtin)?;
        let choices = slow_choices(builtin, &arguments)?;
        // Most choices differ only in an argument that does not matter.
        let stride = choices.len().div_ceil(if wanted.is_empty() { 12 } else { 1000 }).max(1);
        for (number, choice) in choices.iter().step_by(stride).enumerate() {
            let mut values: Vec<_> = choice.iter().map(|&at| arguments[at].1.clone()).collect();
            values.push(Value::NIL);
            let names: Vec<_> = choice.iter().map(|&at| arguments[at].0).collect();
            let stop = [Stop::Cancel, Stop::Deadline][number % 2];
            let late = least_lateness(stop, || environment.call("again", &values));
            record(late, format!("`{name}` on {}, by a {stop:?}", names.join(", ")));
        }
    }
    let values = [0, 1, 3, 4].map(|at| arguments[at].1.clone());
    for (engine, environment) in
        [("evaluator", &evaluator::ENVIRONMENT), ("native", &native::ENVIRONMENT)]
    {
        for function in environment.functions().map(|it| it.name().to_string()) {
            let Some(name) = function.strip_prefix("LOOP-").filter(|it| is_wanted(it)) else {
                continue;
            };
            for stop in [Stop::Deadline, Stop::Cancel] {
                let late = least_lateness(stop, || environment.call(&function, &values));
                record(late, format!("{name} in the {engine} engine, by a {stop:?}"));
            }
        }
    }
    let files = [vec![b'7'; 5_000_000], [b"(", &b"a ".repeat(BYTES / 2)[..]].concat()];
    for (contents, what) in
        files.iter().zip(["a number of 5 MB", "a list"]).filter(|_| is_wanted("read-object"))
    {
        for stop in [Stop::Deadline, Stop::Cancel] {
            let mut states = [(); 3].map(|()| State::new().with_file("in", contents.clone()));
            let mut states = states.iter_mut();
            let read = || evaluator::read_one(states.next().expect("there is one for each try"));
            record(least_lateness(stop, read), format!("`READ-OBJECT` on {what}, by a {stop:?}"));
        }
    }

    rows.sort_by_key(|&(late, _)| std::cmp::Reverse(late));
    println!("| the latest of {} loops | ms late |\n|---|--:|", rows.len());
    for (late, what) in rows.iter().take(8) {
        println!("| {what} | {} |", late.as_millis());
    }
    println!("| the median | {} |", rows[rows.len() / 2].0.as_millis());
    assert!(rows[0].0 <= LATEST, "some stopped too late");
    Ok(())
}
