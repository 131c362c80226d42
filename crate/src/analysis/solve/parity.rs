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
    finite::Explorer,
    game::{Colouring, Player},
    graph::{Components, Kind, VertexId, zielonka::ParityAutomaton},
    program::{Objective, ProcessId},
};

/// The most vertices that a parity game may have. One with a Zielonka tree may have a tenth of them.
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

/// The parity automaton beside a coloured arena. It starts afresh in each strongly connected
/// component, with the colours of that component alone.
struct Product {
    automaton: ParityAutomaton,
    colouring: Colouring,
    /// By vertex, its component and the state in which that is entered.
    entry: Vec<(u32, u32)>,
}

impl Product {
    fn new(explorer: &Explorer) -> Self {
        const UNLIMITED: &str = "the budget has no limit";
        let meter = &mut Meter::unlimited();
        let arena = &explorer.arena;
        let condition = explorer.condition(meter).expect(UNLIMITED);
        let won = condition.won();
        let mut automaton = ParityAutomaton::new(condition.colour_count());
        let colouring = condition.colouring;
        let mut entry = vec![(u32::MAX, 0); arena.size()];
        let mut enter = |component: &[VertexId]| {
            let number = component[0].index() as u32;
            component.iter().for_each(|&v| entry[v].0 = number);
            let mut labels = Vec::new();
            for &v in component {
                let edges = arena.edges(v).zip(arena.successors(v));
                for (edge, _) in edges.filter(|&(_, &w)| entry[w].0 == number) {
                    labels.extend([colouring.of_vertex[v], colouring.of_edge[edge]]);
                }
            }
            let state = automaton.start(colouring.restrict(&won, &labels)) as u32;
            component.iter().for_each(|&v| entry[v].1 = state);
        };
        Components::new(arena)
            .search(arena, arena.vertices(), |_| true, meter, &mut enter)
            .expect(UNLIMITED);
        Self { automaton, colouring, entry }
    }

    /// The state after an edge of the arena, which leads to `vertex`.
    fn after(&mut self, state: State, edge: usize, vertex: VertexId) -> State {
        let (component, memory) = self.entry[vertex];
        if component != self.entry[state.vertex].0 {
            return State { priority: 0, vertex, memory, ..state };
        }
        let colours: Vec<_> = self.colouring.along(state.vertex.index(), edge).collect();
        let (priority, memory) = self.automaton.read(state.memory as usize, &colours);
        State { priority: priority as u32, vertex, memory: memory as u32, ..state }
    }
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
    let coloured = games.first().map(|solved| &solved.explorer).filter(|e| e.is_coloured());
    let mut product = coloured.map(Product::new);
    let first_memory = product.as_ref().zip(coloured).map_or(0, |(p, e)| p.entry[e.arena.start].1);
    let start = |(arena, solved): (usize, &&Solved)| State {
        arena: arena as u8,
        priority: 0,
        vertex: solved.explorer.arena.start,
        memory: first_memory,
    };
    let mut states: IndexSet<_, FxBuildHasher> = games.iter().enumerate().map(start).collect();
    let first = usize::from(games.len() > 1);
    let mut successors: Vec<_> = (1..=games.len()).collect();
    if first == 1 {
        visit(ParityVertex { priority: 0, owner: Player::Process, successors: &successors });
    }

    let mut next = 0;
    while let Some(&state) = states.get_index(next) {
        let explorer = &games[usize::from(state.arena)].explorer;
        let v = state.vertex;
        let arena = &explorer.arena;
        let settings = explorer.settings;
        let winner = match arena.kind(v) {
            Kind::Inner => None,
            Kind::End(end) => Some(end.winner(settings)),
            Kind::Unexplored => Some(explorer.game.favoured().opponent()),
        };
        successors.clear();
        successors.extend(winner.map(|_| first + next));
        let mut lead_to = |state| successors.push(first + states.insert_full(state).0);
        if let Some(product) = &mut product {
            for (edge, &vertex) in arena.edges(v).zip(arena.successors(v)) {
                lead_to(product.after(state, edge, vertex));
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
            None if settings.objective == Objective::Reach && product.is_none() => {
                usize::from(v.owner() == Player::Process)
            }
            None => state.priority as usize,
        };
        visit(ParityVertex { priority, owner: v.owner(), successors: &successors });
        next += 1;
        let (size, limit) = match &product {
            // A node of the tree holds a formula, and takes the room of many vertices.
            Some(product) => (states.len() + 20 * product.automaton.size(), LIMIT / 10),
            None => (states.len(), LIMIT),
        };
        if size > limit {
            return Err(format!(
                "the parity game has more than {limit} vertices, which is the limit"
            ));
        }
    }
    Ok(())
}
