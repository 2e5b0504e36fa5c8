//! `cargo acl2 build --c` and `--python`: from a program to the files that a host language uses.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use acl2_compiler::Options;
use acl2_runtime::Symbol;
use acl2_runtime::internals::{Program, Reader};
use anyhow::{Context, Result, ensure};

use super::cargo::{Product, Project};
use super::description::Description;
use super::names::is_identifier;
use super::{c, python, wheel};
use crate::check::{self, Settings};
use crate::export::SymbolText;
use crate::output::Output;

/// The language that is to call the program, and the name that the program has there.
pub enum Host {
    C(String),
    Python(String),
}

/// What goes into a library.
pub struct Library {
    pub host: Host,
    /// An export, or source.
    pub file: PathBuf,
    /// `None` stands for those that the file has by default.
    pub functions: Option<Vec<SymbolText>>,
    /// Each name of ACL2's that has been given another.
    pub renamed: Vec<(SymbolText, String)>,
    pub settings: Settings,
    /// As the macros spell it.
    pub engine: &'static str,
}

/// Checks a name from the command line.
pub fn identifier(text: &str) -> Result<String, &'static str> {
    let complaint = "expected a letter, and then only letters, digits and underscores";
    if is_identifier(text) { Ok(text.into()) } else { Err(complaint) }
}

impl Library {
    /// Writes its files into `directory`, once all are built, and gives their paths.
    pub fn build(&self, project: &Project, directory: &Path) -> Result<Vec<PathBuf>> {
        let functions =
            self.functions.as_ref().map(|it| it.iter().map(ToString::to_string).collect());
        let options = Options { functions, is_typed: true, ..self.settings.options() };
        let (session, program) = check::link(Some(&self.file), options)?;
        let description = Description::new(&session, &program, self.new_names(&program)?);
        ensure!(!description.functions.is_empty(), "there is no function to build");
        let invocation = self.invocation(&description);

        let files = match &self.host {
            Host::C(name) => {
                let library = c::Library::new(name, &description)?;
                let mut files = project.compile_library(name, &(invocation + &library.rust()))?;
                for (extension, text) in [("h", library.header()), ("sv", library.system_verilog())]
                {
                    let file = project.directory().join(format!("{name}.{extension}"));
                    fs::write(&file, text).context("cannot write a scratch file")?;
                    files.push(file);
                }
                files
            }
            Host::Python(name) => {
                let package = python::package(name, &description)?;
                project.write(Product::Extension, &(invocation + python::RUST))?;
                vec![wheel::build(project, name, &package)?]
            }
        };
        deliver(&files, directory)
    }

    fn new_names(&self, program: &Program) -> Result<HashMap<Symbol, String>> {
        let mut names = HashMap::new();
        for (old, new) in &self.renamed {
            let read = Reader::new(old.to_string().as_bytes()).read(&mut &program.packages);
            let symbol = read.ok().flatten().and_then(|place| place.cell.car().as_symbol());
            names.insert(
                symbol.with_context(|| format!("cannot rename {old}: its package is unknown"))?,
                new.clone(),
            );
        }
        Ok(names)
    }

    /// The start of the crate: the macro, whose own Rust functions are not used.
    fn invocation(&self, description: &Description) -> String {
        let roots = description.functions.iter().map(|function| function.name);
        let recognizers = description.recognizers_of_cases().into_iter();
        let recognizers =
            recognizers.filter(|&it| description.functions.iter().all(|root| root.name != it));
        let mut functions = String::new();
        for (number, name) in roots.chain(recognizers).enumerate() {
            functions += &format!("{:?} as f{number}, ", name.to_string());
        }
        format!(
            "// Written by `cargo acl2 build`.\n\n\
             #![allow(warnings)]\n\n\
             mod program {{\n    \
                 acl2::include_acl2!({:?}, functions = [{functions}], types = [], constants = [], engine = {}, {});\n\
             }}\n\
             use program::ENVIRONMENT;\n",
            self.file,
            self.engine,
            self.settings.macro_options()
        )
    }
}

/// Copies files into `directory`. None is replaced until all are ready.
fn deliver(files: &[PathBuf], directory: &Path) -> Result<Vec<PathBuf>> {
    let mut drafts = Vec::new();
    for file in files {
        let output = Output::new(directory.join(file.file_name().unwrap_or_default()), None)?;
        let draft = output.draft(&fs::read(file)?)?;
        fs::set_permissions(draft.path(), fs::metadata(file)?.permissions())?;
        drafts.push((output, draft));
    }
    let mut delivered = Vec::new();
    for (output, draft) in drafts {
        output.replace_by(draft)?;
        delivered.push(output.name().to_owned());
    }
    Ok(delivered)
}
