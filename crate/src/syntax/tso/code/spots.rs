//! Where in the text the fence for a write must stand.
//!
//! Work on locals takes no turn, so after `x = 1; busy = 0` no target ever sees `x = 1` done and
//! `busy` unchanged. A fence between the two would let the process rest there. So if a target looks at
//! `busy`, the fence goes after `busy = 0`.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{arithmetic::Arithmetic, lower::graph::Graph};
use crate::{
    code::{Node, NodeId, Operation, Registers},
    program::source::Statement,
};

/// A fence is not moved through work on locals that has more nodes than this.
const FARTHEST: usize = 256;

pub struct Spots<'a> {
    pub graph: &'a Graph,
    pub nodes: &'a [Node<Arithmetic>],
    pub statements: &'a [Statement],
    /// The locals that a target looks at, in any copy of the process.
    pub watched: Registers,
}

impl Spots<'_> {
    /// For each of the `writes` whose fence must not follow it directly, the statement that it follows.
    pub fn moved(&self, writes: impl IntoIterator<Item = usize>) -> FxHashMap<usize, usize> {
        if self.watched == 0 {
            return FxHashMap::default();
        }
        let exits = self.graph.exits.iter().rev();
        let followed = exits.filter(|&(&statement, _)| self.statements[statement].end.is_some());
        let ending_at: FxHashMap<_, _> = followed.map(|(&index, &node)| (node, index)).collect();
        let spot = |write| {
            let start = *self.graph.exits.get(&write)?;
            let work = self.work_from(start, None)?;
            let mut exits = work.into_iter().filter(|node| ending_at.contains_key(node));
            let exit = exits.find(|&exit| self.is_silent(exit) && self.must_pass(start, exit))?;
            (exit != start).then(|| (write, ending_at[&exit]))
        };
        writes.into_iter().filter_map(spot).collect()
    }

    /// The nodes from `start` up to those where the process rests, and not beyond `barrier`.
    fn work_from(
        &self,
        start: NodeId,
        barrier: Option<NodeId>,
    ) -> Option<IndexSet<NodeId, FxBuildHasher>> {
        let mut found = IndexSet::from_iter([start]);
        for index in 0..FARTHEST {
            let Some(&node) = found.get_index(index) else { return Some(found) };
            if !self.nodes[node].is_stop() && Some(node) != barrier {
                found.extend(self.nodes[node].edges.iter().map(|edge| edge.to));
            }
        }
        None
    }

    /// Whether the watched locals keep their values from `node` until the process rests.
    fn is_silent(&self, node: NodeId) -> bool {
        let is_seen = |operation: &Operation<Arithmetic>| match operation {
            Operation::Assign(register, _) => self.watched >> register & 1 == 1,
            _ => false,
        };
        self.work_from(node, None).is_some_and(|work| {
            let passed = work.iter().map(|&node| &self.nodes[node]).filter(|node| !node.is_stop());
            !passed.flat_map(|node| &node.edges).flat_map(|edge| &edge.operations).any(is_seen)
        })
    }

    /// Whether every way from `start` to a further instruction leads through `node`.
    fn must_pass(&self, start: NodeId, node: NodeId) -> bool {
        let goes_on = |node: &Node<Arithmetic>| node.is_stop() && !node.edges.is_empty();
        self.work_from(start, Some(node))
            .is_some_and(|work| !work.iter().any(|&other| goes_on(&self.nodes[other])))
    }
}
