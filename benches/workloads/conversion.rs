//! What it costs to turn a parse tree into Rust's enums, beside parsing it.

use acl2_oracle::project::{Project, cargo_acl2, output};
use anyhow::Result;

use crate::header;
use crate::sides::ON_GCL;

/// It prints, for each engine, the best times of a parse and of a conversion, each with its drop.
const PROGRAM: &str = r#"
mod native { acl2::include_acl2!("abnf.lsp", engine = native); }
mod evaluator { acl2::include_acl2!("abnf.lsp"); }

fn best<T>(job: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = std::time::Instant::now();
        drop(std::hint::black_box(job()));
        start.elapsed().as_secs_f64() * 1000.0
    };
    (0..30).map(time).fold(f64::MAX, f64::min)
}

macro_rules! row {
    ($engine:ident) => {{
        let rules = "pair = name \"=\" value *(\",\" value) ; a comment\r\n\
            value = %x30-39 [\".\" 2DIGIT]\r\n";
        let text = acl2::Value::from(rules.repeat(100).as_bytes());
        let tree = $engine::parse_grammar(&text).unwrap();
        let parse = best(|| $engine::parse_grammar(&text).unwrap());
        let convert = best(|| $engine::Tree::try_from(&tree).unwrap());
        let ratio = convert / parse;
        println!("| {} | {parse:.2} | {convert:.2} | {ratio:.2} |", stringify!($engine));
    }};
}

fn main() {
    row!(native);
    row!(evaluator);
}
"#;

pub fn measure() -> Result<()> {
    let project = Project::new("conversion")?;
    let mut export =
        cargo_acl2(["export", "--system", "kestrel/abnf/parser", "abnf::parse-grammar"]);
    export.args(["--type", "abnf::tree", "-o"]).arg(project.directory.join("abnf.lsp"));
    output(export.env("ACL2", ON_GCL))?;
    project.write("src/main.rs", PROGRAM)?;
    let rows = output(&mut project.build(true)?)?;
    header("200 rules of ABNF | parsing, ms | converting, ms | ratio");
    print!("{rows}");
    Ok(())
}
