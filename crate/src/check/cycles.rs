//! The infinite plays that a strategy allows: none may be the opponent's.

use petgraph::{
    algo::kosaraju_scc,
    graph::{DiGraph, NodeIndex},
};

use super::{Failure, Strategy, reject};
use crate::{
    budget::Meter,
    game::{Machine, Player, Step},
    program::{Objective, ProcessId, limits},
};

#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    /// Who runs, unless the move is the update player's.
    runner: Option<ProcessId>,
}

/// `enabled` pairs the nodes of the process player, in rising order, with the processes that are
/// enabled there. It is empty unless she must be fair.
pub(super) fn check(
    machine: Machine<'_>,
    strategy: &Strategy,
    winner: Player,
    enabled: &[(u32, ProcessId)],
    meter: &mut Meter<'_>,
) -> Result<(), Failure> {
    let edges = (0..strategy.size()).flat_map(|node| {
        strategy.edges_of(node).iter().map(move |&(step, to)| {
            let runner = if let Step::Run { process, .. } = step { Some(process) } else { None };
            Edge { from: node as u32, to, runner }
        })
    });
    let enabled_at = |edge: &Edge| {
        let (node, first) = (edge.from, enabled.partition_point(|&(node, _)| node < edge.from));
        enabled[first..].iter().take_while(move |&&(at, _)| at == node).map(|&(_, process)| process)
    };
    let fault = |edge: &Edge, fault: &str| {
        reject(format!("on a cycle through node {}, {fault}", edge.from))
    };
    let mut cycles = Cycles { index_of: vec![NodeIndex::end(); strategy.size()], meter };

    match (winner, machine.settings.objective) {
        (Player::Process, Objective::Safety) if !machine.settings.process_fair() => {}
        (Player::Process, Objective::Reach) => {
            if let Some(edge) =
                cycles.components(edges)?.iter().flatten().find(|edge| edge.runner.is_some())
            {
                return fault(edge, "the play goes on for ever and enters no target");
            }
        }
        (Player::Process, Objective::Safety) => {
            for component in cycles.components(edges)? {
                let waiting = set(component.iter().flat_map(enabled_at));
                for process in
                    machine.program.process_ids().filter(|process| waiting[process.index()])
                {
                    let unserved = cycles.components(
                        component.iter().copied().filter(|edge| edge.runner != Some(process)),
                    )?;
                    if let Some(edge) = unserved
                        .iter()
                        .flatten()
                        .find(|edge| enabled_at(edge).any(|p| p == process))
                    {
                        return fault(
                            edge,
                            &format!("`{}` is enabled and never runs", machine.name(process)),
                        );
                    }
                }
            }
        }
        (Player::Update, Objective::Reach) => {
            if let Some(component) =
                cycles.components(edges.filter(|edge| edge.runner.is_none()))?.first()
            {
                return fault(
                    &component[0],
                    "the update player steps for ever and never ends her turn",
                );
            }
        }
        // A fair cycle avoids every node where a process is enabled that never runs in the node's
        // component. A cycle of the update player's steps alone counts as fair.
        (Player::Update, Objective::Safety) => {
            let mut pending = cycles.components(edges)?;
            while let Some(mut component) = pending.pop() {
                let (runs, size) =
                    (set(component.iter().filter_map(|edge| edge.runner)), component.len());
                component.retain(|edge| enabled_at(edge).all(|process| runs[process.index()]));
                if component.len() == size {
                    return fault(
                        &component[0],
                        "the process player runs for ever, safely and fairly",
                    );
                }
                pending.extend(cycles.components(component.iter().copied())?);
            }
        }
    }
    Ok(())
}

fn set(processes: impl Iterator<Item = ProcessId>) -> [bool; limits::PROCESSES] {
    let mut member = [false; limits::PROCESSES];
    processes.for_each(|process| member[process.index()] = true);
    member
}

struct Cycles<'a, 'm> {
    /// For each node, its index in the graph at hand, if it has one.
    index_of: Vec<NodeIndex>,
    meter: &'a mut Meter<'m>,
}

impl Cycles<'_, '_> {
    /// The edges that lie on a cycle, by strongly connected component.
    fn components(
        &mut self,
        edges: impl Iterator<Item = Edge> + Clone,
    ) -> Result<Vec<Vec<Edge>>, Failure> {
        self.meter.spend(0, 0)?;
        let mut graph = DiGraph::<u32, ()>::default();
        for edge in edges.clone() {
            let [from, to] = [edge.from, edge.to].map(|node| {
                let index = &mut self.index_of[node as usize];
                if *index == NodeIndex::end() {
                    *index = graph.add_node(node);
                }
                *index
            });
            graph.add_edge(from, to, ());
        }
        let mut number_of = vec![0; graph.node_count()];
        let components = kosaraju_scc(&graph).into_iter().enumerate();
        let mut cyclic = vec![Vec::new(); components.len()];
        components.for_each(|(number, members)| {
            members.iter().for_each(|member| number_of[member.index()] = number)
        });
        let number = |node: u32| number_of[self.index_of[node as usize].index()];
        edges
            .filter(|edge| number(edge.from) == number(edge.to))
            .for_each(|edge| cyclic[number(edge.from)].push(edge));
        graph.node_weights().for_each(|&node| self.index_of[node as usize] = NodeIndex::end());
        cyclic.retain(|component| !component.is_empty());
        Ok(cyclic)
    }
}
