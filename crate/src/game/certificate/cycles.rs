//! The infinite plays that a strategy allows: none may be the opponent's.

use petgraph::{
    algo::kosaraju_scc,
    graph::{DiGraph, NodeIndex},
};
use rustc_hash::FxHashSet;

use super::Strategy;
use crate::{
    game::{
        finite::Step,
        play::{Machine, Player},
    },
    program::{Objective, ProcessId},
};

#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    /// Who runs, unless the move is the update player's.
    runner: Option<ProcessId>,
}

/// `enabled` pairs each node of the process player with the processes that are enabled there.
pub(super) fn check(
    machine: Machine<'_>,
    strategy: &Strategy,
    winner: Player,
    enabled: &[(u32, ProcessId)],
) -> Result<(), String> {
    let (settings, size) = (machine.settings, strategy.size());
    let edges = (0..size).flat_map(|node| {
        strategy.edges_of(node).iter().map(move |&(step, to)| {
            let runner = if let Step::Run { process, .. } = step { Some(process) } else { None };
            Edge { from: node as u32, to, runner }
        })
    });
    let refuse = |cycle: Option<&Edge>, fault: &str| {
        cycle.map_or(Ok(()), |edge| Err(format!("on a cycle through node {}, {fault}", edge.from)))
    };

    if winner == Player::Update {
        let hers = on_cycles(size, edges.clone().filter(|edge| edge.runner.is_none()));
        refuse(
            hers.first().map(|(edge, _)| edge),
            "the update player steps for ever and never ends her turn",
        )?;
    }
    match (winner, settings.objective) {
        (Player::Update, Objective::Reach) => Ok(()),
        (Player::Process, Objective::Safety) if !settings.process_fair() => Ok(()),
        (Player::Process, Objective::Reach) => {
            let cyclic = on_cycles(size, edges);
            refuse(
                cyclic.iter().map(|(edge, _)| edge).find(|edge| edge.runner.is_some()),
                "the play goes on for ever and enters no target",
            )
        }
        (Player::Process, Objective::Safety) => {
            let cyclic = on_cycles(size, edges);
            machine.program.process_ids().try_for_each(|process| {
                let waits = nodes(size, enabled.iter().filter(|&&(_, p)| p == process));
                let unserved = cyclic
                    .iter()
                    .map(|&(edge, _)| edge)
                    .filter(|edge| edge.runner != Some(process));
                let starving = on_cycles(size, unserved);
                let fault = format!(
                    "`{}` is enabled and never runs",
                    machine.program.processes[process].name
                );
                refuse(
                    starving.iter().map(|(edge, _)| edge).find(|edge| waits[edge.from as usize]),
                    &fault,
                )
            })
        }
        (Player::Update, Objective::Safety) => {
            // A fair cycle avoids every node where a process is enabled that never runs in the node's component.
            let mut cyclic = on_cycles(size, edges);
            loop {
                let runs: FxHashSet<_> = cyclic
                    .iter()
                    .filter_map(|&(edge, component)| Some((component, edge.runner?)))
                    .collect();
                let mut component_of = vec![None; size];
                cyclic.iter().for_each(|&(edge, component)| {
                    component_of[edge.from as usize] = Some(component)
                });
                let starves = |&&(node, p): &&(u32, ProcessId)| {
                    component_of[node as usize].is_some_and(|c| !runs.contains(&(c, p)))
                };
                let unfair = nodes(size, enabled.iter().filter(starves));
                if !unfair.contains(&true) {
                    return refuse(
                        cyclic.first().map(|(edge, _)| edge),
                        "the process player runs for ever, safely and fairly",
                    );
                }
                cyclic = on_cycles(
                    size,
                    cyclic.iter().map(|&(edge, _)| edge).filter(|edge| !unfair[edge.from as usize]),
                );
            }
        }
    }
}

fn nodes<'a>(size: usize, pairs: impl Iterator<Item = &'a (u32, ProcessId)>) -> Vec<bool> {
    let mut member = vec![false; size];
    pairs.for_each(|&(node, _)| member[node as usize] = true);
    member
}

/// The edges that lie on a cycle, each with the number of its strongly connected component.
fn on_cycles(size: usize, edges: impl Iterator<Item = Edge> + Clone) -> Vec<(Edge, u32)> {
    let mut graph = DiGraph::<(), ()>::default();
    let mut index_of = vec![NodeIndex::end(); size];
    for edge in edges.clone() {
        for node in [edge.from, edge.to] {
            if index_of[node as usize] == NodeIndex::end() {
                index_of[node as usize] = graph.add_node(());
            }
        }
        graph.add_edge(index_of[edge.from as usize], index_of[edge.to as usize], ());
    }
    let mut component = vec![0; graph.node_count()];
    for (number, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        members.into_iter().for_each(|member| component[member.index()] = number as u32);
    }
    let component = |node: u32| component[index_of[node as usize].index()];
    edges
        .filter(|edge| component(edge.from) == component(edge.to))
        .map(|edge| (edge, component(edge.from)))
        .collect()
}
