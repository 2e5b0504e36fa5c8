//! Open channels. A *channel* is a symbol that stands for an open file, of characters, bytes or
//! objects.

use std::path::Path;
use std::sync::LazyLock;

use hashbrown::HashMap;

use super::State;
use super::console::Console;
use super::files::{Output, append};
use super::input::Input;
use crate::base::memory::Charge;
use crate::base::{Error, ErrorKind, Result, Symbol, budget};
use crate::sym;

const INPUT_PACKAGE: &str = "ACL2-INPUT-CHANNEL";
const OUTPUT_PACKAGE: &str = "ACL2-OUTPUT-CHANNEL";
const CLOCK_PERIOD: u64 = 1 << 12;

/// What is read or written at a time.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    Character,
    Byte,
    Object,
}

impl Unit {
    pub fn named(keyword: Symbol) -> Option<Self> {
        [Self::Character, Self::Byte, Self::Object].into_iter().find(|it| it.keyword() == keyword)
    }

    /// Characters and objects are both text, and raw Lisp lets a program mix them on one channel.
    #[inline]
    fn allows(self, other: Self) -> bool {
        (self == Self::Byte) == (other == Self::Byte)
    }

    pub fn keyword(self) -> Symbol {
        match self {
            Self::Character => sym!(":CHARACTER"),
            Self::Byte => sym!(":BYTE"),
            Self::Object => sym!(":OBJECT"),
        }
    }
}

/// `*standard-ci*` and `*standard-oi*`.
static STANDARD_INPUTS: LazyLock<[(Symbol, Unit); 2]> = LazyLock::new(|| {
    [
        (Symbol::new(INPUT_PACKAGE, b"STANDARD-CHARACTER-INPUT-0"), Unit::Character),
        (Symbol::new(INPUT_PACKAGE, b"STANDARD-OBJECT-INPUT-0"), Unit::Object),
    ]
});
/// `*standard-co*`.
static STANDARD_OUTPUT: LazyLock<Symbol> =
    LazyLock::new(|| Symbol::new(OUTPUT_PACKAGE, b"STANDARD-CHARACTER-OUTPUT-0"));

#[derive(Default)]
pub(crate) struct Channels {
    /// What both standard input channels read.
    pub(super) keyboard: Input,
    pub console: Console,
    inputs: HashMap<Symbol, (Unit, Input)>,
    outputs: HashMap<Symbol, (Unit, Output, Charge)>,
}

impl Channels {
    pub fn input_unit(&self, channel: Symbol) -> Option<Unit> {
        let standard = || STANDARD_INPUTS.iter().find(|it| it.0 == channel).map(|it| it.1);
        self.inputs.get(&channel).map(|it| it.0).or_else(standard)
    }

    pub fn output_unit(&self, channel: Symbol) -> Option<Unit> {
        let standard = (channel == *STANDARD_OUTPUT).then_some(Unit::Character);
        self.outputs.get(&channel).map(|it| it.0).or(standard)
    }

    #[inline]
    pub fn input(&mut self, channel: Symbol, unit: Unit) -> Result<&mut Input> {
        match self.inputs.get_mut(&channel) {
            Some((found, input)) if found.allows(unit) => Ok(input),
            // A prompt must show before the program waits for its answer.
            _ if STANDARD_INPUTS.iter().any(|it| it.0 == channel && it.1.allows(unit)) => {
                self.console.flush().map(|()| &mut self.keyboard)
            }
            _ => Err(misuse(channel, &format!("an open {} input channel", unit.keyword()))),
        }
    }

    /// What has been written to a channel since this last asked, if it writes to a string.
    pub fn take_text(&mut self, channel: Symbol) -> Option<Vec<u8>> {
        let (_, Output::Text(text), charge) = self.outputs.get_mut(&channel)? else { return None };
        charge.set(0);
        Some(std::mem::take(text))
    }

    /// Writes out all that is held back. A file for which that fails is closed.
    pub fn flush(&mut self) -> Result<()> {
        let mut outcome = self.console.flush();
        self.outputs.retain(|_, (_, output, _)| {
            output.on_disk(|file| file.flush()).map_err(|error| outcome = Err(error)).is_ok()
        });
        outcome
    }
}

impl State {
    /// As in ACL2, a channel's name is its file's with the time of the file clock. Symbols are
    /// never freed, so the time wraps round, and the names of closed channels are used again.
    fn new_channel(&mut self, package: &str, path: Option<&Path>) -> Result<Symbol> {
        let stem = path.map(|path| [path.as_os_str().as_encoded_bytes(), b"-"].concat());
        let mut time = self.files.tick() % CLOCK_PERIOD;
        loop {
            let name = [stem.as_deref().unwrap_or_default(), time.to_string().as_bytes()].concat();
            let channel = Symbol::new_within_budget(package, &name)?;
            let Channels { inputs, outputs, .. } = &self.channels;
            if !inputs.contains_key(&channel) && !outputs.contains_key(&channel) {
                return Ok(channel);
            }
            time = time.max(inputs.len() as u64 + outputs.len() as u64) + 1;
        }
    }

    pub(crate) fn open_input(&mut self, path: &Path, unit: Unit) -> Result<Option<Symbol>> {
        let Some(input) = self.files.input(path)? else { return Ok(None) };
        let channel = self.new_channel(INPUT_PACKAGE, Some(path))?;
        self.channels.inputs.insert(channel, (unit, input));
        Ok(Some(channel))
    }

    /// With no path, the channel writes to a string.
    pub(crate) fn open_output(
        &mut self,
        path: Option<&Path>,
        unit: Unit,
    ) -> Result<Option<Symbol>> {
        // The name comes first, so that no file is emptied for a channel that cannot be made.
        let channel = self.new_channel(OUTPUT_PACKAGE, path)?;
        let output = match path {
            Some(path) => self.files.output(path)?,
            None => Some(Output::Text(Vec::new())),
        };
        Ok(output.map(|output| {
            let mut charge = Charge::default();
            if let Output::Disk(_, file) = &output {
                charge.set(file.capacity());
            }
            self.channels.outputs.insert(channel, (unit, output, charge));
            channel
        }))
    }

    pub(crate) fn close_input(&mut self, channel: Symbol) -> Result<()> {
        self.files.tick();
        let closed = self.channels.inputs.remove(&channel);
        closed.map(drop).ok_or_else(|| misuse(channel, "an input channel that can be closed"))
    }

    pub(crate) fn close_output(&mut self, channel: Symbol) -> Result<()> {
        self.files.tick();
        match self.channels.outputs.remove(&channel) {
            Some((_, mut output, _)) => output.on_disk(|file| file.flush()),
            None => Err(misuse(channel, "an output channel that can be closed")),
        }
    }

    pub(crate) fn write(&mut self, channel: Symbol, unit: Unit, bytes: &[u8]) -> Result<()> {
        budget::work(bytes.len() / 8);
        match self.channels.outputs.get_mut(&channel).filter(|it| it.0.allows(unit)) {
            Some((_, Output::Text(text), charge)) => append(text, charge, bytes),
            Some((_, Output::Memory(place), _)) => self.files.append_in_memory(*place, bytes),
            Some((_, output, _)) => output.on_disk(|file| file.write_all(bytes)),
            None if channel == *STANDARD_OUTPUT && Unit::Character.allows(unit) => {
                self.channels.console.write(bytes)
            }
            None => Err(misuse(channel, &format!("an open {} output channel", unit.keyword()))),
        }
    }
}

#[cold]
fn misuse(channel: Symbol, wanted: &str) -> Error {
    Error::new(ErrorKind::GuardViolation, format!("{channel} is not {wanted}"))
}
