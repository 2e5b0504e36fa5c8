//! Builds the page and serves it to this machine. `$PORT` may name the port, and `$PROFILE` Cargo's
//! profile for the module.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};
use tiny_http::{Header, Response, Server};
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";
/// The parser's book, as it is called from ACL2 8.6 on, and in 8.5.
const BOOKS: [&str; 2] = ["projects/abnf/grammar-parser/executable", "kestrel/abnf/parser"];

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The command that `$CARGO_ACL2` names, or else that of this repository.
fn cargo_acl2() -> Command {
    env::var_os("CARGO_ACL2").map(Command::new).unwrap_or_else(|| {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(here("../..")).args(["run", "--package", "cargo-acl2", "--"]);
        command
    })
}

/// The community books are other people's work, so their export is made here, once.
fn export() -> Result<()> {
    let file = here("parser/abnf.lsp");
    let exports = |book| {
        let mut command = cargo_acl2();
        command.args([
            "export",
            "--system",
            book,
            "abnf::parse-grammar",
            "--type",
            "abnf::tree",
            "-o",
        ]);
        command.arg(&file).status().is_ok_and(|status| status.success())
    };
    ensure!(
        file.exists() || BOOKS.into_iter().any(exports),
        "cannot export the parser, which needs ACL2 with its community books"
    );
    Ok(())
}

/// Compiles the module, and gives its path.
fn compile() -> Result<PathBuf> {
    let profile = env::var("PROFILE").unwrap_or("small".into());
    // `scripts/install-cross` makes this Cargo, for machines that lack rustup's targets.
    let cross = Some(here("../../target/cross/cargo")).filter(|cargo| cargo.exists());
    let output = here("../../target/cross/target");
    let mut command = Command::new(cross.unwrap_or(env!("CARGO").into()));
    command.current_dir(here("parser")).args(["build", "--target", TARGET, "--profile", &profile]);
    ensure!(
        command.arg("--target-dir").arg(&output).status()?.success(),
        "cannot build the module; is the target there? `rustup target add {TARGET}` adds it"
    );
    let directory = if profile == "dev" { "debug" } else { &profile };
    Ok(output.join(TARGET).join(directory).join("parser.wasm"))
}

fn main() -> Result<()> {
    let port = env::var("PORT").unwrap_or("8000".into());
    let server = Server::http(format!("127.0.0.1:{port}")).map_err(|error| {
        anyhow!("cannot listen on port {port}: {error}; `$PORT` may name another")
    })?;

    export()?;
    let site = here("target/site");
    Bindgen::new()
        .input_path(compile()?)
        .web(true)?
        .omit_default_module_path(false)
        .remove_name_section(true)
        .generate(&site)?;
    for name in ["index.html", "page.js"] {
        fs::copy(here("page").join(name), site.join(name))?;
    }

    println!("http://{}/", server.server_addr());
    for request in server.incoming_requests() {
        let (name, kind) = match request.url().split('?').next() {
            Some("/") => ("index.html", "text/html"),
            Some("/page.js") => ("page.js", "text/javascript"),
            Some("/parser.js") => ("parser.js", "text/javascript"),
            Some("/parser_bg.wasm") => ("parser_bg.wasm", "application/wasm"),
            _ => {
                _ = request.respond(Response::empty(404));
                continue;
            }
        };
        let header = Header::from_bytes("Content-Type", kind).ok().context("a bad header")?;
        // A browser that has gone away is no reason to stop.
        _ = request.respond(Response::from_data(fs::read(site.join(name))?).with_header(header));
    }
    Ok(())
}
