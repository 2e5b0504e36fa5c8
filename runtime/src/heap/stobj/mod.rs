//! How a stobj is stored. A *stobj* (single-threaded object) is a record that ACL2 updates in
//! place, and the one kind of object here that changes. It is *live* in this form, as opposed to
//! its logical value, which is a list.
//!
//! ACL2's rules ensure that no code can observe an old version of an updated stobj. Memory safety
//! does not rely on those rules: a stobj that is shared has a lock and holds only shared values. So
//! even an *export* (a file of definitions written out from ACL2) that breaks them cannot cause a
//! data race. A stobj that has never left its call is local, and needs neither.

pub(crate) mod array;
pub mod direct;
mod lender;
mod packed;
pub(crate) mod primitives;
mod vector;
mod window;

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hashbrown::{HashMap, HashSet};

use crate::base::{Error, ErrorKind, Symbol, deep, memory, stack};
use crate::heap::{BoxedAtom, Lock, Obj, Value};

pub(crate) use array::Array;
pub(crate) use lender::Lender;
pub(crate) use window::Windows;

/// A live stobj. It is equal only to itself.
pub struct Stobj {
    pub(crate) name: Symbol,
    pub(crate) fields: Lock<Fields>,
    /// Whether an error interrupted a `:protect`ed update of an abstract stobj.
    is_unfinished: AtomicBool,
}

#[derive(Default)]
pub(crate) struct Fields {
    pub all: Vec<Field>,
    pub windows: Windows,
    /// A counter that grows with each change. It is part of the key of a memoized call, so that a
    /// result is not reused after the stobj has changed.
    pub updates: u64,
    /// Whether a scalar field held a stobj when these were made.
    has_children: bool,
    _charge: memory::Charge,
}

impl Fields {
    fn new(all: Vec<Field>) -> Self {
        let mut charge = memory::Charge::default();
        charge.set(size_of_val(&all[..]));
        let has_children = all.iter().any(|field| field.child().is_some());
        Self { all, has_children, _charge: charge, ..Self::default() }
    }

    /// All that the fields hold, apart from what is packed.
    pub fn objects(&self) -> impl Iterator<Item = &Obj> {
        self.all.iter().flat_map(Field::objects)
    }

    /// The stobjs in scalar fields.
    pub(super) fn children(&self) -> impl Iterator<Item = &Obj> {
        let parents = if self.has_children { &self.all[..] } else { &[] };
        parents.iter().filter_map(Field::child)
    }
}

pub(crate) enum Field {
    Scalar(Obj),
    Array(Array),
    /// It is boxed so that one tag can tell all kinds of field and of array apart.
    Table(Box<Table>),
}

/// A hash-table field, whose memory counts against the budget.
#[derive(Clone, Default)]
pub(crate) struct Table {
    pub entries: HashMap<Obj, Obj>,
    charge: memory::Charge,
}

impl Table {
    pub fn insert(&mut self, key: Obj, value: Obj) {
        if key.is_cons()
            && let Some(old) = self.entries.get_mut(&super::structure::keys::Key(&key))
        {
            *old = value;
            return;
        }
        self.entries.insert(key, value);
        self.charge.set_for_table(self.entries.allocation_size());
    }
}

/// The stobjs that a traversal has met. Only an export that breaks ACL2's rules can put a stobj
/// inside itself or in two places, but a traversal must end even then.
#[derive(Default)]
pub(crate) struct Visited(HashSet<u64>);

impl Visited {
    pub fn is_new(&mut self, stobj: &Obj) -> bool {
        self.0.insert(stobj.bits())
    }
}

impl Stobj {
    pub(crate) fn with_fields(name: Symbol, fields: Vec<Field>) -> Obj {
        let fields = Lock::new(Fields::new(fields));
        Obj::boxed(BoxedAtom::Stobj(Self { name, fields, is_unfinished: false.into() }))
    }

    /// A copy that shares no stobj with `value`.
    pub(crate) fn duplicate(value: &Value) -> Value {
        let mut visited = Visited::default();
        let mut waiting = Vec::new();
        // Replaces a stobj with a copy that still has the children of the original.
        let mut detach = |object: &mut Obj, waiting: &mut Vec<Obj>| {
            let Some(stobj) = object.as_stobj() else { return };
            if !visited.is_new(object) {
                return;
            }
            let copy = |fields: &Fields| Fields::new(fields.all.iter().map(Field::copy).collect());
            let is_unfinished = stobj.is_unfinished.load(Relaxed).into();
            let fields = Lock::new(object.read_stobj(copy).unwrap_or_default());
            *object =
                Obj::boxed(BoxedAtom::Stobj(Self { name: stobj.name, fields, is_unfinished }));
            waiting.push(object.clone());
        };
        let mut root = value.obj().clone();
        detach(&mut root, &mut waiting);
        while let Some(parent) = waiting.pop() {
            parent.update_stobj(|fields| {
                for child in fields.all.iter_mut().flat_map(Field::values_mut) {
                    detach(child, &mut waiting);
                }
            });
        }
        root.share()
    }

