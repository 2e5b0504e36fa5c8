//! The built-ins under the functions of `oslib`. Where one gives a string in the place of its
//! result, that says why the system has refused.

use std::io;

use super::{Context, expect};
use crate::base::{Result, Symbol};
use crate::heap::Obj;
use crate::state::tree::{FileKind, IfExists, Links};

fn cause(error: io::Error) -> Obj {
    Obj::string(error.to_string().into_bytes())
}

/// A keyword, or `nil` if there is no such file.
pub fn file_kind(cx: &mut Context, file: &Obj, follows_links: &Obj) -> Result<Obj> {
    let path = expect::path(cx, file)?;
    let links = if follows_links.is_nil() { Links::Keep } else { Links::Follow };
    let name = match cx.state().files.kind(&path, links)? {
        Err(error) => return Ok(cause(error)),
        Ok(None) => return Ok(Obj::NIL),
        Ok(Some(FileKind::Regular)) => "REGULAR-FILE",
        Ok(Some(FileKind::Directory)) => "DIRECTORY",
        Ok(Some(FileKind::Link)) => "SYMBOLIC-LINK",
        Ok(Some(FileKind::BrokenLink)) => "BROKEN-SYMBOLIC-LINK",
        Ok(Some(FileKind::Pipe)) => "PIPE",
        Ok(Some(FileKind::Socket)) => "SOCKET",
        Ok(Some(FileKind::CharacterDevice)) => "CHARACTER-DEVICE",
        Ok(Some(FileKind::BlockDevice)) => "BLOCK-DEVICE",
    };
    Ok(Obj::symbol(Symbol::keyword(name)))
}

/// The names in a directory, in order.
pub fn list(cx: &mut Context, directory: &Obj) -> Result<Obj> {
    let path = expect::path(cx, directory)?;
    let names = cx.state().files.list(&path)?;
    Ok(names.map_or_else(cause, |names| names.into_iter().map(Obj::string).collect()))
}

/// Tells whether the directory is there now.
pub fn make(cx: &mut Context, directory: &Obj) -> Result<bool> {
    let path = expect::path(cx, directory)?;
    Ok(cx.state().files.make_directories(&path)?.is_ok())
}

/// Tells whether nothing is left of it.
pub fn remove_tree(cx: &mut Context, root: &Obj) -> Result<bool> {
    let path = expect::path(cx, root)?;
    Ok(cx.state().files.remove_tree(&path)?.is_ok())
}

pub fn copy_file(cx: &mut Context, from: &Obj, to: &Obj, overwrites: &Obj) -> Result<Obj> {
    let from = expect::path(cx, from)?;
    let to = expect::path(cx, to)?;
    let if_exists = if overwrites.is_nil() { IfExists::Fail } else { IfExists::Replace };
    Ok(cx.state().files.copy(&from, &to, if_exists)?.map_or_else(cause, |()| Obj::NIL))
}
