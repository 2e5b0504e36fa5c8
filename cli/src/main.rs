//! `cargo acl2`: exports ACL2 functions, checks and evaluates them as the macros would, builds
//! executables from them, and has ACL2 prove and test that they are the book's.

#![forbid(unsafe_code)]

mod build;
mod check;
mod eval;
mod export;
mod output;
mod prove;
mod report;
mod test;

use std::env;
use std::process::ExitCode;

use clap::Parser;

use report::report;

/// Run verified ACL2 code inside Rust
#[derive(Parser)]
#[command(name = "cargo-acl2", bin_name = "cargo acl2", version)]
enum Command {
    Export(export::ExportCommand),
    Check(check::Check),
    Eval(eval::Eval),
    Build(build::Build),
    Prove(prove::Prove),
    Test(test::Test),
}

fn main() -> ExitCode {
    // Cargo passes the subcommand's name as the first argument.
    let arguments =
        env::args_os().enumerate().filter(|(index, argument)| *index != 1 || argument != "acl2");
    let outcome = match Command::parse_from(arguments.map(|(_, argument)| argument)) {
        Command::Export(export) => export.run().map(|()| ExitCode::SUCCESS),
        Command::Check(check) => check.run().map(|()| ExitCode::SUCCESS),
        Command::Eval(eval) => eval.run(),
        Command::Build(build) => build.run().map(|()| ExitCode::SUCCESS),
        Command::Prove(prove) => prove.run().map(|()| ExitCode::SUCCESS),
        Command::Test(test) => test.run().map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        report(&format!("{error:#}"));
        ExitCode::FAILURE
    })
}
