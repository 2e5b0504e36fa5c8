//! Python text that is written twice over: as a module, and as its stub for type checkers.

/// The two texts, so far.
#[derive(Default)]
pub struct Source {
    pub module: String,
    pub stub: String,
}

impl Source {
    /// Adds lines to both.
    pub fn add(&mut self, lines: &str) {
        self.module += lines;
        self.stub += lines;
    }

    /// Adds a function or a method, whose `heading` ends before its colon.
    pub fn function(&mut self, indent: &str, heading: &str, doc: &[String], body: &str) {
        self.add("\n");
        self.add(&indented(&format!("{heading}:"), indent));
        let inner = format!("{indent}    ");
        self.add(&docstring(doc, &inner));
        self.module += &indented(body, &inner);
        if doc.is_empty() {
            self.stub += &format!("{inner}...\n");
        }
    }
}

pub fn indented(lines: &str, indent: &str) -> String {
    lines.lines().map(|line| format!("{indent}{line}\n")).collect()
}

/// The inside of a string literal, in ASCII.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '\\' | '"' => format!("\\{character}"),
        ' '..='~' => character.into(),
        _ => format!("\\U{:08x}", u32::from(character)),
    };
    text.chars().map(escape).collect()
}

pub fn literal(text: impl ToString) -> String {
    format!("\"{}\"", escaped(&text.to_string()))
}

/// A paragraph for each line.
pub fn docstring(lines: &[String], indent: &str) -> String {
    let paragraphs: Vec<_> = lines.iter().map(|line| escaped(line)).collect();
    match &paragraphs[..] {
        [] => String::new(),
        [only] => format!("{indent}\"\"\"{only}\"\"\"\n"),
        _ => {
            format!("{indent}\"\"\"{}\n{indent}\"\"\"\n", paragraphs.join(&format!("\n\n{indent}")))
        }
    }
}

/// A list display.
pub fn list(elements: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", elements.into_iter().collect::<Vec<_>>().join(", "))
}
