//! A solved arena for looking at: its layers by rank, and a few vertices at a time.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::guide::real_move;
use crate::{
    game::{
        arena::{Kind, Predecessors, VertexId},
        finite::Step,
        play::{End, Machine, Move, Player, Position},
        solution::{GameKind, Winner, explain},
        solver::{Cause, Memory, Solved},
    },
    program::{ProcessId, Semantics},
};

/// An arena, and the attractor of the player who seeks the target.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ArenaSummary {
    title: String,
    game: GameKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    process: Option<ProcessId>,
    bounds: Vec<usize>,
    vertices: usize,
    edges: usize,
    start: VertexId,
    attracting: Player,
    /// Who wins this finite game from its start.
    winner: Winner,
    /// By rising rank.
    layers: Vec<Layer>,
    /// Vertices that are never attracted.
    outside: usize,
}

/// The vertices of one rank, counted by owner.
#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Layer {
    rank: u32,
    process: usize,
    update: usize,
    /// If the layer holds a trap, the process that is starved in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    starving: Option<ProcessId>,
}

/// Why a vertex is attracted, or that it is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reason {
    Target,
    Deadlock,
    Unfair,
    /// Some move leads in.
    Some,
    /// Every move leads in.
    Every,
    Trap,
    Outside,
    Unexplored,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Vertex {
    pub id: VertexId,
    owner: Player,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rank: Option<u32>,
    pub reason: Reason,
    #[serde(skip_serializing_if = "Option::is_none")]
    starving: Option<ProcessId>,
    label: String,
    position: Position,
    /// By buffer: so many messages are exact, and the rest summarise a tail.
    exact: Vec<usize>,
    pub edges: Vec<Edge>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Edge {
    pub to: VertexId,
    label: String,
    /// Whether the vertex's owner wins it by this move. With memory, it is her first choice.
    strategy: bool,
}

/// Which vertices to list.
#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Query {
    /// Nearest to the start first.
    All { limit: usize },
    /// Of one rank, or without a rank those outside the attractor.
    Rank {
        #[serde(default)]
        rank: Option<u32>,
        offset: usize,
        limit: usize,
    },
    /// These vertices, and then ever more distant neighbours.
    Around { vertices: Vec<VertexId>, limit: usize },
}

/// What the queries on one arena share.
pub(crate) struct Picture {
    /// The vertices that a play can visit, nearest first.
    order: Vec<VertexId>,
    /// For each of those, the vertex before it on a shortest path.
    parent: Vec<Option<VertexId>>,
    predecessors: Predecessors,
}

fn rank(solved: &Solved, v: VertexId) -> Option<u32> {
    (solved.regions.winner[v] == Player::seeking_target(solved.explorer.settings.objective))
        .then(|| solved.regions.rank[v])
}

fn starving(solved: &Solved, v: VertexId) -> Option<ProcessId> {
    if let Cause::Trap(process) = solved.regions.cause[v] { Some(process) } else { None }
}

impl Picture {
    pub fn new(solved: &Solved) -> Self {
        let arena = &solved.explorer.arena;
        let (mut order, mut parent) = (vec![arena.start], vec![None; arena.size()]);
        parent[arena.start] = Some(arena.start);
        let mut next = 0;
        while let Some(&v) = order.get(next) {
            for &w in arena.successors(v) {
                parent[w].get_or_insert_with(|| {
                    order.push(w);
                    v
                });
            }
            next += 1;
        }
        Self { order, parent, predecessors: Predecessors::new(arena) }
    }

    fn has(&self, v: VertexId) -> bool {
        self.parent.get(v.index()).is_some_and(Option::is_some)
    }

    pub fn summary(&self, machine: Machine<'_>, solved: &Solved) -> ArenaSummary {
        let explorer = &solved.explorer;
        let (mut layers, mut outside) = (BTreeMap::new(), 0);
        for &v in &self.order {
            let Some(rank) = rank(solved, v) else {
                outside += 1;
                continue;
            };
            let layer = layers.entry(rank).or_insert(Layer { rank, ..Layer::default() });
            *(if v.owner() == Player::Process { &mut layer.process } else { &mut layer.update }) +=
                1;
            layer.starving = layer.starving.or(starving(solved, v));
        }
        ArenaSummary {
            title: explain::title(machine.program, &explorer.game, explorer.is_exact()),
            game: explain::kind(&explorer.game, explorer.is_exact()),
            process: solved.process(),
            bounds: explorer.game.bounds().to_vec(),
            vertices: self.order.len(),
            edges: self.order.iter().map(|&v| explorer.arena.successors(v).len()).sum(),
            start: explorer.arena.start,
            attracting: Player::seeking_target(machine.settings.objective),
            winner: solved.finite_winner(explorer.arena.start).into(),
            layers: layers.into_values().collect(),
            outside,
        }
    }

