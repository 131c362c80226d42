//! The infinite plays that a strategy allows. What such a play sees infinitely often is a strongly
//! connected part of the strategy, so none of these may satisfy the opponent's formula.

use rustc_hash::FxHashSet;

use super::Strategy;
use crate::{
    budget::{Exhausted, Meter},
    game::{Colouring, Label},
    program::Logic,
};

/// A strongly connected part of a strategy: one of its nodes, and all its colours.
pub(super) struct Cycle {
    pub node: u32,
    pub colours: FxHashSet<u32>,
}

/// A strongly connected part of `strategy` whose colours satisfy `formula`, if there is one.
pub(super) fn find(
    strategy: &Strategy,
    colouring: &Colouring,
    formula: &Logic<u32>,
    meter: &mut Meter<'_>,
) -> Result<Option<Cycle>, Exhausted> {
    let nodes: Vec<_> = (0..strategy.size() as u32).collect();
    let mut search = Search { strategy, colouring, low: vec![OUTSIDE; nodes.len()], meter };
    search.within(&nodes, &[], formula)
}

const UNSEEN: u32 = 0;
const OUTSIDE: u32 = u32::MAX;

struct Search<'a, 'm> {
    strategy: &'a Strategy,
    colouring: &'a Colouring,
    /// For a node on Tarjan's stack, the lowest height there that it is known to reach.
    low: Vec<u32>,
    meter: &'a mut Meter<'m>,
}

/// A node on the path of the depth-first search.
struct Visit {
    node: u32,
    height: u32,
    next_edge: u32,
}

/// Nodes that all reach each other, and the labels of these nodes and of the edges between them.
struct Component {
    nodes: Vec<u32>,
    labels: Vec<Label>,
}

fn conjuncts(formula: &Logic<u32>) -> &[Logic<u32>] {
    if let Logic::All(conjuncts) = formula { conjuncts } else { std::slice::from_ref(formula) }
}

/// The colours that `formula` forbids outright.
fn forbidden(formula: &Logic<u32>) -> impl Iterator<Item = u32> {
    conjuncts(formula).iter().filter_map(|conjunct| match *conjunct {
        Logic::Is(colour, false) => Some(colour),
        _ => None,
    })
}

impl Search<'_, '_> {
    /// Searches among `nodes`, for a part without the `avoided` colours.
    fn within(
        &mut self,
        nodes: &[u32],
        avoided: &[u32],
        formula: &Logic<u32>,
    ) -> Result<Option<Cycle>, Exhausted> {
        if formula.is_constant(false) {
            return Ok(None);
        }
        let avoided: Vec<_> = avoided.iter().copied().chain(forbidden(formula)).collect();
        for Component { nodes, labels } in self.components(nodes, &avoided)? {
            let formula = self.colouring.restrict(formula, &labels);
            let mut rest = conjuncts(&formula).to_vec();
            let Some(failing) = rest.iter().position(|part| !part.holds(&|_| true)) else {
                let colours = labels.iter().flat_map(|&label| self.colouring.colours(label));
                return Ok(Some(Cycle { node: nodes[0], colours: colours.copied().collect() }));
            };
            // A smaller part does without what is forbidden, or else satisfies an alternative.
            let alternatives = match rest.swap_remove(failing) {
                Logic::Any(alternatives) if forbidden(&formula).next().is_none() => alternatives,
                conjunct => vec![conjunct],
            };
            for alternative in alternatives {
                let narrowed = Logic::all(rest.iter().cloned().chain([alternative]));
                if let Some(cycle) = self.within(&nodes, &avoided, &narrowed)? {
                    return Ok(Some(cycle));
                }
            }
        }
        Ok(None)
    }

    /// The components that hold a cycle, among the nodes and edges without the `avoided` colours.
    fn components(&mut self, nodes: &[u32], avoided: &[u32]) -> Result<Vec<Component>, Exhausted> {
        let Self { strategy, colouring, low, meter } = self;
        let allowed = |label: Label| !colouring.meets(label, avoided);
        for &node in nodes.iter().filter(|&&node| allowed(colouring.of_vertex[node as usize])) {
            low[node as usize] = UNSEEN;
        }
        // The head of an edge, if the edge may be taken and the head is in no finished component.
        let head = |edge: u32, low: &[u32]| {
            let head = strategy.edges[edge as usize].1;
            (low[head as usize] != OUTSIDE && allowed(colouring.of_edge[edge as usize]))
                .then_some(head)
        };
        let edges =
            |node: u32| strategy.first_edge[node as usize]..strategy.first_edge[node as usize + 1];

        let mut found = Vec::new();
        let mut stack = Vec::new();
        let mut path: Vec<Visit> = Vec::new();
        let mut roots = nodes.iter().copied();
        loop {
            meter.tick()?;
            let entered = match path.last_mut() {
                None => match roots.find(|&root| low[root as usize] == UNSEEN) {
                    None => return Ok(found),
                    root => root,
                },
                Some(visit) if visit.next_edge < edges(visit.node).end => {
                    let next = head(visit.next_edge, low);
                    let unseen = next.filter(|&next| low[next as usize] == UNSEEN);
                    if unseen.is_none() {
                        let reached = next.map_or(OUTSIDE, |next| low[next as usize]);
                        low[visit.node as usize] = low[visit.node as usize].min(reached);
                        visit.next_edge += 1;
                    }
                    unseen
                }
                Some(&mut Visit { node, height, .. }) => {
                    path.pop();
                    if low[node as usize] == height {
                        // Every edge from these nodes leads to one of them, or outside.
                        let nodes = &stack[height as usize - 1..];
                        let inner = nodes.iter().flat_map(|&node| edges(node));
                        let inner = inner.filter(|&edge| head(edge, low).is_some());
                        let mut labels: FxHashSet<_> =
                            inner.map(|edge| colouring.of_edge[edge as usize]).collect();
                        if !labels.is_empty() {
                            labels.extend(nodes.iter().map(|&n| colouring.of_vertex[n as usize]));
                            let labels = labels.into_iter().collect();
                            found.push(Component { nodes: nodes.to_vec(), labels });
                        }
                        stack.drain(height as usize - 1..).for_each(|n| low[n as usize] = OUTSIDE);
                    }
                    None
                }
            };
            if let Some(node) = entered {
                stack.push(node);
                let height = stack.len() as u32;
                low[node as usize] = height;
                path.push(Visit { node, height, next_edge: edges(node).start });
            }
        }
    }
}
