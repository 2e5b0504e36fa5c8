//! The layer behind ACL2's `state`: global variables, files, and all else outside a call. It may
//! use `data` and the layers below that.
//!
//! As in ACL2's own Lisp, the value that ACL2 code passes around as `state` is only a [`token`].
//! The real [`State`] belongs to the call from Rust, so `cw` and `with-local-state` reach it too.
//! ACL2's rules make sure that effects happen in the order in which the token is passed on.
//!
//! Every way out of the process is in this layer, and is open only if the [`State`] grants it.

mod channel_names;
pub(crate) mod channels;
pub(crate) mod comment_window;
mod console;
mod directory;
#[cfg_attr(not(any(unix, windows)), path = "no_disk.rs")]
mod disk;
pub(crate) mod files;
mod globals;
mod grants;
pub(crate) mod input;
mod surroundings;
pub(crate) mod tree;

use std::fmt;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::base::{Error, Result, Symbol};
use crate::heap::{Obj, Value};

use channels::Channels;
use console::Console;
use files::Files;
use globals::Globals;
use grants::Access;
use input::Input;
use surroundings::Surroundings;

/// ACL2's `state`: its global variables and open files, and what it may reach outside the process.
///
/// A function with a `state` formal takes `&mut State`. A new one reaches nothing, and each method
/// grants something more. To go beyond a grant is an [`Error`] of the kind
/// [`NotGranted`](crate::base::ErrorKind::NotGranted).
///
/// ```
/// # use acl2_runtime as acl2;
/// let state = acl2::State::new().allow_read("src")?.with_file("in.cnf", "p cnf 0 0").with_seed(7);
/// assert_eq!(state.file("in.cnf"), Some(&b"p cnf 0 0"[..]));
/// # Ok::<(), acl2::Error>(())
/// ```
///
/// Globals and channels last from call to call, also after an error. Each call flushes what it has
/// written, and dropping the `State` closes its files.
#[derive(Default)]
pub struct State {
    pub(crate) globals: Globals,
    /// What `with-global-stobj` reaches, by the description of each stobj's fields.
    pub(crate) stobjs: HashMap<Value, Value>,
    pub(crate) files: Files,
    pub(crate) channels: Channels,
    pub(crate) surroundings: Surroundings,
}

impl State {
    /// A state that reaches nothing outside the process.
    ///
    /// It has no files, environment variables or clock. Its standard input is empty, and its random
    /// numbers are those of the seed 0. What it prints is dropped, unless
    /// [`with_output`](comment_window::with_output) catches it.
    pub fn new() -> Self {
        Self::default()
    }

    /// A state with all that the process has: its files, arguments, environment, standard input and output,
    /// the clock, and random numbers that differ from run to run.
    pub fn host() -> Self {
        let mut state = Self::printing().with_stdin(io::stdin());
        state.files.grants.allow_everything();
        state.surroundings = Surroundings::of_the_host();
        state
    }

    /// A state that has only the process's standard output.
    pub(crate) fn printing() -> Self {
        let mut state = Self::new();
        state.channels.console = Console::of_the_process();
        state
    }

    /// Lets ACL2 code read the files in `directory` and below it.
    ///
    /// The code names them as the process would: absolutely, or from the current directory. Once in
    /// `directory`, no `..` or symbolic link may lead out, even to come back, as an absolute link
    /// does.
    ///
    /// # Errors
    ///
    /// If the directory cannot be opened.
    pub fn allow_read(mut self, directory: impl AsRef<Path>) -> Result<Self, Error> {
        self.files.grants.allow(directory.as_ref(), Access::Read).map(|()| self)
    }

    /// Lets ACL2 code create, replace and delete files in `directory` and below it. To read them
    /// too, it needs [`allow_read`](Self::allow_read).
    ///
    /// # Errors
    ///
    /// If the directory cannot be opened.
    pub fn allow_write(mut self, directory: impl AsRef<Path>) -> Result<Self, Error> {
        self.files.grants.allow(directory.as_ref(), Access::Write).map(|()| self)
    }

    /// Adds a file that is only in memory, which ACL2 code may read, replace and delete. It hides
    /// any real file of that name. For a file of output, start with no bytes.
    #[must_use]
    pub fn with_file(mut self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Self {
        self.files.keep_in_memory(name.as_ref(), bytes.as_ref());
        self
    }

    /// What a file from [`with_file`](Self::with_file) holds now, unless it has been deleted.
    pub fn file(&self, name: impl AsRef<Path>) -> Option<&[u8]> {
        self.files.in_memory(name.as_ref())
    }

    /// Sets a variable for `getenv$`. The process's own environment is never changed.
    #[must_use]
    pub fn with_env(mut self, name: impl AsRef<[u8]>, value: impl AsRef<[u8]>) -> Self {
        self.surroundings.set_variable(Value::string(name.as_ref()), Value::string(value.as_ref()));
        self
    }

    /// Sets the arguments that `oslib::argv` gives.
    #[must_use]
    pub fn with_args(mut self, arguments: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        self.surroundings.arguments = arguments.into_iter().map(Value::string).collect();
        self
    }

    /// Sets what `*standard-ci*` and `*standard-oi*` read. A budget cannot stop a read that waits.
    #[must_use]
    pub fn with_stdin(mut self, source: impl Read + Send + 'static) -> Self {
        self.channels.keyboard = Input::new("standard input".into(), source);
        self
    }

    /// Sets where `*standard-co*` and `cw` print.
    #[must_use]
    pub fn with_stdout(mut self, sink: impl Write + Send + 'static) -> Self {
        self.channels.console = Console::of(sink);
        self
    }

    /// Starts the numbers of `random$` from `seed`. They are not fit for cryptography.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.surroundings.seed(seed);
        self
    }

    /// Lets ACL2 code read the date and its timers, and sleep.
    #[must_use]
    pub fn allow_clock(mut self) -> Self {
        self.surroundings.start_clock();
        self
    }

    /// Ends a call from Rust. The host may change the files before the next.
    pub(crate) fn end_call(&mut self) -> Result<()> {
        self.files.tick();
        self.channels.flush()
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State").field("grants", &self.files.grants).finish_non_exhaustive()
    }
}

/// The value that stands for `state`. No text or code can name its package.
pub(crate) fn token() -> Symbol {
    static TOKEN: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("acl2", b"STATE"));
    *TOKEN
}

pub(crate) fn is_token(object: &Obj) -> bool {
    object.as_symbol() == Some(token())
}