    /// Marks `object`, if it is a stobj, as half updated: its fields may no longer represent a
    /// valid state of its abstract stobj.
    pub(crate) fn mark_unfinished(object: &Obj) {
        if let Some(stobj) = object.as_stobj() {
            stobj.is_unfinished.store(true, Relaxed);
        }
    }

    /// The name of `object`, if it is a stobj that is marked as half updated.
    #[inline]
    pub(crate) fn if_unfinished(object: &Obj) -> Option<Symbol> {
        let stobj = object.as_stobj()?;
        stobj.is_unfinished.load(Relaxed).then_some(stobj.name)
    }

    /// Replaces each child in a field of `parent` that has been `visited` by a copy. Gives the
    /// other children.
    pub(crate) fn separate_children(parent: &Obj, field: usize, visited: &mut Visited) -> Vec<Obj> {
        let children = parent.read_stobj(|fields| {
            let objects = fields.all.get(field).into_iter().flat_map(Field::objects);
            objects.filter(|object| object.as_stobj().is_some()).cloned().collect::<Vec<_>>()
        });
        let mut new = Vec::new();
        for child in children.unwrap_or_default() {
            if visited.is_new(&child) {
                new.push(child);
                continue;
            }
            let copy = Self::duplicate(&child.clone().share()).into_obj();
            parent.update_stobj(|fields| {
                let mut places = fields.all[field].values_mut();
                if let Some(place) = places.find(|place| place.bits() == child.bits()) {
                    *place = copy;
                }
            });
        }
        new
    }
}

impl Field {
    fn child(&self) -> Option<&Obj> {
        match self {
            Self::Scalar(child) if child.as_stobj().is_some() => Some(child),
            _ => None,
        }
    }

    /// All that it holds, unless that is packed.
    pub fn objects(&self) -> impl Iterator<Item = &Obj> {
        let (scalar, slots, table) = match self {
            Self::Scalar(value) => (Some(value), &[][..], None),
            Self::Array(array) => (None, array.slots(), None),
            Self::Table(table) => (None, &[][..], Some(&table.entries)),
        };
        let entries = table.into_iter().flatten().flat_map(<[_; 2]>::from);
        scalar.into_iter().chain(slots.iter().flatten()).chain(entries)
    }

    /// The same without the keys of a table, to be changed.
    fn values_mut(&mut self) -> impl Iterator<Item = &mut Obj> {
        let (scalar, slots, table) = match self {
            Self::Scalar(value) => (Some(value), &mut [][..], None),
            Self::Array(array) => (None, array.slots_mut(), None),
            Self::Table(table) => (None, &mut [][..], Some(table.entries.values_mut())),
        };
        scalar.into_iter().chain(slots.iter_mut().flatten()).chain(table.into_iter().flatten())
    }

    pub fn copy(&self) -> Self {
        match self {
            Self::Scalar(value) => Self::Scalar(value.clone()),
            Self::Array(array) => Self::Array(array.clone()),
            Self::Table(table) => Self::Table(table.clone()),
        }
    }
}

/// Stobjs can be nested to any depth through stobj tables, so dropping one may need more stack.
/// Where there is none, the children are emptied first, so that dropping them goes no deeper.
impl Drop for Stobj {
    fn drop(&mut self) {
        let fields = std::mem::take(self.fields.get_mut());
        if !stack::is_exhausted() {
            return deep(|| drop(fields));
        }
        let mut waiting = vec![fields];
        while let Some(fields) = waiting.pop() {
            let dying = fields.objects().filter(|object| !object.is_aliased());
            waiting.extend(dying.filter_map(|child| child.update_stobj(std::mem::take)));
        }
    }
}

impl PartialEq for Stobj {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Stobj {}

impl Hash for Stobj {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

#[cold]
pub(crate) fn misuse(what: &str) -> Error {
    Error::new(ErrorKind::GuardViolation, format!("a stobj was misused: {what}"))
}
