//! What the advisor knows at one position of a play, and when a play has come round.

use serde::Serialize;

use super::guide::{Claim, Guide};
use crate::{
    game::{Machine, Move, Player, Position},
    model::Source,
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
        let follow = |guide: &Option<Guide>| guide.as_ref()?.after(&self.position, step);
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

    /// Whether the moves from here to `later` can be made again from there, with the solver making
    /// its share of them. A buffer may have grown only if it was not `updated` and reads the same.
    fn comes_round_at(&self, later: &Self, machine: Machine<'_>, updated: &[bool]) -> bool {
        let (a, b) = (&self.position.configuration, &later.position.configuration);
        let reads = |c, p, x| {
            machine
                .rules()
                .sees(c, p, x)
                .map(|(value, source)| (value, matches!(source, Source::Buffer { .. })))
        };
        let alike = |p: ProcessId| {
            let only_grew = !updated[p.index()] && !a.buffers[p].messages.is_empty();
            a.buffers[p] == b.buffers[p]
                || (only_grew
                    && machine.program.variable_ids().all(|x| reads(a, p, x) == reads(b, p, x)))
        };
        (self.position.turn, &a.states, &a.memory, &self.waiting)
            == (later.position.turn, &b.states, &b.memory, &later.waiting)
            && (&self.main, &self.spare) == (&later.main, &later.spare)
            && machine.program.process_ids().all(alike)
    }
}

/// The shortest loop that the last position of `play` closes, on a turn of the process player.
pub(super) fn lasso(machine: Machine<'_>, play: &[Track]) -> Option<Lasso> {
    let last = play.last().filter(|last| last.position.turn == Some(Player::Process))?;
    let processes = machine.program.processes.len();
    let (mut updated, mut ran) = (vec![false; processes], vec![false; processes]);
    let start = (0..play.len() - 1).rev().find(|&index| {
        match play[index + 1].step {
            Some(Move::Update { process, .. } | Move::UpdateQueue { process, .. }) => {
                updated[process] = true
            }
            Some(Move::Run { process, .. }) => ran[process] = true,
            _ => {}
        }
        play[index].comes_round_at(last, machine, &updated)
    })?;
    let hers = play[start..].iter().filter(|track| track.position.turn == Some(Player::Process));
    let enabled =
        hers.flat_map(|track| machine.rules().enabled_transitions(&track.position.configuration));
    let mut starved: Vec<_> =
        enabled.map(|(process, _)| process).filter(|&process| !ran[process]).collect();
    starved.sort_unstable();
    starved.dedup();
    Some(Lasso { start, growing: play[start].position != last.position, starved })
}
