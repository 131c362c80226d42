//! The form: for each process a graph whose edges hold operations on registers and cells. Each
//! front end brings its own arithmetic.

use std::{hash::Hash, ops::Range};

/// An index among the registers of a process.
pub(crate) type Register = usize;
/// A set of registers, as bits.
pub(crate) type Registers = u128;
/// By register. One that is dead, or whose value is not chosen yet, has none.
pub(crate) type Valuation<V> = [Option<V>];
/// A shared variable, or an element of an array.
pub(crate) type Cell = usize;
/// An index into [`Flow::nodes`]. A process starts at 0.
pub(crate) type NodeId = usize;

/// Processes and the cells that they share.
pub(crate) struct System<L: Language> {
    pub language: L,
    pub flows: Vec<Flow<L>>,
    pub processes: Vec<Process<L::Value>>,
    /// By cell, the values that it may hold at first.
    pub initial: Vec<Vec<L::Value>>,
    /// Values that the closure offers from its first round on.
    pub expected: Vec<(Cell, L::Value)>,
}

pub(crate) struct Process<V> {
    /// An index into [`System::flows`], which copies may share.
    pub flow: usize,
    /// A register without a value gets any of its [`Language::choices`] where it is first needed.
    pub registers: Vec<Option<V>>,
}

pub(crate) struct Flow<L: Language> {
    pub nodes: Vec<Node<L>>,
}

pub(crate) struct Node<L: Language> {
    pub edges: Vec<Edge<L>>,
    /// The statement that starts or goes on here, by the front end's numbering.
    pub statement: Option<usize>,
    /// Whether a condition may ask if the process is here, so that it must not be run through.
    pub observed: bool,
    /// The registers at which a condition may look here.
    pub shown: Registers,
}

pub(crate) struct Edge<L: Language> {
    pub kind: Kind,
    /// They happen at once, or not at all.
    pub operations: Vec<Operation<L>>,
    pub to: NodeId,
    pub statement: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// At most one operation, on registers alone. It takes no turn unless it must.
    Local,
    /// One instruction: at most one operation concerns memory.
    Plain,
    /// Any number of reads at once.
    Block,
    /// A block that needs an empty buffer, and works on memory itself.
    Fenced,
}

pub(crate) enum Operation<L: Language> {
    Assign(Register, L::Expression),
    /// Blocks unless the condition holds.
    Assume(L::Condition),
    /// Blocks unless the cell is seen to hold this value.
    Expect(L::Location, L::Expression),
    Load(Register, L::Location),
    Write(L::Location, L::Expression),
}

/// Why an operation has no result.
pub(crate) enum Halt {
    /// Its edge is disabled.
    Blocked,
    /// The process has gone wrong, and goes to this node.
    Fails(NodeId),
    /// It has no meaning, which is no matter if no run gets here.
    Stray(String),
    /// It has no meaning.
    Refused(String),
}

/// How much work on registers passes without a `skip`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    /// So many edges.
    Edges(usize),
    /// All up to the second jump back.
    OneLoop,
    /// All, unless it would go on for ever. From an observed node or a choice, it runs on into the
    /// next instruction.
    Free,
}

/// An expression, a condition or a location.
pub(crate) trait Term {
    /// The registers on which it depends.
    fn inputs(&self) -> Registers;

    /// Whether it must be evaluated even if nobody uses its value, since it may halt.
    fn is_checked(&self) -> bool {
        false
    }

    /// The work of evaluating it, where that has no small bound.
    fn size(&self) -> usize {
        1
    }
}

/// The arithmetic of a front end.
pub(crate) trait Language: Sized {
    type Value: Copy + Ord + Hash;
    type Expression: Term;
    type Condition: Term;
    type Location: Term;

    const PACE: Pace;

    fn value(
        &self,
        expression: &Self::Expression,
        valuation: &Valuation<Self::Value>,
    ) -> Result<Self::Value, Halt>;

    fn holds(
        &self,
        condition: &Self::Condition,
        valuation: &Valuation<Self::Value>,
    ) -> Result<bool, Halt>;

    fn cell(
        &self,
        process: usize,
        location: &Self::Location,
        valuation: &Valuation<Self::Value>,
    ) -> Result<Cell, Halt>;

    /// All that [`Self::cell`] can give.
    fn cells(&self, process: usize, location: &Self::Location) -> Range<Cell>;

    /// `value` as the cell at `location` keeps it.
    fn kept(
        &self,
        _cell: Cell,
        _location: &Self::Location,
        _valuation: &Valuation<Self::Value>,
        value: Self::Value,
    ) -> Result<Self::Value, Halt> {
        Ok(value)
    }

    /// Whether the register can take the value. If not, the edge is disabled.
    fn admits(&self, _process: usize, _register: Register, _value: Self::Value) -> bool {
        true
    }

    /// The values for a register that starts with none.
    fn choices(&self, _process: usize, _register: Register) -> impl Iterator<Item = Self::Value> {
        std::iter::empty()
    }

    /// The values that the closure offers a load in a block, if not those that are written.
    fn declared(&self, _cell: Cell) -> Option<impl Iterator<Item = Self::Value>> {
        None::<std::iter::Empty<_>>
    }
}

impl<L: Language> System<L> {
    /// Without processes and cells.
    pub fn new(language: L) -> Self {
        Self {
            language,
            flows: Vec::new(),
            processes: Vec::new(),
            initial: Vec::new(),
            expected: Vec::new(),
        }
    }

    pub fn nodes(&self, process: usize) -> &[Node<L>] {
        &self.flows[self.processes[process].flow].nodes
    }
}

impl<L: Language> Default for Flow<L> {
    fn default() -> Self {
        Self { nodes: Vec::new() }
    }
}

impl<L: Language> Flow<L> {
    pub fn node(&mut self, statement: Option<usize>) -> NodeId {
        self.nodes.push(Node { edges: Vec::new(), statement, observed: false, shown: 0 });
        self.nodes.len() - 1
    }
}

impl<L: Language> Node<L> {
    /// Whether a process that comes here is always seen here.
    pub fn is_stop(&self) -> bool {
        self.observed || self.edges.iter().any(|edge| edge.kind != Kind::Local)
    }
}

impl<L: Language> Operation<L> {
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Assign(_, value) => value.size(),
            Self::Assume(condition) => condition.size(),
            Self::Load(_, location) => location.size(),
            Self::Expect(location, value) | Self::Write(location, value) => {
                location.size() + value.size()
            }
        }
    }
}
