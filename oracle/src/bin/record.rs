//! Records ACL2's answers in the repository. Arguments choose among `symbols`, `globals`,
//! `sources`, `primitives`, `functions` and `cases`; the default is all of them.

use std::{env, fs};

use acl2_compiler::Root;
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::conversation;
use acl2_oracle::cases::{self, MODES, PRIMITIVES};
use acl2_oracle::{repository, sources};
use acl2_runtime::internals::Version;
use acl2_runtime::internals::{Form, Packages};
use acl2_runtime::{GuardChecking, Value};
use anyhow::{Result, bail, ensure};

/// Every kind of value, and the edges between the forms that an integer can have.
const GRID: &str = r#"(0 1 -1 2 -7 97 255 256
    4611686018427387903 4611686018427387904 -4611686018427387904 -4611686018427387905
    9223372036854775807 9223372036854775808 -9223372036854775808
    170141183460469231731687303715884105727 170141183460469231731687303715884105728
    -170141183460469231731687303715884105728 -170141183460469231731687303715884105729
    1/2 -7/3 1/4611686018427387904 #c(0 1) #c(0 -1) #c(1/2 -3)
    #\a #%0 #%255 "" "CAR" "KEYWORD" "ACL2-PC" #"a\00\E9" nil t list string :key acl2-pc::x
    (1 . 2) (#\a #\b) (#\a 5 . #\c))"#;

const CALLS_PER_FUNCTION: usize = 110;

fn main() -> Result<()> {
    let parts = [
        ("symbols", symbols as fn() -> Result<()>),
        ("globals", globals),
        ("sources", fingerprints),
        ("primitives", primitives),
        ("functions", functions),
        ("cases", case_files),
    ];
    let chosen: Vec<_> = env::args().skip(1).collect();
    for (name, record) in parts {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            record()?;
        }
    }
    Ok(())
}

fn symbols() -> Result<()> {
    let oldest = |file: &str, constant| (file.to_owned(), constant, Version::default());
    let exports = |version| (format!("acl2-exports-{version}"), "*acl2-exports*", version);
    let lists = [
        oldest("common-lisp-symbols", "*common-lisp-symbols-from-main-lisp-package*"),
        oldest("common-lisp-specials", "*common-lisp-specials-and-constants*"),
    ];
    for (file, constant, version) in lists.into_iter().chain(Version::ALL.map(exports)) {
        let answers = conversation(version, "")
            .ask(format!("(symbol-name-lst {constant})").as_bytes(), &Packages::default())?;
        let [(Answer::Value(names), _)] = &answers[..] else { bail!("ACL2 has no {constant}") };
        let names = Vec::<String>::try_from(names)?;
        let lines: Vec<_> = names.chunks(6).map(|line| line.join(" ") + "\n").collect();
        fs::write(repository(&format!("runtime/data/{file}.txt")), lines.concat())?;
    }
    Ok(())
}

