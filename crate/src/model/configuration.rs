//! The state of a running program.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::program::{ProcessId, StateId, Value, VariableId};

/// The FIFO queues that make up the buffer of a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Queues {
    None,
    PerProcess,
    /// One for each variable that the process writes.
    PerVariable,
}

impl Queues {
    /// Where the queue for `x` stands among the messages of a buffer.
    #[inline]
    pub fn range(self, messages: &[Message], x: VariableId) -> Range<usize> {
        let end = |x: usize| messages.partition_point(|m| m.variable.index() < x);
        if self == Self::PerVariable {
            end(x.index())..end(x.index() + 1)
        } else {
            0..messages.len()
        }
    }
}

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

/// The unbounded buffer of one process.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Buffer {
    /// Oldest first. With a queue for each variable, one queue after another, by rising variable.
    pub messages: Vec<Message>,
    /// Where messages arrive at the process, the value last delivered, by variable. Otherwise empty.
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

/// One of the FIFO queues that make up the buffer of a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Queue {
    pub process: ProcessId,
    /// Absent if the queue is the whole buffer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variable: Option<VariableId>,
}

impl Queue {
    pub fn whole(process: ProcessId) -> Self {
        Self { process, variable: None }
    }

    /// Whether its process's messages on `x` belong here.
    pub fn holds(self, x: VariableId) -> bool {
        self.variable.is_none_or(|variable| variable == x)
    }
}

impl Message {
    pub(crate) fn plain(variable: VariableId, value: Value) -> Self {
        Self { variable, value, own: false }
    }

    pub(crate) fn own(variable: VariableId, value: Value) -> Self {
        Self { variable, value, own: true }
    }
}

impl Configuration {
    /// Where `queue` stands among the messages of its buffer.
    #[inline]
    pub fn range(&self, queue: Queue) -> Range<usize> {
        let messages = &self.buffers[queue.process].messages;
        let Some(x) = queue.variable else { return 0..messages.len() };
        Queues::PerVariable.range(messages, x)
    }

    /// The messages of `queue`, oldest first.
    #[inline]
    pub fn queue(&self, queue: Queue) -> &[Message] {
        &self.buffers[queue.process].messages[self.range(queue)]
    }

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
