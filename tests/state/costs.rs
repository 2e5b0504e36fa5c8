//! What channels cost in writes, bytes and symbols, and how soon a budget stops them.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use acl2::{Budget, Cancel, ErrorKind, State, Value};

use super::{files, talk};

/// Counts what goes through it, and cancels at the first byte. As a source it repeats a text.
#[derive(Clone, Default)]
struct Meter {
    text: &'static str,
    bytes: Arc<AtomicUsize>,
    writes: Arc<AtomicUsize>,
    cancel: Cancel,
}

impl Read for Meter {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.bytes.fetch_add(buffer.len(), Relaxed);
        for (place, byte) in (start..).zip(buffer.iter_mut()) {
            *byte = self.text.as_bytes()[place % self.text.len()];
        }
        self.cancel.cancel();
        Ok(buffer.len())
    }
}

impl Write for Meter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.fetch_add(bytes.len(), Relaxed);
        self.writes.fetch_add(1, Relaxed);
        self.cancel.cancel();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_filter_writes_in_large_pieces() {
    let meter = Meter::default();
    talk::cat(&mut State::new().with_stdin(io::repeat(0).take(200_000)).with_stdout(meter.clone()))
        .unwrap();
    assert_eq!(meter.bytes.load(Relaxed), 200_000);
    assert!(meter.writes.load(Relaxed) < 100);
}

#[test]
fn a_server_may_open_files_for_ever() {
    let budget = Budget::new().memory(1 << 20);
    let mut state = State::new();
    for number in 0..20_000 {
        let name = format!("request-{number}");
        state = state.with_file(&name, "(a b)");
        budget.run(|| files::objects(name, &mut state)).unwrap();
    }
}

#[test]
fn open_channels_count_against_the_budget() {
    let mut state = State::new();
    let error =
        Budget::new().memory(8 << 20).run(|| talk::open_for_ever(0, &mut state)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    // Each takes a symbol, and an entry in a table that may be growing.
    assert!(usize::try_from(talk::opened(&mut state).unwrap()).unwrap() < (8 << 20) / 300);
}

#[test]
fn an_unfinished_list_counts_against_the_budget() {
    let meter = Meter { text: "a ", ..Meter::default() };
    let mut state = State::new().with_stdin(b"(".chain(meter.clone()));
    let error = Budget::new().memory(4 << 20).run(|| files::next_object(&mut state)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    // Each element has two bytes of text, and takes a word.
    assert!(meter.bytes.load(Relaxed) / 2 * 8 < 4 << 20);
}

#[test]
fn a_long_object_is_parsed_once() {
    let mut state = State::new().with_file("in", format!("({})", "a ".repeat(100_000)));
    let (_, objects) =
        Budget::new().steps(120_000).run(|| files::objects("in", &mut state)).unwrap();
    assert_eq!(objects.car().iter().count(), 100_000);
}

#[test]
fn objects_with_nothing_between_them_are_read_as_they_come() {
    let meter = Meter { text: "\"abc\"", ..Meter::default() };
    let mut state = State::new().with_stdin(meter.clone());
    for _ in 0..20_000 {
        let (_, object) =
            Budget::new().memory(1 << 20).run(|| files::next_object(&mut state)).unwrap();
        assert_eq!(object, "abc".into());
    }
    assert!(meter.bytes.load(Relaxed) < 200_000);
}

#[test]
fn reading_stops_soon_after_it_is_cancelled() {
    for start in ["(", "\"", "|", "#|", ";", "name", "#{\"\"\""] {
        let meter = Meter { text: "a", ..Meter::default() };
        let mut state = State::new().with_stdin(start.as_bytes().chain(meter.clone()));
        let error = Budget::new()
            .cancelled_by(&meter.cancel)
            .run(|| files::next_object(&mut state))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled, "{start}");
        assert!(meter.bytes.load(Relaxed) < 1 << 16);
    }
}

#[test]
fn writing_stops_soon_after_it_is_cancelled() {
    let text = Value::from("a".repeat(4 << 20));
    let steps = [
        Value::list([":princ".parse().unwrap(), text.clone()]),
        Value::list([":prin1".parse().unwrap(), text.clone()]),
        Value::list([":object".parse().unwrap(), text.clone()]),
        Value::list([":fmt1".parse().unwrap(), "~S0".into(), text]),
    ];
    for step in steps {
        let meter = Meter::default();
        let mut state = State::new().with_stdout(meter.clone());
        let error = Budget::new()
            .cancelled_by(&meter.cancel)
            .run(|| talk::say_it(step, &mut state))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);
        assert!(meter.bytes.load(Relaxed) < 2 << 20);
    }
}
