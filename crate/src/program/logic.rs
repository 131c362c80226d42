//! Boolean combinations of anything: of states in a condition, of the parts of an objective, of
//! colours in a winning condition.

use std::ops::Not;

/// A formula over atoms of type `A`. The constructors fold constants away and flatten what nests.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Logic<A> {
    /// An atom, and the value that it must have. Negation stands nowhere else.
    Is(A, bool),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl<A> Logic<A> {
    pub fn atom(atom: A) -> Self {
        Self::Is(atom, true)
    }

    pub fn constant(value: bool) -> Self {
        if value { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    pub fn all(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, operands)
    }

    pub fn any(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, operands)
    }

    pub fn implies(self, conclusion: Self) -> Self {
        Self::any([!self, conclusion])
    }

    fn join(all: bool, operands: impl IntoIterator<Item = Self>) -> Self {
        let mut joined = Vec::new();
        for operand in operands {
            match operand {
                Self::All(mut nested) if all => joined.append(&mut nested),
                Self::Any(mut nested) if !all => joined.append(&mut nested),
                _ if operand.is_constant(!all) => return operand,
                _ => joined.push(operand),
            }
        }
        match joined.len() {
            1 => joined.remove(0),
            _ if all => Self::All(joined),
            _ => Self::Any(joined),
        }
    }

    pub fn is_constant(&self, value: bool) -> bool {
        match self {
            Self::Is(..) => false,
            Self::All(operands) => value && operands.is_empty(),
            Self::Any(operands) => !value && operands.is_empty(),
        }
    }

    /// The formula's value when each atom has `value`.
    pub fn holds(&self, value: &impl Fn(&A) -> bool) -> bool {
        match self {
            Self::Is(atom, wanted) => value(atom) == *wanted,
            Self::All(operands) => operands.iter().all(|operand| operand.holds(value)),
            Self::Any(operands) => operands.iter().any(|operand| operand.holds(value)),
        }
    }

    /// The formula with `replacement` for each atom.
    pub fn substitute<B>(&self, replacement: &mut impl FnMut(&A) -> Logic<B>) -> Logic<B> {
        match self {
            Self::Is(atom, true) => replacement(atom),
            Self::Is(atom, false) => !replacement(atom),
            Self::All(operands) => Logic::all(operands.iter().map(|f| f.substitute(replacement))),
            Self::Any(operands) => Logic::any(operands.iter().map(|f| f.substitute(replacement))),
        }
    }
}

impl<A: Copy> Logic<A> {
    /// The formula with false for each atom that is not `possible`.
    pub fn restricted(&self, possible: impl Fn(A) -> bool) -> Self {
        self.substitute(&mut |&atom| {
            if possible(atom) { Self::atom(atom) } else { Self::constant(false) }
        })
    }
}

impl<A> Not for Logic<A> {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Is(atom, wanted) => Self::Is(atom, !wanted),
            Self::All(operands) => Self::Any(operands.into_iter().map(Not::not).collect()),
            Self::Any(operands) => Self::All(operands.into_iter().map(Not::not).collect()),
        }
    }
}
