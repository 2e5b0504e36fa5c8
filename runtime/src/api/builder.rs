//! Making an environment by hand.

use std::fmt;

use crate::api::Environment;
use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::syntax;
use crate::heap::Value;
use crate::program::check::{check_function, objection_to_function_name};
use crate::program::{
    Body, Callback, Definition, Function, GuardChecking, Node, Program, Term, walk,
};

/// Collects packages and functions for an [`Environment`]. Faults are reported by
/// [`build`](Self::build), all at once.
///
/// ```
/// # use acl2_runtime as acl2;
/// use acl2::{Environment, Term};
///
/// let builder = Environment::builder().package("MATH", ["binary-*".parse()?]);
/// let square = builder.intern("MATH", "SQUARE")?;
/// let x = builder.intern("MATH", "X")?;
/// let times = builder.intern("MATH", "BINARY-*")?;
/// let body = Term::call(times, [Term::variable(x), Term::variable(x)]);
/// let environment = builder.function(square, [x], body).build()?;
/// assert_eq!(environment.call("math::square", &[12.into()])?, 144.into());
/// # Ok::<(), acl2::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Builder {
    program: Program,
    faults: Vec<String>,
}

impl Builder {
    /// Adds a package, as `defpkg` does.
    pub fn package(mut self, name: &str, imports: impl IntoIterator<Item = Symbol>) -> Self {
        let imports: Vec<_> = imports.into_iter().collect();
        if let Err(error) = self.program.packages.define(name.as_bytes(), &imports) {
            self.faults.push(error.to_string());
        }
        self
    }

    /// Sets the name of the symbols that `pkg-witness` returns, by default `"ACL2-PKG-WITNESS"`.
    pub fn package_witness_name(mut self, name: &str) -> Self {
        self.program.packages.set_witness_name(name.as_bytes());
        self
    }

    /// Sets when guards are checked.
    pub fn guard_checking(mut self, mode: GuardChecking) -> Self {
        self.program.guard_checking = mode;
        self
    }

    /// Adds a function with no guard. It may call functions that are added later.
    pub fn function(
        self,
        name: Symbol,
        formals: impl IntoIterator<Item = Symbol>,
        body: Term,
    ) -> Self {
        self.definition(Definition::new(name, formals, body))
    }

    /// Adds a constrained function, for which `callback` stands. It gets a value for each formal.
    ///
    /// The callback may call ACL2 again. If it returns an error, the ACL2 call that reached it
    /// fails. If it panics, the panic unwinds from that call.
    ///
    /// ```
    /// # use acl2_runtime as acl2;
    /// let double = |arguments: &[acl2::Value]| Ok((2 * i64::try_from(&arguments[0])?).into());
    /// let formals = ["n".parse()?];
    /// let builder = acl2::Environment::builder().attach("double".parse()?, formals, double);
    /// assert_eq!(builder.build()?.call("double", &[21.into()])?, 42.into());
    /// # Ok::<(), acl2::Error>(())
    /// ```
    pub fn attach(
        mut self,
        name: Symbol,
        formals: impl IntoIterator<Item = Symbol>,
        callback: impl Fn(&[Value]) -> Result<Value> + Send + Sync + 'static,
    ) -> Self {
        let mut function = Function::new(name, formals.into_iter().collect(), Body::NonExecutable);
        function.attach();
        self.program.callbacks.insert(name, Callback::new(move |arguments, _| callback(arguments)));
        self.definition(Definition::of(function))
    }

    /// Adds a function, which may come from another environment.
    pub fn definition(mut self, definition: Definition) -> Self {
        let name = definition.name();
        let repeated = self.program.find(name).map(|_| format!("{name} is defined twice"));
        if let Some(reserved) = definition.reserved_name {
            self.faults.push(format!("in {name}: the name {reserved} is reserved"));
        }
        match repeated.or_else(|| objection_to_function_name(name)) {
            Some(fault) => self.faults.push(fault),
            None => {
                self.program.define(definition.function);
            }
        }
        self
    }

    /// As [`Environment::intern`], with the packages added so far.
    ///
    /// # Errors
    ///
    /// If there is no such package.
    pub fn intern(&self, package: &str, name: impl AsRef<[u8]>) -> Result<Symbol> {
        let packages = &self.program.packages;
        Ok(packages.intern(packages.expect(package.as_bytes())?, name.as_ref()))
    }

    /// As [`Environment::read`], with the packages added so far.
    ///
    /// # Errors
    ///
    /// If `text` is not exactly one value, or names an unknown package.
    pub fn read(&self, text: &str) -> Result<Value> {
        syntax::read_one(text, &self.program.packages)
    }

    /// Checks everything and makes the environment.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::IllFormed`], with a line for each illegal, reserved or repeated name, unknown
    /// package, unbound variable, wrong number of arguments, and call of an unknown function.
    pub fn build(self) -> Result<Environment> {
        let Self { program, mut faults } = self;
        let packages = &program.packages;
        for package in packages.names() {
            if packages.intern(package, packages.witness_name()).package() != package {
                faults.push(format!(
                    "the package {package:?} imports a symbol with the witness's name"
                ));
            }
        }
        for Definition { function, .. } in program.definitions() {
            let mut report = |message: &dyn fmt::Display| {
                faults.push(format!("in {}: {message}", function.name))
            };
            for symbol in [&function.name].into_iter().chain(&function.formals) {
                packages.expect(symbol.package().as_bytes()).err().inspect(|error| report(error));
            }
            for problem in check_function(function, &|name| program.arity(name)) {
                report(&problem.message);
            }
            for term in function.terms() {
                walk(term.as_ref(), |_, node| match node {
                    Node::Call(name, _) if program.callee(name).is_none() => {
                        report(&format_args!("there is no function {name}"))
                    }
                    _ => {}
                });
            }
        }
        if faults.is_empty() {
            Ok(Environment::new(program))
        } else {
            Err(Error::new(ErrorKind::IllFormed, faults.join("\n")))
        }
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("functions", &self.program.definitions())
            .finish_non_exhaustive()
    }
}
