//! `serialize-read` and `serialize-write`, on their own and against ACL2.

use std::fs;

use acl2::{Budget, ErrorKind, State, Value};
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::conversation;
use acl2_runtime::internals::{Form, Generator, Packages, Version};

acl2::acl2! {
    (defun save (file x state) (declare (xargs :stobjs state :mode :program)) (serialize-write file x))
    (defun restore (file state) (declare (xargs :stobjs state :mode :program)) (serialize-read file))
}

fn decode(bytes: &[u8]) -> Result<Value, acl2::Error> {
    restore("file", &mut State::new().with_file("file", bytes))
}

fn encode(value: &Value) -> Vec<u8> {
    let mut state = State::new().with_file("file", "");
    save("file", value, &mut state).unwrap();
    state.file("file").unwrap().into()
}

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

fn seeded_objects() -> Vec<Value> {
    let mut generator = Generator::new(1);
    let mut objects = generator.arguments(300);
    objects.extend([Value::NIL, Value::T, Value::list(&objects), Value::list(0..20_000)]);
    objects
}

#[test]
fn what_is_written_is_read_back() {
    for object in seeded_objects() {
        assert_eq!(decode(&encode(&object)).unwrap(), object);
    }
    let deep = (0..300_000).fold(Value::NIL, Value::cons);
    assert!(decode(&encode(&deep)).unwrap() == deep);
    let vast = (0..200).fold(Value::T, |half, _| Value::cons(&half, &half));
    assert!(encode(&vast).len() < 1000);
}

/// Each has `(300 . "a")` or `(300 . nil)`, by the description of the format.
#[test]
fn each_version_of_the_format_is_read() {
    let file = |version: u8, middle: &[u8]| {
        let mark = [0xAC, 0x12, 0x0B, version];
        decode(&[&mark, middle, &mark].concat()).unwrap()
    };
    let first = b"\x03\x01\xAC\x02\0\0\0\0\x01\x0BCOMMON-LISP\x01\x03NIL\x01\0\x01";
    assert_eq!(file(0xC7, first), read("(300)"));
    assert_eq!(
        file(0xC8, b"\x04\x01\xAC\x02\0\0\0\x01\x01a\0\x01\x05\x03"),
        read(r#"(300 . "a")"#)
    );
    let third = b"\x04\x01\xAC\x02\0\0\0\x01\x03a\0\x01\x05\x03\x04\x01\0";
    assert_eq!(file(0xC9, third), read(r#"(300 . "a")"#));
}

#[test]
fn a_damaged_file_is_an_error() {
    let whole = encode(&read(r#"(1 -2/3 #c(1 2) #\a "text" :key car 18446744073709551616)"#));
    for length in 0..whole.len() {
        let error = decode(&whole[..length]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert!(error.to_string().starts_with("cannot read file as a serialized object: "));
    }
    // The format has no checksum, so a changed byte may give another value.
    let budget = Budget::new().memory(1 << 20);
    for place in 0..whole.len() {
        for byte in [0, 1, 0x7F, 0x80, 0xFF] {
            let mut changed = whole.clone();
            changed[place] = byte;
            if let Err(error) = budget.run(|| decode(&changed)) {
                assert!([ErrorKind::Syntax, ErrorKind::UnknownPackage].contains(&error.kind()));
            }
        }
    }
    let boastful = b"\xAC\x12\x0B\xC9\xFF\xFF\xFF\xFF\x0F\xFF\xFF\xFF\xFF\x07";
    assert_eq!(budget.run(|| decode(boastful)).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_file_is_replaced_whole_and_only_within_a_grant() {
    let directory = tempfile::tempdir().unwrap();
    let name = |file: &str| directory.path().join(file).to_str().unwrap().to_owned();
    let mut reader = State::new().allow_read(&directory).unwrap();
    assert_eq!(save(name("file"), 1, &mut reader).unwrap_err().kind(), ErrorKind::NotGranted);
    assert_eq!(restore(name("file"), &mut reader).unwrap_err().kind(), ErrorKind::Input);

    let mut writer = State::new().allow_write(&directory).unwrap();
    save(name("file"), 1, &mut writer).unwrap();
    assert_eq!(restore(name("file"), &mut writer).unwrap_err().kind(), ErrorKind::NotGranted);
    assert_eq!(save(name("../file"), 1, &mut writer).unwrap_err().kind(), ErrorKind::NotGranted);
    assert_eq!(save(name("none/file"), 1, &mut writer).unwrap_err().kind(), ErrorKind::Output);
    let long = Value::list(0..100_000);
    assert!(Budget::new().steps(1000).run(|| save(name("file"), long, &mut writer)).is_err());
    assert_eq!(restore(name("file"), &mut reader).unwrap(), 1.into());
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn a_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let directory = tempfile::tempdir().unwrap();
    let [file, link] = ["file", "link"].map(|name| directory.path().join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink("file", &link).unwrap();
    let granted = State::new().allow_write(&directory).unwrap();
    for (number, mut state) in [(1, granted), (2, State::host())] {
        save(link.to_str().unwrap(), number, &mut state).unwrap();
        assert_eq!(decode(&fs::read(&file).unwrap()).unwrap(), number.into());
        assert!(
            link.is_symlink() && file.metadata().unwrap().permissions().mode() & 0o777 == 0o600
        );
    }
}

#[test]
#[ignore = "needs ACL2"]
fn each_side_reads_what_the_other_wrote() {
    let directory = tempfile::tempdir().unwrap();
    let objects = seeded_objects();
    let file = |side: &str, number: usize| directory.path().join(format!("{side}-{number}"));
    let name = |side, number| Value::from(file(side, number).to_str().unwrap());
    let mut forms = Vec::new();
    for (number, object) in objects.iter().enumerate() {
        fs::write(file("ours", number), encode(object)).unwrap();
        let files = [name("ours", number), name("theirs", number)];
        let form = [&[read("exchange"), object.quoted()], &files[..], &[read("state")]].concat();
        forms.push(Value::from(form));
    }
    // It fails unless it reads `x`. What it writes also has the marks of `hons` and of a fast alist.
    let exchange = "(defun exchange (x ours theirs state)
        (declare (xargs :stobjs state :mode :program))
        (mv-let (read state) (serialize-read ours)
          (let ((state (serialize-write theirs (hons-acons 0 (hons-copy x) nil))))
            (mv (not (equal read x)) nil state))))";
    let acl2 = conversation(Version::NEWEST, exchange);
    let answers = acl2.evaluate(&[forms], &Packages::default()).unwrap().concat();
    for (number, (object, reply)) in objects.iter().zip(answers).enumerate() {
        assert_eq!(reply.answer, Answer::Event, "{object}");
        let theirs = decode(&fs::read(file("theirs", number)).unwrap()).unwrap();
        assert_eq!(theirs, Value::list([Value::cons(0, object)]));
    }
}

mod attached {
    use acl2::{Error, State, Value};

    fn pretend(file: Value, _mode: Value, _verbose: Value, _: &mut State) -> Result<Value, Error> {
        Ok(Value::list([file]))
    }

    acl2::acl2! {
        attach = ["serialize-read-fn" => pretend],
        (defun restore (file state) (declare (xargs :stobjs state :mode :program)) (serialize-read file))
    }

    #[test]
    fn rust_may_still_be_attached_to_them() {
        assert_eq!(restore("file", &mut State::new()).unwrap(), Value::list(["file"]));
    }
}
