//! Code as it is written.

use super::{arithmetic::Operator, types::Type};
use crate::{program::source, syntax::Span};

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// The parts of a file that are not automata or settings.
#[derive(Default)]
pub struct File {
    pub declarations: Vec<Declaration>,
    pub processes: Vec<Process>,
    pub targets: Vec<Expression>,
    /// Whether a process could not be read, so that targets may name one that is not known.
    pub lacks_process: bool,
}

pub struct Declaration {
    pub name: Name,
    pub kind: Declared,
    pub typed: Type,
}

pub enum Declared {
    Constant(Expression),
    Variable {
        length: Option<Expression>,
        range: Option<Box<Range>>,
        /// None for the default, one for all elements, or one for each.
        initial: Vec<Expression>,
        /// Whether they are written as one for each.
        is_list: bool,
    },
    /// It could not be read. Its uses are not reported too.
    Faulty,
}

/// It includes both ends.
pub struct Range {
    pub first: Expression,
    pub last: Expression,
}

pub struct Process {
    pub name: Name,
    pub family: Option<(Name, Range)>,
    pub body: Vec<Statement>,
    /// The place of each statement.
    pub statements: Vec<source::Statement>,
    pub extent: Span,
    pub tokens: usize,
}

pub struct Statement {
    pub labels: Vec<Name>,
    /// An index into [`Process::statements`].
    pub index: usize,
    pub kind: Kind,
}

pub enum Kind {
    Block(Vec<Statement>),
    Declare(Vec<Declaration>),
    /// With an operator, it is `+=` or the like.
    Assign(Reference, Option<Operator>, Expression),
    /// An atomic whose result is not used.
    Evaluate(Expression),
    If(Expression, Vec<Statement>, Vec<Statement>),
    /// `loop`, `while`, `do` and C's `for`. `step` follows the body, and `continue` leads to it.
    Loop {
        first: Vec<Statement>,
        condition: Option<Expression>,
        body: Vec<Statement>,
        step: Vec<Statement>,
    },
    For(Name, Range, Vec<Statement>),
    Either(Vec<Vec<Statement>>),
    /// The test at the end of a `do` or `repeat` loop.
    BreakUnless(Expression),
    Break,
    Continue,
    Goto(Name),
    Await(Expression),
    Assert(Expression),
    Fence,
    Skip,
}

/// `x` or `a[e]`.
pub struct Reference {
    pub name: Name,
    pub index: Option<Box<Expression>>,
    pub span: Span,
}

pub struct Expression {
    pub form: Form,
    pub span: Span,
    /// Of its tree.
    pub height: usize,
}

pub enum Form {
    Number(i64),
    Reference(Reference),
    /// `P.name` or `P.name[0]`, in a target.
    Place(Name, Box<Reference>),
    Not(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    And(Box<[Expression; 2]>),
    Or(Box<[Expression; 2]>),
    /// `c ? a : b`
    Choose(Box<[Expression; 3]>),
    Atomic(Atomic, Reference, Vec<Expression>),
}

#[derive(Clone, Copy)]
pub enum Atomic {
    CompareAndSwap,
    /// The same, under a name by which textbooks mean one that gives the old value.
    TextbookCompareAndSwap,
    Exchange,
    /// The same, under a name by which textbooks mean one that changes both arguments.
    TextbookExchange,
    FetchAndAdd,
}

impl Form {
    /// Its operands, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Expression> {
        let (index, operands) = match self {
            Self::Number(_) | Self::Place(..) => (None, &[][..]),
            Self::Reference(reference) => (reference.index.as_deref(), &[][..]),
            Self::Not(inner) => (None, std::slice::from_ref(&**inner)),
            Self::Binary(_, sides) | Self::And(sides) | Self::Or(sides) => (None, &sides[..]),
            Self::Choose(parts) => (None, &parts[..]),
            Self::Atomic(_, cell, arguments) => (cell.index.as_deref(), &arguments[..]),
        };
        index.into_iter().chain(operands)
    }
}

impl Declaration {
    pub fn faulty(name: Name) -> Self {
        Self { name, kind: Declared::Faulty, typed: Type::default() }
    }
}

impl Range {
    pub fn span(&self) -> Span {
        self.first.span.start..self.last.span.end
    }
}
