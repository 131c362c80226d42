//! Where a process is, and what one of its steps asks of memory.

use super::form::{Cell, NodeId, Register};

/// A node of the control-flow graph, with values for its live registers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State<V> {
    pub node: NodeId,
    /// The live registers that have a value, in order.
    pub values: Vec<(Register, V)>,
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

    /// What an earlier part of the step has read or written.
    pub(super) fn known(&self, cell: Cell) -> Option<V> {
        self.writes.iter().chain(&self.reads).find(|known| known.0 == cell).map(|known| known.1)
    }
}
