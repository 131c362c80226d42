//! Playing with a solution on real configurations: who wins after each move, and which to make.
//!
//! The verdict's proof covers every play in which the winner follows her strategy. A visitor may
//! stray from it, and then the game is solved anew from where the play stands, on a small budget.

mod guide;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod picture;
mod resist;
mod strategy;
mod track;

use std::{sync::Arc, time::Duration};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::solve::{Proof, Search, Solution, Winner};
use crate::{
    budget::{Budget, Meter},
    game::{Move, Position},
    graph::VertexId,
    switches::Reductions,
};
use guide::{Claim, Guide};
pub use strategy::Strategy;
use track::{Lasso, Track};

/// Vertices for solving anew from one position, and from all the positions of one advice.
const VERTICES_FOR_ONE: usize = 20_000;
const VERTICES_FOR_ALL: usize = 80_000;

/// Of the ways to flush part of a long buffer, only so many are rated.
const MOST_UPDATES: usize = 32;

/// Who wins from a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Outlook {
    /// Who wins, as far as is known.
    pub winner: Winner,
    /// She can end the play within so many turns of either player.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance: Option<u32>,
}

/// A legal move, and who wins after it.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct RatedMove {
    #[serde(rename = "move")]
    pub step: Move,
    pub outlook: Outlook,
}

/// A vertex of one of the solution's arenas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Visit {
    pub arena: usize,
    pub vertex: VertexId,
}

/// What the solver says of the position after a play.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Advice {
    pub outlook: Outlook,
    /// The legal moves, without most of those that flush part of a long buffer.
    pub moves: Vec<RatedMove>,
    /// The winner's strategy, or the loser's longest fair resistance. Absent once the play is over.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best: Option<Move>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lasso: Option<Lasso>,
    /// The vertices that the play has visited, in order.
    pub trail: Vec<Visit>,
    /// The vertices that it is on now.
    pub at: Vec<Visit>,
}

/// Gives advice on one solution. It remembers the last play, since the next one mostly extends it.
pub(crate) struct Advisor {
    /// Vertices that one advice may spend on solving anew.
    allowance: usize,
    play: Vec<Track>,
    /// For each position of the play, its vertex in each arena of the solution.
    visits: Vec<Vec<Visit>>,
    solved_anew: FxHashMap<Position, Option<Arc<Proof>>>,
}

impl From<Option<Claim>> for Outlook {
    fn from(claim: Option<Claim>) -> Self {
        Self {
            winner: claim.map(|claim| claim.winner).into(),
            distance: claim.and_then(|claim| claim.distance),
        }
    }
}

impl Default for Advisor {
    fn default() -> Self {
        Self::new(VERTICES_FOR_ALL)
    }
}

impl Advisor {
    pub fn new(allowance: usize) -> Self {
        Self { allowance, play: Vec::new(), visits: Vec::new(), solved_anew: FxHashMap::default() }
    }

    pub fn advise(&mut self, solution: &Solution, moves: &[Move]) -> Result<Advice, String> {
        self.follow(solution, moves)?;
        let machine = solution.machine();
        let mut allowance = self.allowance;
        let mut here = self.play[moves.len()].clone();
        let claim = self.settle(solution, &mut here, &mut allowance);
        let mut rated = Vec::new();
        let worth_rating = |step: &Move| {
            step.updated().is_none_or(|(queue, count)| {
                count <= MOST_UPDATES || count == here.position.configuration.queue(queue).len()
            })
        };
        for step in machine.moves(&here.position).into_iter().filter(worth_rating) {
            rated.push((
                step,
                self.settle(solution, &mut here.after(machine, step)?, &mut allowance),
            ));
        }
        let winning = here
            .guide(machine)
            .filter(|(_, claim)| Some(claim.winner) == here.position.turn && !rated.is_empty());
        let best = winning
            .and_then(|(guide, _)| guide.winning_move(machine, &here.position, &here.waiting))
            .or_else(|| resist::resist(machine, &here, &rated));
        self.play[moves.len()] = here;

        let visits = &self.visits[..=moves.len()];
        let arrivals = visits
            .windows(2)
            .flat_map(|pair| pair[1].iter().filter(|visit| !pair[0].contains(visit)));
        Ok(Advice {
            outlook: claim.into(),
            moves: rated
                .into_iter()
                .map(|(step, claim)| RatedMove { step, outlook: claim.into() })
                .collect(),
            best,
            lasso: track::lasso(machine, &self.play[..=moves.len()]),
            trail: visits[0].iter().chain(arrivals).copied().collect(),
            at: visits[moves.len()].clone(),
        })
    }

    /// Makes the remembered play start with `moves`.
    fn follow(&mut self, solution: &Solution, moves: &[Move]) -> Result<(), String> {
        let machine = solution.machine();
        if self.play.is_empty() {
            let main = solution.proof().cloned().map(Guide::new);
            let waiting = machine.program.process_ids().collect();
            self.push(Track {
                position: machine.start(),
                step: None,
                main,
                spare: None,
                waiting,
                taken: Vec::new(),
            });
        }
        for (index, &step) in moves.iter().enumerate() {
            if self.play.get(index + 1).is_none_or(|known| known.step != Some(step)) {
                self.play.truncate(index + 1);
                self.visits.truncate(index + 1);
                self.push(
                    self.play[index]
                        .after(machine, step)
                        .map_err(|why| format!("move {} is illegal: {why}", index + 1))?,
                );
            }
        }
        Ok(())
    }

    fn push(&mut self, track: Track) {
        let runner = track.waiting.last().copied();
        let vertices =
            track.main.iter().flat_map(|guide| guide.vertices(&track.position, runner)).enumerate();
        self.visits.push(
            vertices.filter_map(|(arena, vertex)| Some(Visit { arena, vertex: vertex? })).collect(),
        );
        self.play.push(track);
    }

    /// Who wins at `track`. If no guide knows, it gets a new one, so far as `allowance` goes.
    fn settle(
        &mut self,
        solution: &Solution,
        track: &mut Track,
        allowance: &mut usize,
    ) -> Option<Claim> {
        let machine = solution.machine();
        if let Some(claim) = track.claim(machine) {
            return Some(claim);
        } else if !solution.has_all_runs() {
            return None;
        }
        if !self.solved_anew.contains_key(&track.position) && *allowance > 0 {
            if self.solved_anew.len() >= 32 {
                self.solved_anew.clear();
            }
            let meter = &mut Meter::silent(Budget {
                time: Duration::from_secs(1),
                vertices: VERTICES_FOR_ONE,
                bytes: 64 << 20,
            });
            let program = solution.program().clone();
            let start = track.position.clone();
            let proof =
                Search::new(program, machine.settings, Reductions::ALL, start).hasty().run(meter);
            *allowance = allowance.saturating_sub(if proof.is_ok() {
                meter.vertices()
            } else {
                VERTICES_FOR_ONE
            });
            self.solved_anew.insert(track.position.clone(), proof.ok().map(Arc::new));
        }
        track.spare = self.solved_anew.get(&track.position)?.clone().map(Guide::new);
        track.claim(machine)
    }
}
