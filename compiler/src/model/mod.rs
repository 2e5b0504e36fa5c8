mod declarations;
mod macro_arguments;
mod shapes;
pub(crate) mod terms;
mod versions;
mod world;

pub(crate) use declarations::Declarations;
pub(crate) use macro_arguments::MacroArguments;
pub(crate) use shapes::{Actual, Constraint, Expected, Shape};
pub(crate) use world::{
    Attributes, Badge, Call, Code, Constant, Entry, FunctionEntry, Macro, Stobj, Translation, World,
};
