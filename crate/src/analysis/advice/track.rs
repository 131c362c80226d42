//! What the advisor knows at one position of a play, and when a play has come round.

use std::collections::BTreeSet;

use serde::Serialize;

use super::guide::{Claim, Guide};
use crate::{
    game::{Actor, Machine, Move, Player, Position, Round},
    program::ProcessId,
};

/// A longer loop is looked for only where the strategies repeat it.
const LONGEST_SHOWN: usize = 200;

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
    /// Under transition fairness, the transitions that were taken, in the same order.
    pub taken: Vec<Actor>,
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
        let mut position = self.position.clone();
        let mut waiting = self.waiting.clone();
        machine
            .step(&mut position, step, &mut drop)
            .map_err(|why| machine.say_illegal(&position, why))?;
        if let Move::Run { process, .. } = step {
            waiting.retain(|&other| other != process);
            waiting.push(process);
        }
        let mut taken = self.taken.clone();
        if let Move::Run { process, transition } = step
            && machine.settings.fairness.is_by_transition()
        {
            let actor = machine.actor(process, transition);
            taken.retain(|&other| other != actor);
            taken.push(actor);
        }
        let follow = |guide: &Option<Guide>| guide.as_ref()?.after(machine, &self.position, step);
        Ok(Self {
            position,
            step: Some(step),
            main: follow(&self.main),
            spare: follow(&self.spare),
            waiting,
            taken,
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
        match machine.true_end(&self.position) {
            Some(end) => {
                Some(Claim { winner: end.winner(machine.settings), distance: Some(0), rank: 0 })
            }
            None => self.guide(machine).map(|(_, claim)| claim),
        }
    }

    /// Whether the solver would make the same moves from `other` as from here.
    fn is_guided_like(&self, other: &Self) -> bool {
        (&self.waiting, &self.taken) == (&other.waiting, &other.taken)
            && self.main == other.main
            && self.spare == other.spare
    }
}

/// The shortest loop that the last position of `play` closes, on a turn of the process player.
///
/// A strategy for a formula can take hundreds of moves to come round in its memory too. So there a
/// loop also counts if it is fair and shows the win, although the solver would go on otherwise.
pub(super) fn lasso(machine: Machine<'_>, play: &[Track]) -> Option<Lasso> {
    let last = play.last().filter(|last| last.position.turn == Some(Player::Process))?;
    let winner = last.claim(machine).map(|claim| claim.winner);
    let mut updated = BTreeSet::new();
    (0..play.len() - 1).rev().find_map(|start| {
        updated.extend(play[start + 1].step.and_then(Move::updated).map(|(queue, _)| queue));
        let repeats = play[start].is_guided_like(last);
        let may_show = !machine.settings.is_classic() && play.len() - start <= LONGEST_SHOWN;
        if !(repeats || may_show)
            || !machine.comes_round(&play[start].position, &last.position, &updated)
        {
            return None;
        }
        let moves: Vec<_> = play[start + 1..].iter().filter_map(|track| track.step).collect();
        let round = machine.round(&play[start].position, &moves)?;
        let is_fair = round.process_unfair.is_none() && round.update_unfair.is_none();
        (repeats || (is_fair && Some(round.winner) == winner)).then(|| Lasso {
            start,
            growing: round.growing,
            starved: round.starved.clone(),
            round,
        })
    })
}
