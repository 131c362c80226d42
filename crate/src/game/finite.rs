//! The names of the finite games and of their moves: the words that the solver and the checker of
//! its certificates have in common.

use serde::{Deserialize, Serialize};

use crate::program::{ProcessId, Program, TransitionId};

/// A finite game that says something about the real one.
///
/// In `Weak` and `Strong`, a buffer is an exact prefix of at most `bounds[process]` messages and a
/// summary of the rest, its tail.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum FiniteGame {
    /// The paper's game on the views of one process.
    View { process: ProcessId },
    /// The update player can do less than in the real game, so her wins are real.
    Weak { bounds: Vec<usize> },
    /// The update player can do more than in the real game, so the process player's wins are real.
    Strong { bounds: Vec<usize> },
}

impl FiniteGame {
    pub fn process(&self) -> Option<ProcessId> {
        if let Self::View { process } = *self { Some(process) } else { None }
    }

    pub fn bounds(&self) -> &[usize] {
        match self {
            Self::View { .. } => &[],
            Self::Weak { bounds } | Self::Strong { bounds } => bounds,
        }
    }

    /// `the view game of P1`, `weak(2)`, or with a bound for each buffer `strong(6, 2, 0)`.
    pub fn title(&self, program: &Program) -> String {
        let bounds = self.bounds();
        let shown = if bounds.iter().all(|&k| k == bounds[0]) {
            &bounds[..bounds.len().min(1)]
        } else {
            bounds
        };
        let bounds = shown.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Self::View { process } => {
                format!("the view game of {}", program.processes[*process].name)
            }
            Self::Weak { .. } => format!("weak({bounds})"),
            Self::Strong { .. } => format!("strong({bounds})"),
        }
    }
}

/// A move of a finite game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Step {
    /// The process player's turn.
    Run { process: ProcessId, transition: TransitionId },
    /// The end of the update player's turn.
    Pass,
    /// The first message takes effect and leaves the buffer.
    Update { process: ProcessId },
    /// In a view or weak game, all messages take effect and leave the buffer.
    Flush { process: ProcessId },
    /// In a strong game, a message of the tail takes effect and stays, as a later copy of it would.
    Keep { process: ProcessId, index: u32 },
}
