//! The links in the docs.

use std::fs;
use std::path::Path;

use acl2_oracle::repository;

/// The lines of a page that are not in a block of code.
fn prose(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap();
    text.split("```").step_by(2).collect()
}

/// What a link to a heading has after its `#`.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.replace(|it: char| !it.is_alphanumeric() && it != '-' && it != '_', "")
}

/// The links of a page that lead to no file, or to no heading of one.
pub fn dead_links(page: &Path) -> Vec<String> {
    let mut dead = Vec::new();
    for after_text in prose(page).split("](").skip(1) {
        let (link, _) = after_text.split_once(')').unwrap();
        if link.contains("://") {
            continue;
        }
        let (path, heading) = link.split_once('#').unwrap_or((link, ""));
        let target = if path.is_empty() { page.into() } else { page.with_file_name(path) };
        let has_heading =
            || prose(&target).lines().any(|line| line.starts_with('#') && anchor(line) == heading);
        if !target.exists() || (!heading.is_empty() && !has_heading()) {
            dead.push(link.to_owned());
        }
    }
    dead
}

#[test]
fn no_link_in_the_docs_is_dead() {
    let mut dead = Vec::new();
    for folder in ["", "docs", "examples/cosim", "examples/web"] {
        for entry in fs::read_dir(repository(folder)).unwrap() {
            let page = entry.unwrap().path();
            if page.extension().is_some_and(|it| it == "md") {
                dead.extend(dead_links(&page).into_iter().map(|link| (page.clone(), link)));
            }
        }
    }
    assert_eq!(dead, []);
}
