//! A solution's arena as a parity game, for other solvers to confirm.
//!
//! The process player wins if the highest priority seen infinitely often is even. Under process
//! fairness a vertex also holds the processes in the order in which they last ran, and under any
//! other condition with colours a branch of its Zielonka tree.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Solved;
use crate::{
    budget::Meter,
    game::Player,
    graph::{Kind, VertexId, zielonka::ParityAutomaton},
    program::{Objective, ProcessId},
};

/// The most vertices that a parity game may have.
const LIMIT: usize = 40_000_000;

/// A vertex of a parity game. Vertices are numbered from 0, the start, in the order of arrival.
pub(crate) struct ParityVertex<'a> {
    pub priority: usize,
    pub owner: Player,
    pub successors: &'a [usize],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    arena: u8,
    priority: u32,
    vertex: VertexId,
    /// The index of an order of the processes, or a state of the parity automaton.
    memory: u32,
}

/// Calls `visit` with each vertex. Of several arenas, the process player first picks one.
pub(crate) fn parity_game(
    games: &[&Solved],
    processes: usize,
    mut visit: impl FnMut(ParityVertex<'_>),
) -> Result<(), String> {
    let mut orders = IndexSet::<Vec<_>, FxBuildHasher>::from_iter([(0..processes)
        .map(ProcessId::new)
        .collect()]);
    // Only view games come several at a time, and they have no colours.
    let condition = games.first().map(|solved| &solved.explorer).filter(|e| e.is_coloured());
    let condition = condition.and_then(|explorer| explorer.condition(&mut Meter::unlimited()).ok());
    let mut coloured =
        condition.map(|c| (ParityAutomaton::new(&c.won(), c.colour_count()), c.colouring));
    let first_memory = coloured.as_mut().map_or(0, |(automaton, _)| automaton.start());
    let start = |(arena, solved): (usize, &&Solved)| State {
        arena: arena as u8,
        priority: 0,
        vertex: solved.explorer.arena.start,
        memory: first_memory as u32,
    };
    let mut states: IndexSet<_, FxBuildHasher> = games.iter().enumerate().map(start).collect();
    let first = usize::from(games.len() > 1);
    let mut successors: Vec<_> = (1..=games.len()).collect();
    if first == 1 {
        visit(ParityVertex { priority: 0, owner: Player::Process, successors: &successors });
    }

    let mut next = 0;
    while let Some(&state) = states.get_index(next) {
        let (explorer, v) = (&games[usize::from(state.arena)].explorer, state.vertex);
        let (arena, settings) = (&explorer.arena, explorer.settings);
        let winner = match arena.kind(v) {
            Kind::Inner => None,
            Kind::End(end) => Some(end.winner(settings)),
            Kind::Unexplored => Some(explorer.game.favoured().opponent()),
        };
        successors.clear();
        successors.extend(winner.map(|_| first + next));
        let mut lead_to = |state| successors.push(first + states.insert_full(state).0);
        if let Some((automaton, colouring)) = &mut coloured {
            for (edge, &vertex) in arena.edges(v).zip(arena.successors(v)) {
                let colours: Vec<_> = colouring.along(v.index(), edge).collect();
                let (priority, memory) = automaton.read(state.memory as usize, &colours);
                lead_to(State {
                    priority: priority as u32,
                    vertex,
                    memory: memory as u32,
                    ..state
                });
            }
        } else if settings.process_fair() && v.owner() == Player::Process {
            for (runner, vertex) in arena.runs(v) {
                // In the end the starved processes stand at the front, and outrank all others.
                let mut order = orders[state.memory as usize].clone();
                let oldest = order
                    .iter()
                    .position(|&p| arena.runs(v).any(|(enabled, _)| enabled == p))
                    .unwrap_or(0);
                let priority =
                    (2 * (processes - oldest) - usize::from(order[oldest] != runner)) as u32;
                order.retain(|&p| p != runner);
                order.push(runner);
                lead_to(State {
                    priority,
                    vertex,
                    memory: orders.insert_full(order).0 as u32,
                    ..state
                });
            }
        } else {
            arena
                .successors(v)
                .iter()
                .for_each(|&vertex| lead_to(State { priority: 0, vertex, ..state }));
        }
        let priority = match winner {
            Some(winner) => usize::from(winner == Player::Update),
            // The update player's vertices are even, so she gains nothing by stepping for ever.
            None if settings.objective == Objective::Reach && coloured.is_none() => {
                usize::from(v.owner() == Player::Process)
            }
            None => state.priority as usize,
        };
        visit(ParityVertex { priority, owner: v.owner(), successors: &successors });
        next += 1;
        // A node of the tree holds a formula, and takes the room of many vertices.
        if states.len() + coloured.as_ref().map_or(0, |(automaton, _)| 100 * automaton.size())
            > LIMIT
        {
            return Err(format!(
                "the parity game has more than {LIMIT} vertices, which is the limit"
            ));
        }
    }
    Ok(())
}
