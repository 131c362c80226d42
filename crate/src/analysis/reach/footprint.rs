//! Which variables a process touches, to tell which steps commute.

use std::ops::BitOr;

use super::{automaton::Automaton, buffer::Access};
use crate::program::VariableId;

/// Sets of variables, as bits. Variables that share a bit are taken to be the same, which only
/// finds more conflicts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Footprint {
    reads: u64,
    writes: u64,
}

fn bit(x: VariableId) -> u64 {
    1 << (x.index() % 64)
}

impl Footprint {
    pub fn new(read: Option<Access>, write: Option<Access>) -> Self {
        let bits = |access: Option<Access>| access.map_or(0, |(x, _)| bit(x));
        Self { reads: bits(read), writes: bits(write) }
    }

    pub fn may_write(self, x: VariableId) -> bool {
        self.writes & bit(x) != 0
    }

    /// By state, all that the process may touch from there on.
    pub fn futures(automaton: &Automaton) -> Vec<Self> {
        let incoming = automaton.incoming();
        let mut futures = vec![Self::default(); automaton.outgoing.len()];
        let mut pending: Vec<_> = automaton
            .edges()
            .map(|(from, i, _)| (from, Self::new(i.reads(), i.writes())))
            .collect();
        while let Some((state, more)) = pending.pop() {
            let grown = futures[state] | more;
            if std::mem::replace(&mut futures[state], grown) != grown {
                pending.extend(incoming[state].iter().map(|&(_, from)| (from, grown)));
            }
        }
        futures
    }
}

impl BitOr for Footprint {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { reads: self.reads | other.reads, writes: self.writes | other.writes }
    }
}

/// The futures of all processes together.
#[derive(Clone, Copy, Default)]
pub(super) struct Crowd {
    by_one: Footprint,
    by_two: Footprint,
}

impl Crowd {
    pub fn with(self, future: Footprint) -> Self {
        let shared = Footprint {
            reads: self.by_one.reads & future.reads,
            writes: self.by_one.writes & future.writes,
        };
        Self { by_one: self.by_one | future, by_two: self.by_two | shared }
    }

    /// Whether the `next` steps of the process with this `future` commute with all that the others
    /// may ever do.
    pub fn ignores(self, next: Footprint, future: Footprint) -> bool {
        let reads = self.by_two.reads | self.by_one.reads & !future.reads;
        let writes = self.by_two.writes | self.by_one.writes & !future.writes;
        next.writes & (reads | writes) == 0 && next.reads & writes == 0
    }
}
