//! Open channels. A *channel* is a symbol that stands for an open file, of characters, bytes or
//! objects.

use std::path::Path;
use std::sync::LazyLock;

use hashbrown::HashMap;

use super::State;
use super::channel_names;
use super::console::Console;
use super::files::{BYTES_AT_ONCE, FileBytes, Output};
use super::input::{Input, Manner, Vocabulary};
use crate::base::memory::{self, Charge};
use crate::base::{Error, ErrorKind, Result, Symbol, budget};
use crate::heap::Value;
use crate::sym;

const INPUT_PACKAGE: &str = "ACL2-INPUT-CHANNEL";
const OUTPUT_PACKAGE: &str = "ACL2-OUTPUT-CHANNEL";
/// About what an open channel takes apart from its buffer: its name, and its share of a table
/// that is growing.
const CHANNEL_BYTES: usize = 512;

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
    inputs: HashMap<Symbol, (Unit, Input, Charge)>,
    outputs: HashMap<Symbol, (Unit, Output, Charge)>,
}

impl Channels {
    pub fn input_unit(&self, channel: Symbol) -> Option<Unit> {
        let standard =
            || STANDARD_INPUTS.iter().find(|(name, _)| *name == channel).map(|(_, unit)| *unit);
        self.inputs.get(&channel).map(|(unit, ..)| *unit).or_else(standard)
    }

    pub fn output_unit(&self, channel: Symbol) -> Option<Unit> {
        let standard = (channel == *STANDARD_OUTPUT).then_some(Unit::Character);
        self.outputs.get(&channel).map(|(unit, ..)| *unit).or(standard)
    }

    /// A channel's input, and the console, which is flushed before any input is waited for.
    #[inline]
    fn input(&mut self, channel: Symbol, unit: Unit) -> Result<(&mut Input, &mut Console)> {
        match self.inputs.get_mut(&channel) {
            Some((found, input, _)) if found.allows(unit) => Ok((input, &mut self.console)),
            _ if STANDARD_INPUTS
                .iter()
                .any(|(name, found)| *name == channel && found.allows(unit)) =>
            {
                Ok((&mut self.keyboard, &mut self.console))
            }
            _ => Err(misuse(channel, &format!("an open {} input channel", unit.keyword()))),
        }
    }

    #[inline]
    pub fn read_byte(&mut self, channel: Symbol, unit: Unit) -> Result<Option<u8>> {
        let (input, console) = self.input(channel, unit)?;
        input.read_byte(console)
    }

    #[inline]
    pub fn peek_character(&mut self, channel: Symbol) -> Result<Option<u8>> {
        let (input, console) = self.input(channel, Unit::Character)?;
        input.peek_byte(console)
    }

    pub fn read_object(
        &mut self,
        channel: Symbol,
        vocabulary: Vocabulary,
        manner: Manner,
    ) -> Result<Option<Value>> {
        let (input, console) = self.input(channel, Unit::Object)?;
        input.read_object(vocabulary, manner, console)
    }

    /// What has been written to a channel since this last asked, if it writes to a string.
    pub fn take_text(&mut self, channel: Symbol) -> Option<Vec<u8>> {
        let (_, Output::Text(text), _) = self.outputs.get_mut(&channel)? else { return None };
        Some(std::mem::take(text).bytes)
    }

    /// Writes out what one channel holds back.
    pub fn flush_channel(&mut self, channel: Symbol) -> Result<()> {
        match self.outputs.get_mut(&channel) {
            Some((_, output, _)) => output.on_disk(|file| file.flush()),
            None => self.console.flush(),
        }
    }

    /// Writes out all buffered output. A file for which that fails is closed.
    pub fn flush(&mut self) -> Result<()> {
        let mut outcome = self.console.flush();
        self.outputs.retain(|_, (_, output, _)| {
            output.on_disk(|file| file.flush()).map_err(|error| outcome = Err(error)).is_ok()
        });
        outcome
    }
}

impl State {
    fn new_channel(&mut self, package: &str, path: Option<&Path>) -> Result<Symbol> {
        memory::reserve(CHANNEL_BYTES)?;
        let Channels { inputs, outputs, .. } = &self.channels;
        let mut number = self.files.tick() % channel_names::PERIOD;
        loop {
            let channel = channel_names::name(package, path, number)?;
            if !inputs.contains_key(&channel) && !outputs.contains_key(&channel) {
                return Ok(channel);
            }
            budget::spend(1)?;
            number = number.max(inputs.len() as u64 + outputs.len() as u64) + 1;
        }
    }

    pub(crate) fn open_input(&mut self, path: &Path, unit: Unit) -> Result<Option<Symbol>> {
        let Some(input) = self.files.input(path)? else { return Ok(None) };
        let channel = self.new_channel(INPUT_PACKAGE, Some(path))?;
        self.channels.inputs.insert(channel, (unit, input, charge_for_channel(0)));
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
            None => Some(Output::Text(FileBytes::default())),
        };
        Ok(output.map(|output| {
            let charge = match &output {
                Output::Disk(_, file) => charge_for_channel(file.capacity()),
                _ => charge_for_channel(0),
            };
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

    /// Writes bytes, which a file may hold back until it is flushed.
    pub(crate) fn write(&mut self, channel: Symbol, unit: Unit, mut bytes: &[u8]) -> Result<()> {
        while let Some(piece) = bytes.split_off(..BYTES_AT_ONCE) {
            self.write_piece(channel, unit, piece)?;
            budget::check()?;
        }
        self.write_piece(channel, unit, bytes)
    }

    /// Writes text, and flushes the first `flushed` bytes of it with all that came before.
    pub(crate) fn write_lines(
        &mut self,
        channel: Symbol,
        text: &[u8],
        flushed: usize,
    ) -> Result<()> {
        let (lines, rest) = text.split_at(flushed);
        if !lines.is_empty() {
            self.write(channel, Unit::Character, lines)?;
            self.channels.flush_channel(channel)?;
        }
        self.write(channel, Unit::Character, rest)
    }

    #[inline]
    fn write_piece(&mut self, channel: Symbol, unit: Unit, bytes: &[u8]) -> Result<()> {
        budget::work(bytes.len() / 8);
        match self.channels.outputs.get_mut(&channel).filter(|(found, ..)| found.allows(unit)) {
            Some((_, Output::Text(text), _)) => text.append(bytes),
            Some((_, Output::Memory(place), _)) => self.files.append_in_memory(*place, bytes),
            Some((_, output, _)) => output.on_disk(|file| file.write_all(bytes)),
            None if channel == *STANDARD_OUTPUT && Unit::Character.allows(unit) => {
                self.channels.console.write(bytes)
            }
            None => Err(misuse(channel, &format!("an open {} output channel", unit.keyword()))),
        }
    }
}

pub(crate) fn is_standard_output(channel: Symbol) -> bool {
    channel == *STANDARD_OUTPUT
}

fn charge_for_channel(buffer_bytes: usize) -> Charge {
    let mut charge = Charge::default();
    charge.set(CHANNEL_BYTES + buffer_bytes);
    charge
}

#[cold]
fn misuse(channel: Symbol, wanted: &str) -> Error {
    Error::new(ErrorKind::GuardViolation, format!("{channel} is not {wanted}"))
}
