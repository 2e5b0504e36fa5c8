//! `cargo acl2 test`, as a user runs it.

use acl2_runtime::internals::Version;

use super::Sample;

#[test]
#[ignore = "needs ACL2"]
fn both_engines_agree_and_each_function_has_its_counts() {
    let mut sample = Sample::new(Version::V8_5);
    // Debian's own is that version on another Lisp.
    sample.acl2 = "acl2".into();
    let (agrees, report) = sample.run(&["test", "--cases", "20"], "sample.lsp");
    assert!(agrees && report.contains("both engines gave ACL2's answer"), "{report}");
    assert!(report.contains("SPLIT: 20 calls, 20 within the guard"), "{report}");
    assert!(!report.contains("ADVANCE: no call"), "{report}");
}

/// A function that an export defines takes the place of the built-in, in both engines.
#[test]
#[ignore = "needs ACL2"]
fn a_fault_in_a_built_in_is_found_and_shrunk() {
    let sample = Sample::new(Version::NEWEST);
    let faulty = "(:function logcount (x) :class :logic :body
          (if (< '99 (ifix x)) '-1 (logcount-below x)))
        (:function logcount-below (x) :class :logic :body
          (if (zip x)
              '0
            (if (< x '0)
                (logcount-below (lognot x))
              (binary-+ (mod x '2) (logcount-below (floor x '2))))))";
    let text = std::fs::read_to_string(sample.file("sample.lsp")).unwrap();
    let count: usize =
        text.trim_end().rsplit(' ').next().unwrap().trim_end_matches(')').parse().unwrap();
    sample.edit(&format!("(:end {count})"), &format!("{faulty} (:end {})", count + 2));
    let (agrees, report) = sample.run(&["test"], "edited.lsp");
    for engine in ["the evaluator", "native code"] {
        let smallest = format!("(UNCHECKED 100): {engine} has (-1 2), but ACL2 has (3 2)");
        assert!(!agrees && report.contains(&smallest), "{report}");
    }
}
