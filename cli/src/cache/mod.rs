//! A private directory of saved images of ACL2, with a bound on its size.
//!
//! Each image has a directory of its own, which gets its final name only once it is complete. A
//! command holds a shared lock on the one that it uses, and nothing is removed while it is locked.
//! So no command ever waits for another.

mod entry;
mod place;
mod seal;
#[cfg(all(test, unix))]
mod tests;

pub use place::create as create_private_directory;

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, anyhow};

use crate::check::bytes;
use crate::report::note;
use entry::{Removal, Stored};
use seal::Condition;

pub use entry::Entry;

const SIZE_VARIABLE: &str = "CARGO_ACL2_CACHE_SIZE";
const DEFAULT_SIZE: u64 = 4 << 30;

/// The flag of the commands that use the cache.
#[derive(Clone, Copy, clap::Args)]
pub struct Caching {
    /// Load the community books afresh, and neither use nor keep a saved image of ACL2
    #[arg(long)]
    no_cache: bool,
}

impl Caching {
    /// How many bytes the cache may hold. With none, it is switched off.
    pub fn bound(self) -> Result<u64> {
        if self.no_cache {
            return Ok(0);
        }
        let Some(text) = env::var_os(SIZE_VARIABLE).filter(|text| !text.is_empty()) else {
            return Ok(DEFAULT_SIZE);
        };
        let size = bytes(&text.to_string_lossy());
        Ok(size.map_err(|why| anyhow!("{SIZE_VARIABLE} is {text:?}: {why}"))? as u64)
    }
}

/// The user's cache, which is known to be private.
pub struct Cache {
    directory: PathBuf,
    bound: u64,
}

impl Cache {
    /// Makes the directory if there is none.
    pub fn open(bound: u64) -> Result<Self> {
        let directory = place::directory()?;
        place::create(&directory)
            .with_context(|| format!("cannot make {}", directory.display()))?;
        Ok(Self { directory: place::private(&directory)?, bound })
    }

    /// The image for a key, if it is whole and no file that went into it has changed.
    pub fn find(&self, key: &[u8]) -> Result<Option<Entry>> {
        for stored in entry::list(&self.directory)? {
            let Some(entry) = stored.open(key) else { continue };
            match seal::examine(entry.directory()) {
                Condition::Good => {
                    entry.mark_used();
                    self.trim()?;
                    return Ok(Some(entry));
                }
                Condition::Stale => {}
                Condition::Damaged => {
                    note("note: a saved image of ACL2 is damaged, so it is made again\n");
                }
            }
            drop(entry);
            stored.remove()?;
        }
        Ok(None)
    }

    /// A new, empty entry. It is removed again unless it is given to [`Self::keep`].
    pub fn draft(&self, key: &[u8]) -> Result<Entry> {
        self.trim()?;
        Entry::draft(&self.directory, key)
            .with_context(|| format!("cannot write to {}", self.directory.display()))
    }

    /// Lets later commands find a draft, for as long as the files `sources` stay as they are.
    pub fn keep(&self, draft: &mut Entry, sources: &[PathBuf]) -> Result<()> {
        seal::write(draft.directory(), sources, draft.created())?;
        if draft.size() > self.bound {
            note(&format!(
                "note: the image of ACL2 takes {} MiB, more than {SIZE_VARIABLE} allows, \
                 so it is not kept\n",
                draft.size() >> 20
            ));
            return Ok(());
        }
        draft.publish().context("cannot rename the image")?;
        self.trim()
    }

    /// Removes abandoned drafts, and the images used longest ago until the rest fit.
    fn trim(&self) -> Result<()> {
        let mut all = entry::list(&self.directory)?;
        all.sort_by_cached_key(Stored::last_use);
        let (drafts, images): (Vec<_>, Vec<_>) = all.into_iter().partition(Stored::is_draft);
        for draft in drafts {
            draft.remove()?;
        }
        let mut total: u64 = images.iter().map(|image| image.size).sum();
        for image in images {
            if total > self.bound && image.remove()? == Removal::Done {
                total -= image.size;
            }
        }
        Ok(())
    }
}

/// Remove the saved images of ACL2 that other commands have kept
#[derive(clap::Args)]
pub struct Clean {}

impl Clean {
    /// Leaves the directory itself, any other file in it, and the images that are in use.
    pub fn run(self) -> Result<()> {
        let directory = place::directory()?;
        let name = directory.display();
        let mut count = 0;
        let mut size = 0;
        if fs::exists(&directory).with_context(|| format!("cannot read {name}"))? {
            for stored in entry::list(&place::private(&directory)?)? {
                if stored.remove()? == Removal::InUse {
                    note("note: an image is left, since another command is using it\n");
                    continue;
                }
                count += 1;
                size += stored.size;
            }
        }
        let images = if count == 1 { "image" } else { "images" };
        Ok(writeln!(io::stdout(), "{name}: removed {count} {images}, {} MiB", size >> 20)?)
    }
}
