//! `cargo acl2`: exports ACL2 functions, checks and evaluates them as the macros would, builds
//! executables from them, and has ACL2 prove and test that they are the book's.

#![forbid(unsafe_code)]

mod build;
mod cache;
mod check;
mod eval;
mod export;
mod new;
mod output;
mod profile;
mod prove;
mod report;
mod signals;
mod test;

use std::env;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;

use report::report;

/// Run verified ACL2 code inside Rust
#[derive(Parser)]
#[command(name = "cargo-acl2", bin_name = "cargo acl2", version)]
enum Command {
    New(new::New),
    Export(export::ExportCommand),
    Check(check::Check),
    Eval(eval::Eval),
    Profile(profile::ProfileCommand),
    Build(build::Build),
    Prove(prove::Prove),
    Test(test::Test),
    Clean(cache::Clean),
}

impl Command {
    fn run(self) -> Result<ExitCode> {
        // Those two make no process and no file, and the prompt has its own use for Ctrl-C.
        if !matches!(self, Self::Check(_) | Self::Eval(_)) {
            signals::clean_up_when_stopped().context("cannot catch signals")?;
        }
        match self {
            Self::Eval(eval) => return eval.run(),
            Self::Profile(profile) => return profile.run(),
            Self::New(new) => new.run()?,
            Self::Export(export) => export.run()?,
            Self::Check(check) => check.run()?,
            Self::Build(build) => build.run()?,
            Self::Prove(prove) => prove.run()?,
            Self::Test(test) => test.run()?,
            Self::Clean(clean) => clean.run()?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn main() -> ExitCode {
    // Cargo passes the subcommand's name as the first argument.
    let arguments =
        env::args_os().enumerate().filter(|(index, argument)| *index != 1 || argument != "acl2");
    let command = Command::parse_from(arguments.map(|(_, argument)| argument));
    command.run().unwrap_or_else(|error| {
        report(&format!("{error:#}"));
        ExitCode::FAILURE
    })
}
