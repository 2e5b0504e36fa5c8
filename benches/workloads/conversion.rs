//! What it costs to look at all of a parse tree from Rust, beside parsing it.

use std::fs;
use std::path::Path;

use acl2_oracle::acl2::with_book;
use acl2_oracle::project::{Project, cargo_acl2, output};
use acl2_oracle::{repository, types};
use acl2_runtime::internals::Version;
use anyhow::{Context, Result};

use crate::header;
use crate::sides::ON_GCL;

/// A parser, and how to have it give a handle on a tree.
struct Parser<'a> {
    /// The name of its row.
    label: &'a str,
    /// The arguments of `cargo acl2 export`.
    export: &'a str,
    acl2: &'a Path,
    /// The name of the tree's type in ACL2, and in Rust.
    tree: [&'a str; 2],
    text: String,
    /// An expression for the tree of `text`, which is a `Value` with a list of bytes.
    parse: &'a str,
    /// The signature of the function that it calls.
    signature: &'a str,
}

const MAIN: &str = r#"
fn main() {
    let text = acl2::Value::from(&include_bytes!("../text")[..]);
    let parse = || -> Handle<Tree> { PARSE };
    let tree = parse();
    assert!(tree.walk() > 1000 && Handle::new(tree.get().unwrap()).unwrap() == tree);
    let times = race(30, [
        &mut || drop(parse()),
        &mut || _ = std::hint::black_box(tree.walk()),
        &mut || drop(tree.get().unwrap()),
        &mut || drop(Tree::try_from(tree.as_ref()).unwrap()),
    ]);
    println!("{} |", times.map(|time| format!("{time:.2}")).join(" | "));
}
"#;

impl Parser<'_> {
    fn row(&self) -> Result<String> {
        let project = Project::new("conversion")?;
        let file = project.directory.join("book.lsp");
        let mut export = cargo_acl2(["export", "--system"]);
        export.args(self.export.split(' ')).args(["--type", self.tree[0], "-o"]).arg(&file);
        output(export.env("ACL2", self.acl2))?;
        project.write("text", &self.text)?;
        let book = format!(
            "mod book {{ acl2::include_acl2!(\"book.lsp\", engine = native, functions = [], \
             signatures = {{ {} }}); }}\ntype Tree = book::{};\n",
            self.signature, self.tree[1]
        );
        let main = MAIN.replace("PARSE", self.parse);
        let timing = include_str!("timing.rs.in").into();
        project.write("src/main.rs", [book, types::walker(&file)?, timing, main].concat())?;
        Ok(format!("| {} | {}", self.label, output(&mut project.build(true)?)?))
    }
}

pub fn measure() -> Result<()> {
    let rules = "pair = name \"=\" value *(\",\" value) ; a comment\r\n\
        value = %x30-39 [\".\" 2DIGIT]\r\n";
    let abnf = Parser {
        label: "200 rules of ABNF",
        export: "kestrel/abnf/parser abnf::parse-grammar",
        acl2: Path::new(ON_GCL),
        tree: ["abnf::tree", "Tree"],
        text: rules.repeat(100),
        parse: "book::parse(&text).unwrap().unwrap()",
        signature: r#"pub fn parse(text: &acl2::Value) -> Option<acl2::Handle<Tree>> = "abnf::parse-grammar";"#,
    };
    let driver = fs::read_to_string(repository("tests/programs/cfront.lisp"))?;
    let functions = driver.split_once("\"typedef").and_then(|(_, rest)| rest.split_once("\n\")"));
    let (functions, _) = functions.context("the driver has no C")?;
    let c = Parser {
        label: "1,350 lines of C",
        export: "kestrel/c/syntax/parser c$::parse-file --type c$::filepath --type c::dialect",
        acl2: &with_book(Version::V8_7, "kestrel/c/syntax/parser")?,
        tree: ["c$::trans-unit", "TransUnit"],
        text: format!("typedef{functions}\n").replace(r"\\", r"\").replace("\\\"", "\"").repeat(50),
        parse: r#"{
            let path = book::Filepath { string: "a.c".into() };
            let std = book::Standard::C17;
            let dialect = book::Dialect { std, gcc: false, clang: false, cheri: false };
            book::parse(path, &text, dialect, true).unwrap().1
        }"#,
        signature: r#"pub fn parse(path: Filepath, text: &acl2::Value, dialect: Dialect, skips: bool)
            -> (acl2::Value, acl2::Handle<TransUnit>) = "c$::parse-file";"#,
    };
    let rows = [abnf.row()?, c.row()?];
    header("ms | parsing | a walk through views | `get()` | `TryFrom`");
    print!("{}", rows.concat());
    Ok(())
}
