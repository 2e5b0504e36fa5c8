//! What becomes of the stobjs that outlive a call which has failed.

use super::Context;
use crate::base::{Error, ErrorKind, Result};
use crate::heap::stobj::{Stobj, Visited};
use crate::heap::{Obj, Ref};
use crate::program::{Element, Function, Layout, Program};

/// Fails if `object` is a stobj that an earlier error left half updated.
#[inline]
pub(crate) fn check_finished(object: &Obj) -> Result<()> {
    let Some(name) = Stobj::if_unfinished(object) else { return Ok(()) };
    let message = format!(
        "the stobj {name} cannot be used again: an error ended a :PROTECTed update of an abstract \
         stobj halfway"
    );
    Err(Error::new(ErrorKind::UnfinishedUpdate, message))
}

/// Marks the stobjs that a `:protect`ed update may have left half done, and sees to it that no two
/// owners hold one stobj.
#[cold]
pub(crate) fn recover_stobjs(cx: &mut Context, function: &Function, arguments: &[Ref]) {
    let mut updated = Vec::new();
    for (argument, &formal) in arguments.iter().zip(&function.formals) {
        if function.outputs.contains(&Some(formal)) {
            updated.push(argument.own());
        }
    }
    let globals: Vec<_> = cx.global_stobjs.iter().map(|live| live.obj().clone()).collect();
    if cx.unfinished_updates > 0 {
        for stobj in updated.iter().chain(&globals) {
            Stobj::mark_unfinished(stobj);
        }
    }

    // After `swap-stobjs`, a stobj may be in its new place and still be in its old one, since the
    // error came before the other was put there.
    let mut visited = Visited::default();
    updated.retain(|stobj| visited.is_new(stobj));
    if cx.has_swapped_global {
        for live in cx.state().stobjs.values_mut() {
            if !visited.is_new(live.obj()) {
                *live = Stobj::duplicate(live);
            }
            updated.push(live.obj().clone());
        }
    } else {
        updated.extend(globals.into_iter().filter(|stobj| visited.is_new(stobj)));
    }
    separate_descendants(cx.program(), updated, visited);
}

fn separate_descendants(program: &Program, mut waiting: Vec<Obj>, mut visited: Visited) {
    while let Some(parent) = waiting.pop() {
        let Some(Ok(layout)) = parent.as_stobj().map(|it| program.layout(it.name)) else {
            continue;
        };
        for (index, field) in layout.fields.iter().enumerate() {
            if may_be_swapped(program, &field.element) {
                waiting.extend(Stobj::separate_children(&parent, index, &mut visited));
            }
        }
    }
}

/// Whether such a child may have been swapped, or may have children. Only congruent stobjs can be
/// swapped, and this spares a walk over an array of any others.
fn may_be_swapped(program: &Program, element: &Element) -> bool {
    let child = match element {
        Element::Value(..) => return false,
        Element::KeyedStobj => return true,
        Element::Stobj(name) => program.layout(*name),
    };
    let Ok(child) = child else { return false };
    let is_alike =
        |other: &Layout| other.name != child.name && other.fields.len() == child.fields.len();
    let has_children = child.fields.iter().any(|it| !matches!(it.element, Element::Value(..)));
    has_children || program.layouts().iter().any(is_alike)
}
