//! The loop that runs instructions. What each one does is in `instructions.rs`.
//!
//! It checks no register and no address, and so relies on the code being as `verify.rs` requires.
//! It relies on no guard or proof: an instruction looks at the tag of each object that it reads,
//! and the verifier keeps bare floats apart from objects.

#![allow(unsafe_code)]

use std::hint::unreachable_unchecked;
use std::ptr;

use super::code::{Access, Direct, Instruction, Part, Passing, Register, Signature, WIDE};
use super::gate::CodeMaker;
use super::instructions::with_instructions;
use super::linker::Entry;
use super::probe::Probe;
use super::stack::{Frame, Stack, StackWord};
use crate::base::stack::HiddenFrame;
use crate::base::{Error, Result, budget};
use crate::builtins::floats::{self, doubles};
use crate::builtins::{Context, operations};
use crate::data::number::{
    self, add_fixnums, add_owned, bits, division, float, multiply_fixnums, multiply_owned,
    subtract_fixnums, subtract_owned,
};
use crate::heap::stobj::direct;
use crate::heap::{Obj, Value};
use crate::ir::Recognizer;
use crate::program::Builtin;

/// Where the first frame starts: after a register for its result, and the return address.
const FIRST_BASE: Register = 2;

static ZERO: Value = Value::ZERO;

/// Runs a routine, and gives each of its results to `receive`.
#[inline]
pub(crate) fn call(
    entry: &Entry,
    maker: &dyn CodeMaker,
    context: &mut Context,
    arguments: &mut dyn Iterator<Item = &Obj>,
    receive: &mut dyn FnMut(Obj),
    probe: &mut impl Probe,
) -> Result<()> {
    // `apply$` and callbacks recur through here, and the frame of `execute` is large.
    let _frame = HiddenFrame::<1536>::enter();
    let Signature { parameters, result_count } = entry.signature();
    let mut stack = Stack::new(usize::from(FIRST_BASE) + usize::from(entry.size()));
    let from_rust =
        [Instruction::call(0, 0, [0; WIDE], Some((0, FIRST_BASE))), Instruction::Finish {}];
    let frame = stack.bottom().up(FIRST_BASE);
    // SAFETY: the verifier saw that the parameters and the results fit in the frame, which is set
    // up as a call instruction would. Borrowed arguments outlive the run, and a routine that
    // returns owns all its results.
    unsafe {
        for (register, passing) in (0..entry.size()).zip(parameters) {
            let argument = arguments.next().expect("the arity was checked");
            match passing {
                Passing::Borrowed => frame.set(register, StackWord::borrowing(argument)),
                Passing::Owned => frame.put(register, argument.clone()),
                Passing::Float => {
                    frame.put_float(register, float::exactly(argument).unwrap_or_default())
                }
            }
        }
        frame.set_caller(from_rust.as_ptr());
        let look = |at: *const Instruction, frame| {
            if probe.before(at.addr()) {
                probe.sample(&entry.code(), &mut active_calls(at, frame, from_rust.as_ptr()));
            }
        };
        execute(entry.start(), frame, &mut stack, maker, context, look)
            .map_err(|failure| unwind(entry, failure, from_rust.as_ptr()))?;
        let results =
            if *result_count == 1 { stack.bottom() } else { stack.bottom().up(FIRST_BASE) };
        for register in (0..entry.size()).take(*result_count) {
            receive(results.take(register));
        }
    }
    Ok(())
}

struct Failure {
    error: Error,
    frame: Frame,
    at: *const Instruction,
    moment: Moment,
}

enum Moment {
    /// The routine had not begun.
    Entry,
    Instruction,
    /// Its results, and nothing else, are at the start of its frame.
    Exit,
}

/// Reads a field of an instruction. One with registers to index stays where it is.
macro_rules! fetch {
    ($field:ident: [$($array:tt)*]) => {
        $field
    };
    ($field:ident: Direct) => {
        $field
    };
    ($field:ident: Access) => {
        $field
    };
    ($field:ident: $scalar:tt) => {
        *$field
    };
}

