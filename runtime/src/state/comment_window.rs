//! The *comment window*, where ACL2's macro `cw` prints: standard output, or a sink that the user
//! sets for the thread.

use std::any::Any;
use std::cell::Cell;
use std::io::{self, Write};

trait Sink: Write + Any {}

impl<W: Write + Any> Sink for W {}

thread_local! {
    static SINK: Cell<Option<Box<dyn Sink>>> = const { Cell::new(None) };
}

/// Runs `job`, with all that ACL2 code prints on this thread going to `sink` rather than to
/// standard output. Returns the job's result and the sink. A [`State`](super::State) that has a
/// sink of its own keeps to that.
///
/// ```
/// # use acl2_runtime as acl2;
/// # let environment = acl2::Environment::builder().build()?;
/// let arguments = ["Hello.~%".into(), false.into(), 0.into(), false.into(), false.into()];
/// let greet = || environment.call("fmt-to-comment-window", &arguments);
/// let (result, printed) = acl2::with_output(Vec::new(), greet);
/// assert!(result?.is_nil());
/// assert_eq!(printed, b"Hello.\n");
/// # Ok::<(), acl2::Error>(())
/// ```
pub fn with_output<W: Write + 'static, T>(sink: W, job: impl FnOnce() -> T) -> (T, W) {
    let _outer = RestoreSink(SINK.replace(Some(Box::new(sink))));
    let result = job();
    let sink = SINK.take().and_then(|sink| (sink as Box<dyn Any>).downcast().ok());
    (result, *sink.expect("whatever takes the sink puts it back"))
}

/// Puts a sink back, even after a panic.
struct RestoreSink(Option<Box<dyn Sink>>);

impl Drop for RestoreSink {
    fn drop(&mut self) {
        _ = SINK.try_with(|sink| sink.set(self.0.take()));
    }
}

/// Writes to the thread's sink, or if it has none, to `otherwise`.
pub(crate) fn write(bytes: &[u8], otherwise: &mut dyn Write) -> io::Result<()> {
    // Take the sink out of the thread-local while writing, since the sink may itself call ACL2 code
    // that prints.
    let mut taken = RestoreSink(SINK.try_with(Cell::take).unwrap_or_default());
    match &mut taken.0 {
        Some(sink) => sink.write_all(bytes),
        None => otherwise.write_all(bytes).and_then(|()| otherwise.flush()),
    }
}
