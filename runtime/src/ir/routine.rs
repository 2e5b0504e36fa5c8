//! What a routine is made of.
//!
//! Each variable is assigned once. Blocks are in an order in which every jump goes forward, so a
//! loop is always a tail call.

use hashbrown::HashMap;
use typed_index_collections::TiVec;

use super::{Instance, Type};
use crate::base::Symbol;
use crate::heap::{Mark, Value};
use crate::program::{Builtin, Program};

/// A variable, which is assigned once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

/// Something for each variable of a routine.
pub type PerVar<T> = TiVec<Var, T>;

impl From<usize> for Var {
    fn from(number: usize) -> Self {
        Self(number)
    }
}

impl From<Var> for usize {
    fn from(Var(number): Var) -> Self {
        number
    }
}

/// A variable or a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Var(Var),
    Const(Value),
}

impl Atom {
    pub(super) const NIL: Self = Self::Const(Value::NIL);
    pub(super) const T: Self = Self::Const(Value::T);

    pub fn var(&self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(*var),
            Self::Const(_) => None,
        }
    }

    pub fn constant(&self) -> Option<&Value> {
        match self {
            Self::Var(_) => None,
            Self::Const(value) => Some(value),
        }
    }
}

/// What an operation does with the reference in an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// It only looks.
    Borrow,
    /// It takes the variable's own reference.
    Move,
    /// It takes a new reference.
    Clone,
}

/// The form in which a variable holds its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Representation {
    /// A tagged word, which may be any value.
    Object,
    /// An `i64`.
    Word,
    /// An `i128`.
    Wide,
    /// A finite `f64`.
    Float,
}

/// An atom as a step or an exit uses it.
#[derive(Clone, Debug)]
pub struct Operand {
    pub atom: Atom,
    pub usage: Usage,
    /// The operand's type at this use, which tests may have narrowed since it was assigned.
    pub ty: Type,
    /// The form in which it is taken, which is the variable's own.
    pub representation: Representation,
}

impl Operand {
    pub(super) fn new(atom: Atom, ty: Type) -> Self {
        Self { atom, usage: Usage::Borrow, ty, representation: Representation::Object }
    }

    pub(super) fn constant(value: Value) -> Self {
        let ty = Type::of_constant(&value);
        Self::new(Atom::Const(value), ty)
    }

    /// The position of a stobj's field, if the operand is known to name one.
    pub fn position(&self) -> Option<usize> {
        u32::try_from(self.ty.only()?).ok()?.try_into().ok()
    }
}

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Builtin(Builtin),
    Call(Instance),
    /// For native code: appends its operand to a list under construction. The value that the
    /// routine finally returns becomes the tail of that list.
    Emit,
    /// Gives its operand in the representation of its result. An object becomes an integer by
    /// keeping as many low bits of its `ifix` as fit.
    Convert,
    /// For native code: closes all the routine's windows.
    CloseWindows,
}

/// How a routine remembers the conses that it has accepted. See the pass `recognizers`.
#[derive(Clone, Copy, Debug)]
pub struct Recognizer {
    /// The evaluator's mark. Native code takes its own when it is loaded.
    pub mark: Mark,
    /// Whether it accepts each cons along the cdrs of one that it accepts.
    pub accepts_tails: bool,
}

/// One operation, whose results are new variables.
#[derive(Debug)]
pub struct Step {
    pub op: Op,
    pub operands: Vec<Operand>,
    pub results: Vec<Var>,
    /// An index into [`Routine::sites`].
    pub site: usize,
    /// The variables from before the step that are needed after it.
    pub held: Vec<Var>,
    /// The owned variables to drop after the step, which may include its results.
    pub dying: Vec<Var>,
    /// The index of the open window through which it reaches its array.
    pub window: Option<usize>,
    /// For a call of a recognizer, how to mark its argument if the answer is `t`.
    pub remembers: Option<Recognizer>,
}

impl Step {
    pub(super) fn new(op: Op, operands: Vec<Operand>, results: Vec<Var>, site: usize) -> Self {
        Self {
            op,
            operands,
            results,
            site,
            held: Vec::new(),
            dying: Vec::new(),
            window: None,
            remembers: None,
        }
    }