/// # Safety
///
/// `frame` must be ready for the routine at `next`, with a caller that leads to `Finish`.
unsafe fn execute(
    mut next: *const Instruction,
    mut frame: Frame,
    stack: &mut Stack,
    maker: &dyn CodeMaker,
    context: &mut Context,
    mut look: impl FnMut(*const Instruction, Frame),
) -> Result<(), Failure> {
    let mut end = stack.end();
    let mut steps: u64 = 1;
    start_cache_line();

    // SAFETY: see the top of this file.
    unsafe {
        loop {
            let at = next;
            next = at.add(1);
            look(at, frame);

            macro_rules! attempt {
                ($result:expr) => {
                    match $result {
                        Ok(value) => value,
                        Err(error) => {
                            return Err(Failure { error, frame, at, moment: Moment::Instruction })
                        }
                    }
                };
            }
            macro_rules! jump {
                ($offset:expr) => {
                    next = at.offset($offset as isize)
                };
            }
            macro_rules! branch {
                ($test:expr, $then:expr) => {
                    next = if $test {
                        at.offset($then[0] as isize)
                    } else {
                        not_taken(at.offset($then[1] as isize))
                    }
                };
            }
            macro_rules! enter {
                ($entry:expr, $size:expr) => {{
                    next = $entry;
                    steps -= 1;
                    if steps == 0 || budget::is_alarmed() || frame.up($size).address() > end {
                        (frame, steps) = pause(frame, $size, steps, stack).map_err(|error| {
                            Failure { error, frame, at: next, moment: Moment::Entry }
                        })?;
                        end = stack.end();
                    }
                }};
            }
            macro_rules! forward {
                ($gate:expr) => {{
                    let destination = attempt!($gate.pass(maker));
                    // The call of the gate has been counted as a step.
                    steps += 1;
                    enter!(destination.start(), destination.size())
                }};
            }
            macro_rules! call {
                ($count:expr, $retain:expr, $from:expr, $base:expr, $entry:expr, $size:expr) => {{
                    frame.pass::<$count>($retain, $from, frame.up($base));
                    frame = frame.up($base);
                    frame.set_caller(at);
                    enter!($entry, $size)
                }};
            }
            macro_rules! tail_call {
                ($count:expr, $retain:expr, $from:expr, $entry:expr, $size:expr) => {{
                    frame.pass::<$count>($retain, $from, frame);
                    enter!($entry, $size)
                }};
            }
            // Returns from a routine. It checks the budgets, because nothing else would check
            // what a deep recursion does on its way back.
            macro_rules! leave {
                ($($result:expr)?) => {{
                    let results: [StackWord; _] = [$($result)?];
                    if let Err(error) = budget::check() {
                        if let [only] = results[..] {
                            frame.set(0, only);
                        }
                        return Err(Failure { error, frame, at, moment: Moment::Exit });
                    }
                    let call = frame.caller();
                    let (to, base) = call_site(call);
                    frame = frame.down(base);
                    next = call.add(1);
                    if let [only] = results[..] {
                        frame.set(to, only);
                    }
                }};
            }
            macro_rules! arithmetic {
                (add, $($rest:tt)*) => { arithmetic!(add_fixnums or add_owned, $($rest)*) };
                (subtract, $($rest:tt)*) => {
                    arithmetic!(subtract_fixnums or subtract_owned, $($rest)*)
                };
                (multiply, $($rest:tt)*) => {
                    arithmetic!(multiply_fixnums or multiply_owned, $($rest)*)
                };
                ($fast:ident or $slow:ident, $to:expr, $release:expr, $from:expr, $y:expr) => {{
                    let x = frame.get($from[0]);
                    let y = $y;
                    let result = match $fast(x.as_obj(), y.as_obj()) {
                        Some(result) => result,
                        None => attempt!(compute($slow, frame, $release, $from, y)),
                    };
                    frame.put($to, result);
                }};
            }
            // Fixnums have no counts, so only the general case releases its operands.
            macro_rules! on_fixnums {
                ($direct:expr, $fast:path, $builtin:ident) => {{
                    let Direct { release, to, ref from, spare, constant } = *$direct;
                    frame.set(spare, constant);
                    let result = match $fast(frame.look(from[0]), frame.look(from[1])) {
                        Some(result) => result,
                        None => attempt!(in_general(operations::$builtin, frame, release, from)),
                    };
                    frame.put(to, result);
                }};
            }
            macro_rules! access {
                ($access:expr, $context:ident, $builtin:ident, $fast:expr $(, $index:literal)*) => {{
                    let Access { release, to, field, ref from } = *$access;
                    let stobj = frame.look(from[0]);
                    let result = match $fast(stobj, field.into() $(, frame.look(from[$index]))*) {
                        Some(result) => result,
                        None => attempt!(general_access(Builtin::$builtin, $context, frame, $access)),
                    };
                    frame.release(release, from);
                    frame.put(to, result);
                }};
            }
            macro_rules! direct {
                ($direct:expr, test $builtin:ident($([$index:literal])*)) => {{
                    let Direct { release, to, ref from, spare, constant } = *$direct;
                    frame.set(spare, constant);
                    let truth = operations::$builtin($(frame.look(from[$index])),*);
                    frame.release(release, from);
                    frame.put(to, Obj::boolean(truth));
                }};
                ($direct:expr, $builtin:ident($($context:ident,)? $([$index:literal])*)) => {{
                    let Direct { release, to, ref from, spare, constant } = *$direct;
                    frame.set(spare, constant);
                    let result = attempt!(
                        operations::$builtin($($context,)? $(frame.look(from[$index])),*)
                    );
                    frame.release(release, from);
                    frame.put(to, result);
                }};
            }

            macro_rules! finish {
                () => {{
                    budget::refund(steps - 1);
                    return Ok(());
                }};
            }
            macro_rules! dispatch {
                ($v:ident, $frame:ident, $context:ident; $($section:ident {$(
                    $(#[$doc:meta])* $name:ident { $($field:ident: $type:tt),* }
                        check $check:tt run $run:block
                )*})*) => {{
                    let $frame = frame;
                    let $context = &mut *context;
                    match &*at {$($(Instruction::$name { $($field),* } => {
                        $(#[allow(unused_variables)] let $field = fetch!($field: $type);)*
                        $run
                    })*)*}
                }};
            }

            with_instructions!(dispatch)
        }
    }
}

#[inline(always)]
fn bit_field(integer: &Obj, places: u8, mask: u32) -> u32 {
    let shifted = match integer.as_fixnum() {
        Some(n) => n.wrapping_shr(places.into()) as u32,
        None => bits::low(integer).wrapping_shr(places.into()) as u32,
    };
    shifted & mask
}

fn shift_owned(x: Obj, places: Obj) -> Result<Obj> {
    bits::shift(&x, &places)
}

/// Runs a built-in on two registers. If it succeeds, it drops those with a bit in `release`.
///
/// # Safety
///
/// The registers must hold values, and own those that are released.
#[inline(never)]
unsafe fn in_general(
    operation: fn(&Obj, &Obj) -> Result<Obj>,
    frame: Frame,
    release: u8,
    from: &[Register; 4],
) -> Result<Obj> {
    // SAFETY: by the caller.
    unsafe {
        let result = operation(frame.look(from[0]), frame.look(from[1]))?;
        frame.release(release, from);
        Ok(result)
    }
}

/// # Safety
///
/// The registers of `access` must hold values.
#[cold]
#[inline(never)]
unsafe fn general_access(
    builtin: Builtin,
    context: &mut Context,
    frame: Frame,
    access: &Access,
) -> Result<Obj> {
    // SAFETY: by the caller.
    let [stobj, second, third] = access.from.map(|it| unsafe { frame.look(it) });
    let field = &Obj::small(access.field.into());
    match builtin {
        Builtin::StobjGet => operations::StobjGet(context, stobj, field),
        Builtin::StobjSet => operations::StobjSet(context, stobj, field, second),
        Builtin::StobjElement => operations::StobjElement(context, stobj, field, second),
        _ => operations::StobjSetElement(context, stobj, field, second, third),
    }
}

#[inline(never)]
fn remember(accepted: &Obj, recognizer: Recognizer) {
    if recognizer.accepts_tails {
        accepted.mark_tails(recognizer.mark);
    } else {
        accepted.set_mark(recognizer.mark);
    }
}

/// `nfix` if `least` is 0, and else `ifix`.
fn fixed(x: &Obj, least: i64) -> &Obj {
    if number::is_natural(x) || (least < 0 && number::is_integer(x)) { x } else { ZERO.obj() }
}

/// Puts the code that follows at the start of a cache line. Otherwise the linker decides whether
/// the loop's dispatch straddles two lines, which makes the evaluator up to a third slower.
#[inline(always)]
fn start_cache_line() {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: this only pads the code with instructions that do nothing.
    unsafe {
        std::arch::asm!(".p2align 6", options(nomem, nostack, preserves_flags));
    }
}

/// Stops the compiler from turning a branch into a conditional move. That would bypass the
/// processor's branch predictor, and stall every later instruction until the test's operand
/// arrives.
#[inline(always)]
fn not_taken<T>(value: T) -> T {
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
    value
}

/// The register for the result of a call, and where the callee's frame starts.
///
/// # Safety
///
/// `call` must be a call instruction.
#[inline(always)]
unsafe fn call_site(call: *const Instruction) -> (Register, Register) {
    use Instruction::{CallFour, CallTwo, CallWide};
    // SAFETY: by the caller.
    unsafe {
        match *call {
            CallTwo { to, base, .. } | CallFour { to, base, .. } | CallWide { to, base, .. } => {
                (to, base)
            }
            _ => unreachable_unchecked(),
        }
    }
}

/// # Safety
///
/// `from` must hold a value, and own it if `release` is set.
#[inline(always)]
unsafe fn take_part(
    frame: Frame,
    to: Register,
    from: Register,
    release: u8,
    part: impl Fn(&Obj) -> &Obj,
) {
    // SAFETY: by the caller.
    unsafe {
        let part = part(frame.look(from)).clone();
        if release != 0 {
            drop(frame.take(from));
        }
        frame.put(to, part);
    }
}

/// Arithmetic beyond fixnums, in which an operand that is released may be reused. If it fails, such
/// an operand's register holds `nil`, for the cleanup to drop.
///
/// # Safety
///
/// `from[0]` must hold a value, and `y` be one. Each that has its bit in `release` must be owned,
/// and be in its register of `from`.
#[cold]
unsafe fn compute(
    operation: fn(Obj, Obj) -> Result<Obj>,
    frame: Frame,
    release: u8,
    from: [Register; 2],
    y: StackWord,
) -> Result<Obj> {
    // SAFETY: by the caller.
    unsafe {
        let operand = |word: StackWord, bit: u8| {
            if release & bit == 0 { word.as_obj().clone() } else { word.into_obj() }
        };
        operation(operand(frame.get(from[0]), 1), operand(y, 2)).inspect_err(|_| {
            for (register, bit) in from.into_iter().zip([1, 2]) {
                if release & bit != 0 {
                    frame.put(register, Obj::NIL);
                }
            }
        })
    }
}

/// On entry to a routine: looks at the budgets, gets more steps if they have run out, and grows the
/// stack if needed.
#[cold]
fn pause(frame: Frame, size: Register, steps: u64, stack: &mut Stack) -> Result<(Frame, u64)> {
    budget::check()?;
    let steps = if steps == 0 { budget::grant_steps()? } else { steps };
    Ok((stack.make_room(frame, size)?, steps))
}

/// The address of an instruction, and then that of each call that has led to its frame.
///
/// # Safety
///
/// `execute` must be about to run `at` in `frame`, and must wait until the result is dropped.
unsafe fn active_calls(
    mut at: *const Instruction,
    mut frame: Frame,
    outermost: *const Instruction,
) -> impl Iterator<Item = usize> {
    // The instruction after the outermost call finishes the run, and has no frame.
    if ptr::eq(at, outermost.wrapping_add(1)) {
        at = outermost;
    }
    std::iter::from_fn(move || {
        if ptr::eq(at, outermost) {
            return None;
        }
        let address = at.addr();
        // SAFETY: by the caller, and a frame has its caller.
        unsafe {
            at = frame.caller();
            frame = frame.down(call_site(at).1);
        }
        Some(address)
    })
}

/// Drops what each frame owns, and notes its functions in the error.
///
/// # Safety
///
/// The stack must be as `execute` left it.
#[cold]
unsafe fn unwind(entry: &Entry, failure: Failure, outermost: *const Instruction) -> Error {
    let Failure { mut error, mut frame, mut at, mut moment } = failure;
    let store = entry.store();
    while !ptr::eq(at, outermost) {
        let code = store.code_at(at.addr()).expect("the linker has the code");
        let cleanup = match std::mem::replace(&mut moment, Moment::Instruction) {
            Moment::Entry => Some(&code.on_entry),
            Moment::Instruction => code.cleanup_at(at.addr()),
            Moment::Exit => Some(&code.on_exit),
        };
        let cleanup = cleanup.expect("each instruction that can fail has a cleanup");
        code.blame(cleanup.site, &mut error);
        // SAFETY: a cleanup lists the registers that own values, and a frame has its caller.
        unsafe {
            for &register in &cleanup.owned {
                drop(frame.take(register));
            }
            at = frame.caller();
            frame = frame.down(call_site(at).1);
        }
    }
    error
}
