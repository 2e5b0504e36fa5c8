//! Events: the top-level forms of a book, such as `defun`, which add to the world. It may use
//! `source`, `model` and `translate`.
//!
//! [`handler`] has a line for each event that is carried out in Rust. An event that only matters to
//! proofs is in [`PASSED_OVER`]. One that can be put in terms of others is a macro in
//! `prelude/events.lisp`.
//!
//! An event records a function's body without translating it. If an event fails, its error is
//! recorded and the next one is read, unless loading has been abandoned.

mod abstract_stobjs;
mod attributes;
mod books;
mod commands;
mod constrained;
mod definitions;
mod directories;
mod expansions;
mod load;
mod portcullis;
mod prelude;
mod redefinition;
mod settings;
mod stobjs;

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use acl2_runtime::internals::{Abbreviated, Form};
use acl2_runtime::{Symbol, Value};

use crate::model::World;
use crate::source::{Fault, MAX_FAULTS, Trail};
use crate::translate::{evaluate, expand_macro, nested};

use abstract_stobjs::defabsstobj;
use attributes::{defattach, defbadge, memoize};
use books::{include_book, ld};
use constrained::{defchoose, encapsulate};
use definitions::{
    defconst, defmacro, defuns, mutual_recursion, verify_guards, verify_termination,
};
use directories::{add_include_book_dir, delete_include_book_dir, set_cbd, with_cbd};
use expansions::{Certified, make_event, record_expansion};
use load::explain_unknown_package;

pub(crate) use abstract_stobjs::abstract_stobj;
pub(crate) use books::load_book;
pub use directories::{PROJECTS, SYSTEM_BOOKS};
pub(crate) use load::{ReaderHost, load_events, next_form};
pub(crate) use prelude::load_prelude;
pub use prelude::{PreludeName, prelude_names};
pub(crate) use stobjs::defstobj;

/// Events that only steer proofs, printing or documentation. So does any that starts with `set-`.
const PASSED_OVER: &str = "
    add-custom-keyword-hint add-default-hints add-default-hints! add-dive-into-macro
    add-invisible-fns add-ld-keyword-alias add-ld-keyword-alias!
    add-match-free-override add-nth-alias add-override-hints add-override-hints! assert-event comp
    defattach-system defaxiom defcong defdoc defequiv deflabel defrefinement deftheory
    deftheory-static defthm defthm-std defthmd defthy define-pc-atomic-macro define-pc-help
    define-pc-macro define-pc-meta define-trusted-clause-processor defttag
    disable-forcing disable-immediate-force-modep enable-forcing enable-immediate-force-modep
    in-arithmetic-theory in-theory local push-untouchable regenerate-tau-database
    remove-custom-keyword-hint remove-default-hints remove-default-hints! remove-dive-into-macro
    remove-invisible-fns remove-nth-alias remove-override-hints
    remove-override-hints! remove-untouchable reset-prehistory table theory-invariant thm
    toggle-inhibit-er toggle-inhibit-er! toggle-inhibit-er-soft toggle-inhibit-er-soft!
    toggle-inhibit-warning toggle-inhibit-warning! value-triple";

/// Tables that decide how code runs. A certificate has them where `make-event` has made an event
/// such as `memoize`.
const RUNNING_TABLES: [&str; 3] = ["MEMOIZE-TABLE", "BADGE-TABLE", "ATTACH-STOBJ-TABLE"];

const NEED_THE_WORLD: &str =
    "books that need the prover's world (`make-event`, and so `define`, `fty` and the like)";

/// The settings that hold from one event to the next, until the end of a book or an `encapsulate`.
#[derive(Clone)]
pub(crate) struct Book {
    pub directory: PathBuf,
    /// What `add-include-book-dir` has named.
    pub named_directories: HashMap<Symbol, PathBuf>,
    pub certificate: Option<Rc<Certified>>,
    pub package: String,
    pub role: Role,
    pub is_program_mode: bool,
    /// As `set-verify-guards-eagerness` has it.
    pub eagerness: usize,
    /// Whether this is a book's portcullis, or a file that the portcullis has `ld` read.
    pub precedes_book: bool,
    /// Whether `ld` passes over a missing file, since an old certificate can stand in for it.
    pub may_lack_files: bool,
    /// Whether the rest of the file is not to be read.
    pub is_finished: bool,
}

/// Why a text is being read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Main,
    Included,
    /// Commands that prepare for a book, mostly by defining packages, or a file that `ld` reads.
    Portcullis,
    Prelude,
}

impl Book {
    pub fn new(directory: PathBuf, role: Role) -> Self {
        Self {
            directory,
            named_directories: HashMap::new(),
            certificate: None,
            package: "ACL2".into(),
            role,
            is_program_mode: false,
            eagerness: 1,
            precedes_book: false,
            may_lack_files: false,
            is_finished: false,
        }
    }

    pub fn prelude() -> Self {
        Self::new(PathBuf::new(), Role::Prelude)
    }
}

type Handler = fn(&mut World, &Value, &Trail, &mut Book) -> Result<(), Fault>;

