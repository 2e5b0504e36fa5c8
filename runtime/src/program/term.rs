//! Terms: ACL2 code after its macros have been expanded.

use std::fmt;

use crate::base::Symbol;
use crate::data::Form;
use crate::heap::Value;
use crate::sym;

/// A translated term: a variable, a constant, or a call of a function or of a closed lambda.
///
/// Terms are immutable and cheap to clone. Any term can be built here;
/// [`Builder::build`](crate::api::Builder::build) checks that it is well-formed.
///
/// ```
/// # use acl2_runtime as acl2;
/// use acl2::{Term, TermView};
///
/// let term = Term::call("binary-+".parse()?, [Term::variable("x".parse()?), Term::constant(1)]);
/// assert_eq!(term.to_string(), "(BINARY-+ X (QUOTE 1))");
/// assert!(matches!(term.view(), TermView::Call { arguments, .. } if arguments.len() == 2));
/// # Ok::<(), acl2::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term(pub(crate) Value);

/// The outermost layer of a [`Term`], to `match` on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TermView {
    /// A variable.
    Variable(Symbol),
    /// A quoted constant.
    Constant(Value),
    /// A call of a named function.
    Call {
        /// The function's name.
        function: Symbol,
        /// The arguments.
        arguments: Vec<Term>,
    },
    /// A call of a lambda, which is what `let` becomes.
    Lambda {
        /// All the variables that the body may use.
        formals: Vec<Symbol>,
        /// The body.
        body: Term,
        /// An argument for each formal.
        arguments: Vec<Term>,
    },
}

impl Term {
    /// A variable.
    pub fn variable(name: Symbol) -> Self {
        Self(name.into())
    }

    /// A quoted constant.
    pub fn constant(value: impl Into<Value>) -> Self {
        Self(value.into().quoted())
    }

    /// A call of a named function.
    pub fn call(function: Symbol, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self(Value::cons(function, Value::list(arguments)))
    }

    /// A call of a lambda, whose body may use no variables but its formals.
    pub fn lambda(
        formals: impl IntoIterator<Item = Symbol>,
        body: Self,
        arguments: impl IntoIterator<Item = Self>,
    ) -> Self {
        let lambda = Value::list([sym!("LAMBDA").into(), Value::list(formals), body.0]);
        Self(Value::cons(lambda, Value::list(arguments)))
    }

    /// What kind of term this is, with its parts.
    pub fn view(&self) -> TermView {
        let terms = |list: &Value| list.iter().cloned().map(Self).collect();
        match Node::of(&self.0) {
            Node::Variable(name) => TermView::Variable(name),
            Node::Constant(value) => TermView::Constant(value.clone()),
            Node::Call(function, arguments) => {
                TermView::Call { function, arguments: terms(arguments) }
            }
            Node::Lambda { formals, body, arguments } => TermView::Lambda {
                formals: formals.as_symbols().unwrap_or_default(),
                body: Self(body.clone()),
                arguments: terms(arguments),
            },
        }
    }
}

/// The term as ACL2 represents it.
impl From<Term> for Value {
    fn from(term: Term) -> Self {
        term.0
    }
}

/// The term as ACL2 represents it.
impl AsRef<Value> for Term {
    fn as_ref(&self) -> &Value {
        &self.0
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

/// Like [`TermView`], but borrowing from the value that represents the term. Lists are ACL2's.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    /// A variable.
    Variable(Symbol),
    /// A quoted constant.
    Constant(&'a Value),
    /// A function and its arguments.
    Call(Symbol, &'a Value),
    /// A call of a lambda.
    #[allow(missing_docs)]
    Lambda { formals: &'a Value, body: &'a Value, arguments: &'a Value },
}

impl<'a> Node<'a> {
    /// Classifies `term`. The result is meaningful only if `term` is well-formed.
    pub fn of(term: &'a Value) -> Self {
        let head = term.car();
        match (term.as_symbol(), head.as_symbol()) {
            (Some(name), _) => Self::Variable(name),
            _ if !term.is_cons() => Self::Constant(term),
            (_, Some(quote)) if quote == sym!("QUOTE") => Self::Constant(term.nth(1)),
            (_, Some(function)) => Self::Call(function, term.cdr()),
            (_, None) => {
                Self::Lambda { formals: head.nth(1), body: head.nth(2), arguments: term.cdr() }
            }
        }
    }
}

/// Calls `visit` on `term` and its subterms, each before its own parts and in the order written.
/// A subterm that is shared is visited once.
pub fn walk<'a>(term: &'a Value, mut visit: impl FnMut(&'a Value, Node<'a>)) {
    let mut seen = hashbrown::HashSet::new();
    let mut waiting = vec![term];
    while let Some(term) = waiting.pop() {
        if term.is_cons() && term.obj().is_aliased() && !seen.insert(term.identity()) {
            continue;
        }
        let node = Node::of(term);
        visit(term, node);
        let first = waiting.len();
        match node {
            Node::Call(_, arguments) => waiting.extend(arguments),
            Node::Lambda { body, arguments, .. } => waiting.extend(arguments.iter().chain([body])),
            Node::Variable(_) | Node::Constant(_) => {}
        }
        waiting[first..].reverse();
    }
}
