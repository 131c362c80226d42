//! What the advisor knows at one position of a play, and when a play has come round.

use std::collections::BTreeSet;

use serde::Serialize;

use super::guide::{Claim, Guide};
use crate::{
    game::{Machine, Move, Player, Position, Round},
    program::ProcessId,
};

#[derive(Clone)]
pub(super) struct Track {
    pub position: Position,
    /// The move that led here.
    pub step: Option<Move>,
    /// The verdict's proof, for as long as the play stays in its arenas.
    pub main: Option<Guide>,
    /// A proof found from a later position, where the main one had nothing to say.
    pub spare: Option<Guide>,
    /// The processes, the one that ran longest ago first.
    pub waiting: Vec<ProcessId>,
}

/// The end of a play can repeat for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Lasso {
    /// The frame at which the loop starts. The last frame closes it.
    pub start: usize,
    /// Whether some buffer is longer after each time round.
    pub growing: bool,
    /// The processes that are enabled in the loop and never run.
    pub starved: Vec<ProcessId>,
    /// Who wins if it does repeat, and why.
    pub round: Round,
}

impl Track {
    pub fn after(&self, machine: Machine<'_>, step: Move) -> Result<Self, String> {
        let (mut position, mut waiting) = (self.position.clone(), self.waiting.clone());
        machine
            .step(&mut position, step, &mut drop)
            .map_err(|why| machine.say_illegal(&position, why))?;
        if let Move::Run { process, .. } = step {
            waiting.retain(|&other| other != process);
            waiting.push(process);
        }
        let follow = |guide: &Option<Guide>| guide.as_ref()?.after(machine, &self.position, step);
        Ok(Self {
            position,
            step: Some(step),
            main: follow(&self.main),
            spare: follow(&self.spare),
            waiting,
        })
    }

    /// The first guide that knows who wins here.
    pub fn guide(&self, machine: Machine<'_>) -> Option<(&Guide, Claim)> {
        self.main
            .iter()
            .chain(&self.spare)
            .find_map(|guide| Some((guide, guide.claim(machine, &self.position)?)))
    }

    pub fn claim(&self, machine: Machine<'_>) -> Option<Claim> {
        match machine.end(&self.position) {
            Some(end) => {
                Some(Claim { winner: end.winner(machine.settings), distance: Some(0), rank: 0 })
            }
            None => self.guide(machine).map(|(_, claim)| claim),
        }
    }

    /// Whether the solver would make the same moves from `other` as from here.
    fn is_guided_like(&self, other: &Self) -> bool {
        self.waiting == other.waiting && self.main == other.main && self.spare == other.spare
    }
}

/// The shortest loop that the last position of `play` closes, on a turn of the process player.
pub(super) fn lasso(machine: Machine<'_>, play: &[Track]) -> Option<Lasso> {
    let last = play.last().filter(|last| last.position.turn == Some(Player::Process))?;
    let mut updated = BTreeSet::new();
    let start = (0..play.len() - 1).rev().find(|&index| {
        updated.extend(play[index + 1].step.and_then(Move::updated).map(|(queue, _)| queue));
        play[index].is_guided_like(last)
            && machine.comes_round(&play[index].position, &last.position, &updated)
    })?;
    let moves: Vec<_> = play[start + 1..].iter().filter_map(|track| track.step).collect();
    let round = machine.round(&play[start].position, &moves)?;
    Some(Lasso { start, growing: round.growing, starved: round.starved.clone(), round })
}
