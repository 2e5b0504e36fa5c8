//! The library `oslib`, as each version of ACL2 exports it. Debian lacks its raw Lisp, so the expected
//! values are from its documentation. `cargo test -- --ignored` runs these.

use std::fs;
use std::os::unix::fs::symlink;
use std::os::unix::net::UnixListener;
use std::path::Path;
use std::process::Command;

use acl2::{Budget, Error, ErrorKind, State, Value};
use acl2_compiler::{Options, Session};
use acl2_oracle::acl2::executable;
use acl2_oracle::project::{cargo_acl2, output};
use acl2_runtime::generated::state_token;
use acl2_runtime::internals::{Machine, Version, symbol};

const ROOTS: &str = "kind names make-path remove-path copy-one copy-all halves time-now process";

fn export(version: Version) -> String {
    let file = tempfile::Builder::new().suffix(".lsp").tempfile().unwrap();
    let mut command = cargo_acl2(["export", "tests/state/oslib.lisp"]);
    command.args(ROOTS.split(' ')).arg("-o").arg(file.path());
    output(command.env("ACL2", executable(version).unwrap())).unwrap();
    fs::read_to_string(file).unwrap()
}

struct Oslib {
    machine: Machine,
    notes: Vec<String>,
}

impl Oslib {
    fn load(export: &str) -> Self {
        let mut session = Session::new(Path::new(""), Options::default());
        session.load_contents("oslib.lsp", export.into());
        let program = session.link().unwrap_or_else(|errors| panic!("{}", errors[0]));
        Self { machine: Machine::new(program), notes: session.notes() }
    }

    /// The results of a call, without `state`.
    fn call(
        &self,
        name: &str,
        arguments: &[Value],
        state: &mut State,
    ) -> Result<Vec<Value>, Error> {
        let function = self.machine.program().find(symbol(&name.to_uppercase())).unwrap();
        let arguments = [arguments, &[state_token()]].concat();
        let results = self.machine.call_with(function, &arguments, Some(state))?;
        Ok(results.iter().filter(|result| **result != state_token()).cloned().collect())
    }
}

/// `granted/` has a file, a directory with a file, and links, of which two lead to `secret/` beside it.
fn site() -> tempfile::TempDir {
    let site = tempfile::tempdir().unwrap();
    let at = |path: &str| site.path().join(path);
    fs::create_dir_all(at("granted/inner")).unwrap();
    fs::create_dir(at("secret")).unwrap();
    for file in ["granted/file", "granted/inner/deep", "secret/key"] {
        fs::write(at(file), file).unwrap();
    }
    symlink("file", at("granted/link")).unwrap();
    symlink("nowhere", at("granted/broken")).unwrap();
    symlink("../secret", at("granted/up")).unwrap();
    symlink(at("secret"), at("granted/inner/absolute")).unwrap();
    site
}

fn with_grants(site: &Path) -> State {
    let granted = site.join("granted");
    State::new().allow_read(&granted).unwrap().allow_write(&granted).unwrap()
}

fn read(text: &str) -> Vec<Value> {
    text.parse::<Value>().unwrap().iter().cloned().collect()
}

