//! Strategies so simple that they need no arena.

use serde::{Deserialize, Serialize};

use super::{Machine, Move, Player, Position};
use crate::program::{ProcessId, StateId, TransitionId};

/// A strategy that a sentence describes. The checker confirms that it wins.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum FixedStrategy {
    /// The update player empties every buffer in each of her turns.
    FlushAtOnce,
    /// The update player never moves a message.
    HoldBack,
    /// The process player lets one process at a time be busy, whatever the processes read.
    OneAtATime(Rotation),
    /// She runs the processes in a round, since no run of their restriction enters a target.
    RoundRobin(Rotation),
}

/// After the opening, the process player runs the process that has waited longest, as its restriction says.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Rotation {
    /// Her first moves, whatever her opponent does.
    pub opening: Vec<(ProcessId, TransitionId)>,
    /// By process.
    #[serde(rename = "conduct")]
    pub restriction: Vec<Restriction>,
}

/// What one process does. Both lists are in rising order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Restriction {
    /// The transitions that it takes, whichever is enabled.
    pub moves: Vec<TransitionId>,
    /// The states that it leaves before another process may enter any of its own.
    pub busy: Vec<StateId>,
}

impl Restriction {
    pub fn takes(&self, transition: TransitionId) -> bool {
        self.moves.binary_search(&transition).is_ok()
    }

    pub fn is_busy(&self, state: StateId) -> bool {
        self.busy.binary_search(&state).is_ok()
    }
}

impl FixedStrategy {
    pub fn player(&self) -> Player {
        if self.rotation().is_some() { Player::Process } else { Player::Update }
    }

    pub fn rotation(&self) -> Option<&Rotation> {
        match self {
            Self::FlushAtOnce | Self::HoldBack => None,
            Self::OneAtATime(rotation) | Self::RoundRobin(rotation) => Some(rotation),
        }
    }

    /// How much of its opening is `played` after one more move.
    pub fn played_after(&self, played: usize, step: Move) -> usize {
        let length = self.rotation().map_or(0, |rotation| rotation.opening.len());
        length.min(played + usize::from(matches!(step, Move::Run { .. })))
    }

    /// Whether a legal move at `position` keeps to the fixed strategy, when so much of its opening has been
    /// `played`. Any move of the opponent does.
    pub fn allows(
        &self,
        machine: Machine<'_>,
        position: &Position,
        played: usize,
        step: Move,
    ) -> bool {
        let c = &position.configuration;
        match (self, step) {
            (Self::FlushAtOnce, Move::Pass) => c.buffers_are_empty(),
            (Self::HoldBack, _) => step.updated().is_none(),
            (
                Self::OneAtATime(rotation) | Self::RoundRobin(rotation),
                Move::Run { process, transition },
            ) => {
                if let Some(&due) = rotation.opening.get(played) {
                    return due == (process, transition);
                }
                let restriction = &rotation.restriction;
                let to = machine.program.processes[process].transitions[transition].to;
                let other_is_busy =
                    |p: ProcessId| p != process && restriction[p].is_busy(c.states[p]);
                restriction[process].takes(transition)
                    && !(restriction[process].is_busy(to)
                        && machine.program.process_ids().any(other_is_busy))
            }
            _ => true,
        }
    }

    /// Its move on its player's turn. `waiting` has the processes, the one that ran longest ago first.
    pub fn next(
        &self,
        machine: Machine<'_>,
        position: &Position,
        played: usize,
        waiting: &[ProcessId],
    ) -> Option<Move> {
        let mut moves = machine.moves(position);
        moves.retain(|&step| self.allows(machine, position, played, step));
        // The last update of a queue is the one that empties it.
        moves.into_iter().rev().min_by_key(|step| match step {
            Move::Run { process, .. } => waiting.iter().position(|other| other == process),
            _ => None,
        })
    }
}
