//! A book's portcullis: the commands that come before it, mostly to define its packages.
//!
//! A certificate has the commands as they were run. For a book with no valid certificate, we take
//! the commands from its `.acl2` file, as certifying it would. If there is no such file, we do as
//! ACL2 does and take the commands that the book was last certified with.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use acl2_runtime::Value;
use acl2_runtime::internals::Form;

use super::expansions::Certified;
use super::load::{load_events, whole_book};
use super::{Book, Role, run_top_level_event};
use crate::model::World;
use crate::source::{
    Certificate, Damaged, Fault, Trail, certified_version, is_for_another_text, read_file,
};

/// Runs the portcullis of the book at `path`, whose text is `file`.
pub(super) fn load_portcullis(
    world: &mut World,
    file: usize,
    path: &Path,
    book: &mut Book,
    trail: &Trail,
) -> Result<(), Fault> {
    let mut prompt = Book { role: Role::Portcullis, precedes_book: true, ..book.clone() };
    let certificate = Recording::open(world, path.with_extension("cert"));
    let certificate = certificate.filter(|it| certified_version(&it.bytes).is_some());
    match (certificate, script_for(path)) {
        (Some(certificate), Some(script)) if is_for_another_text(&certificate.bytes, path) => {
            prompt.may_lack_files = true;
            load_commands(world, &script, &book.directory, &mut prompt, trail)?;
            // A distribution may have left out the files that define the packages.
            if whole_book(world, file).is_none() {
                certificate.run(world, &mut prompt, trail)?;
            }
            book.certificate = Some(Rc::new(Certified::Outdated));
        }
        (Some(certificate), script) => {
            let (commands, rest) = certificate.run(world, &mut prompt, trail)?;
            let version = certified_version(&certificate.bytes).unwrap_or_default();
            let certified = Certified::read(world, rest, commands, version, path, file);
            // Only now can a checksum tell that the book has changed, and it may need more
            // packages.
            if let Some(script) = script
                && certified.staleness(world).is_some()
                && whole_book(world, file).is_none()
            {
                load_commands(world, &script, &book.directory, &mut prompt, trail)?;
            }
            book.certificate = Some(Rc::new(certified));
        }
        (None, Some(script)) => load_commands(world, &script, &book.directory, &mut prompt, trail)?,
        (None, None) => {
            if let Some(port) = Recording::open(world, path.with_extension("port")) {
                port.run(world, &mut prompt, trail)?;
            }
        }
    }
    // A book starts in logic mode, but with the other settings of its portcullis.
    book.named_directories = prompt.named_directories;
    book.eagerness = prompt.eagerness;
    Ok(())
}

/// The `.acl2` file that prepares for certifying a book.
fn script_for(book: &Path) -> Option<PathBuf> {
    let candidates = [book.with_extension("acl2"), book.with_file_name("cert.acl2")];
    candidates.into_iter().find(|file| file.is_file()).filter(|file| file != book)
}

/// A file in which ACL2 has recorded a portcullis: a certificate, or a `.port` file.
struct Recording {
    path: PathBuf,
    bytes: Vec<u8>,
}

impl Recording {
    /// Reads the file, if there is one, and records it as a dependency of the build.
    fn open(world: &mut World, path: PathBuf) -> Option<Self> {
        if !path.is_file() {
            return None;
        }
        let bytes = read_file(&path).ok()?;
        world.sources.consulted.push(path.clone());
        Some(Self { path, bytes })
    }

    /// Runs the portcullis. Gives the list of its commands, and what follows them in the file.
    fn run(
        &self,
        world: &mut World,
        prompt: &mut Book,
        trail: &Trail,
    ) -> Result<(Value, Certificate<'_>), Fault> {
        let mut rest = Certificate::new(&self.bytes);
        let name = world.sources.name_of(&self.path);
        let first_new = world.faults.found.len();
        let Ok(commands) = run_recorded(world, &mut rest, prompt, trail) else {
            let fault = trail.fault(format!("cannot read the portcullis in {name}"));
            return Err(fault.help("certify the book again, or delete that file"));
        };
        for fault in &mut world.faults.found[first_new..] {
            fault.notes.push(format!("note: this was reached through the portcullis in {name}"));
        }
        Ok((commands, rest))
    }
}

fn run_recorded(
    world: &mut World,
    certificate: &mut Certificate,
    prompt: &mut Book,
    trail: &Trail,
) -> Result<Value, Damaged> {
    let mut commands = Vec::new();
    let mut needs_end = false;
    while !world.faults.is_abandoned {
        let Some(object) = certificate.object(world.packages())? else {
            if needs_end {
                return Err(Damaged);
            }
            break;
        };
        match object.keyword_name() {
            Some("BEGIN-PORTCULLIS-CMDS") => {
                needs_end = true;
                commands.clear();
            }
            Some("END-PORTCULLIS-CMDS") => break,
            // The version is a string, or a list of one.
            _ if !object.is_cons() || object.car().as_bytes().is_some() => {}
            _ => {
                run_top_level_event(world, &object, trail, prompt);
                commands.push(object);
            }
        }
    }
    Ok(Value::list(commands))
}

/// Runs a file in `directory`, as `ld` does.
/// Its package and its directory end with it, but its settings last.
pub(super) fn load_commands(
    world: &mut World,
    path: &Path,
    directory: &Path,
    outer: &mut Book,
    trail: &Trail,
) -> Result<(), Fault> {
    // A `cert.acl2` may include a book of its own directory.
    if world.includes.is_being_read(path) {
        return Ok(());
    }
    if outer.may_lack_files && !path.exists() {
        return Ok(());
    }
    let file = world.sources.open(path, trail)?;
    let mut inner = Book { role: Role::Portcullis, certificate: None, ..outer.clone() };
    inner.directory = directory.to_owned();
    world.includes.start(path);
    load_events(world, file, &mut inner);
    world.includes.finish(path);
    outer.named_directories = inner.named_directories;
    outer.eagerness = inner.eagerness;
    outer.is_program_mode = inner.is_program_mode;
    Ok(())
}