    pub fn vertices(&self, machine: Machine<'_>, solved: &Solved, query: &Query) -> Vec<Vertex> {
        let all = self.order.iter().copied();
        let found: Vec<_> = match *query {
            Query::All { limit } => all.take(limit).collect(),
            Query::Rank { rank: wanted, offset, limit } => {
                all.filter(|&v| rank(solved, v) == wanted).skip(offset).take(limit).collect()
            }
            Query::Around { ref vertices, limit } => {
                let (mut near, mut next): (IndexSet<_>, _) =
                    (vertices.iter().copied().filter(|&v| self.has(v)).collect(), 0);
                while let Some(&v) = near.get_index(next).filter(|_| near.len() < limit) {
                    near.extend(
                        solved
                            .explorer
                            .arena
                            .successors(v)
                            .iter()
                            .chain(self.predecessors.of(v))
                            .filter(|&&w| self.has(w)),
                    );
                    next += 1;
                }
                near.into_iter().take(limit).collect()
            }
        };
        found.into_iter().map(|v| vertex(machine, solved, v)).collect()
    }

    /// The shortest path to `v` as a real play, unless it takes a step that only a strong game has.
    pub fn play_to(&self, machine: Machine<'_>, solved: &Solved, v: VertexId) -> Option<Vec<Move>> {
        let (explorer, mut position) = (&solved.explorer, machine.start());
        let back = |&v: &VertexId| self.parent[v].filter(|_| v != explorer.arena.start);
        let path: Vec<_> = std::iter::successors(self.has(v).then_some(v), back).collect();
        let mut moves = Vec::new();
        for pair in path.windows(2).rev() {
            let edge = explorer.arena.successors(pair[1]).iter().position(|&w| w == pair[0])?;
            let step = real_move(explorer.steps(pair[1])[edge], &position)?;
            machine.step(&mut position, step, &mut drop).ok()?;
            moves.push(step);
        }
        let arrives = |wanted: Position| {
            solved.process().is_some()
                || wanted.configuration.memory == position.configuration.memory
        };
        (self.has(v) && arrives(explorer.position(v).0)).then_some(moves)
    }
}

fn vertex(machine: Machine<'_>, solved: &Solved, v: VertexId) -> Vertex {
    let (explorer, (position, exact)) = (&solved.explorer, solved.explorer.position(v));
    let (rank, starving, wins) =
        (rank(solved, v), starving(solved, v), solved.regions.winner[v] == v.owner());
    let reason = match explorer.arena.kind(v) {
        Kind::Unexplored => Reason::Unexplored,
        Kind::End(End::Target) => Reason::Target,
        Kind::End(End::Deadlock) => Reason::Deadlock,
        Kind::End(End::Unfair) => Reason::Unfair,
        Kind::Inner if rank.is_none() => Reason::Outside,
        Kind::Inner if starving.is_some() => Reason::Trap,
        Kind::Inner if wins => Reason::Some,
        Kind::Inner => Reason::Every,
    };
    let chosen = wins.then(|| solved.strategy(v, &mut Memory::new())).flatten();
    let edge = |(step, &to)| Edge {
        to,
        label: edge_label(machine, &position, step),
        strategy: Some(step) == chosen,
    };
    let edges = explorer.steps(v).into_iter().zip(explorer.arena.successors(v)).map(edge).collect();
    let label = label(machine, solved.process(), &position, &exact);
    Vertex { id: v, owner: v.owner(), rank, reason, starving, label, position, exact, edges }
}

fn edge_label(machine: Machine<'_>, position: &Position, step: Step) -> String {
    let c = &position.configuration;
    let verb = if machine.settings.semantics == Semantics::Store { "Flush" } else { "Deliver" };
    match step {
        Step::Run { process, transition } => machine.label(c, Move::Run { process, transition }),
        Step::Pass => "Pass".to_owned(),
        Step::Update { process } => machine.label(c, Move::Update { process, count: 1 }),
        Step::Flush { process } => format!("{verb} all of {}’s buffer", machine.name(process)),
        Step::Keep { process, index } => {
            format!(
                "{verb} a copy of {} in {}’s tail",
                machine.say_message(c.buffers[process].messages[index as usize]),
                machine.name(process)
            )
        }
    }
}

/// A view as `q1 | x=0 | empty`, and a configuration as `q1 q2 | x=0 | P1 ⟨x, 1⟩ …⟨y, 1⟩`, with its tails after `…`.
fn label(
    machine: Machine<'_>,
    view: Option<ProcessId>,
    position: &Position,
    exact: &[usize],
) -> String {
    let (program, c) = (machine.program, &position.configuration);
    let shown = || program.process_ids().filter(|&p| view.is_none_or(|only| p == only));
    let states: Vec<_> =
        shown().map(|p| program.processes[p].states[c.states[p]].as_str()).collect();
    let value = |x| {
        view.and_then(|p| machine.rules().sees(c, p, x)).map_or(c.memory[x], |(value, _)| value)
    };
    let values: Vec<_> = program
        .variable_ids()
        .map(|x| format!("{}={}", program.variables[x].name, program.show_value(value(x))))
        .collect();
    let buffer = |p: ProcessId| {
        let say = |(index, &message)| {
            format!(
                "{}{}",
                if index == exact[p.index()] { "…" } else { "" },
                machine.say_message(message)
            )
        };
        let messages: String = c.buffers[p].messages.iter().enumerate().map(say).collect();
        match (view, messages.is_empty()) {
            (Some(_), true) => Some("empty".to_owned()),
            (Some(_), false) => Some("pending".to_owned()),
            (None, empty) => (!empty).then(|| format!("{} {messages}", machine.name(p))),
        }
    };
    let parts = [states.join(" "), values.join(" ")].into_iter().filter(|part| !part.is_empty());
    parts.chain(shown().filter_map(buffer)).collect::<Vec<_>>().join(" | ")
}
