//! A few vertices of a big arena that make sense together: each comes with the reason for its rank.

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Picture, Quota};
use crate::{
    analysis::solve::Solved,
    graph::{Memory, VertexId},
};

/// Outside the attractor a play may go on for ever, and this much of it is worth following.
const LINE_OUTSIDE: usize = 5;

type Vertices = IndexSet<VertexId, FxBuildHasher>;

impl Picture {
    pub(super) fn near(&self, solved: &Solved, given: &[VertexId], quotas: &[Quota]) -> Vertices {
        let mut found: Vertices = given.iter().copied().filter(|&v| self.has(v)).collect();
        let Some(&first) = found.first().filter(|_| !quotas.is_empty()) else { return found };
        let line: Vec<_> =
            self.best_play(solved, first).take_while(self.worth_following(solved)).collect();
        let nearest = self.nearest(solved, found.iter().chain(&line).copied().collect(), quotas);

        // Downwards, so that a rank is first given to what the higher ones rest on. The outside
        // comes first if the play is there, and else last.
        let mut quotas = quotas.to_vec();
        let outside = if self.rank(solved, first).is_none() { i64::MAX } else { -1 };
        quotas.sort_by_key(|quota| Reverse(quota.rank.map_or(outside, i64::from)));
        for Quota { rank: wanted, limit } in quotas {
            let fits = |v: &VertexId| self.rank(solved, *v) == wanted;
            let best = found.iter().filter_map(|&v| self.best_play(solved, v).nth(1));
            let others = found.iter().flat_map(|&v| solved.explorer.arena.successors(v));
            let candidates: Vertices = (line.iter().copied().chain(best))
                .chain(others.chain(&nearest).copied())
                .filter(fits)
                .collect();
            let end = found.len() + limit.saturating_sub(found.iter().filter(|v| fits(v)).count());
            let steps = if wanted.is_some() { limit } else { 1 };
            let with_play = |v| self.best_play(solved, v).take_while(fits).take(steps);
            for v in candidates.into_iter().flat_map(with_play) {
                if found.len() == end {
                    break;
                }
                found.insert(v);
            }
        }
        found
    }

    /// Searches along and against the edges from `met` until each quota is filled.
    fn nearest(&self, solved: &Solved, mut met: Vertices, quotas: &[Quota]) -> Vec<VertexId> {
        let mut wanted: FxHashMap<_, _> =
            quotas.iter().filter(|q| q.limit > 0).map(|q| (q.rank, q.limit)).collect();
        let mut nearest = Vec::new();
        let mut next = 0;
        while let Some(&v) = met.get_index(next).filter(|_| !wanted.is_empty()) {
            if let Some((rank, left)) = wanted.remove_entry(&self.rank(solved, v)) {
                nearest.push(v);
                wanted.extend((left > 1).then_some((rank, left - 1)));
            }
            let beside = solved.explorer.arena.successors(v).iter().chain(self.predecessors.of(v));
            met.extend(beside.filter(|&&w| self.has(w)));
            next += 1;
        }
        nearest
    }

    /// Whether to follow a play on to a vertex.
    fn worth_following(&self, solved: &Solved) -> impl FnMut(&VertexId) -> bool {
        let mut outside = 0;
        move |&v| {
            outside += usize::from(self.rank(solved, v).is_none());
            outside <= LINE_OUTSIDE
        }
    }

    /// The play from `start` in which the winner keeps to her strategy and the loser holds out longest,
    /// until it ends or comes round.
    fn best_play(&self, solved: &Solved, start: VertexId) -> impl Iterator<Item = VertexId> {
        let arena = &solved.explorer.arena;
        let mut line = Vertices::default();
        std::iter::successors(Some(start), move |&v| {
            line.insert(v);
            let moves = Some(arena.successors(v)).filter(|moves| !moves.is_empty())?;
            let fresh = |w: &VertexId| !line.contains(w);
            if solved.regions.winner[v] == v.owner() {
                return Some(moves[solved.regions.strategy(arena, v, &mut Memory::new())])
                    .filter(fresh);
            }
            // She leaves a trap at last, or the play would show no lower rank.
            let goes_on = |w: VertexId| arena.successors(w).iter().all(fresh);
            moves
                .iter()
                .rev()
                .copied()
                .filter(fresh)
                .max_by_key(|&w| (goes_on(w), self.rank(solved, w)))
        })
    }
}
