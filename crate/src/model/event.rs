//! What the rules report: what a step did, or why it cannot be taken.

use serde::{Deserialize, Serialize};

use super::{Source, configuration::Message};
use crate::program::{ProcessId, StateId, TransitionId, Value, VariableId};

/// The rule that allowed a step, by the paper's name where it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rule {
    ReadOwnWrite,
    ReadFromMemory,
    ReadDelivered,
    ReadFromBuffer,
    Write,
    Skip,
    MemoryFence,
    AtomicReadWrite,
    Update,
    Deliver,
    Delete,
    Propagate,
}

/// One effect of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Event {
    /// The process takes a transition.
    Moved { process: ProcessId, from: StateId, to: StateId, transition: TransitionId },
    /// The process reads a value.
    Read { process: ProcessId, variable: VariableId, value: Value, source: Source },
    /// The process writes straight to memory.
    Stored { process: ProcessId, variable: VariableId, value: Value },
    /// A message joins the back of the process's buffer.
    Appended { process: ProcessId, message: Message },
    /// The oldest message of a store buffer goes to memory.
    Updated { process: ProcessId, message: Message },
    /// The oldest message of a load buffer goes to its process.
    Delivered { process: ProcessId, message: Message },
    /// The oldest message of a load buffer is dropped.
    Deleted { process: ProcessId, message: Message },
}

/// Why an instruction is not enabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Disabled {
    /// The process sees another value.
    Sees {
        variable: VariableId,
        value: Value,
    },
    /// Under `dual`: there is no own-message on the variable, and the head is not on it either.
    NothingToRead {
        variable: VariableId,
    },
    BufferNotEmpty,
}
