//! A `.rmm` file as it is written.

use indexmap::IndexMap;

use super::expression::{Condition, Sum};
use crate::{code::Register, program::source, syntax::Span};

pub(super) type Domain = std::ops::RangeInclusive<i64>;

pub(super) struct File {
    pub forbidden: Vec<Forbidden>,
    /// Where the section is, if there is one.
    pub predicates: Option<Span>,
    pub globals: Vec<Declaration>,
    pub processes: Vec<Process>,
}

/// For each process a label, or `None` for `*`.
pub(super) struct Forbidden {
    pub labels: Vec<Option<Label>>,
    pub span: Span,
}

#[derive(Clone)]
pub(super) struct Label {
    pub name: String,
    pub span: Span,
}

/// Of a variable or a register.
#[derive(Clone)]
pub(super) struct Declaration {
    pub name: String,
    /// `None` for any value of the domain.
    pub initial: Option<i64>,
    pub domain: Domain,
    pub span: Span,
}

pub(super) struct Process {
    pub copies: usize,
    pub locals: Vec<Declaration>,
    pub registers: Vec<Declaration>,
    pub text: Vec<Statement>,
    pub mentions: Mentions,
    /// The place of each statement.
    pub statements: Vec<source::Statement>,
    /// Of its keyword.
    pub span: Span,
    pub extent: Span,
}

/// The variables that a process names, each with the first place where it does. What they stand
/// for differs from copy to copy.
pub(super) type Mentions = IndexMap<(String, Owner), Span>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    /// `x`
    Global,
    /// `x[my]`
    My,
    /// `x[i]`, which counts the other processes.
    Other(usize),
}

pub(super) struct Statement {
    pub label: Option<Label>,
    pub kind: Control,
    /// Of its first token.
    pub span: Span,
    /// An index into [`Process::statements`].
    pub index: usize,
}

pub(super) enum Control {
    Do(Operation),
    Goto(Label),
    Block(Vec<Statement>),
    If(Condition, Box<Statement>, Option<Box<Statement>>),
    While(Condition, Box<Statement>),
    Either(Vec<Vec<Statement>>),
}

/// What Memorax calls an instruction: one atomic step.
#[derive(Clone)]
pub(super) enum Operation {
    Nop,
    Fence,
    Assign(Register, Sum),
    Assume(Condition),
    /// `read: x = e`
    Expect(Location, Sum),
    /// `read: $r := x`
    Load(Register, Location),
    Write(Location, Sum),
    /// Any one of the sequences, at once. `cas` and `locked write` are short for such blocks.
    Locked(Vec<Vec<Operation>>),
}

#[derive(Clone)]
pub(super) enum Location {
    /// An index into the process's [`Mentions`].
    Named(usize),
    /// `[e]`, the global variable in that position.
    Pointer(Sum),
}

impl Operation {
    pub fn has_write(&self) -> bool {
        match self {
            Self::Locked(sequences) => sequences.iter().flatten().any(Self::has_write),
            _ => matches!(self, Self::Write(..)),
        }
    }
}
