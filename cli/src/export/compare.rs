//! What has changed between two texts of an export.

use std::collections::BTreeSet;

/// How many forms a message names.
const SHOWN: usize = 12;

/// The forms after the header, whose ACL2 version makes no difference to the code.
fn forms(text: &[u8]) -> Vec<String> {
    let mut forms: Vec<String> = Vec::new();
    for line in String::from_utf8_lossy(text)
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.starts_with(';'))
    {
        match forms.last_mut().filter(|_| !line.starts_with("(:")) {
            Some(form) => *form += line.trim_end(),
            None => forms.push(line.trim_end().into()),
        }
    }
    forms.retain(|form| !form.starts_with("(:acl2-export") && !form.starts_with("(:end"));
    forms
}

/// The beginnings of the forms that are in only one of them, unless there are none.
pub fn differences(old: &[u8], new: &[u8]) -> Option<String> {
    let [old, new] = [old, new].map(|text| BTreeSet::from_iter(forms(text)));
    let beginning = |form: &String| form.split_whitespace().take(2).collect::<Vec<_>>().join(" ");
    let changed: BTreeSet<_> = old.symmetric_difference(&new).map(beginning).collect();
    let mut lines: Vec<_> =
        changed.iter().take(SHOWN).map(|start| format!("  {start} ...")).collect();
    lines.extend((changed.len() > SHOWN).then(|| format!("  and {} more", changed.len() - SHOWN)));
    (!lines.is_empty()).then(|| lines.join("\n"))
}
