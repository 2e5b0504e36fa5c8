//! From a book's description, in xdoc's markup, to plain text, or to rustdoc that can be nothing
//! but text.

/// How many characters of a description are kept.
const MOST_CHARACTERS: usize = 2000;

const ENTITIES: [(&str, &str); 9] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&apos;", "'"),
    ("&nbsp;", " "),
    ("&mdash;", "\u{2014}"),
    ("&ndash;", "\u{2013}"),
    ("&rarr;", "\u{2192}"),
    ("&amp;", "&"),
];

/// A stretch of a description, which has no markup left in it.
enum Piece {
    Text(String),
    /// Code, or the name of a topic.
    Code(String),
}

/// The description on one line, with its tags dropped.
fn pieces(markup: &[u8]) -> Vec<Piece> {
    let is_steering = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let blank = |c: char| if c.is_control() || is_steering(c) { ' ' } else { c };
    let markup: String =
        String::from_utf8_lossy(markup).chars().take(MOST_CHARACTERS).map(blank).collect();
    let markup = markup.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut rest = &markup[..];
    let mut pieces = Vec::new();
    while let Some(first) = rest.chars().next() {
        let entity = ENTITIES.iter().find(|(name, _)| rest.starts_with(name));
        if let Some((code, after)) = directive(rest) {
            pieces.push(Piece::Code(code.into()));
            rest = after;
        } else if let Some(after) = after_tag(rest) {
            rest = after;
        } else if let Some(&(name, text)) = entity {
            pieces.push(Piece::Text(text.into()));
            rest = &rest[name.len()..];
        } else {
            pieces.push(Piece::Text(first.into()));
            rest = &rest[first.len_utf8()..];
        }
    }
    pieces
}

/// One line of plain text.
pub fn plain(markup: &[u8]) -> String {
    let text = |(Piece::Text(text) | Piece::Code(text)): Piece| text;
    pieces(markup).into_iter().map(text).collect::<String>().trim().into()
}

/// One line of Markdown. Code and the names of topics are set as code, and all that Markdown or
/// HTML would act on is escaped.
pub fn rustdoc(markup: &[u8]) -> String {
    let mut line = String::new();
    for piece in pieces(markup) {
        match piece {
            // Two spans of code must not touch, or their backquotes would run together.
            Piece::Code(code)
                if !code.contains('`') && !code.trim().is_empty() && !line.ends_with('`') =>
            {
                line.extend(["`", code.trim(), "`"])
            }
            Piece::Code(text) | Piece::Text(text) => escape(&text, &mut line),
        }
    }
    line.trim().into()
}

/// What `@('code')`, `@({code})` or one like `@(see topic)` shows, and the text after it.
fn directive(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix("@(")?;
    let between = |open, close| inside.strip_prefix(open)?.split_once(close);
    between("'", "')").or_else(|| between("{", "})")).or_else(|| {
        let (words, after) = inside.split_once(')')?;
        Some((words.split_once(' ')?.1, after))
    })
}

fn after_tag(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    if !inside.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/') {
        return None;
    }
    inside.split_once('>').map(|(_, after)| after)
}

fn escape(text: &str, line: &mut String) {
    for c in text.chars() {
        // After digits at the start, `.` and `)` would begin a list. The `:` of a URL makes a link.
        let is_start = line.trim().chars().all(|c| c.is_ascii_digit());
        let is_scheme = c == ':' && (line.ends_with("http") || line.ends_with("https"));
        if c.is_ascii_punctuation() && (is_start || is_scheme || "\\`*_[]<>&|~".contains(c)) {
            line.push('\\');
        }
        line.push(c);
    }
}

#[test]
fn a_description_stays_text() {
    for (markup, expected) in [
        ("A @(see point), or\n  @('nil').", "A `point`, or `nil`."),
        ("<b>Less</b> is a &lt; b [RFC:2.1]", r"Less is a \< b \[RFC:2.1\]"),
        ("&lt;script&gt;<script>x</script>", r"\<script\>x"),
        ("```\npanic!()\n```", r"\`\`\` panic!() \`\`\`"),
        ("# @('a`<b>') @('a')@('<i>')", r"\# a\`\<b\> `a`\<i\>"),
        ("1. See https://example.org", r"1\. See https\://example.org"),
    ] {
        assert_eq!(rustdoc(markup.as_bytes()), expected);
    }
}
