//! Upward-closed sets of `dual` configurations, and their predecessors.
//!
//! A pattern names the states of some processes, the values of some variables, and for each
//! process the reads that its load buffer must be able to serve, in order. It says nothing of
//! own-messages: going backwards, the write that made one settles the reads that it serves.

use super::buffer::Access;
use crate::{
    check::invariant::Demand,
    program::{Instruction, LocalState, ProcessId, StateId, Value},
};

/// Demands stand in this order, and the reads of one process from the buffer's head to its back. So
/// one pattern covers another exactly if it is a subword of it.
fn place(demand: Demand) -> (u8, usize) {
    match demand {
        Demand::State(process, _) => (0, process.index()),
        Demand::Memory(variable, _) => (1, variable.index()),
        Demand::Read(process, ..) => (2, process.index()),
    }
}

#[derive(Clone)]
pub(super) struct Pattern(pub Vec<Demand>);

impl Pattern {
    /// The configurations in these states, which are sorted by process.
    pub fn of(states: &[LocalState]) -> Self {
        Self(states.iter().map(|l| Demand::State(l.process, l.state)).collect())
    }

    pub fn state(&self, process: ProcessId) -> Option<StateId> {
        self.0.iter().find_map(|&demand| match demand {
            Demand::State(p, state) if p == process => Some(state),
            _ => None,
        })
    }

    pub fn memory(&self) -> impl Iterator<Item = Access> {
        self.0.iter().filter_map(|&demand| match demand {
            Demand::Memory(variable, value) => Some((variable, value)),
            _ => None,
        })
    }

    /// Whether propagation alone leads into the pattern from the initial configuration.
    pub fn is_initial(&self, memory: &[Value]) -> bool {
        self.0.iter().all(|&demand| match demand {
            Demand::State(_, state) => state.index() == 0,
            Demand::Memory(x, value) | Demand::Read(_, x, value) => memory[x.index()] == value,
        })
    }

    /// The configurations from which `process` gets here by `instruction`, out of the state `from`.
    pub fn before(
        &self,
        process: ProcessId,
        instruction: Instruction,
        from: StateId,
    ) -> Option<Self> {
        let fences = matches!(instruction, Instruction::Fence | Instruction::Atomic { .. });
        if fences && self.last_read(process).is_some() {
            return None;
        }
        let written = instruction.writes();
        let mut pattern = Self(Vec::with_capacity(self.0.len() + 2));
        for &demand in &self.0 {
            let settled = match demand {
                Demand::State(p, _) if p == process => continue,
                Demand::Memory(variable, value) => Some((variable, value)),
                Demand::Read(p, variable, value) if p == process => Some((variable, value)),
                _ => None,
            };
            match (settled, written) {
                (Some((x, needed)), Some((y, value))) if x == y => {
                    (needed == value).then_some(())?
                }
                _ => pattern.0.push(demand),
            }
        }
        pattern.insert(Demand::State(process, from));
        match instruction {
            Instruction::Read { variable, value } => {
                pattern.insert(Demand::Read(process, variable, value));
            }
            Instruction::Atomic { variable, expected, .. } => {
                pattern.insert(Demand::Memory(variable, expected));
            }
            _ => {}
        }
        // One message serves any number of equal reads in a row.
        pattern.0.dedup();
        Some(pattern)
    }

    /// The configurations from which a propagation to `process` supplies the last of its reads.
    pub fn before_propagation(&self, process: ProcessId) -> Option<Self> {
        let (index, (variable, value)) = self.last_read(process)?;
        let held = self.memory().find(|&(x, _)| x == variable);
        if held.is_some_and(|(_, held)| held != value) {
            return None;
        }
        let mut pattern = self.clone();
        pattern.0.remove(index);
        if held.is_none() {
            pattern.insert(Demand::Memory(variable, value));
        }
        Some(pattern)
    }

    fn last_read(&self, process: ProcessId) -> Option<(usize, Access)> {
        self.0.iter().enumerate().rev().find_map(|(index, &demand)| match demand {
            Demand::Read(p, variable, value) if p == process => Some((index, (variable, value))),
            _ => None,
        })
    }

    /// A read goes before the others of its process.
    fn insert(&mut self, demand: Demand) {
        let index = self.0.partition_point(|&other| place(other) < place(demand));
        self.0.insert(index, demand);
    }
}
