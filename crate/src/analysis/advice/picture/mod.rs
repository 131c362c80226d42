//! A solved arena for looking at: its layers by rank, and a few vertices at a time.

mod counts;
mod near;
mod regions;
#[cfg(test)]
mod tests;
mod vertex;

use serde::Deserialize;

#[cfg(target_arch = "wasm32")]
pub(crate) use counts::{ArenaSummary, Layer};
#[cfg(test)]
pub(crate) use vertex::Reason;
pub(crate) use vertex::Vertex;

use crate::{
    analysis::solve::Solved,
    budget::Meter,
    game::{Machine, Move, Player},
    graph::{Predecessors, VertexId},
};
use regions::Removals;

/// So many vertices of one rank, or without a rank from outside the attractor.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Quota {
    #[serde(default)]
    pub rank: Option<u32>,
    pub limit: usize,
}

/// Which vertices to list.
#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Query {
    /// Nearest to the start first.
    All { limit: usize },
    /// These vertices, and for each quota those that are nearest to the best play from the first.
    Near { vertices: Vec<VertexId>, quotas: Vec<Quota> },
}

/// What the queries on one arena share.
pub(crate) struct Picture {
    /// The vertices that a play can visit, nearest first.
    order: Vec<VertexId>,
    /// For each of those, the vertex before it on a shortest path.
    parent: Vec<Option<VertexId>>,
    predecessors: Predecessors,
    /// Where the general solver ran, the ranks are those of its regions, and both players have some.
    removals: Option<Removals>,
}

impl Picture {
    pub fn new(solved: &Solved) -> Self {
        let arena = &solved.explorer.arena;
        let mut order = vec![arena.start];
        let mut parent = vec![None; arena.size()];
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
        let predecessors = Predecessors::new(arena, &mut Meter::unlimited()).expect("no limit");
        let removals =
            solved.explorer.is_coloured().then(|| Removals::of(solved, &order)).flatten();
        Self { order, parent, predecessors, removals }
    }

    fn rank(&self, solved: &Solved, v: VertexId) -> Option<u32> {
        if let Some(removals) = &self.removals {
            return removals.rank(v);
        }
        let seeker = Player::seeking_target(solved.explorer.settings.objective);
        (solved.regions.winner[v] == seeker).then(|| solved.regions.rank[v])
    }

    fn has(&self, v: VertexId) -> bool {
        self.parent.get(v.index()).is_some_and(Option::is_some)
    }

    pub fn vertices(&self, machine: Machine<'_>, solved: &Solved, query: &Query) -> Vec<Vertex> {
        let found = match query {
            Query::All { limit } => self.order.iter().copied().take(*limit).collect(),
            Query::Near { vertices, quotas } => self.near(solved, vertices, quotas),
        };
        found.into_iter().map(|v| self.vertex(machine, solved, v)).collect()
    }

    /// The shortest path to `v` as a real play, unless it takes a step that only a strong game has.
    pub fn play_to(&self, machine: Machine<'_>, solved: &Solved, v: VertexId) -> Option<Vec<Move>> {
        let explorer = &solved.explorer;
        let mut position = machine.start();
        let back = |&v: &VertexId| self.parent[v].filter(|_| v != explorer.arena.start);
        let path: Vec<_> = std::iter::successors(self.has(v).then_some(v), back).collect();
        let mut moves = Vec::new();
        for pair in path.windows(2).rev() {
            let edge = explorer.arena.successors(pair[1]).iter().position(|&w| w == pair[0])?;
            // Emptying a view's buffer takes a move for each queue.
            loop {
                let step = explorer.real_move(pair[1], explorer.steps(pair[1])[edge], &position);
                let before = position.clone();
                machine.step(&mut position, step, &mut drop).ok()?;
                moves.push(step);
                match explorer.follow_real(pair[1], &before, step)? {
                    w if w == pair[0] => break,
                    w if w == pair[1] && solved.process().is_some() => {}
                    _ => return None,
                }
            }
        }
        self.has(v).then_some(moves)
    }
}
