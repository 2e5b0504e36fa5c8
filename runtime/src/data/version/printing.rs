//! All the ways in which the versions of ACL2 print differently.

pub struct Style {
    /// The symbols whose forms are laid out as a heading and a body, each with the number of
    /// arguments in the heading.
    pub headings: &'static [(&'static str, usize)],
    /// Whether the room left in a line goes negative past the margin, rather than stopping at 0.
    pub has_negative_room: bool,
    /// Whether `cw!` breaks the text of `~s` at spaces and hyphens, as `cw` does.
    pub always_fills_names: bool,
    /// Whether bindings must be a well-formed alist even where nothing needs them.
    pub checks_all_bindings: bool,
    /// The punctuation that is lost after `~&` and `~v`.
    pub lost_after_series: &'static [u8],
    /// Characters that put a symbol between bars, besides those that do so in every version.
    pub also_barred: &'static [u8],
}

const HEADINGS: &[(&str, usize)] = &[
    ("MUTUAL-RECURSION", 0),
    // A name, or one list.
    ("DEFABSSTOBJ", 1),
    ("DEFAXIOM", 1),
    ("DEFCONST", 1),
    ("DEFSTOBJ", 1),
    ("DEFTHM", 1),
    ("DEFTHMD", 1),
    ("TABLE", 1),
    ("CASE", 1),
    ("CASE-MATCH", 1),
    ("ENCAPSULATE", 1),
    ("LAMBDA", 1),
    ("LAMBDA$", 1),
    ("LET", 1),
    ("LET*", 1),
    // A name and formals.
    ("DEFMACRO", 2),
    ("DEFUN", 2),
    ("DEFUN-INLINE", 2),
    ("DEFUN-SK", 2),
    ("DEFUND", 2),
    // Others.
    ("DEFCONG", 2),
    ("IF", 2),
    ("MV-LET", 2),
    ("DEFCHOOSE", 3),
];

pub(super) const V8_5: Style = Style {
    headings: &[],
    has_negative_room: true,
    always_fills_names: false,
    checks_all_bindings: false,
    lost_after_series: b"]",
    also_barred: b"",
};
pub(super) const V8_6: Style = Style {
    headings: HEADINGS,
    has_negative_room: false,
    always_fills_names: true,
    checks_all_bindings: true,
    lost_after_series: b"",
    also_barred: b"",
};
pub(super) const V8_7: Style = Style { also_barred: b"\xDF", ..V8_6 };
