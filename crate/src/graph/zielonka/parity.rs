//! A formula over colours as a parity condition: the automaton whose states are the branches of the
//! Zielonka tree.

use rustc_hash::FxHashMap;

use super::tree;
use crate::program::Logic;

/// A node of the tree. Its children are made when a branch first passes through them.
struct Node {
    formula: Logic<u32>,
    goals: Vec<Vec<u32>>,
    children: Vec<Option<usize>>,
    /// The node above, and which of its children this is.
    parent: Option<(usize, usize)>,
    level: usize,
}

/// Reads sets of colours, and gives priorities. A formula holds of the colours that recur if and
/// only if the highest priority that recurs is even.
pub(crate) struct ParityAutomaton {
    nodes: Vec<Node>,
    roots: FxHashMap<Logic<u32>, usize>,
    /// No branch is longer.
    height: usize,
}

impl Node {
    fn new(formula: Logic<u32>, parent: Option<(usize, usize)>, level: usize) -> Self {
        let goals = tree::goals(&formula);
        Self { formula, children: vec![None; goals.len()], goals, parent, level }
    }
}

impl ParityAutomaton {
    pub fn new(colours: usize) -> Self {
        Self { nodes: Vec::new(), roots: FxHashMap::default(), height: colours }
    }

    /// The state in which to start reading for `formula`.
    pub fn start(&mut self, formula: Logic<u32>) -> usize {
        let root = *self.roots.entry(formula).or_insert_with_key(|formula| {
            self.nodes.push(Node::new(formula.clone(), None, 0));
            self.nodes.len() - 1
        });
        self.first_leaf(root)
    }

    /// The priority of seeing `colours` in the state `leaf`, and the next state.
    pub fn read(&mut self, leaf: usize, colours: &[u32]) -> (usize, usize) {
        let branch = std::iter::successors(self.nodes[leaf].parent, |&(n, _)| self.nodes[n].parent);
        let met = |&(node, child): &(usize, usize)| {
            self.nodes[node].goals[child].iter().any(|colour| colours.contains(colour))
        };
        let (node, next) = match branch.filter(met).last() {
            Some((node, child)) => {
                let sibling = self.child(node, (child + 1) % self.nodes[node].goals.len());
                (node, self.first_leaf(sibling))
            }
            None => (leaf, leaf),
        };
        let Node { formula, level, .. } = &self.nodes[node];
        (2 * (self.height - level) + usize::from(!formula.holds(&|_| true)), next)
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    fn first_leaf(&mut self, mut node: usize) -> usize {
        while !self.nodes[node].goals.is_empty() {
            node = self.child(node, 0);
        }
        node
    }

    fn child(&mut self, node: usize, index: usize) -> usize {
        let Node { formula, goals, children, level, .. } = &self.nodes[node];
        if let Some(child) = children[index] {
            return child;
        }
        let formula = formula.restricted(|colour| !goals[index].contains(&colour));
        self.nodes.push(Node::new(formula, Some((node, index)), level + 1));
        let child = self.nodes.len() - 1;
        *self.nodes[node].children[index].insert(child)
    }
}
