//! The names of the finite games and of their moves: the words that the solver and the checker of
//! its certificates have in common.

use serde::{Deserialize, Serialize};

use crate::{
    model::Queue,
    program::{ProcessId, TransitionId},
};

/// A finite game that says something about the real one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum FiniteGame {
    /// The paper's game on the views of one process.
    View { process: ProcessId },
    /// The update player can do less than in the real game, so her wins are real.
    Weak(Bounds),
    /// The update player can do more than in the real game, so the process player's wins are real.
    Strong(Bounds),
    /// A weak game in which she flushes a tail one stretch at a time.
    Stretches(Bounds),
    /// A strong game in which she must get through the older part of a tail before the newer.
    Backlogs(Bounds),
}

/// How queues are summarised: each is an exact prefix, and a summary of the rest, its tail.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Bounds {
    /// By process, the longest prefix of each of its queues.
    #[serde(rename = "bounds")]
    pub prefix: Vec<usize>,
    /// A queue lists only the messages that change what its process reads, which changes no winner.
    #[serde(default, rename = "blurred")]
    pub visible_messages: bool,
    /// The strong tails of these processes hold all that they ever write, from the start and for
    /// good. That is sound for a process that cannot tell, and saves knowing what it has written.
    #[serde(default)]
    pub saturated: Vec<ProcessId>,
    /// In a strong game, the update player loses an infinite play that no real queue could follow.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub laws: bool,
    /// In a reachability game, the process player never runs these processes, so their buffers are
    /// left out. Nor does she count on her opponent's fairness, since they may be enabled.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub resting: Vec<ProcessId>,
}

/// What every real queue does, and a strong tail by itself need not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Laws {
    OfQueues,
    /// A message that is kept again and again also goes again and again. On visible messages, a
    /// write is `overwriting`: the messages on its variable go from the writer's queue.
    OfBacklogs {
        overwriting: bool,
    },
}

impl Bounds {
    pub fn new(prefix: Vec<usize>) -> Self {
        Self {
            prefix,
            visible_messages: false,
            saturated: Vec::new(),
            laws: false,
            resting: Vec::new(),
        }
    }
}

impl FiniteGame {
    pub fn process(&self) -> Option<ProcessId> {
        if let Self::View { process } = *self { Some(process) } else { None }
    }

    pub fn bounds(&self) -> Option<&Bounds> {
        match self {
            Self::View { .. } => None,
            Self::Weak(bounds)
            | Self::Strong(bounds)
            | Self::Stretches(bounds)
            | Self::Backlogs(bounds) => Some(bounds),
        }
    }

    pub fn bounds_mut(&mut self) -> Option<&mut Bounds> {
        match self {
            Self::View { .. } => None,
            Self::Weak(bounds)
            | Self::Strong(bounds)
            | Self::Stretches(bounds)
            | Self::Backlogs(bounds) => Some(bounds),
        }
    }

    /// By process, the longest prefix. Empty for a view game.
    pub fn prefix(&self) -> &[usize] {
        self.bounds().map_or(&[], |bounds| &bounds.prefix)
    }

    pub fn resting(&self) -> &[ProcessId] {
        self.bounds().map_or(&[], |bounds| &bounds.resting)
    }

    /// What the update player must keep to in an infinite play, beyond the real game's fairness.
    pub fn laws(&self) -> Option<Laws> {
        match self {
            Self::Backlogs(bounds) => {
                Some(Laws::OfBacklogs { overwriting: bounds.visible_messages })
            }
            _ => self.bounds().filter(|bounds| bounds.laws).map(|_| Laws::OfQueues),
        }
    }

    pub fn on_visible_messages(&self) -> bool {
        self.bounds().is_some_and(|bounds| bounds.visible_messages)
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
    /// The first message takes effect and leaves the queue.
    Update(Queue),
    /// In a view or weak game, all messages take effect and leave; with stretches, those of the first.
    Flush(Queue),
    /// In a strong game, a message of the tail takes effect and stays, as a later copy of it would.
    Keep {
        #[serde(flatten)]
        queue: Queue,
        index: u16,
    },
}

impl Step {
    /// The queue from which a message takes effect.
    pub fn queue(self) -> Option<Queue> {
        match self {
            Self::Update(queue) | Self::Flush(queue) | Self::Keep { queue, .. } => Some(queue),
            Self::Run { .. } | Self::Pass => None,
        }
    }
}
