//! When bytes reach a file or a pipe, what is left to read, and what settings do.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use acl2::{ErrorKind, State, Value, with_output};
use acl2_evidence::acl2::{Answer, Conversation, WithOutput};
use acl2_oracle::acl2::conversation;
use acl2_oracle::repository;
use acl2_runtime::internals::{Packages, Version};
use fastrand::Rng;

use super::{files, talk};
use crate::scripts;

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

fn name(directory: &Path, file: &str) -> String {
    directory.join(file).to_str().unwrap().into()
}

fn real_acl2() -> Conversation {
    let freely = "(defttag t) (remove-untouchable (warnings-as-errors inhibit-output-lst) nil)";
    conversation(
        Version::NEWEST,
        &format!("{freely} (ld {:?})", repository("tests/state/talk.lisp")),
    )
}

/// ACL2's first value for each call that also gives `state`, with what it prints.
fn ask(calls: &[String]) -> Vec<(Option<Value>, Vec<u8>)> {
    let keep = |call| {
        format!(
            "(assign kept nil) (mv-let (x state) {call} \
             (f-put-global 'kept (list x) state)) (@ kept)\n"
        )
    };
    let questions: String = calls.iter().map(keep).collect();
    let answers = real_acl2().ask_with_output(questions.as_bytes(), &Packages::default()).unwrap();
    assert_eq!(answers.len(), 3 * calls.len());
    let result = |[_, call, kept]: &[WithOutput; 3]| {
        let Answer::Value(kept) = &kept.answer else { panic!("{:?}", kept.answer) };
        (kept.iter().next().cloned(), call.printed.clone())
    };
    answers.as_chunks().0.iter().map(result).collect()
}

/// Steps that write, and the file's size after each.
const WRITINGS: [&str; 2] = [
    r#"((:princ "abc") (:newline) (:princ "d") (:object 1) (:fmt1 "e~%f") (:finish))"#,
    "(0 4 4 7 9 10)",
];

