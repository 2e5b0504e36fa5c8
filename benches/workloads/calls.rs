//! What a call from Rust costs, when all that it does is read a field of a stobj.

use acl2_oracle::project::{Project, output};
use anyhow::Result;

use crate::header;

/// It prints, for each engine, the mean time of a million calls in the best of twenty rounds.
const PROGRAM: &str = r#"
macro_rules! row {
    ($engine:ident) => {{
        mod model {
            acl2::acl2! {
                engine = $engine,
                "(defstobj cpu
                   (registers :type (array (unsigned-byte 32) (16)) :initially 0)
                   (pc :type (unsigned-byte 32) :initially 0))
                 (defun read-pc (cpu) (declare (xargs :stobjs cpu)) (pc cpu))"
            }
        }
        let mut cpu = model::Cpu::default();
        row(stringify!($engine), || model::read_pc(&mut cpu).unwrap());
        cpu
    }};
}

fn row<T>(label: &str, mut call: impl FnMut() -> T) {
    let round = |_| {
        let start = std::time::Instant::now();
        for _ in 0..1_000_000 {
            std::hint::black_box(call());
        }
        start.elapsed().as_secs_f64() * 1000.0
    };
    println!("| {label} | {:.0} |", (0..20).map(round).fold(f64::MAX, f64::min));
}

fn main() {
    row!(native);
    let cpu = row!(evaluator);
    row("no call, but `fields().pc()`", || cpu.fields().pc());
}
"#;

pub fn measure() -> Result<()> {
    let project = Project::new("calls")?;
    project.write("src/main.rs", PROGRAM)?;
    let rows = output(&mut project.build(true)?)?;
    header("a call that reads one field | ns");
    print!("{rows}");
    Ok(())
}
