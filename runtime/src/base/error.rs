//! The one error type.

use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::base::Symbol;

/// A result whose error is usually an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why reading, converting, building or calling failed.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    /// The text of a hard error that names no function as its context.
    complaint: Option<String>,
    exit_status: Option<i32>,
    is_timeout: bool,
    active: Vec<Symbol>,
    custom: Option<Arc<AssertUnwindSafe<Box<Custom>>>>,
    /// What a higher layer needs in order to finish the message. Users never get an error with any.
    evidence: Option<Arc<AssertUnwindSafe<Box<Evidence>>>>,
}

type Evidence = dyn Any + Send + Sync;

type Custom = dyn std::error::Error + Send + Sync;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text is not ACL2 syntax.
    Syntax,
    /// A value does not fit the Rust type that was asked for, or the reverse.
    Conversion,
    /// A name is not that of a package.
    UnknownPackage,
    /// A name is not that of a function.
    UnknownFunction,
    /// A function was given the wrong number of arguments.
    Arity,
    /// A definition or a package is ill-formed.
    IllFormed,
    /// ACL2 code called `hard-error` or `illegal`, as `(er hard ...)` and `assert$` do.
    HardError,
    /// A function's arguments do not satisfy its guard.
    GuardViolation,
    /// A function that cannot be run, such as a constrained one, was called.
    NonExecutable,
    /// What ACL2 code printed, or wrote to a file, could not be written.
    Output,
    /// The call needs more memory than its budget. Its stack counts.
    MemoryLimit,
    /// The call needs more steps or more time than its budget. [`Error::is_timeout`] says which.
    StepLimit,
    /// The call was stopped through a [`Cancel`](crate::api::Cancel).
    Cancelled,
    /// Rust code made the error with [`Error::custom`].
    Custom,
    /// An operation on floats overflowed, divided by zero or has no real result.
    FloatingPoint,
    /// An argument is a stobj that an earlier error left in the middle of a `:protect`ed update.
    UnfinishedUpdate,
    /// ACL2 code reached for a file, or the clock, that its [`State`](crate::state::State) does not
    /// grant.
    NotGranted,
    /// A directory could not be granted, or a file or standard input could not be read.
    Input,
    /// ACL2 code called `exit`. [`Error::exit_status`] has the status.
    Exit,
    /// The platform lacks what was used, as WebAssembly lacks a clock.
    Unsupported,
}

/// How many active functions an error keeps.
const MAX_ACTIVE: usize = 64;

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            complaint: None,
            exit_status: None,
            is_timeout: false,
            active: Vec::new(),
            custom: None,
            evidence: None,
        }))
    }

    /// A hard error with no context, as our own macros raise to refuse their arguments.
    #[cold]
    pub(crate) fn with_complaint(text: String) -> Self {
        let mut error = Self::new(ErrorKind::HardError, format!("hard error: {text}"));
        error.0.complaint = Some(text);
        error
    }

    #[cold]
    pub(crate) fn exit(status: i32) -> Self {
        let mut error =
            Self::new(ErrorKind::Exit, format!("the program exited with status {status}"));
        error.0.exit_status = Some(status);
        error
    }

    /// The status, if ACL2 code ended the call with `exit`. That never ends the process.
    pub fn exit_status(&self) -> Option<i32> {
        self.0.exit_status
    }

    #[cold]
    pub(crate) fn timeout(message: String) -> Self {
        let mut error = Self::new(ErrorKind::StepLimit, message);
        error.0.is_timeout = true;
        error
    }

    /// Whether this is an [`ErrorKind::StepLimit`] for want of time, rather than of steps.
    pub fn is_timeout(&self) -> bool {
        self.0.is_timeout
    }

    pub(crate) fn complaint(&self) -> Option<&str> {
        self.0.complaint.as_deref()
    }

    /// An error for a callback or a conversion to return, from a message or from any other error.
    ///
    /// ```
    /// # use acl2_runtime as acl2;
    /// let error = acl2::Error::custom(std::fmt::Error);
    /// assert_eq!(error.downcast_ref(), Some(&std::fmt::Error));
    /// assert_eq!(acl2::Error::custom("out of paper").to_string(), "out of paper");
    /// ```
    pub fn custom(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        let cause = cause.into();
        let mut error = Self::new(ErrorKind::Custom, cause.to_string());
        error.0.custom = Some(Arc::new(AssertUnwindSafe(cause)));
        error
    }

    /// The error that [`custom`](Self::custom) was given, if it is an `E`.
    pub fn downcast_ref<E: std::error::Error + 'static>(&self) -> Option<&E> {
        self.0.custom.as_ref()?.downcast_ref()
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The ACL2 functions that were running, innermost first, up to 64 of them.
    ///
    /// A recursion is listed once. A function that has ended in a tail call may be missing.
    pub fn active_functions(&self) -> &[Symbol] {
        &self.0.active
    }

    /// Records that the error has passed through `function`.
    pub(crate) fn add_active(&mut self, function: Symbol) {
        let active = &mut self.0.active;
        if active.len() < MAX_ACTIVE && active.last() != Some(&function) {
            active.push(function);
        }
    }

    pub(crate) fn with_evidence(mut self, evidence: impl Any + Send + Sync) -> Self {
        self.0.evidence = Some(Arc::new(AssertUnwindSafe(Box::new(evidence))));
        self
    }

    pub(crate) fn take_evidence(&mut self) -> Option<Box<Evidence>> {
        Some(Arc::into_inner(self.0.evidence.take()?)?.0)
    }

    /// Adds an indented line to the message.
    pub(crate) fn add_line(&mut self, line: &str) {
        self.0.message += &format!("\n  {line}");
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    /// What caused the error that [`custom`](Self::custom) was given.
    pub(crate) fn custom_source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.custom.as_ref()?.source()
    }
}

impl From<std::convert::Infallible> for Error {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

const _: () = assert!(size_of::<Error>() == size_of::<usize>());
