//! One function of a C library, and its declaration or definition in each language.

use super::types::{CType, Object, Scalar};

pub struct Entry {
    /// Its name, without the library's.
    pub name: String,
    /// What it stands for, to be named if another has the same name.
    pub owner: String,
    pub doc: Vec<String>,
    pub parameters: Vec<(String, CType)>,
    pub returns: Returns,
    /// Rust, in which the parameter `x` is `p_x`, and has been checked if it is a pointer.
    pub body: String,
}

pub enum Returns {
    /// A status. The body is statements.
    Status,
    /// A new object, or null. The body is an expression of type `Outcome<Object>`.
    New(Object),
    /// What the body gives, which cannot fail.
    Plainly(Option<CType>),
}

impl Entry {
    /// One that gives a status.
    pub fn new(name: &str, doc: &str, parameters: &[(&str, CType)], body: &str) -> Self {
        Self {
            name: name.into(),
            owner: "a function that each library has".into(),
            doc: vec![doc.into()],
            parameters: parameters.iter().map(|(name, of)| ((*name).into(), of.clone())).collect(),
            returns: Returns::Status,
            body: body.into(),
        }
    }

    pub fn returning(self, returns: Returns) -> Self {
        Self { returns, ..self }
    }

    fn result(&self) -> Option<CType> {
        match &self.returns {
            Returns::Status => Some(CType::Scalar(Scalar::Int)),
            Returns::New(object) => Some(CType::Owned(object.clone())),
            Returns::Plainly(result) => result.clone(),
        }
    }

    pub fn in_c(&self, library: &str) -> String {
        let declare = |(name, of): &(String, CType)| of.in_c(library) + name;
        let parameters: Vec<_> = self.parameters.iter().map(declare).collect();
        let parameters = if parameters.is_empty() { "void".into() } else { parameters.join(", ") };
        let result = self.result().map_or("void ".into(), |result| result.in_c(library));
        format!("{}\n{result}{library}_{}({parameters});\n", comment(&self.doc, ""), self.name)
    }

    /// `None` if DPI cannot pass one of its parameters.
    pub fn in_system_verilog(&self, library: &str) -> Option<String> {
        let mut parameters = Vec::new();
        for (name, of) in &self.parameters {
            let direction = if matches!(of, CType::Out(_)) { "output" } else { "input" };
            parameters.push(format!("{direction} {} {name}", of.in_system_verilog()?));
        }
        let result = self.result().map_or(Some("void".into()), |it| it.in_system_verilog())?;
        Some(format!(
            "{}\n  import \"DPI-C\" function {result} {library}_{}({});\n",
            comment(&self.doc, "  "),
            self.name,
            parameters.join(", ")
        ))
    }

    pub fn in_rust(&self, library: &str) -> String {
        let declare = |(name, of): &(String, CType)| format!("p_{name}: {}", of.in_rust());
        let parameters: Vec<_> = self.parameters.iter().map(declare).collect();
        let result = self.result().map_or("()".into(), |result| result.as_rust_result());
        let checks: String = self.parameters.iter().map(|(name, of)| check(name, of)).collect();
        let body = match self.returns {
            Returns::Status => format!("LIBRARY.run(|| {{\n{checks}{}\nOk(())\n}})", self.body),
            Returns::New(_) => format!("LIBRARY.make(|| {{\n{checks}{}\n}})", self.body),
            Returns::Plainly(_) => self.body.clone(),
        };
        format!(
            "#[unsafe(no_mangle)]\nextern \"C\" fn {library}_{}({}) -> {result} {{\n{body}\n}}\n",
            self.name,
            parameters.join(", ")
        )
    }
}

/// The statement that checks a pointer, and puts what it leads to in its place.
fn check(name: &str, of: &CType) -> String {
    let checked = match of {
        CType::Scalar(_) | CType::Owned(_) | CType::Text => return String::new(),
        CType::Read(object) | CType::Changed(object) => match object {
            Object::Value => format!("c::value(p_{name}, {name:?})"),
            Object::State => format!("c::state(p_{name}, {name:?})"),
            Object::Stobj(_, index) => format!("LIBRARY.stobj(p_{name}, {index}, {name:?})"),
        },
        CType::Source(_) | CType::Target(_) => {
            format!("unsafe {{ p_{name}.counted(p_count, {name:?}) }}")
        }
        CType::Out(_) => format!("p_{name}.check({name:?})"),
    };
    format!("let p_{name} = {checked}?;\n")
}

/// A comment for C or SystemVerilog, which no text can end or turn into a directive.
pub fn comment(lines: &[String], indent: &str) -> String {
    let harmless = |line: &String| {
        let plain = line.replace(|it: char| !matches!(it, ' '..='~') || it == '\\', "?");
        plain.replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?").replace("??", "? ?")
    };
    let lines: Vec<_> = lines.iter().map(harmless).collect();
    // Simulators obey a comment that starts with their name, but not one that starts with a star.
    format!("{indent}/** {} */", lines.join(&format!("\n{indent} *  ")))
}
