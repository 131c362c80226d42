//! The space-time diagram: lanes side by side, and time running down.

use serde::Serialize;

use crate::{
    model::Message,
    program::{Instruction, ProcessId, Value, VariableId},
};

/// Marks on lanes, and arrows between marks.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct SpaceTime {
    /// From left to right. Memory is in the middle, with a track for each variable of the play.
    pub lanes: Vec<Lane>,
    /// From top to bottom.
    pub marks: Vec<Mark>,
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Lane {
    /// Its labels stand on the side away from memory.
    Process {
        process: ProcessId,
        left: bool,
    },
    Variable {
        variable: VariableId,
    },
}

/// Something that happens at one place and time.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Mark {
    pub lane: usize,
    /// Row 0 is the start. Each instruction has a row, and so has each step of one message.
    pub row: usize,
    /// The number of moves after which it has happened.
    pub step: usize,
    pub sign: Sign,
}

/// What a mark shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Sign {
    /// The top of a process's lane.
    Start,
    Instruction {
        instruction: Instruction,
    },
    /// A variable gets this value in memory.
    Value {
        value: Value,
    },
    /// A variable's value is propagated.
    Sent,
    /// A message leaves a buffer for its process.
    Delivered {
        message: Message,
    },
    /// A message leaves a buffer for nowhere.
    Deleted {
        message: Message,
    },
    /// Where a message is bound that has not arrived when the play ends.
    Pending,
}

/// From one mark to a later or simultaneous one, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub kind: ArrowKind,
    pub route: Route,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum ArrowKind {
    /// A write that takes effect at once.
    Direct,
    /// A write on its way through a buffer.
    Buffered,
    /// The same, still on its way when the play ends.
    Pending,
    /// From where a value is taken to the instruction that reads it.
    Read,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Route {
    Straight,
    /// Down a variable's track while the value lasts, and then across.
    Elbow,
    /// Beside one lane, on the side of memory.
    Arc,
}