fn works_on_files(oslib: &Oslib, state_for: impl Fn(&Path) -> State) {
    let site = site();
    let granted = site.path().join("granted");
    let at = |path: &str| Value::from(format!("{}/{path}", granted.display()));
    let mut state = state_for(site.path()).with_file(granted.join("inner/kept"), "in memory");
    let mut call = |name, arguments: &[Value]| oslib.call(name, arguments, &mut state).unwrap();
    let _socket = UnixListener::bind(granted.join("socket")).unwrap();
    for (path, follows, kind) in [
        ("file", true, ":regular-file"),
        ("inner/kept", true, ":regular-file"),
        ("inner/", true, ":directory"),
        ("link", true, ":regular-file"),
        ("link", false, ":symbolic-link"),
        ("broken", true, ":broken-symbolic-link"),
        ("broken", false, ":symbolic-link"),
        ("socket", true, ":socket"),
        ("none", true, "nil"),
        ("file/none", true, "nil"),
    ] {
        assert_eq!(
            call("kind", &[at(path), follows.into()]),
            read(&format!("(nil {kind})")),
            "{path}"
        );
    }
    assert_eq!(call("names", &[at("inner")]), read(r#"(nil ("absolute" "deep" "kept"))"#));
    assert!(!call("names", &[at("file")])[0].is_nil());

    assert_eq!([at("a/b"), at("a/b")].map(|it| call("make-path", &[it])), [[Value::T], [Value::T]]);
    assert_eq!(call("make-path", &[at("file/b")]), [Value::NIL]);
    assert_eq!(call("copy-one", &[at("inner/kept"), at("a/b/copy"), Value::NIL]), [Value::NIL]);
    assert!(!call("copy-one", &[at("file"), at("a/b/copy"), Value::NIL])[0].is_nil());
    assert!(!call("copy-one", &[at("file"), at("a"), Value::T])[0].is_nil());
    assert_eq!(call("copy-all", &[at("a"), at("twin")]), [Value::NIL]);
    assert_eq!(fs::read(granted.join("twin/b/copy")).unwrap(), b"in memory");
    assert_eq!(call("copy-one", &[at("file"), at("link"), Value::T]), [Value::NIL]);
    assert_eq!(fs::read(granted.join("file")).unwrap(), b"granted/file");

    for path in ["twin/.", "twin/..", "twin/b/../"] {
        assert_eq!(call("remove-path", &[at(path)]), [Value::NIL], "{path}");
    }
    for path in ["a", "twin/", "inner", "up/", "link", "broken", "socket", "none/none"] {
        assert_eq!(call("remove-path", &[at(path)]), [Value::T], "{path}");
    }
    assert_eq!(call("names", &[at("")]), read(r#"(nil ("file"))"#));
    assert_eq!(call("kind", &[at("inner/kept"), Value::T]), read("(nil nil)"));
    assert!(site.path().join("secret/key").is_file());
}

/// Rust code that recurred at each level would overflow this stack.
fn works_at_any_depth(oslib: &Oslib) {
    let site = site();
    let top = format!("{}/granted/d", site.path().display());
    let job = || {
        let mut state = with_grants(site.path());
        let mut call = |name, path: String| oslib.call(name, &[path.into()], &mut state);
        assert_eq!(call("make-path", top.clone() + &"/d".repeat(900)).unwrap(), [Value::T]);
        let stopped = Budget::new().steps(500).run(|| call("remove-path", top.clone()));
        assert_eq!(stopped.unwrap_err().kind(), ErrorKind::StepLimit);
        assert_eq!(call("remove-path", top.clone()).unwrap(), [Value::T]);
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, job).unwrap();
    });
    assert!(!Path::new(&top).exists());
}

fn reaches_nothing_outside(oslib: &Oslib) {
    let site = site();
    let at = |path: &str| Value::from(format!("{}/{path}", site.path().display()));
    let inside = at("granted/file");
    let is_refused = |name, arguments: &[Value], state: &mut State| {
        let outcome = oslib.call(name, arguments, state);
        outcome.is_err_and(|error| error.kind() == ErrorKind::NotGranted)
    };
    let state = &mut with_grants(site.path());
    for way_out in ["secret", "granted/../secret", "granted/up", "granted/inner/absolute"] {
        let [key, new] = ["key", "new"].map(|name| at(&format!("{way_out}/{name}")));
        for (name, arguments) in [
            ("kind", vec![at(way_out), Value::T]),
            ("kind", vec![key.clone(), Value::NIL]),
            ("kind", vec![new.clone(), Value::NIL]),
            ("names", vec![at(way_out)]),
            ("make-path", vec![at(way_out)]),
            ("make-path", vec![new.clone()]),
            ("remove-path", vec![key.clone()]),
            ("copy-one", vec![key.clone(), at("granted/loot"), Value::T]),
            ("copy-one", vec![inside.clone(), key, Value::T]),
            ("copy-one", vec![inside.clone(), new, Value::T]),
            ("copy-all", vec![at(way_out), at("granted/loot")]),
        ] {
            assert!(is_refused(name, &arguments, state), "{name} {arguments:?}");
        }
    }
    for path in [at("granted"), at("granted/"), "".into()] {
        assert_eq!(oslib.call("remove-path", &[path], state).unwrap(), [Value::NIL]);
    }
    let reader = &mut State::new().allow_read(site.path()).unwrap();
    assert!(is_refused("remove-path", std::slice::from_ref(&inside), reader));
    assert!(is_refused("make-path", &[at("granted/new")], reader));
    assert!(is_refused("copy-one", &[inside.clone(), at("granted/new"), Value::T], reader));
    assert!(is_refused("kind", &[inside, Value::T], &mut State::new()));
    assert!(is_refused("time-now", &[], &mut State::new()));

    let count = |directory: &str| fs::read_dir(site.path().join(directory)).unwrap().count();
    assert_eq!([count(""), count("secret"), count("granted")], [2, 1, 5]);
    assert_eq!(fs::read(site.path().join("secret/key")).unwrap(), b"secret/key");
}

fn knows_names_the_time_and_the_process(oslib: &Oslib) {
    for (path, directory, name) in [
        ("/usr/share/a.txt", "/usr/share/", "a.txt"),
        ("/usr/share/", "/usr/", "share"),
        ("/usr", "/", "usr"),
        ("//", "/", "/"),
        ("a/../", "a/", ".."),
        ("plain", ".", "plain"),
    ] {
        let halves = oslib.call("halves", &[path.into()], &mut State::new()).unwrap();
        assert_eq!(halves, [directory.into(), name.into()]);
    }

    let now = oslib.call("time-now", &[], &mut State::new().allow_clock()).unwrap();
    let since_1970 = i64::try_from(&now[1]).unwrap() - 2_208_988_800;
    let spelt = [since_1970 - 1, since_1970].map(|seconds| {
        let mut date = Command::new("date");
        date.args(["-u", "-d", &format!("@{seconds}"), "+%B %-d, %Y %T"]).env("LC_ALL", "C");
        Value::from(output(&mut date).unwrap().trim())
    });
    assert!(spelt.contains(&now[0]), "{now:?}");

    let process = |mut state| oslib.call("process", &[], &mut state).unwrap().remove(0);
    let expected = format!(r#"(("-v") nil "acl2 for Rust" {:?})"#, env!("CARGO_PKG_VERSION"));
    assert_eq!(process(State::new().with_args(["-v"])).to_string(), expected.replace("nil", "NIL"));
    assert_eq!(*process(State::host()).cdr().car(), std::process::id().into());
}

#[test]
#[ignore = "needs ACL2"]
fn oslib_works_within_its_grants_in_each_version() {
    for version in Version::ALL {
        let export = export(version);
        let oslib = Oslib::load(&export);
        assert_eq!(oslib.notes, [""; 0]);
        works_on_files(&oslib, with_grants);
        works_on_files(&oslib, |_| State::host());
        works_at_any_depth(&oslib);
        reaches_nothing_outside(&oslib);
        knows_names_the_time_and_the_process(&oslib);

        let edited = Oslib::load(&export.replace("definition not installed?", "code is missing."));
        assert!(edited.notes[0].starts_with("OSLIB::ARGV-FN has the fingerprint"));
        let error = edited.call("time-now", &[], &mut State::host()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::HardError);
    }
}