    /// If this works on an array of a known stobj, the Rust type of that array's elements.
    pub fn array_storage(&self, program: &Program) -> Option<&'static str> {
        use Builtin::*;
        let Op::Builtin(StobjLength | StobjElement | StobjSetElement | StobjFloat | StobjSetFloat) =
            self.op
        else {
            return None;
        };
        Some(self.operands[0].ty.field(program, self.operands[1].ty)?.stored_as())
    }

    /// The index, if this reads or writes an element of an array.
    pub fn index(&self) -> Option<&Operand> {
        use Builtin::*;
        let is_access = matches!(
            self.op,
            Op::Builtin(StobjElement | StobjSetElement | StobjFloat | StobjSetFloat)
        );
        is_access.then(|| &self.operands[2])
    }

    pub(super) fn makes_cons(&self) -> bool {
        matches!(self.op, Op::Builtin(builtin) if builtin.makes_cons())
    }

    /// Whether this takes the car or the cdr of `cons`.
    pub fn projects(&self, cons: &Atom) -> bool {
        matches!(self.op, Op::Builtin(Builtin::Car | Builtin::Cdr))
            && self.operands[0].atom == *cons
    }
}

/// How a block ends. Blocks are named by their indices.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Exit {
    Return,
    TailCall(Instance),
    Jump(usize),
    /// Each of the two blocks has no other way in.
    Branch {
        test: Builtin,
        yes: usize,
        no: usize,
    },
    /// The last step always fails.
    #[default]
    Unreachable,
}

/// Steps that run one after another, and then an exit.
#[derive(Debug, Default)]
pub struct Block {
    pub parameters: Vec<Var>,
    /// The variables that are needed on entry, apart from the parameters.
    pub held: Vec<Var>,
    /// The owned variables to drop on entry.
    pub dying: Vec<Var>,
    pub steps: Vec<Step>,
    pub exit: Exit,
    pub exit_operands: Vec<Operand>,
    /// An index into [`Routine::sites`], for the exit.
    pub site: usize,
}

impl Block {
    pub fn successors(&self) -> impl Iterator<Item = usize> + use<> {
        let (first, second) = match self.exit {
            Exit::Jump(target) => (Some(target), None),
            Exit::Branch { yes, no, .. } => (Some(yes), Some(no)),
            Exit::Return | Exit::TailCall(_) | Exit::Unreachable => (None, None),
        };
        first.into_iter().chain(second)
    }
}

/// Takes out the blocks that `order` names, and renumbers their jumps, which must stay among them.
pub(super) fn reorder(blocks: &mut [Block], order: &[usize]) -> Vec<Block> {
    let positions: HashMap<_, _> = order.iter().copied().zip(0..).collect();
    let take = |&index: &usize| {
        let mut block = std::mem::take(&mut blocks[index]);
        match &mut block.exit {
            Exit::Jump(target) => *target = positions[target],
            Exit::Branch { yes, no, .. } => {
                *yes = positions[yes];
                *no = positions[no];
            }
            Exit::Return | Exit::TailCall(_) | Exit::Unreachable => {}
        }
        block
    };
    order.iter().map(take).collect()
}

/// Who keeps a variable's value alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// The variable, which must be moved or dropped.
    Itself,
    /// The value is a part of this owned variable's value.
    Root(Var),
    /// Something that outlives the routine, or nothing at all if the value has no reference count.
    Outside,
}

/// The ACL2 function that a step comes from, for an error to name: the routine's own, or one that
/// was inlined into its `caller`.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub function: Symbol,
    pub caller: Option<usize>,
}

/// A scalar field of a stobj, whose value a loop passes to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CarriedField {
    /// The position of the stobj among the parameters.
    pub parameter: usize,
    pub field: Value,
}

impl CarriedField {
    /// The operands of a step that reads it, in a call with these arguments.
    pub fn operands(&self, arguments: &[Atom]) -> Vec<Atom> {
        vec![arguments[self.parameter].clone(), Atom::Const(self.field.clone())]
    }
}

/// An array that native code looks up once, before the first iteration of a loop.
#[derive(Debug)]
pub struct PlannedWindow {
    /// One of the routine's parameters.
    pub stobj: Var,
    pub field: usize,
    /// The Rust type of the elements.
    pub stored_as: &'static str,
    /// If it is not, other threads may read the stobj while the window is open.
    pub is_written: bool,
}

