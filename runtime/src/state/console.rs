//! A state's standard output.

use std::io::{self, Write};

use super::comment_window;
use super::files::BYTES_AT_ONCE;
use crate::base::{Error, ErrorKind, Result, budget, panics};

/// How much is held back before it is written.
const BUFFER_BYTES: usize = 8192;

#[derive(Default)]
enum Stream {
    #[default]
    /// The thread's comment-window sink. If there is none, the output is discarded.
    ThreadSinkOnly,
    /// The thread's comment-window sink, or else the process's standard output.
    Process,
    OwnSink(Box<dyn Write + Send>),
}

#[derive(Default)]
pub(crate) struct Console {
    destination: Stream,
    pending: Vec<u8>,
}

impl Console {
    pub(super) fn of_the_process() -> Self {
        Self { destination: Stream::Process, pending: Vec::new() }
    }

    pub(super) fn of(sink: impl Write + Send + 'static) -> Self {
        Self { destination: Stream::OwnSink(Box::new(sink)), pending: Vec::new() }
    }

    /// Writes bytes, at the latest when their line ends.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if self.pending.len() + bytes.len() > BUFFER_BYTES {
            self.flush()?;
            return self.destination.write(bytes);
        }
        self.pending.extend_from_slice(bytes);
        if bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    /// Writes bytes and flushes them. A budget can stop a long text part of the way.
    pub fn write_and_flush(&mut self, bytes: &[u8]) -> Result<()> {
        for piece in bytes.chunks(BYTES_AT_ONCE) {
            self.write(piece)?;
            if piece.len() == BYTES_AT_ONCE {
                budget::spend(1)?;
            }
        }
        self.flush()
    }

    pub fn flush(&mut self) -> Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let written = self.destination.write(&self.pending);
        self.pending.clear();
        written
    }
}

impl Stream {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        panics::hold(|| {
            let written = match self {
                Self::ThreadSinkOnly => comment_window::write(bytes, &mut io::sink()),
                Self::Process => comment_window::write(bytes, &mut io::stdout()),
                Self::OwnSink(sink) => sink.write_all(bytes).and_then(|()| sink.flush()),
            };
            written.map_err(|error| Error::new(ErrorKind::Output, format!("cannot print: {error}")))
        })
    }
}
