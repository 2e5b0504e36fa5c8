//! The call of a Rust function that stands for a constrained ACL2 function.

use super::Context;
use crate::base::stack::HiddenFrame;
use crate::base::{Error, ErrorKind, Result, Symbol, budget, deep_within_budget, panics};
use crate::data::syntax::Abbreviated;
use crate::heap::{Obj, Value};

pub(super) fn call(context: &mut Context, name: &Obj, arguments: &Obj) -> Result<Value> {
    let program = context.program();
    let name = name.as_symbol().unwrap_or(Symbol::NIL);
    let arguments: Vec<_> = arguments.iter().map(|argument| argument.clone().share()).collect();
    let function = program
        .find(name)
        .map(|id| &program[id])
        .filter(|function| function.formals.len() == arguments.len());
    let Some((function, callback)) = function.zip(program.callbacks.get(&name)) else {
        return Err(Error::new(
            ErrorKind::NonExecutable,
            format!("nothing is attached to {name} in this environment"),
        ));
    };
    let state = context.state();
    // The callback may print too.
    state.channels.console.flush()?;
    // The callback may call ACL2 again, through many frames of ours and the user's.
    let _frames = HiddenFrame::<2048>::enter();
    let result = deep_within_budget(|| panics::hold(|| callback.call(&arguments, state)))?;
    // It may have taken any time.
    budget::raise_alarm();
    match function.outputs.len() {
        count @ 2.. if !result.is_true_list() || result.iter().count() != count => {
            let message = format!(
                "{name} has {count} results, but its callback gave {}",
                Abbreviated(&result)
            );
            Err(Error::new(ErrorKind::Conversion, message))
        }
        _ => Ok(result),
    }
}
