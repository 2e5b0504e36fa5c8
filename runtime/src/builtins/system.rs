//! The built-ins that ask the operating system about whole files, the environment and the time.

use std::time::{Duration, SystemTime};

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Context, expect};
use crate::base::{Error, ErrorKind, Result, budget};
use crate::data::number::{self, division};
use crate::data::serialized;
use crate::heap::Obj;
use crate::state::files::{Stamp, name_of};

/// Lisp counts its dates from 1900, which began this long before 1970.
const SECONDS_BEFORE_1970: i128 = 2_208_988_800;
const MICROSECONDS: i64 = 1_000_000;

/// A piece of a file. With no `count`, it is all from `start` on.
pub fn read_file(
    cx: &mut Context,
    file: &Obj,
    start: &Obj,
    count: &Obj,
) -> Result<Option<Vec<u8>>> {
    let natural = |n: &Obj| {
        if !number::is_natural(n) {
            return Err(expect::misfit(n, "a natural number"));
        }
        Ok(n.as_i128().and_then(|n| n.try_into().ok()).unwrap_or(u64::MAX))
    };
    let count = if count.is_nil() { u64::MAX } else { natural(count)? };
    let path = expect::path(cx, file)?;
    cx.state().files.read_piece(&path, natural(start)?, count)
}

pub fn read_serialized(cx: &mut Context, file: &Obj) -> Result<Obj> {
    let path = expect::path(cx, file)?;
    let contents = cx.state().files.read_whole(&path)?;
    serialized::decode(&contents.bytes, cx.packages()).map_err(|error| match error.kind() {
        kind @ (ErrorKind::Syntax | ErrorKind::UnknownPackage) => {
            let path = path.display();
            Error::new(kind, format!("cannot read {path} as a serialized object: {error}"))
        }
        _ => error,
    })
}

pub fn write_serialized(cx: &mut Context, file: &Obj, object: &Obj) -> Result<()> {
    let path = expect::path(cx, file)?;
    let bytes = serialized::encode(&object.clone().share())?;
    cx.state().files.write_whole(&path, &bytes)
}

pub fn stamp(cx: &mut Context, file: &Obj) -> Result<Option<Stamp>> {
    let path = expect::path(cx, file)?;
    cx.state().files.stamp(&path)
}

pub fn date_of(stamp: Stamp) -> Obj {
    let age = stamp.modified.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
    (SECONDS_BEFORE_1970 + i128::from(age.as_secs())).into()
}

/// The name of a directory ends in a slash.
pub fn canonical_name(
    cx: &mut Context,
    file: &Obj,
    wants_directory: &Obj,
) -> Result<Option<Vec<u8>>> {
    if file.as_string().is_none() {
        return Ok(None);
    }
    let path = expect::path(cx, file)?;
    let Some((path, is_directory)) = cx.state().files.canonical(&path)? else {
        return Ok(None);
    };
    if !is_directory && !wants_directory.is_nil() {
        return Ok(None);
    }
    let path = if is_directory { path.join("") } else { path };
    Ok(Some(name_of(&path)))
}

pub fn set_variable(cx: &mut Context, name: &Obj, value: &Obj) {
    if name.as_string().and(value.as_string()).is_some() {
        cx.state().surroundings.set_variable(name.clone().share(), value.clone().share());
    }
}

pub fn random(cx: &mut Context, limit: &Obj) -> Result<Obj> {
    if !number::is_positive_integer(limit) {
        return Err(expect::misfit(limit, "a positive integer"));
    }
    number::cost::pass(limit)?;
    let limit = number::int(limit).big();
    budget::work((limit.bits() / 64) as usize);
    Ok(BigInt::from(cx.state().surroundings.random_below(limit.magnitude())).into())
}

pub fn seconds(time: Duration) -> Obj {
    Obj::ratio(BigRational::new(time.as_micros().into(), MICROSECONDS.into()))
}

pub fn sleep(cx: &mut Context, seconds: &Obj) -> Result<()> {
    if !number::is_rational(seconds) || number::is_negative(seconds) {
        return Err(expect::misfit(seconds, "a number of seconds"));
    }
    let scaled = number::multiply(seconds, &MICROSECONDS.into())?;
    let microseconds = number::wide_count(&division::floor(&scaled, &Obj::small(1))?);
    cx.state().channels.console.flush()?;
    cx.state().surroundings.sleep(Duration::from_micros(microseconds))
}
