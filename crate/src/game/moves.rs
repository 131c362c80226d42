//! Players, their moves, and the positions between moves.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{
    model::{Configuration, Queue},
    program::{Conditions, Objective, ProcessId, TransitionId, VariableId},
};

/// One of the two players.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Player {
    /// The paper's A, who runs instructions.
    Process,
    /// The paper's B, who decides when messages leave the buffers.
    Update,
}

impl Player {
    pub(crate) fn opponent(self) -> Self {
        match self {
            Self::Process => Self::Update,
            Self::Update => Self::Process,
        }
    }

    /// The player who wins when a target is entered. Under a formula targets end nothing, and it
    /// is the update player who seeks the end of the play.
    pub(crate) fn seeking_target(objective: Objective) -> Self {
        match objective {
            Objective::Reach => Self::Process,
            Objective::Safety | Objective::Formula => Self::Update,
        }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Process => "process",
            Self::Update => "update",
        })
    }
}

/// A move. The process player's turn is one `Run`; the update player's is any number of her steps
/// and then a `Pass`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Move {
    /// A process executes an instruction.
    Run {
        /// Who runs.
        process: ProcessId,
        /// Which of its transitions it takes.
        transition: TransitionId,
    },
    /// The oldest messages leave a buffer.
    Update {
        /// Whose buffer.
        process: ProcessId,
        /// How many, at least one.
        count: usize,
    },
    /// Under `dual`, a value in memory joins a buffer.
    Propagate {
        /// Whose buffer.
        process: ProcessId,
        /// The variable whose value it is.
        variable: VariableId,
    },
    /// The update player ends her turn.
    Pass,
    /// Where a buffer has a queue for each variable, the oldest messages leave one of them.
    #[serde(rename = "update-queue")]
    UpdateQueue {
        /// Whose buffer.
        process: ProcessId,
        /// Which of its queues.
        variable: VariableId,
        /// How many, at least one.
        count: usize,
    },
}

impl Move {
    /// The oldest `count` messages leave `queue`.
    pub(crate) fn update(Queue { process, variable }: Queue, count: usize) -> Self {
        match variable {
            None => Self::Update { process, count },
            Some(variable) => Self::UpdateQueue { process, variable, count },
        }
    }

    /// The queue that messages leave, and how many do.
    pub(crate) fn updated(self) -> Option<(Queue, usize)> {
        match self {
            Self::Update { process, count } => Some((Queue::whole(process), count)),
            Self::UpdateQueue { process, variable, count } => {
                Some((Queue { process, variable: Some(variable) }, count))
            }
            Self::Run { .. } | Self::Propagate { .. } | Self::Pass => None,
        }
    }
}

/// A configuration, and whose turn it is.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Position {
    pub configuration: Configuration,
    /// Absent in free stepping, where any step may follow any other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub turn: Option<Player>,
    /// A bit for each condition under `eventually` or `never` that has held.
    #[serde(default, skip_serializing_if = "is_zero")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "number"))]
    pub held: Conditions,
}

fn is_zero(conditions: &Conditions) -> bool {
    *conditions == 0
}
