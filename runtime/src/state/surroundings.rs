//! What a state knows of the process besides its files: its arguments and its environment, chance
//! and the time.

use std::time::{Duration, Instant, SystemTime};
use std::{env, thread};

use fastrand::Rng;
use hashbrown::HashMap;
use num_bigint::BigUint;

use super::files::path_of;
use crate::base::memory::Charge;
use crate::base::{Error, ErrorKind, Result, budget, clock};
use crate::heap::Value;

/// How often a sleeping call looks at its budget.
const NAP: Duration = Duration::from_millis(10);

pub(crate) struct Surroundings {
    /// A list of strings.
    pub arguments: Value,
    pub process_id: Option<u32>,
    variables: HashMap<Value, Value>,
    charge: Charge,
    /// Whether a variable that is not among those is looked for in the process.
    inherits_variables: bool,
    random: Rng,
    /// When the clock was granted, if it was.
    start: Option<Result<Instant>>,
}

impl Default for Surroundings {
    fn default() -> Self {
        Self {
            arguments: Value::NIL,
            process_id: None,
            variables: HashMap::new(),
            charge: Charge::default(),
            inherits_variables: false,
            random: Rng::with_seed(0),
            start: None,
        }
    }
}

impl Surroundings {
    pub(super) fn of_the_host() -> Self {
        let arguments = env::args_os().skip(1).map(|word| Value::string(word.as_encoded_bytes()));
        Self {
            arguments: arguments.collect(),
            process_id: cfg!(any(unix, windows)).then(std::process::id),
            inherits_variables: true,
            random: Rng::new(),
            start: Some(clock::now()),
            ..Self::default()
        }
    }

    pub fn variable(&self, name: &Value) -> Option<Value> {
        let inherited = || {
            if !self.inherits_variables {
                return None;
            }
            let name = path_of(name.as_bytes()?);
            Some(Value::string(env::var_os(name)?.as_encoded_bytes()))
        };
        self.variables.get(name).cloned().or_else(inherited)
    }

    pub fn set_variable(&mut self, name: Value, value: Value) {
        self.variables.insert(name, value);
        self.charge.set_for_table(self.variables.allocation_size());
    }

    pub(super) fn seed(&mut self, seed: u64) {
        self.random.seed(seed);
    }

    /// Any natural number below `limit`, which is not 0, with equal chance.
    pub fn random_below(&mut self, limit: &BigUint) -> BigUint {
        let mut bytes = vec![0; limit.bits().div_ceil(8) as usize];
        loop {
            self.random.fill(&mut bytes);
            // With as many bits as the limit, at least half of the draws are below it.
            let drawn = BigUint::from_bytes_le(&bytes) >> (8 * bytes.len() as u64 - limit.bits());
            if drawn < *limit {
                return drawn;
            }
        }
    }

    pub(super) fn start_clock(&mut self) {
        self.start.get_or_insert_with(clock::now);
    }

    /// The time since the clock was granted.
    pub fn elapsed(&self) -> Result<Duration> {
        let start = self.start.clone().ok_or_else(|| {
            let remedy = "grant it with `State::allow_clock`, or `--time`";
            Error::new(ErrorKind::NotGranted, format!("the code may not use the clock; {remedy}"))
        })?;
        Ok(start?.elapsed())
    }

    /// The time since 1970 began.
    pub fn date(&self) -> Result<Duration> {
        self.elapsed().map(|_| SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())
    }

    pub fn sleep(&self, time: Duration) -> Result<()> {
        let end = self.elapsed()?.saturating_add(time);
        while let Some(left) = end.checked_sub(self.elapsed()?) {
            thread::sleep(left.min(NAP));
            budget::spend(1)?;
        }
        Ok(())
    }
}