/// One instance of a function, as blocks of steps.
#[derive(Debug)]
pub struct Routine {
    pub instance: Instance,
    /// The first block's parameters are the routine's.
    pub blocks: Vec<Block>,
    /// Who keeps each variable alive.
    pub holders: PerVar<Holder>,
    /// What is known of each variable. A parameter's type is only assumed, so native code checks
    /// it.
    pub types: PerVar<Type>,
    pub representations: PerVar<Representation>,
    pub result_count: usize,
    /// For each result, the parameter that it always is, if any. The routine may give `nil` for
    /// such a result, so its caller must use the argument instead.
    pub returned_parameters: Vec<Option<usize>>,
    /// For a loop, the fields that its last parameters hold.
    pub carried: Vec<CarriedField>,
    /// For a twin, the parameters that it takes as machine integers.
    pub counters: Vec<Var>,
    /// The parameters that it reverses in place, and so must own.
    pub reversed: Vec<Var>,
    pub windows: Vec<PlannedWindow>,
    pub sites: Vec<Site>,
    /// If there is one, the routine starts by returning `t` for an argument that has its mark.
    pub recognizer: Option<Recognizer>,
    /// For native code: a copy of the routine that keeps some parameters as machine numbers. See
    /// the module `twin`.
    pub twin: Option<Box<Self>>,
}

impl Routine {
    /// A routine in which every variable is an object that no pass has yet looked at.
    pub(super) fn new(
        instance: Instance,
        blocks: Vec<Block>,
        types: PerVar<Type>,
        sites: Vec<Site>,
        result_count: usize,
    ) -> Self {
        Self {
            instance,
            blocks,
            holders: vec![Holder::Outside; types.len()].into(),
            representations: vec![Representation::Object; types.len()].into(),
            types,
            result_count,
            returned_parameters: vec![None; result_count],
            carried: Vec::new(),
            counters: Vec::new(),
            reversed: Vec::new(),
            windows: Vec::new(),
            sites,
            recognizer: None,
            twin: None,
        }
    }

    /// The parameters of its first block.
    pub fn parameters(&self) -> &[Var] {
        &self.blocks[0].parameters
    }

    pub(super) fn parameter_types(&self) -> Vec<Type> {
        self.parameters().iter().map(|&var| self.types[var]).collect()
    }

    /// The steps of all its blocks.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.blocks.iter().flat_map(|block| &block.steps)
    }

    /// Its twin, if it has one, and then itself.
    pub(super) fn with_twin(&self) -> impl Iterator<Item = &Self> {
        self.twin.as_deref().into_iter().chain([self])
    }

    /// Makes the same change to its twin, if it has one, and then to itself.
    pub(super) fn change_with_twin(&mut self, mut change: impl FnMut(&mut Self)) {
        if let Some(twin) = &mut self.twin {
            change(twin);
        }
        change(self);
    }

    /// The same value for each of its variables.
    pub fn per_var<T: Clone>(&self, value: T) -> PerVar<T> {
        vec![value; self.holders.len()].into()
    }

    pub(super) fn new_var(&mut self, ty: Type) -> Var {
        self.holders.push(Holder::Outside);
        self.representations.push(Representation::Object);
        self.types.push_and_get_key(ty)
    }

    /// Turns the tail call that ends a block into an ordinary call and a return.
    pub(super) fn call_and_return(&mut self, index: usize, callee: Instance) {
        let results: Vec<_> = (0..self.result_count).map(|_| self.new_var(Type::ANY)).collect();
        for &var in &results {
            self.holders[var] = Holder::Itself;
        }
        let block = &mut self.blocks[index];
        let returned = results.iter().map(|&var| Operand::new(Atom::Var(var), Type::ANY));
        let operands = std::mem::replace(&mut block.exit_operands, returned.collect());
        block.steps.push(Step::new(Op::Call(callee), operands, results, block.site));
        block.exit = Exit::Return;
    }

    pub fn owns(&self, var: Var) -> bool {
        self.holders[var] == Holder::Itself
    }

    pub fn is_unboxed(&self, var: Var) -> bool {
        self.representations[var] != Representation::Object
    }

    pub fn is_view(&self, var: Var) -> bool {
        matches!(self.holders[var], Holder::Root(_))
    }

    pub(super) fn callees_with_twin(&self) -> impl Iterator<Item = Instance> {
        self.with_twin().flat_map(Self::callees)
    }

    pub fn callees(&self) -> impl Iterator<Item = Instance> {
        self.blocks.iter().flat_map(|block| {
            let calls = block.steps.iter().filter_map(|step| {
                if let Op::Call(callee) = step.op { Some(callee) } else { None }
            });
            calls.chain(if let Exit::TailCall(callee) = block.exit { Some(callee) } else { None })
        })
    }
}
