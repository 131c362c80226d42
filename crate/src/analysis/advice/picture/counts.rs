//! An arena in numbers. They stay few, however many vertices and ranks it has.

use std::{collections::BTreeMap, ops::Range};

use serde::Serialize;

use super::{
    Picture,
    regions::Region,
    vertex::{Reason, is_positional, starving},
};
use crate::{
    analysis::solve::{GameKind, Solved, Winner},
    game::{Machine, Player},
    graph::VertexId,
    program::ProcessId,
};

const MOST_BARS: u32 = 120;

/// An arena, and the attractor of the player who seeks the target.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ArenaSummary {
    title: String,
    game: GameKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    process: Option<ProcessId>,
    bounds: Vec<usize>,
    /// Whether a load buffer lists only the messages that change what its process reads.
    #[serde(rename = "blurred")]
    visible_messages: bool,
    /// Whether every vertex has been explored.
    complete: bool,
    /// Whether the strategies need no memory.
    positional: bool,
    pub vertices: usize,
    edges: usize,
    start: VertexId,
    attracting: Player,
    /// Who wins this finite game from its start.
    winner: Winner,
    /// One more than the highest rank; 0 if nothing is attracted.
    pub ranks: u32,
    /// The attractor by rising rank, in at most 120 bars.
    pub profile: Vec<Bar>,
    /// Vertices that are never attracted.
    pub outside: usize,
    /// How many regions the general solver removed, if it ran. The ranks are then theirs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regions: Option<usize>,
}

/// The vertices from this rank up to that of the next bar, counted by owner.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Bar {
    rank: u32,
    pub process: usize,
    pub update: usize,
}

/// The vertices of one rank.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Layer {
    pub rank: u32,
    pub vertices: usize,
    /// The vertices of this rank and of all lower ones.
    pub attracted: usize,
    pub falls: Vec<Fall>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<Region>,
}

/// So many vertices of one layer are attracted for the same reason.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Fall {
    pub reason: Reason,
    /// In a trap, the process that is starved.
    #[serde(skip_serializing_if = "Option::is_none")]
    starving: Option<ProcessId>,
    pub vertices: usize,
}

impl Picture {
    fn ranked(&self, solved: &Solved) -> impl Iterator<Item = (VertexId, u32)> {
        self.order.iter().filter_map(|&v| Some((v, self.rank(solved, v)?)))
    }

    fn ranks(&self, solved: &Solved) -> u32 {
        self.ranked(solved).map(|(_, rank)| rank + 1).max().unwrap_or(0)
    }

    pub fn summary(&self, machine: Machine<'_>, solved: &Solved) -> ArenaSummary {
        let explorer = &solved.explorer;
        let record = solved.record();
        let ranks = self.ranks(solved);
        let width = ranks.div_ceil(MOST_BARS).max(1);
        let empty = |rank| Bar { rank, process: 0, update: 0 };
        let mut profile: Vec<_> = (0..ranks).step_by(width as usize).map(empty).collect();
        for (v, rank) in self.ranked(solved) {
            let bar = &mut profile[(rank / width) as usize];
            *(if v.owner() == Player::Process { &mut bar.process } else { &mut bar.update }) += 1;
        }
        ArenaSummary {
            title: record.heading(),
            game: record.kind(),
            process: solved.process(),
            positional: is_positional(solved),
            complete: record.complete,
            visible_messages: record.game.on_visible_messages(),
            bounds: record.game.prefix().to_vec(),
            vertices: self.order.len(),
            edges: self.order.iter().map(|&v| explorer.arena.successors(v).len()).sum(),
            start: explorer.arena.start,
            attracting: Player::seeking_target(machine.settings.objective),
            winner: solved.finite_winner(explorer.arena.start).into(),
            ranks,
            profile,
            outside: self.order.len() - self.ranked(solved).count(),
            regions: self.removals.as_ref().map(|removals| removals.regions.len()),
        }
    }

    /// A layer for each of the `wanted` ranks, up to the highest that there is.
    pub fn layers(&self, solved: &Solved, wanted: Range<u32>) -> Vec<Layer> {
        let wanted = wanted.start..wanted.end.min(self.ranks(solved));
        let mut counts = vec![BTreeMap::new(); wanted.len()];
        let mut attracted = 0;
        for (v, rank) in self.ranked(solved) {
            if rank < wanted.start {
                attracted += 1;
            } else if let Some(counts) = counts.get_mut((rank - wanted.start) as usize) {
                *counts.entry((self.reason(solved, v), starving(solved, v))).or_insert(0) += 1;
            }
        }
        let layer = |(rank, counts): (u32, BTreeMap<_, usize>)| {
            let vertices = counts.values().sum();
            attracted += vertices;
            let fall = |((reason, starving), vertices)| Fall { reason, starving, vertices };
            let falls = counts.into_iter().map(fall).collect();
            let region = self.removals.as_ref().map(|removals| removals.region(rank).clone());
            Layer { rank, vertices, attracted, falls, region }
        };
        wanted.zip(counts).map(layer).collect()
    }
}
