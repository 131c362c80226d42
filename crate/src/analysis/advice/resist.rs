//! How the solver plays where it knows of no win: for as long as it can, and fairly.

use std::cmp::Reverse;

use super::{guide::Claim, track::Track};
use crate::{
    game::{Machine, Move, Player},
    model::Arrival,
};

/// The best of the moves at `track`, each given with who wins after it. Of equals, the first.
pub(super) fn resist(
    machine: Machine<'_>,
    track: &Track,
    moves: &[(Move, Option<Claim>)],
) -> Option<Move> {
    let mover = track.position.turn?;
    let score = |&&(step, claim): &&(Move, Option<Claim>)| {
        let wins = claim.is_some_and(|claim| claim.winner == mover);
        let distance = claim.and_then(|claim| claim.distance);
        let lasts = (claim.is_none(), distance.unwrap_or(u32::MAX));
        let (waited, lively) = match step {
            Move::Run { process, transition } => {
                let edge = machine.program.processes[process].transitions[transition];
                (Reverse(track.waiting.iter().position(|&p| p == process)), edge.from != edge.to)
            }
            // With no end in sight she empties the buffers, so that the play comes round; but she
            // delivers nothing to a process that has finished, unless she must.
            Move::Update { process, .. } | Move::UpdateQueue { process, .. } => {
                let (queue, count) = step.updated().expect("the move is an update");
                let c = &track.position.configuration;
                let finished =
                    machine.program.processes[process].outgoing(c.states[process]).next().is_none();
                let heard = !finished
                    || machine.settings.fairness.is_eventual()
                    || machine.rules().facts().arrival == Arrival::Memory;
                (Reverse(None), distance.is_none() && heard && count == c.queue(queue).len())
            }
            Move::Pass | Move::Propagate { .. } => (Reverse(None), false),
        };
        let fairness = machine.settings.fairness;
        let owed = match (mover, step) {
            (Player::Process, _) if !machine.settings.process_fair() => None,
            (_, Move::Run { process, transition }) if fairness.is_by_transition() => {
                let actor = machine.actor(process, transition);
                Some(Reverse(track.taken.iter().position(|&other| other == actor)))
            }
            (Player::Process, _) => Some(waited),
            (Player::Update, _) => {
                step.updated().filter(|_| fairness.is_eventual()).map(|_| waited)
            }
        };
        let rank = claim.filter(|_| mover == Player::Process).map(|claim| claim.rank);
        (wins, owed, lasts, waited, rank, lively)
    };
    moves.iter().rev().max_by_key(score).map(|&(step, _)| step)
}
