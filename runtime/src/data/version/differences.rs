//! All that we know to differ between the versions of ACL2.
//!
//! Other code reads these tables rather than testing for a particular version. `tests/language/versions.rs`
//! compares the sources of the real releases, and fails on a change that is not accounted for.

use super::Version::{self, V8_5, V8_6, V8_7};
use super::printing::{self, Style};

/// How one version of ACL2 behaves, on the points where versions differ.
pub struct Dialect {
    /// What `#+` finds, apart from the features that all versions have.
    pub features: &'static [&'static str],
    /// The width of what ACL2 calls a fixnum, with its sign.
    pub fixnum_bits: u8,
    /// Whether the case functions take all 256 characters, and not just the standard ones.
    pub has_latin_1_letters: bool,
    /// Whether the character with code 255 counts as a small letter, though its capital is no
    /// character.
    pub has_capital_beyond_latin_1: bool,
    /// Whether the logic of `explode-atom` has a spelling for a cons.
    pub explodes_conses: bool,
    /// Whether it is a guard violation for `loop$` to `sum` a non-number or `append` a non-list.
    pub loops_check_results: bool,
    /// Whether an `of-type` in `loop$` is also checked of a range's bounds and a list's end.
    pub loops_check_ends: bool,
    /// Whether `loop$` may go `on` a list that does not end in `nil`.
    pub loops_on_any_list: bool,
    /// Whether the bounds given to `bounded-integer-alistp` and its kin have a guard.
    pub bounds_are_guarded: bool,
    /// Whether a hash table or a stobj table has a function for its keys.
    pub tables_list_keys: bool,
    /// Whether a call may have one stobj in several places, if it changes none of them.
    pub repeats_stobjs: bool,
    /// Whether a book that is a symbolic link has the certificate and the neighbours of its target.
    pub follows_links: bool,
    pub(crate) printing: &'static Style,
}

const ACL2_8_5: Dialect = Dialect {
    features: &["HONS"],
    fixnum_bits: 30,
    has_latin_1_letters: false,
    has_capital_beyond_latin_1: false,
    explodes_conses: false,
    loops_check_results: false,
    loops_check_ends: false,
    loops_on_any_list: false,
    bounds_are_guarded: false,
    tables_list_keys: false,
    repeats_stobjs: false,
    follows_links: false,
    printing: &printing::V8_5,
};

const ACL2_8_6: Dialect = Dialect {
    features: &["ACL2-LOOP-ONLY"],
    fixnum_bits: 61,
    has_latin_1_letters: true,
    has_capital_beyond_latin_1: true,
    explodes_conses: true,
    loops_check_results: true,
    loops_check_ends: true,
    loops_on_any_list: true,
    bounds_are_guarded: true,
    tables_list_keys: false,
    repeats_stobjs: true,
    follows_links: true,
    printing: &printing::V8_6,
};

const ACL2_8_7: Dialect = Dialect {
    tables_list_keys: true,
    printing: &printing::V8_7,
    has_capital_beyond_latin_1: false,
    ..ACL2_8_6
};

/// The names that we provide and that only some versions have: the first and last version with
/// them.
pub(super) const LIFETIMES: [(Version, Version, &str); 2] = [
    (V8_5, V8_5, "good-atom-listp standard-string-alistp *maximum-positive-32-bit-integer*"),
    (
        V8_6,
        Version::NEWEST,
        "attach-stobj er-hard er-hard? *fixnum-bits* *fixnum-type* last-cdr list$ macrolet
         string-alistp the-number the-true-list with-cbd with-current-package
         get-cpu-time get-real-time increment-file-clock fmt-state-p error1-state-p
         set-inhibit-output-lst-state
         dfp to-df to-dfp from-df rize df-rationalize df-string df0 df1 df-minus-1 df-pi *df-pi*
         defun-df df+ df- df* df/ binary-df+ binary-df* binary-df/ unary-df- unary-df/
         df< df<= df> df>= df= df/= df<-fn df=-fn df/=-fn df-log binary-df-log unary-df-log
         df-abs df-abs-fn df-sqrt df-sqrt-fn df-exp df-exp-fn df-expt df-expt-fn
         df-sin df-sin-fn df-cos df-cos-fn df-tan df-tan-fn
         df-asin df-asin-fn df-acos df-acos-fn df-atan df-atan-fn
         df-sinh df-sinh-fn df-cosh df-cosh-fn df-tanh df-tanh-fn
         df-asinh df-asinh-fn df-acosh df-acosh-fn df-atanh df-atanh-fn",
    ),
];

