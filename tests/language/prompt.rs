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