/// The function that carries out `form`, if it is an event that is implemented in Rust.
fn handler(form: &Value) -> Option<Handler> {
    Some(match form.car().acl2_name()? {
        "DEFUN" => |world, form, trail, book| defuns(world, &[form], trail, book),
        "MUTUAL-RECURSION" => mutual_recursion,
        "DEFCONST" => defconst,
        "DEFMACRO" => defmacro,
        "DEFPKG" => defpkg,
        "DEFCHOOSE" => defchoose,
        "ENCAPSULATE" => encapsulate,
        "%%STOBJ" => defstobj,
        "%%ABSTRACT-STOBJ" => defabsstobj,
        "%%ATTACH-STOBJ" => |world, form, _, _| {
            world.stobjs.implementations.insert(form.nth(1).clone(), form.nth(2).clone());
            Ok(())
        },
        "%%WITH-CBD" => with_cbd,
        "%%EVENT-OR" => |world, form, trail, book| {
            run_event(world, form.nth(1), trail, book);
            Ok(())
        },
        "DEFATTACH" => defattach,
        "DEFBADGE" | "DEFWARRANT" => defbadge,
        "MEMOIZE" | "UNMEMOIZE" => memoize,
        "ADD-MACRO-ALIAS" | "ADD-MACRO-FN" | "ADD-BINOP" => attributes::add_macro_alias,
        "REMOVE-MACRO-ALIAS" | "REMOVE-MACRO-FN" | "REMOVE-BINOP" => attributes::remove_macro_alias,
        "TABLE" if settings::is_about_calls(form) => settings::table_about_calls,
        "VERIFY-GUARDS" => verify_guards,
        "VERIFY-TERMINATION" => verify_termination,
        "INCLUDE-BOOK" => include_book,
        "LD" => ld,
        "ADD-INCLUDE-BOOK-DIR" | "ADD-INCLUDE-BOOK-DIR!" => add_include_book_dir,
        "DELETE-INCLUDE-BOOK-DIR" | "DELETE-INCLUDE-BOOK-DIR!" => delete_include_book_dir,
        "SET-CBD" => set_cbd,
        "RECORD-EXPANSION" => record_expansion,
        "IN-PACKAGE" => in_package,
        "PROGN" => |world, form, trail, book| {
            for event in form.cdr() {
                run_event(world, event, trail, book);
            }
            Ok(())
        },
        "TABLE" if form.nth(1).acl2_name() == Some("ACL2-DEFAULTS-TABLE") => set_default,
        "TABLE" if form.nth(1).acl2_name() == Some("PPR-SPECIAL-SYMS") => set_heading,
        "TABLE" if form.nth(1).acl2_name() == Some("EVISC-TABLE") => set_abbreviation,
        "TABLE" if form.nth(1).acl2_name().is_some_and(|it| RUNNING_TABLES.contains(&it)) => {
            needs_the_prover
        }
        "MAKE-EVENT" => make_event,
        "PROGN!" => needs_the_prover,
        _ => return None,
    })
}

/// Refuses an event that only ACL2 can carry out.
fn needs_the_prover(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    world.faults.is_abandoned = true;
    let event = match form.car().acl2_name() {
        Some("TABLE") => format!("the table {}", form.nth(1)),
        _ => form.car().to_string(),
    };
    let fault = trail.fault(format!("{event} needs the prover's world, which only ACL2 has"));
    Err(world.advise_export(fault, NEED_THE_WORLD))
}

fn is_passed_over(form: &Value) -> bool {
    form.car().acl2_name().is_some_and(|name| {
        name.starts_with("SET-")
            || PASSED_OVER.split_ascii_whitespace().any(|known| known.eq_ignore_ascii_case(name))
    })
}

/// Whether it is a function other than one of ACL2's that change a setting of `state`.
fn is_own_function(world: &World, name: Symbol) -> bool {
    world.arity(name).is_some() && !world.definitions.is_about_state(name)
}

/// Carries out an event that is not part of another.
pub(crate) fn run_top_level_event(world: &mut World, form: &Value, trail: &Trail, book: &mut Book) {
    world.effort.start_top_level_form();
    match world.vet_text(form, trail) {
        Ok(()) => run_event(world, form, trail, book),
        Err(fault) => world.faults.found.push(fault),
    }
}

