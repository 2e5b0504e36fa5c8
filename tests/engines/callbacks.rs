//! The option `attach`.

use std::num::ParseIntError;
use std::panic::{AssertUnwindSafe, catch_unwind};

use acl2::{Budget, Error, ErrorKind, Value};

in_engine! {
    guard_checking = t,
    attach = ["parse" => parse, "again" => self::again, "split" => split, "now" => now],
    (defstub parse (text) t)
    (defstub now () t)
    (encapsulate (((again *) => * :formals (n) :guard (integerp n)) ((split *) => (mv * *))))
    (defstobj log (entries :type (array integer (4)) :initially 0))
    (defun parse-all (texts)
      (if (endp texts) (list (now)) (cons (parse (car texts)) (parse-all (cdr texts)))))
    (defun depth (n) (if (eql n 0) 0 (1+ (again n))))
    (defun swapped (x) (mv-let (a b) (split x) (list b a)))
    (defun record (i texts log)
      (declare (xargs :stobjs log))
      (if (endp texts)
          log
        (let ((log (update-entriesi i (parse (car texts)) log)))
          (record (1+ i) (cdr texts) log))))
}

fn parse(text: Value) -> Result<Value, Error> {
    let text = String::try_from(text)?;
    assert!(text != "panic", "as asked");
    text.parse::<i32>().map(Value::from).map_err(Error::custom)
}

fn again(n: Value) -> Result<Value, Error> {
    depth(i64::try_from(n)? - 1)
}

#[allow(clippy::unnecessary_wraps)]
fn split(x: Value) -> Result<Value, Error> {
    Ok(x)
}

#[allow(clippy::unnecessary_wraps)]
fn now() -> Result<Value, Error> {
    Ok(1970.into())
}

#[test]
fn acl2_calls_rust() {
    assert_eq!(parse_all(["1", "-2"]).unwrap(), Value::list([1, -2, 1970]));
    assert_eq!(swapped([1, 2]).unwrap(), Value::list([2, 1]));
    assert_eq!(swapped([1, 2, 3]).unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(depth("no number").unwrap_err().kind(), ErrorKind::GuardViolation);
}

#[test]
fn an_error_comes_back_out() {
    let error = parse_all(["1", "x"]).unwrap_err();
    assert!(error.kind() == ErrorKind::Custom && error.downcast_ref::<ParseIntError>().is_some());
    assert_eq!(
        format!("{error:#}"),
        "invalid digit found in string\n  in PARSE, called by PARSE-ALL"
    );
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs a stack that grows")]
fn rust_calls_acl2_again_within_the_budget_and_on_any_stack() {
    let job = || {
        assert_eq!(depth(2000).unwrap(), 2000.into());
        assert_eq!(
            Budget::new().memory(16 << 20).run(|| depth(-1)).unwrap_err().kind(),
            ErrorKind::MemoryLimit
        );
        assert_eq!(
            Budget::new().steps(1000).run(|| depth(-1)).unwrap_err().kind(),
            ErrorKind::StepLimit
        );
    };
    crate::on_stack_of(256 << 10, job);
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
fn a_panic_unwinds_and_leaves_all_usable() {
    let mut log = Log::default();
    let payload =
        catch_unwind(AssertUnwindSafe(|| record(0, ["1", "panic"], &mut log))).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&"as asked"));
    record(2, ["3"], &mut log).unwrap();
    assert_eq!(log.entries(), Value::list([1, 0, 3, 0]));
}

mod with_stobjs {
    use acl2::{Error, State, Value};

    fn pay(amount: Value, purse: &mut Purse, state: &mut State) -> Result<Value, Error> {
        let before = purse.coins();
        update_coins(i64::try_from(&before)? - i64::try_from(&amount)?, purse)?;
        note(amount, state)?;
        Ok(Value::list([before, purse.coins()]))
    }

    #[allow(clippy::unnecessary_wraps, reason = "a callback returns a `Result`")]
    fn peek(purse: &Purse) -> Result<Value, Error> {
        Ok(purse.coins())
    }

    #[allow(clippy::unnecessary_wraps, reason = "a callback returns a `Result`")]
    fn replace(purse: &mut Purse) -> Result<(), Error> {
        *purse = Purse::default();
        Ok(())
    }

    in_engine! {
        attach = ["pay" => pay, "peek" => peek, "replace-purse" => replace],
        signatures = { pub fn shop(purse: &mut Purse, state: &mut State) -> [i64; 4] = "shop"; },
        r#"
        (defstobj purse (coins :type integer :initially 10))
        (encapsulate (((pay * purse state) => (mv * purse * state))
                      ((peek purse) => *)
                      ((replace-purse purse) => purse)))
        (defun note (x state) (f-put-global 'paid x state))
        (defun shop (purse state)
          (declare (xargs :stobjs (purse state)))
          (mv-let (before purse after state)
            (pay 3 purse state)
            (mv (list before after (peek purse) (@ paid)) purse state)))
        (defun start-again (purse)
          (declare (xargs :stobjs purse))
          (let ((purse (replace-purse purse))) (mv (coins purse) purse)))
        "#
    }

    #[test]
    fn a_callback_reads_updates_and_replaces_stobjs() {
        let mut purse = Purse::default();
        assert_eq!(shop(&mut purse, &mut State::new()).unwrap(), [10, 7, 7, 3]);
        assert_eq!(purse.coins(), 7.into());
        assert_eq!((start_again(&mut purse).unwrap(), purse.coins()), (10.into(), 10.into()));
    }
}
