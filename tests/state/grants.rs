//! Nothing outside a grant can be reached.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use acl2::{Error, ErrorKind, State, Value};

use super::files;

/// A directory with `secret` beside `granted/`, which has a file and links that lead in and out.
fn site() -> (tempfile::TempDir, PathBuf) {
    let site = tempfile::tempdir().unwrap();
    let root = site.path().canonicalize().unwrap();
    fs::create_dir_all(root.join("granted/inner")).unwrap();
    fs::create_dir(root.join("granted-too")).unwrap();
    for file in ["secret", "granted-too/secret", "granted/open"] {
        fs::write(root.join(file), "text").unwrap();
    }
    let links = [
        ("relative", PathBuf::from("../secret")),
        ("absolute", root.join("secret")),
        ("up", "..".into()),
        ("dangling", "../new".into()),
        ("inner/friendly", "../open".into()),
    ];
    for (name, target) in links {
        symlink(target, root.join("granted").join(name)).unwrap();
    }
    (site, root)
}

fn name(root: &Path, path: &str) -> String {
    format!("{}/{path}", root.display())
}

const WAYS_OUT: [&str; 10] = [
    "secret",
    "new",
    "granted-too/secret",
    "granted/../secret",
    "granted/inner/../../secret",
    "granted/./../new/file",
    "granted/up/secret",
    "granted/relative",
    "granted/absolute",
    "granted/dangling",
];

#[track_caller]
fn assert_refused<T>(outcome: Result<T, Error>, path: &str, remedy: &str) {
    let error = outcome.err().unwrap_or_else(|| panic!("{path} was reached"));
    let message = error.to_string();
    assert_eq!(error.kind(), ErrorKind::NotGranted, "{message}");
    assert!(message.contains(path) && message.contains(remedy), "{message}");
}

fn assert_unreadable(path: &str, state: &mut State) {
    assert_refused(files::slurp(path, state), path, "allow_read");
    assert_refused(files::slurp_indirectly(path, state), path, "allow_read");
    assert_refused(files::open_for_reading(path, state), path, "allow_read");
    assert_refused(files::objects(path, state), path, "allow_read");
    assert_refused(files::size(path, state), path, "allow_read");
    assert_refused(files::date(path, state), path, "allow_read");
    assert_refused(files::true_name(path, state), path, "allow_read");
}

#[test]
fn no_path_leads_out_of_a_grant() {
    let (_site, root) = site();
    let granted = root.join("granted");
    let mut state = State::new().allow_read(&granted).unwrap().allow_write(&granted).unwrap();
    for path in WAYS_OUT.map(|path| name(&root, path)) {
        assert_unreadable(&path, &mut state);
        assert_refused(files::spit(&path, "changed", &mut state), &path, "allow_write");
    }
    // The last three are links, and to delete one of those touches nothing outside.
    for path in WAYS_OUT[..7].iter().map(|path| name(&root, path)) {
        assert_refused(files::erase(&path, &mut state), &path, "allow_write");
    }
    assert_eq!(fs::read_dir(&root).unwrap().count(), 3);
    assert_eq!(fs::read(root.join("secret")).unwrap(), b"text");
    assert_eq!(fs::read(root.join("granted-too/secret")).unwrap(), b"text");
}

#[test]
fn all_within_a_grant_can_be_reached() {
    let (_site, root) = site();
    symlink("granted", root.join("alias")).unwrap();
    let mut state = State::new().allow_read(root.join("alias")).unwrap();
    for path in ["alias/open", "granted//open", "granted/inner/../open", "granted/inner/friendly"] {
        assert_eq!(files::slurp_indirectly(name(&root, path), &mut state).unwrap(), "text".into());
        let true_name = files::true_name(name(&root, path), &mut state).unwrap();
        assert_eq!(true_name, name(&root, "granted/open").into());
    }
    assert_eq!(files::slurp(name(&root, "granted/none"), &mut state).unwrap(), Value::NIL);
}