/// Names that every version of ACL2 has, but that a program may still define for itself, for
/// compatibility with programs that already do.
pub(super) const UNRESERVED: &str = "
    badge tamep tamep-functionp tamep-lambdap suitably-tamep-listp evisc-tuple
    *boole-1* *boole-2* *boole-and* *boole-andc1* *boole-andc2* *boole-c1* *boole-c2* *boole-clr*
    *boole-eqv* *boole-ior* *boole-nand* *boole-nor* *boole-orc1* *boole-orc2* *boole-set*
    *boole-xor* *base-10-chars* *file-types*
    *standard-ci* *standard-co* *standard-oi* @ abbrev-evisc-tuple abort! acl2-unwind-protect
    add-timers assign boundp-global boundp-global1 canonical-pathname cbd cbd-fn close-input-channel
    close-output-channel cpu-core-count create-state current-package delete-file$ er-let* er-progn
    er-soft error-fms error1 error1-safe exit f-boundp-global f-get-global f-put-global file-length$
    file-write-date$ fms fms! fms!-to-string fms!-to-string-fn fms-to-string fms-to-string-fn fmt
    fmt! fmt!-to-string fmt!-to-string-fn fmt-to-string fmt-to-string-fn fmt1 fmt1! fmt1!-to-string
    fmt1!-to-string-fn fmt1-to-string fmt1-to-string-fn fmx fmx!-cw fmx-cw get-global
    get-output-stream-string$ get-output-stream-string$-fn get-timer getenv$ good-bye good-bye-fn
    increment-timer main-timer makunbound-global maybe-finish-output$ newline observation
    observation1 open-input-channel open-input-channel-any-p open-input-channel-p
    open-input-channel-p1 open-output-channel open-output-channel! open-output-channel-any-p
    open-output-channel-p open-output-channel-p1 peek-char$ pop-timer ppr pprogn prin1$ princ$
    print-base print-case print-object$ print-object$+ print-object$-fn
    print-object$-preserving-case print-radix print-timer proofs-co push-timer put-global quit
    random$ read-acl2-oracle read-byte$ read-char$ read-file read-file-into-string read-idate
    read-object read-object-suppress read-object-with-case read-run-time read-user-stobj-alist
    serialize-read serialize-read-fn serialize-write serialize-write-fn
    set-current-package set-current-package-state set-fmt-hard-right-margin
    set-fmt-soft-right-margin set-ppr-flat-right-margin set-print-base set-print-base-radix
    set-print-case set-print-escape set-print-length set-print-level set-print-radix
    set-print-readably set-timer setenv$ silent-error sleep spaces standard-co standard-oi
    state-global-let* state-p state-p1 symbol-in-current-package-p sys-call sys-call* sys-call+
    sys-call-status value w warning$ warning1 with-global-stobj with-local-state
    world-evisceration-alist wormhole-p write-byte$ write-user-stobj-alist";

impl Version {
    /// How this version behaves where versions differ.
    pub fn dialect(self) -> &'static Dialect {
        match self {
            V8_5 => &ACL2_8_5,
            V8_6 => &ACL2_8_6,
            V8_7 => &ACL2_8_7,
        }
    }

    /// The names in its `*acl2-exports*`, as `scripts/record` gets them.
    pub(crate) fn export_names(self) -> &'static str {
        match self {
            V8_5 => include_str!("../../../data/acl2-exports-8.5.txt"),
            V8_6 => include_str!("../../../data/acl2-exports-8.6.txt"),
            V8_7 => include_str!("../../../data/acl2-exports-8.7.txt"),
        }
    }

    /// The globals that its `state` starts with, as `scripts/record` gets them.
    pub(crate) fn initial_globals(self) -> &'static str {
        match self {
            V8_5 => include_str!("../../../data/globals-8.5.txt"),
            V8_6 => include_str!("../../../data/globals-8.6.txt"),
            V8_7 => include_str!("../../../data/globals-8.7.txt"),
        }
    }
}
