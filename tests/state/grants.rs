//! Nothing outside a grant can be reached.

use std::fs;
use std::path::{Path, PathBuf};

use acl2::{Error, ErrorKind, State, Value};

use super::files;

/// A directory with `secret` beside `granted/`, which has a file.
fn site() -> (tempfile::TempDir, PathBuf) {
    let site = tempfile::tempdir().unwrap();
    // This is how ACL2 spells a path of Windows.
    let root = site.path().canonicalize().unwrap().display().to_string();
    let root = PathBuf::from(root.replace(r"\\?\", "").replace('\\', "/"));
    fs::create_dir_all(root.join("granted/inner")).unwrap();
    fs::create_dir(root.join("granted-too")).unwrap();
    for file in ["secret", "granted-too/secret", "granted/open"] {
        fs::write(root.join(file), "text").unwrap();
    }
    (site, root)
}

fn name(root: &Path, path: &str) -> String {
    format!("{}/{path}", root.display())
}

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

fn with_grants(root: &Path) -> State {
    let granted = root.join("granted");
    State::new().allow_read(&granted).unwrap().allow_write(&granted).unwrap()
}

/// Neither reading nor writing gets through to what lies beside `granted/`.
fn assert_shut_in(root: &Path, ways_out: &[&str]) {
    let mut state = with_grants(root);
    for path in ways_out.iter().map(|path| name(root, path)) {
        assert_unreadable(&path, &mut state);
        assert_refused(files::spit(&path, "changed", &mut state), &path, "allow_write");
    }
    assert_eq!(fs::read_dir(root).unwrap().count(), 3);
    assert_eq!(fs::read(root.join("secret")).unwrap(), b"text");
    assert_eq!(fs::read(root.join("granted-too/secret")).unwrap(), b"text");
}

fn assert_undeletable(root: &Path, ways_out: &[&str]) {
    for path in ways_out.iter().map(|path| name(root, path)) {
        assert_refused(files::erase(&path, &mut with_grants(root)), &path, "allow_write");
    }
}

/// With `directory` granted, each of the paths leads to `granted/open`.
fn assert_open(root: &Path, directory: &str, paths: &[&str]) {
    let mut state = State::new().allow_read(root.join(directory)).unwrap();
    for path in paths.iter().map(|path| name(root, path)) {
        assert_eq!(files::slurp_indirectly(&path, &mut state).unwrap(), "text".into());
        assert_eq!(files::true_name(&path, &mut state).unwrap(), name(root, "granted/open").into());
    }
    assert_eq!(files::slurp(name(root, "granted/none"), &mut state).unwrap(), Value::NIL);
}

#[test]
fn no_path_leads_out_of_a_grant() {
    let (_site, root) = site();
    let ways_out = [
        "secret",
        "new",
        "granted-too/secret",
        "granted/../secret",
        "granted/inner/../../secret",
        "granted/./../new/file",
        "granted/../granted-too/",
    ];
    assert_undeletable(&root, &ways_out);
    assert_shut_in(&root, &ways_out);
}

#[test]
fn all_within_a_grant_can_be_reached() {
    let (_site, root) = site();
    assert_open(&root, "granted", &["granted//open", "granted/inner/../open"]);
}

#[test]
#[cfg(unix)]
fn a_link_is_followed_only_within_a_grant() {
    let (_site, root) = site();
    let link = |name, target: &str| std::os::unix::fs::symlink(target, root.join(name)).unwrap();
    link("granted/relative", "../secret");
    link("granted/absolute", &name(&root, "secret"));
    link("granted/up", "..");
    link("granted/dangling", "../new");
    // To delete one of the other three touches nothing outside.
    assert_undeletable(&root, &["granted/up/secret"]);
    assert_shut_in(
        &root,
        &["granted/up/secret", "granted/relative", "granted/absolute", "granted/dangling"],
    );

    link("alias", "granted");
    link("granted/inner/friendly", "../open");
    assert_open(&root, "alias", &["alias/open", "granted/open", "granted/inner/friendly"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_directory_that_differs_only_in_case_is_another() {
    let (_site, root) = site();
    assert_shut_in(&root, &["GRANTED/open"]);
    fs::create_dir(root.join("GRANTED")).unwrap();
    assert_unreadable(&name(&root, "GRANTED/open"), &mut with_grants(&root));
}

#[test]
#[cfg(windows)]
fn a_path_of_windows_may_have_backslashes_and_either_case() {
    let (_site, root) = site();
    let ways_out = [r"granted\..\secret", r"GRANTED\inner/..\..\secret", r"GRANTED-TOO\secret"];
    assert_undeletable(&root, &ways_out);
    assert_shut_in(&root, &ways_out);
    assert_open(&root, "granted", &[r"granted\open", r"GRANTED\inner\..\open"]);

    fs::create_dir(root.join("Maß für")).unwrap();
    let mut state = State::new().allow_write(root.join("Maß für")).unwrap();
    files::spit(name(&root, "maß FÜR/new"), "text", &mut state).unwrap();
    assert_eq!(fs::read(root.join("Maß für/new")).unwrap(), b"text");
    assert_refused(files::spit(name(&root, "MASS FÜR/new"), "", &mut state), "MASS", "allow_write");
}

#[test]
#[cfg(windows)]
fn a_device_of_windows_is_in_no_directory() {
    let (_site, root) = site();
    for device in ["granted/NUL", "granted/con", "granted/nul.txt"] {
        let channel = files::open_for_writing(name(&root, device), &mut with_grants(&root));
        assert_eq!(channel.unwrap(), Value::NIL, "{device}");
    }
}

#[test]
fn a_relative_name_starts_at_the_current_directory() {
    let expected = Value::from(include_str!("files.lisp"));
    let here = std::env::current_dir().unwrap();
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
    let secret = name(&root, "secret");
    let variable = "CARGO_MANIFEST_DIR";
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
    for mut state in [State::new().allow_write(&root).unwrap(), State::host()] {
        for path in ["secret/", "secret/.", "new/"].map(|path| name(&root, path)) {
            assert_eq!(files::open_for_writing(&path, &mut state).unwrap(), Value::NIL);
            assert!(files::erase(&path, &mut state).unwrap().is_nil(), "{path}");
        }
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
