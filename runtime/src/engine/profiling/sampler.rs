//! Watches the evaluator. After each instruction it looks at the memory in use, and each time that
//! a second thread gives a tick, it notes which functions are active.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use hashbrown::HashMap;

use super::{Findings, is_shown};
use crate::base::{Result, Symbol, memory};
use crate::builtins::Context;
use crate::engine::evaluator::gate::CodeMaker;
use crate::engine::evaluator::probe::{Code, Probe};
use crate::engine::evaluator::{Entry, run};
use crate::heap::Obj;

const TICK: Duration = Duration::from_micros(500);
/// A deep stack is slow to walk, so the next sample waits this many times as long as the last took.
const REST: u32 = 8;

/// What all the runs of the evaluator in one call share. `apply$` starts a run inside another.
struct Session {
    tick: Arc<AtomicBool>,
    /// The time before this is in some sample.
    last_sample: Instant,
    next_sample: Instant,
    /// The stacks of the run that ended last, which lack the functions of the run around it.
    unfinished: HashMap<Vec<Symbol>, Duration>,
    /// The growth of memory in that run, which it has accounted for.
    inner_growth: i64,
    findings: Findings,
}

thread_local!(static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) });

fn with_session<T>(job: impl FnOnce(&mut Session) -> T) -> T {
    SESSION.with_borrow_mut(|session| job(session.as_mut().expect("`watch` has begun a session")))
}

/// Runs `job`, whose machine must have [`run`] as its runner.
pub(super) fn watch<T>(job: impl FnOnce() -> T) -> (T, Findings) {
    let tick = Arc::new(AtomicBool::new(false));
    let outer = SESSION.replace(Some(Session {
        tick: tick.clone(),
        last_sample: Instant::now(),
        next_sample: Instant::now(),
        unfinished: HashMap::new(),
        inner_growth: 0,
        findings: Findings::default(),
    }));
    let result = thread::scope(|scope| {
        // Dropping the sender stops the ticks.
        let (_sender, receiver) = mpsc::channel::<()>();
        scope.spawn(move || {
            while receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                tick.store(true, Relaxed);
            }
        });
        job()
    });
    let session = SESSION.replace(outer).expect("the session was set above");
    (result, Findings { stacks: session.unfinished, ..session.findings })
}

/// Does what [`run::call`] does, under a sampler.
pub(super) fn run(
    entry: &Entry,
    maker: &dyn CodeMaker,
    context: &mut Context,
    arguments: &mut dyn Iterator<Item = &Obj>,
    receive: &mut dyn FnMut(Obj),
) -> Result<()> {
    let in_use = memory::in_use();
    let mut sampler = Sampler {
        tick: with_session(|session| session.tick.clone()),
        last: 0,
        before_last: 0,
        in_use,
        growth: HashMap::new(),
        stacks: HashMap::new(),
    };
    // An instruction such as `apply$` may have started other runs before this one.
    let (mut stacks, inner_growth) = with_session(|session| {
        (std::mem::take(&mut session.unfinished), std::mem::take(&mut session.inner_growth))
    });
    let outcome = run::call(entry, maker, context, arguments, receive, &mut sampler);

    let code = entry.code();
    with_session(|session| {
        for (address, bytes) in sampler.growth {
            if !code.is_gate(address)
                && let Some(function) = owner(&code, address)
            {
                *session.findings.bytes.entry(function).or_default() += bytes;
            }
        }
        for (stack, time) in sampler.stacks.into_iter().chain(session.unfinished.drain()) {
            *stacks.entry(stack).or_default() += time;
        }
        // The run around this one must take a sample, to complete these stacks.
        if !stacks.is_empty() {
            session.tick.store(true, Relaxed);
        }
        session.unfinished = stacks;
        session.inner_growth = inner_growth + memory::in_use() - in_use;
    });
    outcome
}

fn owner(code: &Code, address: usize) -> Option<Symbol> {
    code.functions_at(address).find(|&function| is_shown(function))
}

struct Sampler {
    tick: Arc<AtomicBool>,
    /// The address of the instruction that began last.
    last: usize,
    before_last: usize,
    /// The bytes in use when that instruction began.
    in_use: i64,
    /// The bytes that each instruction has added.
    growth: HashMap<usize, u64>,
    stacks: HashMap<Vec<Symbol>, Duration>,
}

impl Sampler {
    #[inline(never)]
    fn note_growth(&mut self, bytes: i64) {
        let own = bytes - with_session(|session| std::mem::take(&mut session.inner_growth));
        if own > 0 {
            *self.growth.entry(self.last).or_default() += own.unsigned_abs();
        }
    }
}

impl Probe for Sampler {
    #[inline(always)]
    fn before(&mut self, address: usize) -> bool {
        let in_use = memory::in_use();
        if in_use > self.in_use {
            self.note_growth(in_use - self.in_use);
        }
        self.in_use = in_use;
        self.before_last = std::mem::replace(&mut self.last, address);
        self.tick.load(Relaxed)
    }

    fn sample(&mut self, code: &Code, addresses: &mut dyn Iterator<Item = usize>) {
        self.tick.store(false, Relaxed);
        let start = Instant::now();
        with_session(|session| {
            let elapsed = start - session.last_sample;
            if code.is_gate(self.before_last) {
                session.findings.compiling += elapsed;
                session.last_sample = start;
                return;
            }
            if start < session.next_sample && session.unfinished.is_empty() {
                return;
            }
            // The time went to the instruction that has just ended. If that was a call or a return,
            // its frame is gone, but it was quick.
            let Some(next) = addresses.next() else { return };
            let is_near = code.are_in_one_routine(self.before_last, next);
            let innermost = if is_near { self.before_last } else { next };
            let stack = functions_at(code, [innermost].into_iter().chain(addresses));
            for (inner, time) in session.unfinished.drain() {
                *self.stacks.entry([inner, stack.clone()].concat()).or_default() += time;
            }
            *self.stacks.entry(stack).or_default() += elapsed;
            session.last_sample = Instant::now();
            session.next_sample = session.last_sample + (session.last_sample - start) * REST;
        });
    }
}

/// The functions that are active at these instructions, with a function's calls of itself left out.
fn functions_at(code: &Code, addresses: impl Iterator<Item = usize>) -> Vec<Symbol> {
    let mut functions = Vec::new();
    let mut last_address = 0;
    for address in addresses {
        if std::mem::replace(&mut last_address, address) == address {
            continue;
        }
        for function in code.functions_at(address) {
            if is_shown(function) && functions.last() != Some(&function) {
                functions.push(function);
            }
        }
    }
    functions
}
