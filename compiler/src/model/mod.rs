mod advice;
mod declarations;
mod definitions;
mod effort;
mod export;
mod macros;
mod shapes;
mod stobjs;
pub(crate) mod terms;
mod versions;
mod world;

pub use advice::Front;
pub(crate) use declarations::{Declarations, variables};
pub(crate) use definitions::{
    Attributes, Badge, Call, Code, Constant, Entry, FunctionEntry, Translation, distinct, is_public,
};
pub use export::{Export, TestCase};
pub(crate) use macros::Macro;
pub(crate) use shapes::{Actual, Constraint, Expected, Renaming, Shape};
pub(crate) use stobjs::Stobj;
pub(crate) use world::World;
