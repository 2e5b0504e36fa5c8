//! What a program can do with the state that it is given.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use acl2::{BigInt, ErrorKind, State, Value, with_output};

use super::{files, tour};

#[derive(Clone, Default)]
struct Screen(Arc<Mutex<Vec<u8>>>);

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Screen {
    fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }
}

#[test]
fn the_tour_prints_what_acl2_printed() {
    let directory = tempfile::tempdir().unwrap();
    let screen = Screen::default();
    let path = directory.path().canonicalize().unwrap();
    let state = State::new().allow_read(&path).unwrap().allow_write(&path).unwrap();
    let mut state = state.allow_clock().with_stdout(screen.clone());
    // As ACL2 spells a path of Windows.
    let name = path.to_str().unwrap().replace(r"\\?\", "").replace('\\', "/");
    tour::main([name], &mut state).unwrap();
    assert_eq!(screen.text(), include_str!("tour.printed"));
}

#[test]
fn files_in_memory_are_read_replaced_and_deleted() {
    let mut state = State::new().with_file("in", [1, 2, 250]).with_file("out", "old");
    let channel = files::open_for_reading("./in", &mut state).unwrap();
    files::spit("in", "new", &mut state).unwrap();
    assert_eq!(files::add_bytes(channel, 0, &mut state).unwrap(), 253.into());
    assert_eq!(files::piece("in", 1, 5, &mut state).unwrap(), "ew".into());

    let channel = files::open_for_writing("out", &mut state).unwrap();
    files::repeat(3, "ab", channel, &mut state).unwrap();
    assert_eq!(state.file("out").unwrap(), b"ababab");
    assert_eq!(files::erase("out", &mut state).unwrap(), Value::T);
    assert_eq!(state.file("out"), None);
    assert_eq!(files::slurp("out", &mut state).unwrap(), Value::NIL);
}

#[test]
fn a_state_keeps_its_own_globals_and_moves_between_threads() {
    let mut state = State::new();
    let mut other = State::new();
    files::remember([1, 2], &mut state).unwrap();
    assert_eq!(files::recall(&mut other).unwrap_err().kind(), ErrorKind::GuardViolation);
    let recalled = std::thread::spawn(move || files::recall(&mut state)).join().unwrap();
    assert_eq!(recalled.unwrap(), [1, 2].into());
}

#[test]
fn output_goes_to_the_states_sink_or_else_the_threads() {
    let print = |state: &mut State| {
        with_output(Vec::new(), || files::say(2, "a", state).and(files::comment("b", state))).1
    };
    let screen = Screen::default();
    assert_eq!(print(&mut State::new().with_stdout(screen.clone())), b"");
    assert_eq!(screen.text(), "aab");
    assert_eq!(print(&mut State::new()), b"aab");
}

#[test]
fn exit_ends_only_the_call() {
    let screen = Screen::default();
    let mut state = State::new().with_stdout(screen.clone());
    for (status, expected) in [(Value::from(0), 0), (3.into(), 3), ((1_u64 << 32).into(), 1)] {
        let error = files::leave(status, &mut state).unwrap_err();
        assert_eq!((error.kind(), error.exit_status()), (ErrorKind::Exit, Some(expected)));
    }
    assert_eq!(screen.text(), "byebyebye");
}

#[test]
fn the_prover_may_be_mentioned_but_not_used() {
    let mut state = State::host();
    assert_eq!(files::maybe_the_world(false, &mut state).unwrap().to_string(), ":FINE");
    let uses = [
        files::maybe_the_world(true, &mut state).map(drop),
        files::the_world_by_name(&mut state).map(drop),
        files::shell(&mut state),
    ];
    assert_eq!(uses.map(|it| it.unwrap_err().kind()), [ErrorKind::NonExecutable; 3]);
}

#[test]
fn a_seed_fixes_the_random_numbers() {
    let draws = |seed, limit: u8| {
        let mut state = State::new().with_seed(seed);
        Vec::from_iter(
            (0..600).map(|_| u8::try_from(files::draw(limit, &mut state).unwrap()).unwrap()),
        )
    };
    assert_eq!(draws(1, 200), draws(1, 200));
    assert_ne!(draws(1, 200), draws(2, 200));
    let dice = draws(3, 6);
    let counts = [0, 1, 2, 3, 4, 5].map(|face| dice.iter().filter(|&&it| it == face).count());
    assert!(counts.iter().sum::<usize>() == 600 && counts.iter().all(|it| (60..140).contains(it)));
    let vast: BigInt = BigInt::from(1) << 200;
    assert!(files::draw(&vast, &mut State::new()).unwrap() < vast.into());
}

#[test]
fn the_date_is_todays() {
    let seconds = || SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let before = seconds();
    let date = u64::try_from(files::today(&mut State::new().allow_clock()).unwrap()).unwrap();
    let [second, minute, hour, day, month] =
        [0, 1, 2, 3, 4].map(|place| date / 100_u64.pow(place) % 100);
    // Counting years from March puts each leap day at the end of one.
    let year = 1900 + date / 100_u64.pow(5) - u64::from(month < 3);
    let month = (month + 9) % 12;
    let days =
        365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469;
    let stated = Duration::from_secs(((days * 24 + hour) * 60 + minute) * 60 + second);
    assert!((before..=seconds()).contains(&stated.as_secs()), "{date}");
}

/// Gives a few bytes at a time, as a pipe may.
struct Trickle(io::Cursor<Vec<u8>>, fastrand::Rng);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..self.1.usize(1..4)])
    }
}

#[test]
fn an_object_is_the_same_however_its_text_arrives() {
    let text = r##"12345 acl2-pc::name(a . b)"two ) words"#\Space #\) |x )y| #| a ) |# 1/2 ; note )
        #+nothing (a b) #+acl2 c `(a ,b) #c(1 2) #{"""f ) g"""} 'q #xff end"##;
    let (_, whole) = files::objects("all", &mut State::new().with_file("all", text)).unwrap();
    assert_eq!(whole.iter().count(), 15);
    for seed in 0..20 {
        let source = Trickle(io::Cursor::new(text.into()), fastrand::Rng::with_seed(seed));
        let mut state = State::new().with_stdin(source);
        let next = || {
            let (at_end, object) = files::next_object(&mut state).ok()?;
            at_end.is_nil().then_some(object)
        };
        assert_eq!(Value::list(std::iter::from_fn(next)), whole);
    }
}

#[test]
fn both_standard_inputs_read_one_stream() {
    let mut state = State::new().with_stdin(&b"(a)x"[..]);
    assert_eq!(files::next_object(&mut state).unwrap().1.to_string(), "(A)");
    assert_eq!(files::next_character(&mut state).unwrap(), Value::character(b'x'));
    assert_eq!(files::next_character(&mut state).unwrap(), Value::NIL);
}