/// Takes a list of each global's name at the prompt, with its value unless that is the prover's
/// data or depends on the machine.
const SNAPSHOT: &str = "
    (defun snapshot (names state)
      (declare (xargs :mode :program :stobjs state))
      (and names
           (let* ((name (car names)) (value (get-global name state)))
             (cons (cond ((eq name 'main-timer) (list name 0))
                         ((eq name 'timer-alist) (list name nil))
                         ((member name '(ld-history last-event-data last-step-limit)) (list name))
                         ((or (symbolp value) (integerp value)
                              (member name '(acl2-version current-package inhibit-output-lst)))
                          (list name value))
                         (t (list name)))
                   (snapshot (cdr names) state)))))
    (assign snapshot
      (snapshot (sort-symbol-listp
                  (strip-cars (append *initial-global-table* *initial-ld-special-bindings*)))
                state))";

fn globals() -> Result<()> {
    for version in Version::ALL {
        let answers = conversation(version, SNAPSHOT).ask(b"(@ snapshot)", &Packages::default())?;
        let [(Answer::Value(globals), _)] = &answers[..] else {
            bail!("{version} gave no globals")
        };
        let lines: String = globals.iter().map(|global| format!("{global}\n")).collect();
        fs::write(
            repository(&format!("runtime/data/globals-{version}.txt")),
            header(version) + &lines,
        )?;
    }
    Ok(())
}

fn fingerprints() -> Result<()> {
    fs::write(repository(sources::BUILT_INS), sources::built_ins()?)?;
    Ok(fs::write(repository(sources::SOURCES), sources::all()?)?)
}

fn header(version: Version) -> String {
    format!("; ACL2 {version}'s answers, written by scripts/record.\n")
}

fn primitives() -> Result<()> {
    let grid: Value = GRID.parse()?;
    let values: Vec<_> = grid.iter().cloned().collect();
    let mut text = format!(
        "{}; The grid, then each primitive with its answers on all tuples from the grid.\n{}\n",
        header(Version::V8_5),
        ascii(&grid)
    );
    for name in &PRIMITIVES.parse::<Value>()? {
        let arity = acl2_runtime::internals::Builtin::named(name.try_into()?)
            .map_or(0, |builtin| builtin.arity());
        let calls: Vec<_> = cases::tuples(&values, arity)
            .into_iter()
            .map(|arguments| Value::cons(name, arguments))
            .collect();
        let answers = conversation(Version::V8_5, "")
            .guard_checking(GuardChecking::None)
            .call(&calls, &Packages::default())?;
        if let Some(index) = answers.iter().position(|answer| *answer == Answer::Unknown) {
            bail!("ACL2 failed on {}", calls[index]);
        }
        let row = |row: &[Answer]| {
            row.iter()
                .map(|answer| format!(" {}", ascii(&Answer::spelled(answer))))
                .collect::<String>()
        };
        text += &format!(
            "({name}\n{})\n",
            answers.chunks(values.len()).map(row).collect::<Vec<_>>().join("\n")
        );
    }
    Ok(fs::write(repository("tests/recorded/primitives.txt"), text)?)
}

fn functions() -> Result<()> {
    for version in Version::ALL {
        functions_of(version)?;
    }
    Ok(())
}

fn functions_of(version: Version) -> Result<()> {
    let mut subject = cases::built_in_functions(version, GuardChecking::Nil)?;
    let mut calls = Vec::new();
    let news = sources::news(version)?;
    let is_wanted =
        |root: &&Root| cases::takes_any_arguments(root.name) && news.contains(&root.name);
    for root in subject.roots.clone().iter().filter(is_wanted) {
        let mut trials = subject.blind_trials(root, 2 * CALLS_PER_FUNCTION, 1);
        trials.sort_by_cached_key(|trial| {
            (ascii(&trial.call).len() + ascii(&Answer::spelled(&trial.answer)).len()) / 150
        });
        calls.extend(trials.into_iter().take(CALLS_PER_FUNCTION).map(|trial| trial.call));
    }
    let ask = |mode, calls: &[Value]| {
        conversation(version, "")
            .guard_checking(mode)
            .patience(0.5)
            .call(calls, &Packages::default())
    };
    // Under nil, ACL2 is quick, but a guard itself may raise an error. Under :none it is the logic.
    let mut logical = ask(GuardChecking::Nil, &calls)?;
    let mut failed = Vec::new();
    let mut answers = Vec::new();
    for (call, answer) in calls.iter().zip(&mut logical) {
        if *answer == Answer::Error {
            failed.push(call.clone());
            answers.push(answer);
        }
    }
    let in_the_logic = ask(GuardChecking::None, &failed)?;
    for (answer, better) in answers.into_iter().zip(in_the_logic) {
        *answer = better;
    }
    let mut text = format!(
        "{}; A function and its arguments, the answer in the logic, \
         and whether guard checking t allows it.\n",
        header(version)
    );
    for (call, (lenient, strict)) in
        calls.iter().zip(logical.into_iter().zip(ask(GuardChecking::T, &calls)?))
    {
        if lenient != Answer::Unknown && strict != Answer::Unknown {
            text += &format!(
                "{} {} {}\n",
                ascii(call),
                ascii(&Answer::spelled(&lenient)),
                Value::from(strict != Answer::Error)
            );
        }
    }
    Ok(fs::write(cases::recorded_calls(version), text)?)
}

fn case_files() -> Result<()> {
    for path in cases::files()? {
        let text = fs::read(&path)?;
        let version = cases::version_of(&path);
        let ask = |mode| {
            conversation(version, "")
                .guard_checking(mode)
                .patience(5.0)
                .ask(&text, &Packages::default())
        };
        let by_mode = MODES.into_iter().map(ask).collect::<Result<Vec<_>>>()?;
        let mut lines = format!(
            "{}; For each form that is not an event: its answer, \
             or those under :none, nil, t and :all.\n",
            header(version)
        );
        for index in 0..by_mode[0].len() {
            let mut answers: Vec<_> = by_mode
                .iter()
                .map(|timed| &timed[index])
                .map(|(answer, _time)| answer.clone())
                .collect();
            ensure!(
                !answers.contains(&Answer::Unknown),
                "{}: ACL2 failed on form {}",
                path.display(),
                index + 1
            );
            if answers.iter().all(|answer| *answer == answers[0]) {
                answers.truncate(1);
            }
            if answers != [Answer::Event] {
                lines += &(ascii(&answers.iter().map(Answer::spelled).collect()) + "\n");
            }
        }
        fs::write(path.with_extension("answers"), lines)?;
    }
    Ok(())
}

/// A value in printable ASCII, on one line.
fn ascii(value: &Value) -> String {
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~');
    let escaped = |bytes: &[u8]| {
        let spell = |byte: &u8| {
            if is_plain(byte) && !b"\"\\".contains(byte) {
                char::from(*byte).to_string()
            } else {
                format!("\\{byte:02X}")
            }
        };
        format!("#\"{}\"", bytes.iter().map(spell).collect::<String>())
    };
    let text = value.to_string();
    match value.view() {
        _ if text.as_bytes().iter().all(is_plain) => text,
        acl2_runtime::View::Character(code) => format!("#%{code}"),
        acl2_runtime::View::Symbol(symbol) => {
            format!("#$({:?} {})", symbol.package(), escaped(symbol.name()))
        }
        acl2_runtime::View::String(bytes) => escaped(bytes),
        _ => {
            let mut parts: Vec<_> = value.iter().map(ascii).collect();
            let tail = value.drop_first(usize::MAX);
            if !tail.is_nil() {
                parts.push(format!(". {}", ascii(tail)));
            }
            format!("({})", parts.join(" "))
        }
    }
}
