//! What running the processes together must keep track of.

use crate::code::{Access, Cell, Kind, Language, Operation, Stepper};

/// A finite account of memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Memory {
    /// A queue for each process and cell. A message that is written again moves to the end, and may
    /// from then on also land at any time without leaving, as its older copies could.
    Overtaking,
    /// The same with one queue for each process, so it allows what TSO does.
    Ordered,
    /// Load buffers without their order, which also allow what TSO does: a write lands at once, and
    /// a load may return any value that the cell has held since the process last fenced or wrote it.
    Stale,
}

/// Which cells have a bearing on what happens.
pub(super) struct Interest<V> {
    /// By cell, all its values if it is free, and else none. Nobody keeps track of a free cell, and
    /// a read of it may return any of them.
    pub free: Vec<Vec<V>>,
    /// By cell, whether any process reads it and uses the value.
    pub at_all: Vec<bool>,
    /// By process and cell, whether it does so without a fence.
    pub unfenced: Vec<Vec<bool>>,
    /// By cell, whether two processes read or write it. If not, its queue changes nothing.
    pub shared: Vec<bool>,
}

impl<V: Eq> Interest<V> {
    pub fn of<L: Language>(stepper: &Stepper<L>, blind: bool, free: Vec<Vec<V>>) -> Self {
        let system = stepper.system;
        let nothing = vec![false; system.initial.len()];
        let mut interest = Self {
            free,
            unfenced: vec![nothing.clone(); system.processes.len()],
            at_all: nothing.clone(),
            shared: nothing,
        };
        let mut users = vec![None; system.initial.len()];
        for process in 0..system.processes.len() {
            for edge in stepper.nodes(process).iter().flat_map(|node| &node.edges) {
                for (index, operation) in edge.operations.iter().enumerate() {
                    let (location, reads) = match operation {
                        Operation::Load(register, _)
                            if blind && !stepper.is_needed(process, edge, index, *register) =>
                        {
                            continue;
                        }
                        Operation::Load(_, location) | Operation::Expect(location, _) => {
                            (location, true)
                        }
                        Operation::Write(location, _) => (location, false),
                        Operation::Assign(..) | Operation::Assume(_) => continue,
                    };
                    for cell in system.language.cells(process, location) {
                        let reads = reads && interest.free[cell].is_empty();
                        interest.at_all[cell] |= reads;
                        interest.unfenced[process][cell] |= reads && edge.kind != Kind::Fenced;
                        interest.shared[cell] |= *users[cell].get_or_insert(process) != process;
                    }
                }
            }
        }
        interest
    }

    /// Whether the access gives a free cell a value that it was not known to have.
    pub fn is_surprised(&self, access: &Access<V>) -> bool {
        let is_new = |(cell, value): &(Cell, V)| {
            !self.free[*cell].is_empty() && !self.free[*cell].contains(value)
        };
        access.writes.iter().any(is_new)
    }

    /// Whether the access neither depends on the other processes nor bears on them.
    pub fn overlooks(&self, process: usize, access: &Access<V>, memory: Memory) -> bool {
        if access.fenced {
            return access.reads.is_empty() && access.writes.is_empty();
        }
        access.reads.iter().all(|read| !self.unfenced[process][read.0])
            && access.writes.iter().all(|write| memory != Memory::Stale || !self.at_all[write.0])
    }
}
