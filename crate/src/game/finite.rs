//! The names of the finite games and of their moves: the words that the solver and the checker of
//! its certificates have in common.

use serde::{Deserialize, Serialize};

use crate::program::{ProcessId, Program, TransitionId};

/// A finite game that says something about the real one.
///
/// In `Weak` and `Strong`, a buffer is an exact prefix of at most `bounds[process]` messages and a
/// summary of the rest, its tail. If the game is `blurred`, a load buffer lists only the messages
/// that change what its process reads, which changes no winner.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum FiniteGame {
    /// The paper's game on the views of one process.
    View { process: ProcessId },
    /// The update player can do less than in the real game, so her wins are real.
    Weak {
        bounds: Vec<usize>,
        #[serde(default)]
        blurred: bool,
    },
    /// The update player can do more than in the real game, so the process player's wins are real.
    ///
    /// The tail of a `saturated` buffer holds all that its process ever writes, from the start and
    /// for good. That is sound for a process that cannot tell, and saves knowing what it has written.
    Strong {
        bounds: Vec<usize>,
        #[serde(default)]
        blurred: bool,
        #[serde(default)]
        saturated: Vec<ProcessId>,
        /// The process player has only the quietest enabled move of each process. A strategy that
        /// wins with fewer moves is a strategy of the whole game, so no certificate says this.
        #[serde(skip)]
        thrifty: bool,
    },
}

impl FiniteGame {
    pub fn weak(bounds: Vec<usize>) -> Self {
        Self::Weak { bounds, blurred: false }
    }

    pub fn strong(bounds: Vec<usize>) -> Self {
        Self::Strong { bounds, blurred: false, saturated: Vec::new(), thrifty: false }
    }

    pub fn process(&self) -> Option<ProcessId> {
        if let Self::View { process } = *self { Some(process) } else { None }
    }

    pub fn bounds(&self) -> &[usize] {
        match self {
            Self::View { .. } => &[],
            Self::Weak { bounds, .. } | Self::Strong { bounds, .. } => bounds,
        }
    }

    pub fn is_blurred(&self) -> bool {
        matches!(self, Self::Weak { blurred: true, .. } | Self::Strong { blurred: true, .. })
    }

    pub fn is_thrifty(&self) -> bool {
        matches!(self, Self::Strong { thrifty: true, .. })
    }

    pub fn saturated(&self) -> &[ProcessId] {
        if let Self::Strong { saturated, .. } = self { saturated } else { &[] }
    }

    /// `the view game of P1`, `weak(2)`, or with a bound for each buffer `strong(6, 2, *)`, where
    /// `*` marks a saturated one.
    pub fn title(&self, program: &Program) -> String {
        let mut bounds: Vec<_> = self.bounds().iter().map(usize::to_string).collect();
        self.saturated().iter().for_each(|&process| bounds[process] = "*".to_owned());
        if bounds.iter().all(|k| *k == bounds[0]) {
            bounds.truncate(1);
        }
        let (bounds, note) = (bounds.join(", "), if self.is_blurred() { BLURRED } else { "" });
        match self {
            Self::View { process } => {
                format!("the view game of {}", program.processes[*process].name)
            }
            Self::Weak { .. } => format!("weak({bounds}){note}"),
            Self::Strong { thrifty: true, .. } => format!("a part of strong({bounds}){note}"),
            Self::Strong { .. } => format!("strong({bounds}){note}"),
        }
    }
}

/// What the title of a blurred game ends in.
pub(crate) const BLURRED: &str = " on visible messages";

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