#[test]
fn a_relative_name_starts_at_the_current_directory() {
    let (expected, here) = (Value::from(include_str!("files.lisp")), std::env::current_dir().unwrap());
    let round_trip = format!("../{}/tests/state/files.lisp", here.file_name().unwrap().display());
    let mut state = State::new().allow_read("tests/state").unwrap();
    for path in ["tests/state/files.lisp", "./tests/state/files.lisp", &round_trip] {
        assert_eq!(files::slurp(path, &mut state).unwrap(), expected);
    }
    assert_unreadable("Cargo.toml", &mut state);
    assert_unreadable("tests/state/../../Cargo.toml", &mut state);
}

#[test]
fn reading_and_writing_are_granted_apart() {
    let (_site, root) = site();
    let file = name(&root, "granted/open");
    let mut reader = State::new().allow_read(&root).unwrap();
    assert_refused(files::spit(&file, "new", &mut reader), &file, "allow_write");
    assert_refused(files::erase(&file, &mut reader), &file, "allow_write");
    let mut writer = State::new().allow_write(&root).unwrap();
    assert_unreadable(&file, &mut writer);
    files::spit(&file, "new", &mut writer).unwrap();
    assert_eq!(files::slurp(&file, &mut reader).unwrap(), "new".into());
    assert_eq!(State::new().allow_read(&file).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_new_state_has_nothing_of_the_process_and_the_hosts_has_all() {
    let (_site, root) = site();
    let (secret, variable) = (name(&root, "secret"), "CARGO_MANIFEST_DIR");
    let mut state = State::new().with_env("GIVEN", "yes");
    assert_unreadable(&secret, &mut state);
    assert_refused(files::slurp_locally(&secret), &secret, "allow_read");
    assert_refused(files::today(&mut state), "clock", "allow_clock");
    assert_refused(files::nap(1000, &mut state), "clock", "allow_clock");
    assert_eq!(files::variable_named(variable, &mut state).unwrap().1, Value::NIL);
    assert_eq!(files::variable_named("GIVEN", &mut state).unwrap().1, "yes".into());
    assert_eq!(files::next_character(&mut state).unwrap(), Value::NIL);

    let mut host = State::host();
    assert_eq!(files::slurp(&secret, &mut host).unwrap(), "text".into());
    let directory = std::env::var(variable).unwrap();
    assert_eq!(files::variable_named(variable, &mut host).unwrap().1, directory.into());
}

#[test]
fn the_reader_runs_nothing() {
    let (_site, root) = site();
    let secret = name(&root, "secret");
    for text in [format!("(a\n#.(delete-file$ {secret:?} state))"), "\n#.*standard-co*".into()] {
        let error = files::objects("f", &mut State::host().with_file("f", text)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert!(error.to_string().starts_with("f:2: `#.`"), "{error}");
    }
    assert!(Path::new(&secret).exists());
}

#[test]
fn a_name_that_ends_in_a_slash_is_no_file() {
    let (_site, root) = site();
    let mut state = State::new().allow_write(&root).unwrap();
    for path in ["secret/", "secret/.", "new/"] {
        assert_eq!(files::open_for_writing(name(&root, path), &mut state).unwrap(), Value::NIL);
    }
    assert_eq!(fs::read(root.join("secret")).unwrap(), b"text");
    assert!(!root.join("new").is_file());
}

#[test]
fn a_tilde_is_the_home_that_the_state_was_given() {
    let (_site, root) = site();
    let mut state = State::new().allow_read(root.join("granted")).unwrap();
    assert_refused(files::slurp("~/open", &mut state), "~/open", "HOME");
    let mut state = state.with_env("HOME", name(&root, "granted"));
    assert_eq!(files::slurp("~/open", &mut state).unwrap(), "text".into());
    assert_refused(files::slurp("~/../secret", &mut state), "secret", "allow_read");
}
