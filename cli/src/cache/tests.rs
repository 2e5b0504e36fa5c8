//! The cache by itself, with small files in the place of images.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, chown};
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use super::{Cache, Entry, entry, place};

const IMAGE_SIZE: u64 = 10_000;

/// A cache with room for two images.
fn small_cache() -> (TempDir, Cache) {
    let directory = tempfile::tempdir().unwrap();
    let cache = Cache { directory: directory.path().into(), bound: IMAGE_SIZE * 5 / 2 };
    (directory, cache)
}

/// Files are dated by a clock that ticks only every few milliseconds.
fn let_time_pass() {
    thread::sleep(Duration::from_millis(20));
}

fn add(cache: &Cache, key: &str, sources: &[PathBuf]) -> Entry {
    let mut draft = cache.draft(key.as_bytes()).unwrap();
    fs::write(draft.directory().join("image"), [1; IMAGE_SIZE as usize]).unwrap();
    cache.keep(&mut draft, sources).unwrap();
    let_time_pass();
    draft
}

fn has(cache: &Cache, key: &str) -> bool {
    let is_found = cache.find(key.as_bytes()).unwrap().is_some();
    let_time_pass();
    is_found
}

fn count(cache: &Cache) -> usize {
    entry::list(&cache.directory).unwrap().len()
}

#[test]
fn the_image_used_longest_ago_goes_first_unless_it_is_in_use() {
    let (_directory, cache) = small_cache();
    add(&cache, "a", &[]);
    add(&cache, "b", &[]);
    assert!(has(&cache, "a"));
    add(&cache, "c", &[]);
    assert!(!has(&cache, "b"));

    let _in_use = cache.find(b"a").unwrap().unwrap();
    let_time_pass();
    assert!(has(&cache, "c"));
    add(&cache, "d", &[]);
    assert_eq!(["a", "c", "d"].map(|key| has(&cache, key)), [true, false, true]);
}

#[test]
fn an_image_beyond_the_bound_is_used_once() {
    let (_directory, cache) = small_cache();
    let cache = Cache { bound: IMAGE_SIZE, ..cache };
    let image = add(&cache, "a", &[]);
    assert!(image.directory().join("image").is_file());
    assert!(!has(&cache, "a"));
    drop(image);
    assert_eq!(count(&cache), 0);
}

#[test]
fn a_draft_is_not_found_and_is_removed_only_once_it_is_abandoned() {
    let (directory, cache) = small_cache();
    fs::create_dir(directory.path().join("cargo-acl2-draft-killed")).unwrap();
    let draft = cache.draft(b"a").unwrap();
    assert!(!has(&cache, "a"));
    add(&cache, "b", &[]);
    assert!(draft.directory().is_dir());
    assert_eq!(count(&cache), 2);
}

#[test]
fn damage_to_any_file_is_noticed() {
    let (_directory, cache) = small_cache();
    let damages: [fn(PathBuf); 3] = [
        |file| fs::write(file, [2; IMAGE_SIZE as usize]).unwrap(),
        |file| fs::write(file, "x").unwrap(),
        |file| fs::remove_file(file).unwrap(),
    ];
    for file in ["image", "key", "stamps", "checksums"] {
        for damage in damages {
            damage(add(&cache, "a", &[]).directory().join(file));
            assert!(!has(&cache, "a"), "{file}");
        }
    }
}

#[test]
fn a_source_may_not_change_even_at_the_same_length_and_date() {
    let (directory, cache) = small_cache();
    let sources = [directory.path().join("source")];
    let source = &sources[0];
    add(&cache, "a", &sources);
    fs::write(source, "old").unwrap();
    assert!(!has(&cache, "a"));

    add(&cache, "a", &sources);
    assert!(has(&cache, "a"));
    let date = fs::metadata(source).unwrap().modified().unwrap();
    fs::write(source, "new").unwrap();
    File::open(source).unwrap().set_modified(date).unwrap();
    assert!(!has(&cache, "a"));

    let mut draft = cache.draft(b"a").unwrap();
    let_time_pass();
    fs::write(source, "newer").unwrap();
    let error = cache.keep(&mut draft, &sources).unwrap_err();
    assert!(error.to_string().contains("changed while"), "{error}");
}

#[test]
fn a_directory_that_others_control_is_refused() {
    let parent = tempfile::tempdir().unwrap();
    let directory = parent.path().join("cache");
    let set_mode = |path, mode| fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    let refusal = || place::private(&directory).unwrap_err().to_string();
    place::create(&directory).unwrap();
    place::private(&directory).unwrap();
    for mode in [0o720, 0o702, 0o1777] {
        set_mode(directory.as_path(), mode);
        assert!(refusal().starts_with("other users can write"));
    }
    set_mode(&directory, 0o700);
    set_mode(parent.path(), 0o777);
    assert!(refusal().contains("and so replace"));
    set_mode(parent.path(), 0o1777);
    place::private(&directory).unwrap();

    // Only root can give a directory away, and to anyone else the root directory is another's.
    let is_given_away = chown(&directory, Some(12345), None).is_ok();
    let foreign = if is_given_away { directory } else { "/".into() };
    assert!(place::private(&foreign).unwrap_err().to_string().ends_with("another user"));
}
