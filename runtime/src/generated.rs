//! What the macros' output calls. Nothing here is stable.

use crate::context::Limits;
use crate::internals::FunctionId;
use crate::{Environment, Result, Value};

/// The environment in an image, which is decoded when it is first needed.
pub const fn environment(image: &'static [u8]) -> Environment {
    Environment::from_image(image)
}

/// Calls the function at `index`, which has `N` results.
pub fn call<const N: usize>(
    environment: &Environment,
    index: usize,
    arguments: &[Value],
) -> Result<[Value; N]> {
    let mut results = [Value::NIL; N];
    let mut places = results.iter_mut();
    environment.machine().run(FunctionId(index), arguments, Limits::default(), &mut |result| {
        if let Some(place) = places.next() {
            *place = result.share();
        }
    })?;
    Ok(results)
}
