//! What a memory model says, and what it may ask of a configuration.

use super::{Message, Queue, Queues};
use crate::program::{ProcessId, Semantics, Value, VariableId};
use serde::{Deserialize, Serialize};

/// Where a read gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Source {
    /// A message of the reader's buffer, counted from the oldest.
    Buffer { index: usize },
    /// The shared memory.
    Memory,
    /// The value last delivered to the reader.
    Delivered,
}

/// A memory model: which queues there are, where a write goes, what a read sees, and what a message
/// does when it leaves. Under every model, `mf` and `arw` wait until the process's queues are empty.
pub(crate) trait Model: Send + Sync + 'static {
    const FACTS: Facts;

    /// The value that `rd` finds in `x`, if any.
    fn sees(sight: &impl Sight, x: VariableId) -> Option<(Value, Source)>;

    /// `wr(x, d)`.
    fn write(effects: &mut impl Effects, x: VariableId, d: Value);

    /// The write of `arw(x, _, d)`.
    fn write_atomically(effects: &mut impl Effects, x: VariableId, d: Value) {
        effects.store(x, d);
    }
}

/// A configuration, real or summarised, from where one process stands.
pub(crate) trait Sight {
    fn memory(&self, x: VariableId) -> Value;

    /// Where messages arrive at the process, the value of `x` that reached it last.
    fn delivered(&self, x: VariableId) -> Value;

    /// Messages of its buffer, among them the whole queue for `x`, oldest first.
    fn messages(&self, x: VariableId) -> &[Message];

    /// Whether all its queues are empty.
    fn is_drained(&self) -> bool;

    /// The newest message on `x` that is `wanted`.
    #[inline]
    fn newest(&self, x: VariableId, wanted: impl Fn(&Message) -> bool) -> Option<(Value, Source)> {
        let messages = self.messages(x);
        let index = messages.iter().rposition(|m| m.variable == x && wanted(m))?;
        Some((messages[index].value, Source::Buffer { index }))
    }
}

/// What an instruction of one process can do to a configuration, real or summarised.
pub(crate) trait Effects {
    /// Sets memory.
    fn store(&mut self, x: VariableId, d: Value);

    /// Sets the value that reached the process last.
    fn deliver(&mut self, x: VariableId, d: Value);

    /// Adds a message to the process's own queue.
    fn append(&mut self, message: Message);

    /// Adds a message to the queue of every other process.
    fn send(&mut self, message: Message);
}

/// The part of a model that is data.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Facts {
    pub queues: Queues,
    pub arrival: Arrival,
    /// Whether a value in memory may join a buffer at any time. Then there is no game, since the
    /// update player would never have to let that happen.
    pub propagation: bool,
    pub words: Words,
    #[serde(skip)]
    pub allows: Allows,
}

/// Where the value of a message goes when it leaves its queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Arrival {
    /// A queue holds the writes of its own process.
    Memory,
    /// A queue is sent every write to memory, so its process can tell memory from it.
    Process,
    Nowhere,
}

/// The reductions that are sound under a model. A new model starts with [`Allows::NOTHING`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Allows {
    /// A process that runs alone is not heard until the update player moves a message, so the
    /// paper's view games decide the plain games.
    pub views: bool,
    /// A queue may be summarised by the messages that change what its process reads.
    pub visible_messages: bool,
    /// The queues of a process that only writes may hold all its messages for good.
    pub saturation: bool,
    /// A read finds only an initial or a written value, and with an empty buffer that of memory.
    /// Emptying all buffers after each instruction leaves the runs of a memory without buffers. The
    /// plans rest on that.
    pub fixed_strategies: bool,
    /// Its runs are those of this model with store buffers, each process stopping at a write until
    /// that reaches memory there. So state reachability may be decided under that one.
    pub same_states_as: Option<Semantics>,
    /// It reaches the same states as the paper's load buffers, whose configurations can be searched
    /// backwards; or, if it has no queues, as those do when each read waits for a fresh message.
    pub backward: bool,
    /// A longer queue can do all that its rest can, so a message need leave only for an instruction.
    pub late_delivery: bool,
}

impl Allows {
    pub const NOTHING: Self = Self {
        views: false,
        visible_messages: false,
        saturation: false,
        fixed_strategies: false,
        same_states_as: None,
        backward: false,
        late_delivery: false,
    };
}

/// How sentences speak of a model.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Words {
    /// Its name in a heading.
    pub title: &'static str,
    /// What it is, in a sentence.
    pub about: &'static str,
    /// What follows "P writes x = 1".
    pub written: &'static str,
}

impl Facts {
    /// The queue of `process` that a message on `x` joins.
    #[inline]
    pub fn queue(&self, process: ProcessId, x: VariableId) -> Queue {
        Queue { process, variable: (self.queues == Queues::PerVariable).then_some(x) }
    }

    /// Whether a message was written by the process in whose buffer it stands.
    pub fn is_own_write(&self, message: &Message) -> bool {
        message.own || self.arrival == Arrival::Memory
    }
}
