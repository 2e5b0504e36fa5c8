//! A handle on a directory, from which no path can lead out of it.

#[cfg(any(unix, windows))]
pub(super) use cap_std::fs::Dir as Directory;
#[cfg(not(any(unix, windows)))]
pub(super) use without_files::Directory;

pub(super) fn open(path: &std::path::Path) -> std::io::Result<Directory> {
    #[cfg(any(unix, windows))]
    return Directory::open_ambient_dir(path, cap_std::ambient_authority());
    #[cfg(not(any(unix, windows)))]
    return without_files::open(path);
}

/// `cap-std` does not build where there are no files. No directory can be opened there either, so
/// this type has no values, and its methods are never called.
#[cfg(not(any(unix, windows)))]
mod without_files {
    use std::fs::File;
    use std::io::{self, Result};
    use std::path::{Path, PathBuf};

    pub enum Directory {}

    pub fn open(_: &Path) -> Result<Directory> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "this platform has no files"))
    }

    macro_rules! never_called {
        ($($name:ident -> $result:ty),*) => {
            impl Directory {
                $(pub fn $name(&self, _: &Path) -> $result { match *self {} })*

                pub fn into_std(self) -> File {
                    match self {}
                }
            }
        };
    }

    never_called!(
        open -> Result<Self>, create -> Result<Self>, create_dir_all -> Result<()>,
        remove_file -> Result<()>, canonicalize -> Result<PathBuf>, is_dir -> bool,
        read_link -> Result<PathBuf>
    );
}
