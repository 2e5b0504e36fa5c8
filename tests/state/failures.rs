//! Faults of the machine, and budgets, give errors and lose nothing.

use std::fs::{self, File};
use std::io::{self, Read};
use std::time::Duration;

use acl2::{Budget, ErrorKind, State, Value};

use super::files;

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_of_the_call_that_wrote() {
    let mut state = State::host();
    let error = files::spit("/dev/full", "little", &mut state).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Output);
    assert!(error.to_string().contains("/dev/full: No space left"), "{error}");
    // Whether or not the buffer fills, and though the channel is never closed.
    for count in [1, 100_000] {
        let channel = files::open_for_writing("/dev/full", &mut state).unwrap();
        let error = files::repeat(count, "text", channel, &mut state).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Output);
        files::remember(1, &mut state).unwrap();
    }
}

#[test]
fn a_closed_pipe_is_an_error_even_of_a_program_that_exits() {
    let mut state = State::new().with_stdout(io::pipe().unwrap().1);
    let outcomes = [
        files::say(-1, "line\n", &mut state),
        files::say(1, "a", &mut state),
        files::leave(0, &mut state),
    ];
    assert_eq!(outcomes.map(|it| it.unwrap_err().kind()), [ErrorKind::Output; 3]);
}

#[test]
fn a_closed_channel_is_an_error() {
    let mut state = State::new().with_file("out", "");
    let channel = files::open_for_writing("out", &mut state).unwrap();
    files::close_for_writing(&channel, &mut state).unwrap();
    let outcomes = [
        files::repeat(1, "a", &channel, &mut state),
        files::close_for_writing(&channel, &mut state),
        files::add_bytes(&channel, 0, &mut state).map(drop),
        files::slurp(7, &mut state).map(drop),
    ];
    assert_eq!(outcomes.map(|it| it.unwrap_err().kind()), [ErrorKind::GuardViolation; 4]);
}

#[test]
fn a_file_is_read_in_pieces_within_the_budget() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("vast");
    let name = path.to_str().unwrap();
    let mut state = State::host();
    let budget = Budget::new().memory(1 << 18);
    File::create(&path).unwrap().set_len(5 << 30).unwrap();
    assert_eq!(
        budget.run(|| files::slurp(name, &mut state)).unwrap_err().kind(),
        ErrorKind::MemoryLimit
    );
    let start = (5_u64 << 30) - (100 << 16);
    assert_eq!(
        budget.run(|| files::count_pieces(name, start, 1 << 16, &mut state)).unwrap(),
        100.into()
    );
    assert_eq!(
        files::piece(name, 6_u64 << 30, 1, &mut state).unwrap_err().kind(),
        ErrorKind::Input
    );

    fs::write(&path, vec![1; 1 << 19]).unwrap();
    let channel = files::open_for_reading(name, &mut state).unwrap();
    assert_eq!(budget.run(|| files::add_bytes(channel, 0, &mut state)).unwrap(), (1 << 19).into());
}

#[test]
fn endless_input_and_output_meet_the_budget() {
    let budget = Budget::new().memory(1 << 18);
    for [first, byte] in [*b"((", *b"aa", *b"\"a", *b"  ", *b";;"] {
        let mut state = State::new().with_stdin(io::Cursor::new([first]).chain(io::repeat(byte)));
        let error = budget.run(|| files::next_object(&mut state)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MemoryLimit, "{error}");
    }
    let mut state = State::new().with_file("out", "").with_file("long", "(1) ".repeat(20_000));
    for file in [Value::from("out"), ":string".parse().unwrap()] {
        let channel = files::open_for_writing(file, &mut state).unwrap();
        let error = budget.run(|| files::repeat(-1, "some text", channel, &mut state)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    }
    let error = budget.run(|| files::objects("long", &mut state)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    let moment = Budget::new().time(Duration::from_millis(20));
    let error = moment.run(|| files::nap(1000, &mut State::new().allow_clock())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::StepLimit);
}

#[test]
#[cfg(target_os = "linux")]
fn dropping_a_state_closes_its_files() {
    let directory = tempfile::tempdir().unwrap();
    let root = directory.path().canonicalize().unwrap();
    let open_files = || {
        let targets =
            fs::read_dir("/proc/self/fd").unwrap().flat_map(|it| fs::read_link(it?.path()));
        targets.filter(|target| target.starts_with(&root)).count()
    };
    let file = root.join("file").to_str().unwrap().to_owned();
    let mut state = State::new().allow_read(&root).unwrap().allow_write(&root).unwrap();
    let channel = files::open_for_writing(&file, &mut state).unwrap();
    files::repeat(2, "ab", channel, &mut state).unwrap();
    files::open_for_reading(&file, &mut state).unwrap();
    assert_eq!((open_files(), fs::read(&file).unwrap()), (4, b"abab".to_vec()));
    drop(state);
    assert_eq!(open_files(), 0);
}

#[test]
fn closed_channels_and_comments_leave_nothing_behind() {
    let text = "; a comment\n".repeat(400_000) + "last";
    let mut state = State::new().with_file("in", text);
    Budget::new().memory(4 << 20).run(|| {
        files::make_strings(50_000, &mut state).unwrap();
        assert_eq!(files::objects("in", &mut state).unwrap().1.to_string(), "(LAST)");
    });
}