/// A text, and what reading an object and then a character gives.
const READINGS: [[&str; 2]; 5] = [
    ["a\r\nb", r"(a #\Newline)"],
    ["foo bar", r"(foo #\b)"],
    ["(a) b", r"((a) #\b)"],
    ["(a)  b", r"((a) #\Space)"],
    ["\"a\"b", r#"("a" #\b)"#],
];

/// The arguments of `warn-under`, and how what it prints starts, unless it is an error.
const WARNINGS: [(&str, Option<&str>); 9] = [
    (r#"(nil nil nil "Odd")"#, Some("\nACL2 Warning [Odd]")),
    (r#"((warnings-as-errors t) nil nil "Odd")"#, None),
    (r#"((warnings-as-errors t) (warning) nil "Odd")"#, Some("")),
    (r#"((warnings-as-errors :always) (warning) nil "Odd")"#, None),
    (r#"((warnings-as-errors t) (error) nil "Odd")"#, Some("")),
    (r#"((warnings-as-errors nil ("ODD" . t)) nil nil "Odd")"#, None),
    (r#"((warnings-as-errors t ("Odd")) nil nil "Odd")"#, Some("\nACL2 Warning [Odd]")),
    (r#"((warnings-as-errors t) (warning) nil "Ttags")"#, Some("\nACL2 Warning [Ttags]")),
    (r#"(nil nil t "Odd")"#, Some("\n(:WARNING \"Odd\"")),
];

/// What `warn-under` prints, unless it fails.
fn warning(arguments: &str) -> Option<Vec<u8>> {
    let [strictness, inhibited, is_raw, summary] =
        &Vec::<Value>::try_from(read(arguments)).unwrap()[..]
    else {
        panic!("{arguments}")
    };
    let (result, printed) = with_output(Vec::new(), || {
        talk::warn_under(strictness, inhibited, is_raw, summary, &mut State::new())
    });
    result.ok().map(|_| printed)
}

#[test]
fn a_line_or_an_object_reaches_its_file_at_once() {
    let directory = tempfile::tempdir().unwrap();
    let sizes = talk::sizes(read(WRITINGS[0]), name(directory.path(), "out"), &mut State::host());
    assert_eq!(sizes.unwrap(), read(WRITINGS[1]));
}

#[test]
fn one_blank_goes_with_an_object() {
    for [text, expected] in READINGS {
        let mut state = State::new().with_file("in", text);
        assert_eq!(
            talk::readings(read("(:object :character)"), "in", &mut state).unwrap(),
            read(expected)
        );
    }
}

#[test]
fn no_more_is_waited_for_than_an_object_and_a_byte() {
    struct Silence;
    impl Read for Silence {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("this would wait for ever"))
        }
    }
    let long = format!("({})", "word ".repeat(10_000));
    for (object, next) in [("(a)", "b"), ("\"a\"", "\""), ("a", "("), (&long, "\n")] {
        let source = io::Cursor::new(format!("{object}{next}")).chain(Silence);
        let (_, found) = files::next_object(&mut State::new().with_stdin(source)).unwrap();
        assert_eq!(found, read(object));
    }
}

#[test]
fn what_only_a_lisp_can_decide_is_refused() {
    let mut state =
        State::new().with_file("in", "#+(or ccl sbcl) a b").with_file("other", "#+ccl a b");
    let error = files::objects("in", &mut state).unwrap_err();
    assert!(error.to_string().contains("SBCL depends on the Lisp"), "{error}");
    assert_eq!(files::objects("other", &mut state).unwrap().1, read("(b)"));
    assert_eq!(talk::with_controls([1], false, false, &mut state).unwrap(), "(1)".into());
    for (is_circle, control) in [(true, "PRINT-CIRCLE"), (false, "PRINT-PRETTY")] {
        let error = talk::with_controls([1], is_circle, !is_circle, &mut state).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NonExecutable);
        assert!(error.to_string().contains(control), "{error}");
    }
}

#[test]
#[cfg(unix)]
fn a_link_that_leads_nowhere_has_its_own_name() {
    let directory = tempfile::tempdir().unwrap();
    let root = directory.path().canonicalize().unwrap();
    std::os::unix::fs::symlink("nowhere", root.join("link")).unwrap();
    for mut state in [State::host(), State::new().allow_read(&root).unwrap()] {
        assert_eq!(
            files::true_name(name(&root, "./link"), &mut state).unwrap(),
            name(&root, "link").into()
        );
        assert!(files::true_name(name(&root, "nowhere"), &mut state).unwrap().is_nil());
    }
}

#[test]
fn the_current_package_is_bound_for_a_form() {
    assert_eq!(talk::packages(&mut State::new()).unwrap(), read(r#"(nil "ACL2-USER" "ACL2")"#));
}

#[test]
fn settings_make_a_warning_an_error_or_change_its_form() {
    for (arguments, start) in WARNINGS {
        match (warning(arguments), start) {
            (Some(printed), Some("")) => assert_eq!(printed, b"", "{arguments}"),
            (Some(printed), Some(start)) => {
                assert!(printed.starts_with(start.as_bytes()), "{arguments}")
            }
            (printed, _) => assert_eq!(printed.is_some(), start.is_some(), "{arguments}"),
        }
    }
}

#[test]
#[ignore = "needs ACL2"]
fn settings_do_the_same_in_acl2() {
    let call = |(arguments, _): (&str, _)| {
        let quoted: Vec<_> = read(arguments).iter().map(|it| format!("'{it}")).collect();
        format!("(warn-under {} state)", quoted.join(" "))
    };
    for ((arguments, _), (value, printed)) in WARNINGS.into_iter().zip(ask(&WARNINGS.map(call))) {
        assert_eq!(
            warning(arguments).map(String::from_utf8),
            value.map(|_| String::from_utf8(printed)),
            "{arguments}"
        );
    }
    assert_eq!(ask(&["(packages state)".into()])[0].0, talk::packages(&mut State::new()).ok());
}

#[test]
#[ignore = "needs ACL2"]
fn files_are_written_and_read_in_step_with_acl2() {
    let directory = tempfile::tempdir().unwrap();
    let mut rng = Rng::with_seed(23);
    let mut state = State::host();
    let mut calls = Vec::new();
    let mut ours = Vec::new();
    let out = name(directory.path(), "out");
    let mut writings = vec![read(WRITINGS[0])];
    writings.extend((0..100).map(|_| scripts::writings(&mut rng)));
    for steps in writings {
        calls.push(format!("(sizes '{steps} {out:?} state)"));
        ours.push(talk::sizes(steps, &*out, &mut state).unwrap());
    }
    let mut readings =
        Vec::from(READINGS.map(|[text, _]| (text.to_owned(), read("(:object :character)"))));
    readings.extend((0..300).map(|_| scripts::reading(&mut rng)));
    for (number, (text, steps)) in readings.into_iter().enumerate() {
        let file = name(directory.path(), &format!("in-{number}"));
        fs::write(&file, text).unwrap();
        calls.push(format!("(readings '{steps} {file:?} state)"));
        ours.push(talk::readings(steps, file, &mut state).unwrap());
    }
    for ((call, ours), (theirs, _)) in calls.iter().zip(ours).zip(ask(&calls)) {
        assert_eq!(Some(ours), theirs, "{call}");
    }
}

/// Has `serve` take the requests over named pipes, and gives what had arrived after each.
#[cfg(target_os = "linux")]
fn converse(
    requests: Vec<String>,
    serve: impl FnOnce([String; 3]) + Send + 'static,
) -> Vec<String> {
    use std::io::{BufRead, BufReader, Write};
    use std::sync::mpsc;
    use std::thread;

    let directory = tempfile::tempdir().unwrap();
    let names = ["requests", "answers", "done"].map(|pipe| name(directory.path(), pipe));
    assert!(std::process::Command::new("mkfifo").args(&names).status().unwrap().success());
    let open = |pipe| fs::File::options().read(true).write(true).open(pipe).unwrap();
    let [mut request_pipe, answer_pipe, mut done_pipe] = names.clone().map(open);
    let server = thread::spawn(|| serve(names));
    let count = requests.len();
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut answers = BufReader::new(&answer_pipe);
        for request in requests {
            request_pipe.write_all(request.as_bytes()).unwrap();
            done_pipe.read_exact(&mut [0]).unwrap();
            // Our own mark ends what has arrived so far.
            (&answer_pipe).write_all(&[0]).unwrap();
            let mut arrived = Vec::new();
            answers.read_until(0, &mut arrived).unwrap();
            sender.send(String::from_utf8(arrived).unwrap()).unwrap();
        }
        request_pipe.write_all(b":stop\n").unwrap();
        server.join().unwrap();
        sender.send(String::new()).unwrap();
    });
    let patience = std::time::Duration::from_secs(120);
    (0..=count).map(|_| receiver.recv_timeout(patience).expect("a deadlock")).collect()
}

#[cfg(target_os = "linux")]
fn serve_here([requests, answers, done]: [String; 3]) {
    talk::serve(requests, answers, done, &mut State::host()).unwrap();
}

#[test]
#[cfg(target_os = "linux")]
fn a_model_answers_over_a_pipe_before_the_next_request() {
    let requests = ["(:princ 3)\n", "(:newline)\n"].map(String::from);
    assert_eq!(converse(requests.into(), serve_here), ["\0", "3\n\0", ""]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs ACL2"]
fn answers_reach_a_pipe_when_they_do_in_acl2() {
    let mut rng = Rng::with_seed(23);
    let mut requests: Vec<_> = (0..300).map(|_| scripts::writing(&mut rng) + "\n").collect();
    requests.push(format!("(:newline {})\n", "padding ".repeat(5000)));
    let serve_in_acl2 = |[requests, answers, done]: [String; 3]| {
        ask(&[format!("(pprogn (serve {requests:?} {answers:?} {done:?} state) (mv nil state))")]);
    };
    let theirs = converse(requests.clone(), serve_in_acl2);
    let ours = converse(requests.clone(), serve_here);
    for ((request, ours), theirs) in requests.iter().zip(ours).zip(theirs) {
        assert_eq!(ours, theirs, "{request}");
    }
}
