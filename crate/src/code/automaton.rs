//! What unfolding gives: automata whose steps are atomic accesses, before anything has a name.

use super::form::{Cell, NodeId, Register};
use crate::program::{Instruction, TooLarge, Value, VariableId};

/// One process without registers. It starts in its first state.
pub(crate) struct Automaton<V> {
    /// In the order in which a search by breadth finds them.
    pub states: Vec<State<V>>,
    /// By the state that they leave, then by statement, then by access.
    pub steps: Vec<Step<V>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State<V> {
    pub node: NodeId,
    /// The live registers that have a value, in order.
    pub values: Vec<(Register, V)>,
}

pub(crate) struct Step<V> {
    /// An index into [`Automaton::states`].
    pub from: usize,
    pub to: usize,
    pub access: Access<V>,
    pub statement: Option<usize>,
}

/// What a step asks of memory. If that is nothing, it is a `skip`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Access<V> {
    /// What the process must see, at most once for each cell.
    pub reads: Vec<(Cell, V)>,
    /// The last value that it gives each cell.
    pub writes: Vec<(Cell, V)>,
    /// Whether it needs an empty buffer. Its writes then go straight to memory.
    pub fenced: bool,
}

impl<V> Default for Access<V> {
    fn default() -> Self {
        Self { reads: Vec::new(), writes: Vec::new(), fenced: false }
    }
}

impl<V: Copy + Eq> Access<V> {
    /// Each once, in order.
    pub fn cells(&self) -> Vec<Cell> {
        let mut all: Vec<_> =
            self.reads.iter().chain(&self.writes).map(|&(cell, _)| cell).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// Whether it leaves a write in the buffer.
    pub fn is_buffered(&self) -> bool {
        !self.fenced && !self.writes.is_empty()
    }

    /// The instruction for an access to at most one cell, which has its index as a variable.
    pub fn instruction(
        &self,
        mut value: impl FnMut(V) -> Result<Value, TooLarge>,
    ) -> Result<Instruction, TooLarge> {
        let id = VariableId::new;
        Ok(match (self.reads.first(), self.writes.first()) {
            (None, None) if self.fenced => Instruction::Fence,
            (None, None) => Instruction::Skip,
            (None, Some(&(x, d))) => Instruction::Write { variable: id(x), value: value(d)? },
            (Some(&(x, d)), _) if !self.fenced => {
                Instruction::Read { variable: id(x), value: value(d)? }
            }
            // An atomic that fails leaves the value as it is.
            (Some(read @ &(x, d)), write) => Instruction::Atomic {
                variable: id(x),
                expected: value(d)?,
                value: value(write.unwrap_or(read).1)?,
            },
        })
    }

    /// What an earlier part of the step has read or written.
    pub(super) fn known(&self, cell: Cell) -> Option<V> {
        self.writes.iter().chain(&self.reads).find(|known| known.0 == cell).map(|known| known.1)
    }
}

impl<V: Copy + Ord> Automaton<V> {
    /// The part that `steps` reach from the first of `states`, in an order that does not depend on
    /// the one in which they were found.
    pub(super) fn sorted(
        states: impl IntoIterator<Item = State<V>>,
        mut steps: Vec<Step<V>>,
    ) -> Self {
        let mut states: Vec<_> = states.into_iter().map(Some).collect();
        steps.sort_by(|a, b| {
            (a.from, a.statement, &a.access).cmp(&(b.from, b.statement, &b.access))
        });
        let sources: Vec<_> = steps.iter().map(|step| step.from).collect();
        let first = |state| sources.partition_point(|&from| from < state);
        let mut unsorted: Vec<_> = steps.into_iter().map(Some).collect();
        let mut number = vec![None; states.len()];
        number[0] = Some(0);
        let mut order = Vec::with_capacity(states.len());
        order.push(0);
        let mut steps = Vec::with_capacity(unsorted.len());
        let mut from = 0;
        while let Some(&old) = order.get(from) {
            for step in unsorted[first(old)..first(old + 1)].iter_mut().filter_map(Option::take) {
                let to = *number[step.to].get_or_insert_with(|| {
                    order.push(step.to);
                    order.len() - 1
                });
                steps.push(Step { from, to, ..step });
            }
            from += 1;
        }
        Self { states: order.into_iter().filter_map(|old| states[old].take()).collect(), steps }
    }
}
