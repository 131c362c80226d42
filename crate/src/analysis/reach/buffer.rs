//! Store buffers for the forward searches: exact, bounded, or summarised.

use crate::program::{Value, VariableId};

/// The paper's ⟨x, d⟩.
pub(super) type Message = (VariableId, Value);

/// What becomes of a buffer that grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Buffering {
    /// Nothing: the rules of `store`.
    Exact,
    /// A write waits while the buffer holds this many messages.
    Bounded(usize),
    /// strong(k), with k counted for each message: its first k copies and its latest are kept,
    /// and those between them are summarised. There are finitely many such buffers, and they can do
    /// all that real ones can.
    Strong(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Entry {
    message: Message,
    /// More copies may stand anywhere between the previous entry of this message and this one.
    repeated: bool,
}

/// Oldest first.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Buffer(Vec<Entry>);

impl Buffer {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<Entry>()
    }

    pub fn messages(&self) -> impl DoubleEndedIterator<Item = Message> {
        self.0.iter().map(|entry| entry.message)
    }

    /// The value that the buffer's own process reads, if it has a write to `variable` pending.
    pub fn newest(&self, variable: VariableId) -> Option<Value> {
        self.messages().rfind(|&(x, _)| x == variable).map(|(_, value)| value)
    }

    /// How many entries are a second or later copy of their message.
    pub fn copies(&self) -> usize {
        let mut distinct: Vec<_> = self.messages().collect();
        distinct.sort_unstable();
        distinct.dedup();
        self.len() - distinct.len()
    }

    /// The buffer after a write, unless the write must wait.
    pub fn with(&self, message: Message, buffering: Buffering) -> Option<Self> {
        let summarised = match buffering {
            Buffering::Bounded(capacity) if self.len() >= capacity => return None,
            Buffering::Exact | Buffering::Bounded(_) => None,
            Buffering::Strong(k) => {
                let copies = self.messages().filter(|&other| other == message).count();
                let latest = self.0.iter().rposition(|entry| entry.message == message);
                latest.filter(|&latest| copies > k || self.0[latest].repeated)
            }
        };
        let mut entries = Vec::with_capacity(self.len() + 1);
        entries.extend_from_slice(&self.0);
        if let Some(latest) = summarised {
            entries.remove(latest);
        }
        entries.push(Entry { message, repeated: summarised.is_some() });
        Some(Self(entries))
    }

    /// Each message that may be the oldest, and the buffer once it has gone to memory.
    pub fn updates(&self) -> impl Iterator<Item = (Message, Self)> {
        let first = self.0.split_first().map(|(first, rest)| (first.message, Self(rest.to_vec())));
        let summarised = self.0.iter().enumerate().filter(|&(index, entry)| {
            entry.repeated && self.0[..index].iter().all(|earlier| earlier.message != entry.message)
        });
        first.into_iter().chain(summarised.map(|(_, entry)| (entry.message, self.clone())))
    }
}
