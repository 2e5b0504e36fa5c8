//! What has changed between two exports of a book.

use std::collections::BTreeSet;

use acl2_compiler::Session;

/// How many forms a message names.
const SHOWN: usize = 12;

/// The forms between the header and the end.
fn forms(text: &[u8]) -> Vec<String> {
    let mut forms: Vec<String> = Vec::new();
    for line in String::from_utf8_lossy(text)
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.starts_with(';'))
    {
        match forms.last_mut() {
            Some(form) if !line.starts_with("(:") => *form += line.trim_end(),
            _ => forms.push(line.trim_end().into()),
        }
    }
    forms.retain(|form| !form.starts_with("(:acl2-export") && !form.starts_with("(:end"));
    forms
}

/// The beginnings of the forms that are in only one of the texts.
fn changed_forms(old: &[u8], new: &[u8]) -> Vec<String> {
    let [old, new] = [old, new].map(|text| BTreeSet::from_iter(forms(text)));
    let beginning = |form: &String| form.split_whitespace().take(2).collect::<Vec<_>>().join(" ");
    Vec::from_iter(old.symmetric_difference(&new).map(beginning).collect::<BTreeSet<_>>())
}

/// A line for each form that differs, unless none does. The texts can be expected to be the same
/// only if the same ACL2 wrote both in the same format.
pub fn differences(old: &Session, new: &Session) -> Option<String> {
    let [old_maker, new_maker] =
        [old, new].map(|session| session.export().map(|it| (it.format, it.release.clone())));
    let changed = if old_maker == new_maker {
        changed_forms(old.text(), new.text())
    } else {
        new.changes_since(old)
    };
    let mut lines: Vec<_> =
        changed.iter().take(SHOWN).map(|start| format!("  {start} ...")).collect();
    if changed.len() > SHOWN {
        lines.push(format!("  and {} more", changed.len() - SHOWN));
    }
    (!lines.is_empty()).then(|| lines.join("\n"))
}
