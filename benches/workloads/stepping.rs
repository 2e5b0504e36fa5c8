//! What it costs to step a model from Rust, beside the same steps inside one call.

use std::fs;

use acl2_oracle::acl2::with_book;
use acl2_oracle::project::{Project, cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::Version;
use anyhow::Result;

use crate::header;

pub fn measure() -> Result<()> {
    let project = Project::new("stepping")?;
    let mut export =
        cargo_acl2(["export", "--system", "kestrel/arm/step", "arm::step", "arm::run"]);
    export.arg("-o").arg(project.directory.join("arm.lsp"));
    output(export.env("ACL2", with_book(Version::V8_7, "kestrel/arm/step")?))?;
    project.write("ledger.lsp", fs::read(repository("examples/acl2/ledger.lsp"))?)?;
    project.write(
        "src/main.rs",
        [include_str!("timing.rs.in"), include_str!("stepping.rs.in")].concat(),
    )?;
    let rows = output(&mut project.build(true)?)?;
    header("job | engine | from Rust, ms | the peer, ms | ratio");
    print!("{rows}");
    Ok(())
}
