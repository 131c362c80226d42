//! The state of a running program.

use serde::{Deserialize, Serialize};

use crate::program::{StateId, Value, VariableId};

/// The paper's ⟨S, B, M⟩.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Configuration {
    /// By process.
    pub states: Vec<StateId>,
    /// By process.
    pub buffers: Vec<Buffer>,
    /// By variable.
    pub memory: Vec<Value>,
}

/// The unbounded FIFO buffer of one process.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Buffer {
    /// Oldest first.
    pub messages: Vec<Message>,
    /// Under `load`, the value last delivered to the process, by variable. Otherwise empty.
    pub delivered: Vec<Value>,
}

/// ⟨x, d⟩, or in a load buffer also ⟨x, d, own⟩.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Message {
    pub variable: VariableId,
    pub value: Value,
    /// In a load buffer, whether the buffer's own process wrote it. Never set in a store buffer.
    pub own: bool,
}

impl Configuration {
    /// Becomes `other`, a configuration of the same program, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.states.clone_from(&other.states);
        self.memory.clone_from(&other.memory);
        for (buffer, other) in self.buffers.iter_mut().zip(&other.buffers) {
            buffer.messages.clone_from(&other.messages);
            buffer.delivered.clone_from(&other.delivered);
        }
    }

    pub fn buffers_are_empty(&self) -> bool {
        self.buffers.iter().all(|buffer| buffer.messages.is_empty())
    }
}
