//! Forms at the prompt of `eval`, where each stobj has one instance that lasts.

use std::path::Path;

use acl2_compiler::{Evaluator, Options, Session};

/// The value or the error of each form in `text` that is no event.
fn replies(text: &str) -> Vec<Result<String, String>> {
    let mut evaluator = Evaluator::new(Session::new(Path::new(""), Options::default()));
    let mut replies = Vec::new();
    evaluator
        .run("input", text.into(), |reply| replies.push(reply.map(|it| it.value().to_string())));
    replies
}

#[test]
fn a_form_runs_beside_200_stobjs() {
    let stobjs: String = (0..200).map(|n| format!("(defstobj st{n} field{n})")).collect();
    assert_eq!(replies(&(stobjs + "(+ 1 1)")), [Ok("2".into())]);
}

#[test]
fn a_root_that_is_a_macro_takes_its_keywords_or_all_its_arguments() {
    let mut session = Session::new(Path::new(""), Options::default());
    session.load_file(&acl2_oracle::repository("tests/exports/format-6.lsp"));
    let mut replies = Vec::new();
    let forms =
        "(scaled 3) (scaled 3 :plus 1) (scaled 3 :plus 1 :by 2) (scaled 3 4 5) (scaled 3 :to 1 2)";
    Evaluator::new(session).run("input", forms.into(), |reply| {
        replies.push(reply.map(|it| it.value().to_string()).ok())
    });
    assert_eq!(
        replies,
        [Some("30"), Some("31"), Some("7"), Some("17"), None].map(|it| it.map(String::from))
    );
}