/// Carries out an event, or records why it cannot be.
fn run_event(world: &mut World, form: &Value, trail: &Trail, book: &mut Book) {
    if world.faults.is_abandoned {
        return;
    }
    let trail = trail.to(form);
    if let Err(fault) = world.effort.count_event(&trail) {
        return world.faults.abandon(fault);
    }
    let is_call = form.is_cons() && form.is_true_list();
    let name = if is_call { form.car().as_symbol() } else { None };
    let outcome = match (name, handler(form)) {
        (Some(_), Some(handle)) => {
            acl2_runtime::internals::deep(|| handle(world, form, &trail, book))
        }
        _ if book.role == Role::Portcullis && commands::portcullis_command(form, book) => Ok(()),
        (Some(name), _) if world.definitions.is_macro(name) => nested(world, &trail, |world| {
            let expansion = expand_macro(world, name, form, &trail)?;
            run_event(world, &expansion, &trail, book);
            Ok(())
        }),
        (Some(name), _) if is_passed_over(form) && !is_own_function(world, name) => {
            settings::pass_over(form, &trail, book)
        }
        (Some(name), _) => {
            let known = [
                "DEFUN",
                "DEFCONST",
                "DEFMACRO",
                "DEFTHM",
                "DEFPKG",
                "MUTUAL-RECURSION",
                "ENCAPSULATE",
                "INCLUDE-BOOK",
                "IN-PACKAGE",
            ];
            let message = format!("{name} is not an event that can be read without ACL2");
            let mut fault = trail.to(form.car()).fault(message);
            if let Some(absence) = world.absence(name) {
                fault = fault.note(absence);
            }
            let fault = fault.suggest(name, known.map(acl2_runtime::internals::symbol));
            Err(world.advise_export(fault, NEED_THE_WORLD))
        }
        (None, _) => trail
            .fail(format!("expected an event, such as a `defun`, but found {}", Abbreviated(form))),
    };
    if let Err(fault) = outcome {
        world.faults.found.push(fault);
    }
    world.faults.is_abandoned |= world.faults.found.len() > MAX_FAULTS;
}

/// Whether `form` is an event rather than something to evaluate.
pub(crate) fn is_event(world: &mut World, form: &Value, trail: &Trail) -> bool {
    match form.car().as_symbol() {
        _ if form.car().acl2_name() == Some("%%EVENT-OR") => is_event(world, form.nth(1), trail),
        Some(name) if world.definitions.is_macro(name) => {
            let expanded = |world: &mut World| {
                expand_macro(world, name, form, trail)
                    .map(|expansion| is_event(world, &expansion, trail))
            };
            nested(world, trail, expanded).unwrap_or(false)
        }
        Some(name) => {
            handler(form).is_some() || (is_passed_over(form) && world.arity(name).is_none())
        }
        None => false,
    }
}

fn in_package(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let name = form
        .parts()
        .and_then(|[_, name]| name.as_bytes())
        .ok_or_else(|| trail.fault(r#"expected (in-package "NAME")"#))?;
    book.package = match world.packages().expect(name) {
        Ok(package) => package.into(),
        Err(error) => {
            world.faults.is_abandoned = true;
            return Err(explain_unknown_package(
                world,
                trail.to(form.nth(1)).fault(error.to_string()),
                &String::from_utf8_lossy(name),
            ));
        }
    };
    Ok(())
}

fn defpkg(world: &mut World, form: &Value, trail: &Trail, _: &mut Book) -> Result<(), Fault> {
    let has_imports = form.drop_first(2).is_cons();
    let name = if has_imports { form.nth(1).as_bytes() } else { None };
    let name = name.ok_or_else(|| trail.fault(r#"expected (defpkg "NAME" imports)"#))?;
    let imports = evaluate(world, form.nth(2), "the imports", trail)?.as_symbols();
    let imports = imports.ok_or_else(|| {
        trail.to(form.nth(2)).fault("the imports of a package must be a list of symbols")
    })?;
    world
        .machine
        .packages_mut()
        .define(name, &imports)
        .map_err(|error| trail.to(form.nth(1)).fault(error.to_string()))
}

/// `(table ppr-special-syms 'name count)`, which says how `cw` lays out a form.
fn set_heading(world: &mut World, form: &Value, trail: &Trail, _: &mut Book) -> Result<(), Fault> {
    if let Some([_, _, name, count]) = form.parts()
        && let Some(name) = evaluate(world, name, "this key", trail)?.as_symbol()
    {
        let count = evaluate(world, count, "this setting", trail)?;
        let name = [name.package().into(), Value::string(name.name())];
        world.machine.add_heading(name.into_iter().chain([count]).collect());
    }
    Ok(())
}

/// `(table evisc-table object text)`, which has the text printed in the place of the object.
fn set_abbreviation(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    // A book may compute these in ways that only ACL2 can, and need never print them.
    if let Some([_, _, object, text]) = form.parts()
        && let [Ok(object), Ok(text)] = [object, text].map(|it| evaluate(world, it, "this", trail))
    {
        world.machine.add_abbreviation(Value::cons(object, text));
    }
    Ok(())
}

/// `(table acl2-defaults-table :key value)`, which `(program)` and the like expand to.
fn set_default(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let has_value = form.drop_first(3).is_cons();
    if !has_value {
        return Ok(());
    }
    let mut value = || evaluate(world, form.nth(3), "this setting", trail);
    match form.nth(2).keyword_name() {
        Some("DEFUN-MODE") => book.is_program_mode = value()?.keyword_name() == Some("PROGRAM"),
        Some("VERIFY-GUARDS-EAGERNESS") => book.eagerness = value()?.as_count().unwrap_or(1),
        _ => {}
    }
    Ok(())
}
