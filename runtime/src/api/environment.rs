//! Environments: functions that are ready to be called.

use std::fmt;
use std::sync::OnceLock;

use crate::api::generated::Attachment;
use crate::api::{Builder, forms};
use crate::base::{Error, ErrorKind, Result, Symbol, deep, memory};
use crate::builtins;
use crate::data::syntax::{self, Abbreviated};
use crate::engine::Machine;
use crate::engine::native::NativeCode;
use crate::heap::{Obj, Value};
use crate::program::check::arity_mismatch;
use crate::program::{Callback, Callee, Definition, FunctionId, Program, image};

/// A set of packages and functions that is ready to be called. It includes every function that its
/// functions call.
///
/// The macros make one named `ENVIRONMENT`, and [`builder`](Self::builder) makes one by hand. Any
/// number can coexist, and each can be called from many threads at once.
pub struct Environment {
    image: &'static [u8],
    native: Option<NativeCode>,
    callbacks: &'static [Attachment],
    machine: OnceLock<Machine>,
}

impl Environment {
    /// Starts an environment that has ACL2's built-in packages and functions.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(crate) fn new(program: Program) -> Self {
        Self { image: &[], native: None, callbacks: &[], machine: Machine::new(program).into() }
    }

    pub(crate) const fn from_image(
        image: &'static [u8],
        native: Option<NativeCode>,
        callbacks: &'static [Attachment],
    ) -> Self {
        Self { image, native, callbacks, machine: OnceLock::new() }
    }

    #[inline]
    pub(crate) fn machine(&self) -> &Machine {
        self.machine.get().unwrap_or_else(|| self.decode())
    }

    #[cold]
    fn decode(&self) -> &Machine {
        let decode = || {
            let mut program = image::decode(self.image).expect("the macro wrote the image");
            for &(index, function) in self.callbacks {
                program.callbacks.insert(program[FunctionId(index)].name, Callback::new(function));
            }
            Machine::new_static(program, self.native)
        };
        self.machine.get_or_init(|| {
            // The program is never freed, and is no part of what its first call takes.
            let (machine, exemption) = memory::exempt(|| deep(decode));
            std::mem::forget(exemption);
            machine
        })
    }

    fn program(&self) -> &Program {
        self.machine().program()
    }

    /// Calls a function, which may be a built-in one. The results of an `mv` come as a list.
    /// A stobj is given and returned as its logical value. The argument for `state` is ignored: the
    /// call gets a state that grants only standard output.
    ///
    /// `name` is read as ACL2 reads it in the package `"ACL2"`: `"fib"`, `"abnf::parse-grammar"`.
    ///
    /// # Errors
    ///
    /// If there is no such function, it takes another number of arguments, or it fails.
    pub fn call(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        self.apply(self.read(name)?, arguments)
    }

    /// Evaluates a form, which may call this environment's functions and use its constants.
    ///
    /// It is read as by [`read`](Self::read), and each call in it is made as by
    /// [`call`](Self::call). The constants are those of the macro's option `constants`. A book's
    /// macros are not in an environment, and of ACL2's only these are:
    ///
    /// - `quote`, backquote, `if`, `cond`, `and`, `or`, `let`, `let*`, `mv` and `mv-let`;
    /// - `list`, `list*`, `append`, `first` to `tenth`, `rest`, and `cadr` and its kin;
    /// - `+`, `-`, `*`, `/`, `1+`, `1-`, `>`, `<=`, `>=`, `logand`, `logior` and `logxor`.
    ///
    /// ```
    /// # use acl2_runtime as acl2;
    /// let environment = acl2::Environment::builder().build()?;
    /// assert_eq!(environment.eval("(let ((x '(1 2))) (+ (len x) (cadr x)))")?, 4.into());
    /// # Ok::<(), acl2::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` is not exactly one such form, or a call fails.
    pub fn eval(&self, text: &str) -> Result<Value> {
        forms::evaluate(self, &self.read(text)?)
    }

    pub(super) fn apply(&self, name: Value, arguments: &[Value]) -> Result<Value> {
        let callee = Symbol::try_from(&name).ok().and_then(|name| self.program().callee(name));
        match callee {
            Some(Callee::Builtin(builtin)) if builtin.is_internal() => {
                Err(Error::new(ErrorKind::UnknownFunction, format!("the name {name} is reserved")))
            }
            Some(Callee::Defined(id)) => self.machine().call_logically(id, arguments),
            Some(Callee::Builtin(builtin)) if builtin.arity() != arguments.len() => {
                Err(Error::new(
                    ErrorKind::Arity,
                    arity_mismatch(name, builtin.arity(), arguments.len()),
                ))
            }
            Some(Callee::Builtin(_)) => {
                let arguments: Obj =
                    arguments.iter().map(|argument| argument.obj().clone()).collect();
                self.machine()
                    .begin_call(None, |context| builtins::apply(context, name.obj(), &arguments))
                    .map(Obj::share)
            }
            None => Err(Error::new(
                ErrorKind::UnknownFunction,
                format!("there is no function {}", Abbreviated(&name)),
            )),
        }
    }

    /// The text of one of ACL2's messages, as `~@0` prints it. A message is a string of directives, or
    /// what `msg` makes of one and its arguments. Many functions return their errors so.
    ///
    /// Long lines are broken as in ACL2, and bytes that are not UTF-8 become U+FFFD. A value that
    /// `~@0` refuses, such as the error `t`, is given as [`Value`] prints it.
    ///
    /// ```
    /// # use acl2_runtime as acl2;
    /// let environment = acl2::Environment::builder().build()?;
    /// let message = environment.read(r#"("Expected ~x0 in line ~x1." (#\0 . "}") (#\1 . 7))"#)?;
    /// assert_eq!(environment.message(&message), r#"Expected "}" in line 7."#);
    /// assert_eq!(environment.message(&acl2::Value::T), "T");
    /// # Ok::<(), acl2::Error>(())
    /// ```
    pub fn message(&self, message: &Value) -> String {
        let _memory = memory::Ceiling::by_default();
        match builtins::message(self.program(), message.obj()) {
            Ok(text) => String::from_utf8_lossy(&text).into_owned(),
            Err(_) => message.to_string(),
        }
    }

    /// Reads one value in the package `"ACL2"`, knowing this environment's packages.
    ///
    /// # Errors
    ///
    /// If `text` is not exactly one value, or names an unknown package.
    pub fn read(&self, text: &str) -> Result<Value> {
        syntax::read_one(text, &self.program().packages)
    }

    /// The symbol that `name` stands for in `package`. Both are taken as they are, so they are
    /// usually in upper case.
    ///
    /// # Errors
    ///
    /// If there is no such package.
    pub fn intern(&self, package: &str, name: impl AsRef<[u8]>) -> Result<Symbol> {
        let packages = &self.program().packages;
        Ok(packages.intern(packages.expect(package.as_bytes())?, name.as_ref()))
    }

    /// The definition of a function, named as for [`call`](Self::call). Built-ins have none.
    pub fn definition(&self, name: &str) -> Option<&Definition> {
        let symbol = self.read(name).ok()?.try_into().ok()?;
        let FunctionId(index) = self.program().find(symbol)?;
        self.program().definitions().get(index)
    }

    /// The definitions of all functions but the built-in ones.
    pub fn functions(&self) -> impl ExactSizeIterator<Item = &Definition> {
        self.program().definitions().iter()
    }
}

impl fmt::Debug for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.functions().map(Definition::name).collect();
        f.debug_struct("Environment").field("functions", &names).finish_non_exhaustive()
    }
}
