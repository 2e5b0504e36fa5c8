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
    Attributes, Badge, Call, Constant, DefinedFunction, LazyBody, Meaning, Translation,
    distinct_calls, is_public,
};
pub use export::{Export, TestCase};
pub(crate) use macros::Macro;
pub(crate) use shapes::{ActualShape, Constraint, ExpectedShape, Renaming, Shape};
pub(crate) use stobjs::DefinedStobj;
pub(crate) use world::World;
